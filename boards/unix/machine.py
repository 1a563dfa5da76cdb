"""The part of `machine` that the Pico's board file uses, carried to the bench."""

import struct

import bench_time
from bench_link import link


class Pin:
    IN = 0
    OUT = 1
    PULL_UP = 1

    def __init__(
        self, number: int, mode: "int | None" = None, pull: "int | None" = None, value: "int | None" = None
    ) -> None:
        self.number = number
        if mode == Pin.OUT and value is not None:
            self(value)

    def __call__(self, level: "int | None" = None) -> int:
        if level is None:
            return link.ask("g", self.number)
        link.tell("p", self.number << 8 | bool(level))
        return level


class ADC:
    def __init__(self, number: int) -> None:
        self.number = number

    def read_u16(self) -> int:
        return link.ask("a", self.number)


class UART:
    def __init__(
        self,
        bus: int,
        baudrate: int,
        bits: int = 8,
        parity: "int | None" = None,
        stop: int = 1,
        *,
        tx: Pin,
        rx: Pin,
        **buffers: int,
    ) -> None:
        self._pins = tx.number << 8 | rx.number
        link.tell(
            "U", self._pins, struct.pack("<IBbB", baudrate, bits, -1 if parity is None else parity, stop)
        )

    def write(self, data: bytes) -> int:
        return link.ask("y", self._pins, data)

    def readinto(self, answer: bytearray) -> "int | None":
        return link.ask("z", self._pins, b"", answer) or None

    def txdone(self) -> bool:
        return bool(link.ask("d", self._pins))


class WDT:
    def __init__(self, timeout: int) -> None:
        self.timeout = timeout
        self.feed()

    def feed(self) -> None:
        link.tell("f", self.timeout)


Timer = bench_time.Timer


class SPI:
    def __init__(self, bus: int, sck: Pin, mosi: Pin, miso: Pin) -> None:
        # The bench knows a bus by its pins, as the copper does.
        self._pins = sck.number << 24 | mosi.number << 16 | miso.number << 8
        self._mode = 0

    def init(self, *, baudrate: int, polarity: int, phase: int) -> None:
        self._mode = polarity << 1 | phase

    def write(self, data: "bytes | bytearray | memoryview") -> None:
        link.tell("w", self._pins | self._mode, data)

    def write_readinto(self, data: "bytes | bytearray | memoryview", answer: bytearray) -> None:
        link.ask("x", self._pins | self._mode, data, answer)


class I2C:
    def __init__(self, bus: int, sda: Pin, scl: Pin, freq: int) -> None:
        self._pins = sda.number << 24 | scl.number << 16

    def readfrom_mem_into(self, address: int, register: int, answer: bytearray) -> None:
        link.ask("i", self._pins | address << 8 | register, b"", answer)

    def writeto_mem(self, address: int, register: int, data: "bytes | bytearray | memoryview") -> None:
        link.ask("o", self._pins | address << 8 | register, data)


def unique_id() -> bytes:
    answer = bytearray(8)
    link.ask("u", 0, b"", answer)
    return bytes(answer)


def reset() -> None:
    link.ask("b", 0)


def soft_reset() -> None:
    raise SystemExit
