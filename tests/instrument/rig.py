"""A simulated calibrator at its home screen, with PyVISA on its serial port."""

import contextlib
import time

import pyvisa

from fieldcal._simulator.bench import faults
from fieldcal._simulator.simulator import Simulator
from support.rig import Rig

NOT_A_NUMBER = 9.91e37
TASK = """
procedure = "transmitter"
points = [0, 100]

[[unit]]
tag = "TT-1"
sensor = "{}"
range = [0, 100]
output = "4-20mA"
"""


class Remote:
    def __init__(self, simulator, visa):
        self.simulator = simulator
        self.circuit = simulator.circuit
        self.front_end = self.circuit.front_end
        self.terminals = self.circuit.terminals
        self.visa = visa
        self.ask = visa.query

    def number(self, query):
        return float(self.ask(query))

    def errors(self):
        return list(iter(lambda: self.ask("SYST:ERR?"), '0,"No error"'))

    def do(self, line):
        """The commands must be accepted."""
        self.visa.write(line)
        errors = self.errors()
        assert errors == [], (line, errors)

    def refusal(self, line):
        self.visa.write(line)
        (error,) = self.errors()
        return error

    def output(self):
        return self.simulator.call(lambda: self.terminals.output)

    def inject(self, name):
        self.simulator.call(lambda: faults.inject(self.circuit, name))

    def wait(self, seconds):
        """On the virtual clock."""
        clock = self.circuit.scene.clock
        end = clock.seconds + seconds
        self.simulator.wait(lambda: clock.seconds >= end)

    def until_home(self):
        deadline = time.monotonic() + 20
        while self.ask("*CLS;*OPC?;:SOUR:FUNC?") != '1;""':
            assert time.monotonic() < deadline, "the home screen has no instrument"
        self.wait(1)

    def tidy(self):
        for name in faults.FAULTS:
            self.simulator.call(lambda name=name: faults.clear(self.circuit, name))
        for unit in ("mA", "V", "mV", "ohm"):
            self.terminals.release(unit)
        self.terminals.lead_ohms = 0
        self.do("*RST;*CLS;*ESE 0;*SRE 0;STAT:PRES")


@contextlib.contextmanager
def connected(rig=None):
    rig = rig or Rig(TASK.format("Pt100"))
    rig.circuit.power_up()
    with Simulator(rig.circuit) as simulator:
        simulator.speed = 200
        manager = pyvisa.ResourceManager("@py")
        address = f"ASRL{simulator.port}::INSTR"
        with manager.open_resource(address, read_termination="\n", timeout=8000, encoding="utf-8") as visa:
            remote = Remote(simulator, visa)
            remote.until_home()
            yield remote
