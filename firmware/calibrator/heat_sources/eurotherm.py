"""Eurotherm's 3200 controllers by Modbus RTU. Registers 1 and 2 are as in the handbook HA028651, 15.5.

Unconfirmed: the line's format, and the other registers. Register 2 survives only 100,000 writes.
"""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources import modbus
from calibrator.heat_sources.protocol import Protocol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.sensors.units import UNITS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue

_TEMPERATURE = const(1)
_SETTING = const(2)
_STATUS = const(75)
_VERSION = const(107)
_MODEL = const(122)
_MANUAL_MODE = const(273)
_UNIT = const(516)
_DECIMALS = const(525)
_SENSOR_BROKEN = const(0x20)


class Controller(Protocol):
    def identify(self) -> "Dialogue[str]":
        unit = yield from modbus.read(self.address, _UNIT)
        decimals = yield from modbus.read(self.address, _DECIMALS)
        if not (0 <= unit < len(UNITS) and 0 <= decimals <= 2):
            raise Fault("it does not show a temperature")
        self.unit, self.decimals = UNITS[unit], decimals
        model = yield from modbus.read(self.address, _MODEL)
        version = yield from modbus.read(self.address, _VERSION)
        return f"Eurotherm {model & 0xFFFF:04X} V{version & 0xFFFF:04X}"

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        if (yield from modbus.read(self.address, _MANUAL_MODE)):
            raise Fault("it is in local mode")
        if (yield from modbus.read(self.address, _STATUS)) & _SENSOR_BROKEN:
            raise Fault("its sensor is broken")
        setting = yield from modbus.read(self.address, _SETTING)
        temperature = yield from modbus.read(self.address, _TEMPERATURE)
        return from_counts(setting, self.decimals), from_counts(temperature, self.decimals), True

    def write(self, setting: Ratio) -> "Dialogue[None]":
        yield from modbus.write(self.address, _SETTING, setting.counts(self.decimals), False)
