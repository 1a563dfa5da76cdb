"""The SCPI of Fluke's 914x and 917x dry blocks, after public drivers and the manual of the related 4180.

Unconfirmed: the bit rate, and the queries for the unit, the cut-out and the control's state.
"""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources.protocol import Protocol, ask, number, unit_of
from calibrator.numeric.text import fixed_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue
    from calibrator.numeric.ratio import Ratio


class Controller(Protocol):
    def identify(self) -> "Dialogue[str]":
        self.unit = unit_of((yield from ask(b"UNIT:TEMP?\r")).upper())
        return (yield from ask(b"*IDN?\r"))

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        if int((yield from ask(b"SOUR:PROT:TRIP?\r"))):
            raise Fault("its cut-out has tripped")
        setting = number((yield from ask(b"SOUR:SPO?\r")))
        temperature = number((yield from ask(b"SOUR:SENS:DATA?\r")))
        return setting, temperature, bool(int((yield from ask(b"OUTP:STAT?\r"))))

    def write(self, setting: "Ratio") -> "Dialogue[None]":
        yield b"SOUR:SPO " + fixed_text(setting, self.decimals).encode() + b"\r", None

    def start(self) -> "Dialogue[None]":
        yield b"OUTP:STAT 1\r", None
