"""Yudian's AI controllers by Modbus RTU. They cannot be asked for their unit.

Unconfirmed: all of it, which rests on one public tool's notes.
"""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources import modbus
from calibrator.heat_sources.protocol import Protocol
from calibrator.numeric.ratio import Ratio, from_counts

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue

_SETTING = const(0x00)
_DECIMALS = const(0x0C)
_MODEL = const(0x15)
_STOPPED = const(0x1B)
_TEMPERATURE = const(0x4A)
# Added to the decimals where the registers have one more than the display.
_ONE_MORE = const(128)


class Controller(Protocol):
    line = (9600, 8, None, 2)

    def identify(self) -> "Dialogue[str]":
        decimals = yield from modbus.read(self.address, _DECIMALS)
        decimals = decimals - _ONE_MORE + 1 if decimals >= _ONE_MORE else decimals
        if not 0 <= decimals <= 4:
            raise Fault("it does not show a temperature")
        self.decimals = decimals
        model = yield from modbus.read(self.address, _MODEL)
        return f"Yudian AI {model}"

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        setting = yield from modbus.read(self.address, _SETTING)
        temperature = yield from modbus.read(self.address, _TEMPERATURE)
        is_stopped = yield from modbus.read(self.address, _STOPPED)
        return from_counts(setting, self.decimals), from_counts(temperature, self.decimals), not is_stopped

    def write(self, setting: Ratio) -> "Dialogue[None]":
        yield from modbus.write(self.address, _SETTING, setting.counts(self.decimals), True)

    def start(self) -> "Dialogue[None]":
        yield from modbus.write(self.address, _STOPPED, 0, True)
