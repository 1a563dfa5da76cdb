"""The firmware's link against servers that others wrote: on a pseudo-terminal, or on 127.0.0.1."""

import asyncio
import json
import os
import select
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import julabo
import pytest
import serial
from pymodbus import FramerType
from pymodbus.client import ModbusTcpClient
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from calibrator import features
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, cool
from calibrator.storage.files import HEAT_NOTE
from support.panel import until

EUROTHERM = {1: 1234, 2: 250, 75: 0, 107: 0x0213, 122: 0x3216, 273: 0, 516: 0, 525: 1}
YUDIAN = {0x00: 250, 0x0C: 128, 0x15: 7190, 0x1B: 1, 0x4A: -123}


class Board:
    """With a file descriptor for its UART. It has no line format: a pseudo-terminal refuses 7E1."""

    def __init__(self, descriptor):
        self._descriptor = descriptor
        # A wait ends early when a reply is there.
        self.clock = SimpleNamespace(sleep_ms=lambda ms: self._has_input(ms / 1000))

    def heat_source_uart(self, *_):
        return self

    def _has_input(self, seconds=0):
        return select.select([self._descriptor], [], [], seconds)[0]

    def write(self, data):
        return os.write(self._descriptor, data)

    def txdone(self):
        return True

    def readinto(self, buffer):
        return os.readv(self._descriptor, [buffer]) if self._has_input() else None


def link_to(board, protocol, **keys):
    return Link(board, {"id": "BATH-1", "protocol": protocol} | keys)


@pytest.fixture(autouse=True)
def on_cpython(tmp_path, monkeypatch):
    monkeypatch.setattr(features, "gc", Mock(mem_free=lambda: 0))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def circulator(tmp_path, cleanup):
    """Starts julabo's simulator, and gives a board and julabo's own client on its line."""

    def start(**state):
        port, config = tmp_path / "port", tmp_path / "julabo.json"
        device = {"name": "bath", "class": "JulaboCF", "package": "julabo.simulator"}
        transports = [{"type": "serial", "url": str(port)}]
        config.write_text(json.dumps({"devices": [device | state | {"transports": transports}]}))
        server = subprocess.Popen([sys.executable, "-m", "sinstruments", "-c", config])
        cleanup.callback(server.wait)
        cleanup.callback(server.kill)
        until(port.exists)
        line = cleanup.enter_context(serial.Serial(str(port), timeout=20))

        # Its own serial connection does not work with pyserial 3.5.
        def write_readline(request):
            line.write(request)
            return line.readline()

        client = julabo.JulaboCF(SimpleNamespace(write=line.write, write_readline=write_readline))
        assert client.identification()
        return Board(line.fileno()), client

    return start


@pytest.fixture
def controller(cleanup):
    """Starts a pymodbus server with these registers, and gives a board and a look at a register."""

    def start(registers, address=1):
        async def serve():
            data = [SimData(one, values=value, datatype=DataType.INT16) for one, value in registers.items()]
            server = ModbusTcpServer(
                SimDevice(address, data), framer=FramerType.RTU, address=("127.0.0.1", 0)
            )
            await server.serve_forever(background=True)
            return server

        loop = asyncio.new_event_loop()
        server = loop.run_until_complete(serve())
        thread = threading.Thread(target=loop.run_forever)
        thread.start()
        cleanup.callback(loop.close)
        cleanup.callback(thread.join)
        cleanup.callback(loop.call_soon_threadsafe, loop.stop)
        cleanup.callback(lambda: asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(20))
        host, port = server.transport.sockets[0].getsockname()
        line = cleanup.enter_context(socket.create_connection((host, port)))
        client = cleanup.enter_context(ModbusTcpClient(host, port=port, framer=FramerType.RTU, timeout=20))

        def look(register):
            words = client.read_holding_registers(register, device_id=address).registers
            return client.convert_from_registers(words, client.DATATYPE.INT16)

        return Board(line.fileno()), look

    return start


def test_a_julabo_is_set_started_and_cooled(circulator):
    board, client = circulator(STATUS="02 REMOTE STOP", SP_00="30.00")
    with link_to(board, "julabo") as link:
        assert link.identify() == client.identification()
        assert link.read() == (30_00000, round(client.bath_temperature() * 1e5), False)
        assert link.set(-12_34567) == -12_35000
        assert link.read()[2]
    assert (client.set_point_1(), client.is_started()) == (-12.35, True)
    assert cool(board) is None
    assert client.set_point_1() == 25 and not Path(HEAT_NOTE).exists()


def test_a_julabo_in_manual_mode(circulator):
    board, _ = circulator()
    with link_to(board, "julabo") as link, pytest.raises(Fault, match="local mode"):
        link.read()


@pytest.mark.parametrize(
    ("unit", "decimals", "own", "setting", "sent", "counts"),
    [
        (0, 1, 123_40000, -20_56000, -20_60000, -206),
        (0, 2, 12_34000, 99_99400, 99_99000, 9999),
        (1, 1, 50_77778, 100_00000, 100_00000, 2120),
        (2, 0, 960_85000, 600_00000, 599_85000, 873),
    ],
)
def test_a_eurotherm_in_each_unit(controller, unit, decimals, own, setting, sent, counts):
    board, look = controller(EUROTHERM | {516: unit, 525: decimals}, address=7)
    with link_to(board, "eurotherm-modbus", address=7) as link:
        assert link.identify() == "Eurotherm 3216 V0213"
        assert link.read()[1] == own
        assert link.set(setting) == sent
    assert look(2) == counts


@pytest.mark.parametrize(
    ("registers", "words"),
    [
        (EUROTHERM | {273: 1}, "local mode"),
        (EUROTHERM | {75: 0x20}, "sensor is broken"),
        (EUROTHERM | {516: 4}, "does not show a temperature"),
        (YUDIAN, "Modbus exception 2"),
    ],
)
def test_a_eurotherm_in_trouble_or_another_make(controller, registers, words):
    board, _ = controller(registers)
    with link_to(board, "eurotherm-modbus") as link, pytest.raises(Fault, match=words):
        link.identify()
        link.read()


def test_a_setting_that_overflows_a_register_is_not_sent(controller):
    board, look = controller(EUROTHERM | {525: 2})
    with link_to(board, "eurotherm-modbus") as link, pytest.raises(Fault, match="too many digits"):
        link.identify()
        link.set(400_00000)
    assert look(2) == 250


@pytest.mark.parametrize(("decimals", "per_degree"), [(0, 1), (1, 10), (128, 10), (129, 100)])
def test_a_yudian_is_set_started_and_cooled(controller, decimals, per_degree):
    board, look = controller(YUDIAN | {0x0C: decimals})
    with link_to(board, "yudian-modbus") as link:
        assert link.identify() == "Yudian AI 7190"
        assert link.read()[1:] == (-123_00000 // per_degree, False)
        link.set(-40_00000)
    assert (look(0x00), look(0x1B)) == (-40 * per_degree, 0)
    assert cool(board) is None
    assert look(0x00) == 25 * per_degree
