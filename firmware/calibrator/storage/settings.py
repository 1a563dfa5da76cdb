"""The settings on flash, with the functions of manual work."""

import os

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import LANGUAGES
from calibrator.storage import files
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Json

FORMAT = const(1)
PATH = "settings.json"


class Function:
    """Of an input or of the source. The file has it as its wires and its name: "4Pt100"."""

    def __init__(self, name: str, wires: int = 4) -> None:
        self.name = name
        self.wires = wires


class Settings:
    def __init__(self) -> None:
        self._take({})

    def load(self) -> None:
        """A file that cannot be read is kept under another name."""
        try:
            if files.exists(PATH):
                self._take(read_sealed(PATH, FORMAT))
        except Fault:
            os.rename(PATH, PATH + "-unreadable")
            raise Fault("The settings could not be read, and are back at their defaults")

    def save(self) -> None:
        functions = [one and f"{one.wires}{one.name}" for one in self.inputs + [self.source]]
        document = {
            "format": FORMAT,
            "language": self.language,
            "temperature_unit": self.temperature_unit,
            "display_contrast": str(self.contrast),
            "manual_functions": functions + [f"{self.junction_mode} {self.fixed_junction}"],
        }
        if self.span:
            document["source_span"] = "{} {} {}".format(*self.span)
        if self.loop_is_wanted:
            document["loop_is_wanted"] = True
        files.save(PATH, document)

    def _take(self, stored: "Json") -> None:
        self.language: str = _one_of(stored.get("language"), LANGUAGES)
        self.temperature_unit: str = _one_of(stored.get("temperature_unit"), ("degC", "degF", "K"))
        self.contrast = int(_one_of(stored.get("display_contrast"), ("0", "-2", "-1", "1", "2")))
        first, second, source, junction = stored.get("manual_functions") or (None, None, None, None)
        self.inputs = [_function(first), _function(second)]
        self.source = _function(source)
        mode, fixed = (junction or "internal 0").split()
        self.junction_mode: str = mode
        # In steps of 10^-5 °C.
        self.fixed_junction = int(fixed)
        # Empty, or the source's values at 0 and 100 % and its step, counted likewise. Temperatures are in °C.
        self.span = [int(one) for one in stored.get("source_span", "").split()]
        self.loop_is_wanted = bool(stored.get("loop_is_wanted"))


def _one_of(stored: object, allowed: tuple[str, ...]) -> "Any":
    """The first is the default."""
    return stored if stored in allowed else allowed[0]


def _function(stored: "str | None") -> "Function | None":
    return Function(stored[1:], int(stored[0])) if stored else None
