"""Yudian's AI series over Modbus, all unconfirmed. No register names a unit."""

from fieldcal._simulator.bench.controllers import modbus
from fieldcal._simulator.bench.controllers.modbus import ModbusController, Refusal
from fieldcal._simulator.bench.controllers.rs232 import Format

_SETTING, _DECIMALS, _MODEL, _STOPPED, _READING = 0x00, 0x0C, 0x15, 0x1B, 0x4A


class Yudian(ModbusController):
    protocol = "yudian-modbus"
    usual_format = Format(9600, stop=2)
    functions = (modbus.READ, modbus.WRITE_ONE)
    reply_ms = (5, 100)
    # Its display then shows one decimal fewer than it sends, and it says so by adding 128.
    hides_a_decimal = True

    def registers(self) -> dict[int, int]:
        return {
            _SETTING: self.counts(self.setting),
            _DECIMALS: 128 + self.decimals - 1 if self.hides_a_decimal and self.decimals else self.decimals,
            _MODEL: 7190,
            _STOPPED: not self.is_on,
            _READING: self.counts(self.reading),
        }

    def write(self, register: int, value: int) -> None:
        """The reply repeats the request, even if the value was cut to a limit or not taken at all."""
        if register not in (_SETTING, _STOPPED):
            raise Refusal(modbus.ILLEGAL_ADDRESS)
        if self.is_local:
            return
        if register == _STOPPED:
            self.run(value == 0)
        else:
            low, high = map(self.shown, self.limits)
            self.accept(min(max(value / 10**self.decimals, low), high))
