"""Answers what `boards/unix` asks of the bench.

A request is a letter, a 32-bit argument, the 16-bit sizes of its data and of the answer wanted, then
the data. A reply is a status, a 32-bit value and the answer. All are little-endian.

    p  set a pin         w  SPI write (neither has a reply)      x  SPI exchange
    i  I²C read          o  I²C write         t  ticks           s  sleep
    W  program flash     E  erase a block     S  size of the flash
    u  unique id         b  hard reset        g  get a pin       a  analogue input
    y  UART write        z  UART read         d  UART has sent all
    f  feed the watchdog, U  set up a UART (neither has a reply)
"""

import struct
from collections.abc import Iterator

from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.controllers.rs232 import Format

_REQUEST = struct.Struct("<cIHH")
_REPLY = struct.Struct("<BI")
# Bit rate, data bits, parity (-1 none, 0 even, 1 odd) and stop bits.
_UART_FORMAT = struct.Struct("<IBbB")
_DONE, _REFUSED, _INTERRUPTED = range(3)
_TICKS_PERIOD = 1 << 30
# So that ticks_ms wraps during every run, as it would on a board after twelve days.
_FIRST_TICK_US = (_TICKS_PERIOD - 600_000) * 1000
_BUS_TIME_US = 20

SLEEP, HARD_RESET, FLASH_CHANGES = b"s", b"b", b"WE"


def requests(received: bytearray) -> Iterator[tuple[bytes, int, bytes, int]]:
    """Takes the complete requests off the front: kind, argument, data, size wanted."""
    while len(received) >= _REQUEST.size:
        kind, argument, size, wanted = _REQUEST.unpack_from(received)
        end = _REQUEST.size + size
        if len(received) < end:
            return
        data = bytes(received[_REQUEST.size : end])
        del received[:end]
        yield kind, argument, data, wanted


def awake(interrupted: bool) -> bytes:
    """The reply to a sleep. Ctrl-C is delivered here, where no transfer is half done."""
    return _REPLY.pack(_INTERRUPTED if interrupted else _DONE, 0)


def _uart(circuit: Circuit, kind: bytes, argument: int, data: bytes, wanted: int) -> tuple[int, bytes]:
    """The argument holds the pins."""
    uart = circuit.uart(tuple(argument.to_bytes(2)))
    if kind == b"y":
        return uart.write(data) if uart else len(data), b""
    if kind == b"d":
        return not uart or uart.txdone(), b""
    answer = bytearray(wanted)
    return (uart.readinto(answer) if uart else 0) or 0, bytes(answer)


def serve(circuit: Circuit, kind: bytes, argument: int, data: bytes, wanted: int) -> bytes:
    """The reply, if the request has one."""
    status, value, answer = _DONE, 0, b""
    circuit.scene.clock.microseconds += _BUS_TIME_US * kind.islower()
    circuit.scene.rs232.timeline.catch_up()
    if kind == b"U":
        baud, bits, parity, stop = _UART_FORMAT.unpack(data)
        circuit.set_up_uart(tuple(argument.to_bytes(2)), Format(baud, bits, "EON"[parity], stop))
        return b""
    if kind == b"p":
        circuit.set_pin(argument >> 8, bool(argument & 1))
        return b""
    if kind == b"f":
        circuit.watchdog_us = argument * 1000
        return b""
    if kind in b"wx":
        answer = circuit.spi(tuple(argument.to_bytes(4)[:3]), argument & 3, data)
        if kind == b"w":
            return b""
    elif kind in b"io":
        sda, scl, address, register = argument.to_bytes(4)
        chip = circuit.i2c((sda, scl), address)
        if chip is None:
            status = _REFUSED
        elif kind == b"i":
            answer = chip.read(register, wanted)
        else:
            chip.write(register, data)
    elif kind in b"yzd":
        value, answer = _uart(circuit, kind, argument, data, wanted)
    elif kind == b"g":
        value = circuit.get_pin(argument)
    elif kind == b"a":
        value = circuit.analog(argument)
    elif kind == b"t":
        value = (_FIRST_TICK_US + circuit.scene.clock.microseconds) // argument % _TICKS_PERIOD
    elif kind == b"W":
        circuit.flash.program(argument, data)
    elif kind == b"E":
        circuit.flash.erase(argument)
    elif kind == b"S":
        value = len(circuit.flash.image)
    elif kind == b"u":
        answer = circuit.unique_id
    return _REPLY.pack(status, value) + answer.ljust(wanted, b"\xff")[:wanted]
