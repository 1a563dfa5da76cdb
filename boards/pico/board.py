"""Pins and buses of the reference board: a Raspberry Pi Pico or Pico 2 with stock MicroPython."""

import select
import sys
import time

from machine import ADC, I2C, SPI, UART, WDT, Pin, Timer, unique_id
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Clock

# How long the application may go without checking in.
_PATIENCE_S = const(60)

# Seconds since the last check-in, or -1 while the application does not run.
_silent_s = -1
# Held here, because a timer that is collected stops.
_timer: object = None


class Board:
    name = "pico"

    def __init__(self) -> None:
        # First, because high opens every relay.
        self.relay_disable = Pin(15, Pin.OUT, value=1)
        self.relay_latch = Pin(14, Pin.OUT, value=1)

        self.analog_spi = SPI(0, sck=Pin(18), mosi=Pin(19), miso=Pin(16))
        self.adc_select = Pin(17, Pin.OUT, value=1)
        self.millivolt_select = Pin(20, Pin.OUT, value=1)
        self.ohm_select = Pin(21, Pin.OUT, value=1)
        self.process_select = Pin(6, Pin.OUT, value=1)
        self.sink_select = Pin(7, Pin.OUT, value=1)
        self.battery = ADC(26)
        self.excitation = ADC(27)

        self.hart_rts = Pin(2, Pin.OUT, value=1)
        self.hart_carrier = Pin(3, Pin.IN)

        # SPI must have an input, and would take GP8. It gets GP12, which `display_data` then takes back.
        self.display_spi = SPI(1, sck=Pin(10), mosi=Pin(11), miso=Pin(12))
        self.display_select = Pin(13, Pin.OUT, value=1)
        self.display_data = Pin(12, Pin.OUT, value=0)
        self.display_reset = Pin(22, Pin.OUT, value=1)

        # Low while the contact is closed.
        self.switch_contact = Pin(28, Pin.IN, Pin.PULL_UP)

        self.i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
        # The type checker knows only CPython's `time`.
        self.clock: Clock = time  # type: ignore[assignment]
        self.serial_number = unique_id().hex().upper()

        self._usb = select.poll()
        self._usb.register(sys.stdin, select.POLLIN)

    @property
    def hart_uart(self) -> UART:
        """Set up anew each time that it is asked for."""
        return UART(0, 1200, parity=1, tx=Pin(0), rx=Pin(1), txbuf=300, rxbuf=300)

    def heat_source_uart(self, baudrate: int, bits: int, parity: "int | None", stop: int) -> UART:
        """Set up anew each time. The parity is None, 0 for even or 1 for odd."""
        return UART(1, baudrate, bits, parity, stop, tx=Pin(8), rx=Pin(9))

    def receive(self, byte: bytearray) -> bool:
        """Takes a byte from the USB serial port, if one is waiting."""
        for _ in self._usb.ipoll(0):  # type: ignore[attr-defined]
            return bool(sys.stdin.buffer.readinto(byte))  # type: ignore[union-attr]
        return False

    def start_watchdog(self) -> None:
        """It cannot be stopped and outlasts a soft reset, so a timer feeds it, at the REPL as well."""
        global _timer
        watchdog = WDT(timeout=8000)

        def feed(_: object) -> None:
            global _silent_s
            _silent_s += _silent_s >= 0
            if _silent_s < _PATIENCE_S:
                watchdog.feed()

        _timer = Timer(period=1000, callback=feed)

    def check_in(self, running: bool) -> None:
        """While the application runs, the timer goes on feeding only as long as this is called."""
        global _silent_s
        _silent_s = 0 if running else -1
