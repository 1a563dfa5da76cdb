"""The bench's controllers against their protocols' published examples and independent clients."""

import random
import re
from types import SimpleNamespace

import julabo
import pytest
from pymodbus.client.mixin import ModbusClientMixin
from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU
from pytest import approx

from fieldcal._simulator.bench import faults
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.controllers import PROTOCOLS
from fieldcal._simulator.bench.controllers.rs232 import Format
from fieldcal._simulator.bench.flash import Flash
from support.rs232 import Terminal

READ_REGISTER_1 = bytes.fromhex("01 03 00 01 00 01 D5 CA")


class Modbus(ModbusClientMixin):
    """pymodbus builds every request and reads every reply."""

    def __init__(self, terminal):
        self.terminal = terminal

    def execute(self, no_response_expected, request):
        framer = FramerRTU(DecodePDU(is_server=False))
        return framer.handleFrame(self.terminal.ask(framer.buildFrame(request)), request.dev_id, 0)[1]

    def __getitem__(self, register):
        return self.convert_from_registers(
            self.read_holding_registers(register).registers, self.DATATYPE.INT16
        )


def quiet(protocol, **keys):
    terminal = Terminal(protocol, **keys)
    if protocol == "hart-ascii":
        terminal.ask(b"sa=0\rdu=h\r")
    return terminal


def start(terminal, shown):
    """Sets it, in its own unit, and turns its control on."""
    counts = round(shown * 10) % 65536
    match terminal.controller.protocol:
        case "hart-ascii":
            terminal.ask(b"s=%.2f\r" % shown)
        case "fluke-scpi":
            terminal.ask(b"SOUR:SPO %.2f\rOUTP:STAT 1\r" % shown)
        case "julabo":
            terminal.ask(b"out_sp_00 %.2f\r" % shown)
            terminal.ask(b"out_mode_05 1\r")
        case "eurotherm-modbus":
            Modbus(terminal).write_registers(2, [counts])
        case "yudian-modbus":
            Modbus(terminal).write_register(0, counts)
            Modbus(terminal).write_register(0x1B, 0)


QUESTIONS = {
    "hart-ascii": b"t\r",
    "fluke-scpi": b"SOUR:SENS:DATA?\r",
    "julabo": b"in_pv_00\r",
    "eurotherm-modbus": READ_REGISTER_1,
    "yudian-modbus": bytes.fromhex("01 03 00 4A 00 01 A5 DC"),
}


def reading(terminal):
    protocol = terminal.controller.protocol
    if protocol.endswith("modbus"):
        return Modbus(terminal)[QUESTIONS[protocol][3]] / 10
    return float(re.search(rb"-?\d+\.\d+", terminal.ask(QUESTIONS[protocol]))[0])


every_protocol = pytest.mark.parametrize("protocol", PROTOCOLS)


def test_hart_echoes_and_samples_until_it_is_told_not_to():
    terminal = Terminal("hart-ascii")
    assert terminal.ask(b"U\r") == b"U\r\nu: C\r\n"
    assert len(re.findall(rb"t: *2\d\.\d\d ?C\r\n", terminal.ask(b"", 15))) == 3
    assert terminal.ask(b"sa=0\rdu=h\rlf=of\r") == b"sa=0\r\ndu=h\r\n"
    assert terminal.ask(b"u\r", 15) == b"u: C\r"


def test_harts_table_of_commands():
    terminal = quiet("hart-ascii")
    for silent in (b"s=200.0\r", b"s=256\r", b"s=nan\r", b"sr=12.4\r", b"sr=100\r", b"nonsense\r"):
        assert terminal.ask(silent) == b""
    spellings = {terminal.ask(b"s\r") for _ in range(30)}
    assert len(spellings) > 3
    assert {one.replace(b" ", b"") for one in spellings} == {b"set:200.00C\r\n"}
    assert terminal.ask(b"sr\r") == b"srat:12.4C/min\r\n"
    assert terminal.ask(b"hl\r") == b"hl:255\r\n"
    assert re.fullmatch(rb"hold: open, \d+\.\d C\r\n", terminal.ask(b"ho\r"))
    assert re.fullmatch(rb"ver\.\d{4},\d\.\d\d\r\n", terminal.ask(b"*ver\r"))
    assert terminal.ask(b"u=f\rs\r").replace(b" ", b"") == b"set:392.00F\r\n"


def test_hart_scans_at_its_rate():
    terminal = quiet("hart-ascii")
    terminal.ask(b"sr=1.1\rsc=on\rs=100\r")
    before = terminal.settled()
    assert terminal.settled() - before == approx(33, abs=0.01)
    assert terminal.settled() == approx(100 + terminal.controller.offset, abs=0.01)


def test_fluke_is_off_until_started_and_queues_its_errors():
    terminal = Terminal("fluke-scpi")
    assert terminal.ask(b"*IDN?\n").startswith(b"FLUKE,")
    assert terminal.ask(b"source:spoint 100\r\nSOUR:SPO?\r\nOUTP:STAT?\r\n") == b"100.00\r\n0\r\n"
    assert terminal.settled() == terminal.scene.room_celsius
    assert terminal.ask(b"OUTP:STAT 1\rSOUR:STAB:TEST?\r") == b"0\r\n"
    terminal.settled()
    assert terminal.ask(b"SOUR:STAB:TEST?\r") == b"1\r\n"
    assert terminal.ask(b"SOUR:SPO 900\rSOUR:SPO 50;OUTP:STAT 0\rOUTP:STAT 2\rWHAT?\r") == b""
    errors = [terminal.ask(b"SYST:ERR?\r").split(b",")[0] for _ in range(5)]
    assert errors == [b"-222", b"-113", b"-224", b"-113", b"0"]
    assert [celsius for _, celsius in terminal.controller.settings] == [100]


def test_replies_keep_the_order_of_their_questions():
    terminal = Terminal("fluke-scpi")
    for _ in range(20):
        assert terminal.ask(b"SOUR:SPO?\rUNIT:TEMP?\rOUTP:STAT?\r") == b"25.00\r\nC\r\n0\r\n"


def test_julabos_independent_client(monkeypatch):
    terminal = Terminal("julabo")

    def write(data):
        terminal.port.write(data)
        while not terminal.port.txdone():
            terminal.wait(0.001)

    def write_readline(data):
        write(data)
        line = b""
        for _ in range(500):
            terminal.wait(0.001)
            if (line := line + terminal.read()).endswith(b"\r\n"):
                break
        return line

    # The client keeps its own pauses, on the bench's clock.
    clock = SimpleNamespace(monotonic=lambda: terminal.scene.clock.seconds + 1, sleep=terminal.wait)
    monkeypatch.setattr(julabo.protocol, "time", clock)
    client = julabo.JulaboCF(SimpleNamespace(write=write, write_readline=write_readline))
    assert client.identification().startswith("JULABO")
    assert client.status() == "02 REMOTE STOP"
    client.set_point_1(55.5)
    client.start()
    assert (client.set_point_1(), client.is_started(), client.status()) == (55.5, True, "03 REMOTE START")
    terminal.settled()
    assert client.bath_temperature() == approx(55.5, abs=0.02)
    for celsius, code in ((-99, "-10"), (999, "-11")):
        client.set_point_1(celsius)
        assert client.status().startswith(code)
    terminal.scene.set_heat_fault("heat-local", True)
    client.stop()
    assert [client.status()[:3], client.status()] == ["-09", "01 MANUAL START"]
    assert terminal.controller.hurried == 0


def test_julabo_drops_what_comes_too_soon():
    terminal = Terminal("julabo")
    terminal.ask(b"out_sp_00 55.5\r", 0.27)
    assert terminal.ask(b"in_sp_00\r") == b""
    assert terminal.ask(b"in_sp_00\rin_sp_00\r") == b"55.50\r\n"
    assert terminal.controller.hurried == 2


def test_the_modbus_example_and_its_gaps():
    terminal = Terminal("eurotherm-modbus")
    start(terminal, 123.4)
    terminal.settled()
    reply = bytes.fromhex("01 03 02 04 D2 3A D9")
    assert terminal.ask(READ_REGISTER_1) == reply
    # Three characters take 3.1 ms. After them: a gap of 1, of 2.3 and of 6 characters.
    for seconds, expected in ((0.0042, reply), (0.0055, b""), (0.0094, b"")):
        terminal.ask(READ_REGISTER_1[:3], seconds)
        assert terminal.ask(READ_REGISTER_1[3:]) == expected
    assert terminal.ask(READ_REGISTER_1 * 2) == terminal.ask(READ_REGISTER_1[:-1] + b"\0") == b""


def test_eurotherm_with_pymodbus():
    terminal = Terminal("eurotherm-modbus")
    client, controller = Modbus(terminal), terminal.controller
    start(terminal, -20.5)
    assert [client[register] for register in (2, 5, 273, 516, 525, 75)] == [-205, -205, 0, 0, 1, 0]
    assert client.write_register(2, 500).exception_code == 1
    assert client.read_holding_registers(9999).exception_code == 2
    assert client.write_registers(1, [500]).exception_code == 2
    assert client.write_registers(2, [2551]).exception_code == 3
    assert client.read_holding_registers(1, device_id=2) is None
    controller.decimals, controller.unit, controller.sensor_is_broken = 2, "K", True
    assert [client[register] for register in (2, 516, 525, 75)] == [25265, 2, 2, 32]
    assert controller.stored_writes == 1


def test_eurotherms_remote_setting_must_be_selected_and_renewed():
    terminal = Terminal("eurotherm-modbus")
    client = Modbus(terminal)
    client.write_registers(26, [800])
    assert client[5] == 250
    client.write_registers(276, [1])
    assert client[5] == 800
    assert terminal.settled() == approx(25 + terminal.controller.offset)
    assert terminal.controller.stored_writes == 0


def test_yudian_with_pymodbus():
    terminal = Terminal("yudian-modbus")
    client = Modbus(terminal)
    assert [client[0x0C], client[0x1B]] == [128, 1]
    assert client.write_register(0, 9000).registers == [9000]
    assert client[0] == 2550
    assert client.write_registers(0, [500]).exception_code == 1
    terminal.controller.decimals = 0
    assert [client[0x0C], client[0]] == [0, 255]


def test_a_task_gives_the_bit_rate_and_the_address():
    terminal = Terminal("eurotherm-modbus", baud=19200, address=7)
    terminal.port.format = Format(19200)
    assert Modbus(terminal).read_holding_registers(2, device_id=7).registers == [250]
    assert terminal.ask(READ_REGISTER_1) == b""


@pytest.mark.parametrize(
    ("protocol", "baud", "bits"),
    [("hart-ascii", 2400, 10), ("julabo", 4800, 10), ("yudian-modbus", 9600, 11)],
)
def test_characters_take_their_time(protocol, baud, bits):
    terminal = Terminal(protocol)
    terminal.ask(b"x" * 100, 99.9 * bits / baud)
    assert not terminal.port.txdone()
    terminal.wait(0.2 * bits / baud)
    assert terminal.port.txdone()


@every_protocol
def test_another_line_format_sets_nothing(protocol):
    for wrong in (Format(1200), Format(19200), Format(PROTOCOLS[protocol].usual_format.baud, 7, "O")):
        terminal = Terminal(protocol)
        terminal.port.format = wrong
        start(terminal, 50)
        assert not terminal.controller.settings


@every_protocol
def test_it_settles_off_its_setting_and_reads_the_setting(protocol):
    terminal = quiet(protocol)
    start(terminal, -12.3)
    ((seconds, celsius),) = terminal.controller.settings
    assert celsius == -12.3 and 0 < seconds < 1
    assert 0.25 <= abs(terminal.settled() + 12.3) <= 0.45
    terminal.controller.offset = 1.5
    assert terminal.settled() == approx(-10.8)
    assert reading(terminal) == approx(-12.3, abs=0.02)


@every_protocol
def test_rubbish_sets_nothing_and_leaves_it_working(protocol):
    terminal, chance = quiet(protocol), random.Random(protocol)
    for _ in range(60):
        terminal.ask(chance.randbytes(chance.randint(1, 120)), 0.6)
    terminal.ask(b"\r")
    start(terminal, 50)
    assert [celsius for _, celsius in terminal.controller.settings] == [50]


@every_protocol
@pytest.mark.parametrize("fault", faults.HEAT_FAULTS)
def test_each_fault_and_its_end(protocol, fault):
    terminal = quiet(protocol)
    circuit, controller = Circuit(terminal.scene, Flash()), terminal.controller
    controller.offset = 0
    start(terminal, 40)
    terminal.settled()
    faults.inject(circuit, fault)
    circuit.power_up()
    assert faults.active(circuit) == [fault]
    start(terminal, 122)
    if fault == "heat-runaway":
        terminal.wait(600)
        assert controller.heat.level() == approx(90, abs=0.5)
        terminal.settled()
    true, shown = {
        "heat-silent": (40, None),
        "heat-garbled": (122, None),
        "heat-local": (40, 40),
        "heat-stuck": (40, 40),
        "heat-runaway": (280, 280),
        "heat-sensor-off": (147, 122),
        "heat-fahrenheit": (50, 122),
    }[fault]
    assert terminal.settled() == approx(true, abs=0.01)
    if shown:
        assert reading(terminal) == approx(shown, abs=0.03)
    else:
        replies = {terminal.ask(QUESTIONS[protocol]) for _ in range(20)}
        assert replies == {b""} if fault == "heat-silent" else len(replies) == 20
    faults.clear(circuit, fault)
    start(terminal, 60)
    assert terminal.settled() == approx(60, abs=0.01)


def test_setting_the_unit_ends_the_fahrenheit_fault():
    terminal = Terminal("fluke-scpi")
    circuit = Circuit(terminal.scene, Flash())
    faults.inject(circuit, "heat-fahrenheit")
    assert terminal.ask(b"UNIT:TEMP?\rUNIT:TEMP C\rUNIT:TEMP?\r") == b"F\r\nC\r\n"
    assert not faults.active(circuit)


def test_small_steps_make_a_ramp_that_a_slow_sensor_follows_late():
    terminal = Terminal("fluke-scpi")
    heat = terminal.controller.heat
    terminal.controller.offset = heat.behaviour.fluctuation = 0
    for step in range(600):
        start(terminal, 25 + step * 0.04)
        terminal.wait(1.6)
    # A first-order lag trails a ramp by its time constant.
    assert heat.celsius() == approx(49 - 0.02 * heat.behaviour.lag_s, abs=0.04)
    assert heat.celsius() - heat.celsius(delay_s=10) == approx(0.2, abs=0.002)


def test_a_power_cut_leaves_half_a_command():
    terminal = quiet("hart-ascii")
    circuit = Circuit(terminal.scene, Flash())
    terminal.ask(b"s=150\r", 0.018)
    circuit.power_up()
    terminal.wait(1)
    assert not terminal.controller.settings
    terminal.ask(b"\r")
    assert terminal.controller.setting == 15
