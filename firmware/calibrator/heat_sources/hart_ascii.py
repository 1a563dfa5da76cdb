"""The older ASCII commands of Hart Scientific and Fluke, after the manuals of the 9103, 9011 and 9150.

Unconfirmed: other models. Dual blocks, which need a prefix, are not served.
"""

from calibrator import const
from calibrator.heat_sources.protocol import Protocol, ask, number, unit_of
from calibrator.numeric.text import fixed_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue
    from calibrator.numeric.ratio import Ratio


class Controller(Protocol):
    line = (2400, 8, None, 1)

    def identify(self) -> "Dialogue[str]":
        # No unasked readings, no echo, and whole line ends.
        for command in (b"sa=0\r", b"du=h\r", b"lf=on\r"):
            yield command, None
        self.unit = unit_of((yield from ask(b"u\r", b"u:")).upper())
        setting = yield from ask(b"s\r", b"set:")
        self.decimals = len(setting.rstrip("CF, ").partition(".")[2])
        return (yield from ask(b"*ver\r", b"ver."))

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        setting = number((yield from ask(b"s\r", b"set:")))
        return setting, number((yield from ask(b"t\r", b"t:"))), True

    def write(self, setting: "Ratio") -> "Dialogue[None]":
        yield b"s=" + fixed_text(setting, self.decimals).encode() + b"\r", None
