"""Eurotherm's 3200 series. Registers 1, 2, 5 and 26 are the handbook's; all else is unconfirmed."""

from fieldcal._simulator.bench.controllers import modbus
from fieldcal._simulator.bench.controllers.modbus import ModbusController, Refusal
from fieldcal._simulator.bench.controllers.rs232 import Format

_READING, _TARGET, _WORKING, _REMOTE, _STATUS, _VERSION, _MODEL = 1, 2, 5, 26, 75, 107, 122
_MANUAL, _USES_REMOTE, _UNIT, _DECIMALS = 273, 276, 516, 525
_UNITS = ("degC", "degF", "K")
_REMOTE_LASTS_US = 5_000_000


class Eurotherm(ModbusController):
    protocol = "eurotherm-modbus"
    usual_format = Format(9600)
    functions = (modbus.READ, modbus.WRITE_MANY)
    reply_ms = (5, 40)
    is_on = True
    is_manual = sensor_is_broken = uses_remote = False
    # Of the target, which is kept in a memory that survives 100,000.
    stored_writes = 0
    _remote = 0.0
    _remote_until_us = 0

    def aim(self) -> float | None:
        return None if self.is_manual or self.is_local else self._working()

    def _working(self) -> float:
        """The remote setting counts only while it is selected and is being renewed."""
        is_fresh = self.timeline.now_us < self._remote_until_us
        return self._remote if self.uses_remote and is_fresh else self.setting

    def registers(self) -> dict[int, int]:
        is_manual = self.is_manual or self.is_local
        return {
            _READING: self.counts(self.reading),
            _TARGET: self.counts(self.setting),
            _WORKING: self.counts(self._working()),
            _REMOTE: self.counts(self._remote),
            _STATUS: is_manual << 4 | self.sensor_is_broken << 5,
            _VERSION: 0x0213,
            _MODEL: 0x3216,
            _MANUAL: is_manual,
            _USES_REMOTE: self.uses_remote,
            _UNIT: _UNITS.index(self.unit),
            _DECIMALS: self.decimals,
        }

    def write(self, register: int, value: int) -> None:
        shown = value / 10**self.decimals
        if register == _TARGET and self.allows(shown):
            self.stored_writes += 1
            self.accept(shown)
        elif register == _REMOTE and self.allows(shown):
            self._remote = self.celsius(shown)
            self._remote_until_us = self.timeline.now_us + _REMOTE_LASTS_US
            self.timeline.after(_REMOTE_LASTS_US, self.regulate)
            if self.uses_remote:
                self.note(self._remote)
        elif register == _MANUAL and value in (0, 1) and not self.is_local:
            self.is_manual = value == 1
            self.regulate()
        elif register == _USES_REMOTE and value in (0, 1):
            self.uses_remote = value == 1
            self.regulate()
        else:
            is_writable = register in (_TARGET, _REMOTE, _MANUAL, _USES_REMOTE)
            raise Refusal(modbus.ILLEGAL_VALUE if is_writable else modbus.ILLEGAL_ADDRESS)
