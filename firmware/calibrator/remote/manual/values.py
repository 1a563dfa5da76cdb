"""The numbers, choices and sensors in arguments, and the readings in replies."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.manual.digits import DECIMALS
from calibrator.instrument.manual.instrument import SIGNALS
from calibrator.numeric.text import counts_text
from calibrator.remote import syntax
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused
from calibrator.sensors.tables import listed_name
from calibrator.storage.files import TASKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.remote.syntax import Reader

_NOT_A_NUMBER = const("9.910000E+37")
# By the firmware's unit: the suffixes that it takes, each with the power of ten that leads to it.
_SUFFIXES = {
    "mA": {b"": 3, b"A": 3, b"MA": 0, b"UA": -3},
    "V": {b"": 0, b"V": 0, b"MV": -3, b"UV": -6},
    "mV": {b"": 3, b"V": 3, b"MV": 0, b"UV": -3},
    "ohm": {b"": 0, b"OHM": 0, b"KOHM": 3},
    "degC": {b"": 0, b"C": 0, b"CEL": 0},
    "degF": {b"": 0, b"F": 0, b"FAR": 0},
    "K": {b"": 0, b"K": 0},
    "s": {b"": 0, b"S": 0, b"MS": -3},
    "%": {b"": 0, b"PCT": 0},
    "": {b"": 0},
}


class Optional:
    """An argument that may be left out, with all that follow it. The function has a default for it."""

    def __init__(self, read: "Reader") -> None:
        self.read = read

    def __call__(self, argument: bytes) -> "Any":
        return self.read(argument)


class OneOf:
    """Reads a mnemonic as the value that it stands for."""

    def __init__(self, values: "dict[bytes, Any]") -> None:
        self._values = values

    def __call__(self, argument: bytes) -> "Any":
        for mnemonic, value in self._values.items():
            if syntax.spells(argument.upper(), mnemonic):
                return value
        raise Refused(syntax.ILLEGAL_VALUE)


class Number:
    """Kept as written, since its unit and its limits depend on the settings.

    `limit` is 0, 1 or 2 for MINimum, MAXimum or DEFault, and None for digits.
    """

    def __init__(self, argument: bytes) -> None:
        digits = argument.lower().rstrip(syntax.LOWER_CASE)
        self._digits, self.suffix = digits or argument, argument[len(digits) :].upper()
        # This also refuses what is neither.
        place = syntax.number(self._digits, (0, 1, 2))
        self.limit = None if digits else place

    def counts(self, unit: str, limits: tuple[int, ...], decimals: int = 5) -> int:
        """In steps of 10^-decimals of `unit`, as are `limits`. A bare number is in A, V or Ω."""
        if self.limit is not None:
            return limits[self.limit]
        power = _SUFFIXES[unit].get(self.suffix)
        if power is None:
            raise Refused(syntax.INVALID_SUFFIX)
        return syntax.number(self._digits, (), decimals + power)


def whole(*limits: int) -> "Reader":
    return lambda argument: Number(argument).counts("", limits, 0)


def on_or_off(argument: bytes) -> bool:
    return bool((OneOf({b"OFF": False, b"ON": True}) if argument.isalpha() else whole())(argument))


# What a setting's query may ask for instead, as a place among its limits.
LIMIT = Optional(OneOf({b"MINimum": 0, b"MAXimum": 1, b"DEFault": 2}))


def reading(session: Session, counts: "int | None", unit: str, fault: "Fault | None" = None) -> str:
    """In A, V, Ω or the unit of temperature. With no value: SCPI's not-a-number, and an error."""
    if counts is None:
        session.report(fault or Refused(syntax.STALE_DATA))
        return _NOT_A_NUMBER
    return counts_text(counts, DECIMALS + _SUFFIXES[unit][b""])


def sensor_name(argument: bytes) -> str:
    name = syntax.text(argument)
    if name in SIGNALS or name in ("", "sink"):
        raise Refused(syntax.ILLEGAL_VALUE)
    return name


def need_stack(session: Session) -> None:
    """For the deepest commands, which set up a function or take a reading, under the deepest screen."""
    if features.part("ui.screens.tasks.fields").is_loaded:
        session.need_outer_loop()


def usual_name(session: Session, function: str) -> str:
    """A sensor's name, however it was spelt. One that is not listed may also have to be fitted."""
    if function in SIGNALS or listed_name(function):
        return function
    session.need_outer_loop()
    task, is_probe, _ = function.partition("/")
    if is_probe and (not task or TASKS.has(task)):
        return function
    with features.part("sensors.spelling") as spelling:
        try:
            function = spelling.sensor_name(function)
        except ValueError:
            # It is then reported as a probe that is missing.
            if not is_probe:
                raise
    return function
