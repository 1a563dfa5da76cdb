"""The calibrator's circuit board: which of the processor's pins leads to which chip."""

from datetime import datetime

from fieldcal._simulator.bench.chips import I2cChip, SpiChip
from fieldcal._simulator.bench.chips.ad7124 import AD7124
from fieldcal._simulator.bench.chips.i2c import DS3231, TCA8418, TMP117
from fieldcal._simulator.bench.chips.st75256 import ST75256
from fieldcal._simulator.bench.controllers.rs232 import Format, Port
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.front_end import FrontEnd
from fieldcal._simulator.bench.hart.line import Modem
from fieldcal._simulator.bench.scene import Scene
from fieldcal._simulator.bench.switch import Switch

# Clock, data out and data in; data and clock.
_ANALOG_SPI, _DISPLAY_SPI, _I2C = (18, 19, 16), (10, 11, 12), (4, 5)
# A board made for firmware 0.1.0 has this bus, and no line to the display's reset pin.
_FIRST_DISPLAY_SPI = (10, 11, 8)
_DISPLAY_DATA, _DISPLAY_RESET, _RELAY_LATCH, _RELAY_DISABLE = 12, 22, 14, 15
_HART_UART, _HART_RTS, _HART_CARRIER = (0, 1), 2, 3
_HART_FORMAT = Format(1200, parity="O")
_RS232_UART = (8, 9)
_BATTERY, _EXCITATION, _ANALOG_FULL_VOLTS = 26, 27, 3.3
_ADC_SELECT, _SWITCH_CONTACT = 17, 28
# By select pin or I²C address: the fault that cuts a chip off its bus.
_SILENCED_BY = {
    _ADC_SELECT: "adc-silent",
    20: "millivolt-dac-silent",
    6: "process-dac-silent",
    0x48: "junction-silent",
    0x68: "clock-silent",
}
_KEYPAD = ("F1 F2 F3 F4", "BACK UP DEL OFF", "LEFT DOWN RIGHT OK", "7 8 9 -", "4 5 6 .", "1 2 3 0")
KEYS = {name: (row, column) for row, names in enumerate(_KEYPAD) for column, name in enumerate(names.split())}


class Circuit:
    def __init__(self, scene: Scene, flash: Flash) -> None:
        self.scene = scene
        self.flash = flash
        self.front_end = FrontEnd(scene)
        self.terminals = self.front_end.terminals
        self.modem = Modem(scene.hart_line)
        self.calendar = DS3231(scene.clock, datetime.now())
        self.contact_is_closed = False
        self.unique_id = b"\0\0\0\0" + scene.chance("serial number").randbytes(4)
        self.power_up()

    def power_up(self) -> None:
        clock, front_end = self.scene.clock, self.front_end
        front_end.power_up()
        self.display, self.keypad = ST75256(clock), TCA8418()
        self.adc = AD7124(clock, front_end, self.scene.chance("ADC"))
        # By select pin: the bus and the chip.
        self.spi_chips: dict[int, tuple[tuple[int, ...], SpiChip]] = {
            _ADC_SELECT: (_ANALOG_SPI, self.adc),
            20: (_ANALOG_SPI, front_end.millivolt_dac),
            21: (_ANALOG_SPI, front_end.ohm_dac),
            6: (_ANALOG_SPI, front_end.process_dac),
            7: (_ANALOG_SPI, front_end.sink_dac),
            _RELAY_LATCH: (_ANALOG_SPI, front_end.relays),
            13: (_DISPLAY_SPI, self.display),
        }
        self.i2c_chips: dict[int, I2cChip] = {
            0x48: TMP117(clock, front_end.junction_celsius, self.scene.chance("TMP117")),
            0x68: self.calendar,
            0x34: self.keypad,
        }
        self._selected: set[int] = set()
        self.release_pins()

    def release_pins(self) -> None:
        """The processor is in reset. The chips keep their state."""
        self._selected.clear()
        self._uart_formats: dict[tuple[int, ...], Format] = {}
        self.scene.rs232.reset()
        self.set_pin(_RELAY_DISABLE, True)
        self.set_pin(_HART_RTS, True)
        # Until the processor's watchdog resets it; None until that is started.
        self.watchdog_us: int | None = None

    def press(self, key: str) -> None:
        self.keypad.tap(*KEYS[key])

    def set_pin(self, pin: int, high: bool) -> None:
        if pin == _DISPLAY_DATA:
            self.display.data_line = high
        elif pin == _DISPLAY_RESET:
            self.display.set_reset_line(high)
        elif pin == _RELAY_DISABLE:
            self.front_end.relays.disabled = high
            self.front_end.drive_terminals()
        elif pin == _HART_RTS:
            self.modem.set_rts(high)
        elif not high:
            self._selected.add(pin)
        elif pin in self._selected:
            self._selected.remove(pin)
            if pin in self.spi_chips:
                chip = self.spi_chips[pin][1]
                chip.deselect()
                if chip not in (self.adc, self.display):
                    self.front_end.drive_terminals()

    def get_pin(self, pin: int) -> bool:
        if pin == _RELAY_DISABLE:
            return self.front_end.relays.disabled
        if pin == _SWITCH_CONTACT:
            unit = self.scene.connected
            return not (unit.is_closed() if isinstance(unit, Switch) else self.contact_is_closed)
        return pin == _HART_CARRIER and self.modem.carrier_detect()

    def analog(self, pin: int) -> int:
        """The processor's own 12-bit converter, scaled to 16 bits."""
        monitors = {
            _BATTERY: self.front_end.battery_monitor_volts,
            _EXCITATION: self.front_end.excitation_monitor_volts,
        }
        code = min(int(monitors[pin]() / _ANALOG_FULL_VOLTS * 4096), 4095) if pin in monitors else 0
        return code << 4 | code >> 8

    def set_up_uart(self, pins: tuple[int, ...], line_format: Format) -> None:
        self._uart_formats[pins] = line_format
        if pins == _RS232_UART:
            self.scene.rs232.format = line_format

    def uart(self, pins: tuple[int, ...]) -> Modem | Port | None:
        if pins == _HART_UART and self._uart_formats.get(pins) == _HART_FORMAT:
            return self.modem
        return self.scene.rs232 if pins == _RS232_UART else None

    def spi(self, pins: tuple[int, ...], mode: int, data: bytes) -> bytes:
        answer = b"\xff" * len(data)
        if pins == _FIRST_DISPLAY_SPI:
            pins = _DISPLAY_SPI
            self.display.take_as_reset()
        for pin in self._selected & self.spi_chips.keys():
            bus, chip = self.spi_chips[pin]
            if bus == pins and mode in chip.modes and self._is_on_bus(pin):
                answer = chip.shift(data)
                if pin == _ADC_SELECT and "adc-checksum" in self.front_end.faults:
                    answer = answer[:1] + bytes(byte ^ 0x08 for byte in answer[1:2]) + answer[2:]
        return answer

    def i2c(self, pins: tuple[int, ...], address: int) -> I2cChip | None:
        return self.i2c_chips.get(address) if pins == _I2C and self._is_on_bus(address) else None

    def _is_on_bus(self, place: int) -> bool:
        return _SILENCED_BY.get(place) not in self.front_end.faults
