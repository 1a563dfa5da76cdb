"""Runs the interpreter against the bench, in a thread of its own."""

import contextlib
import os
import queue
import re
import select
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent import futures
from concurrent.futures import Future
from pathlib import Path
from typing import Any, Self, TypeVar

from fieldcal._build.firmware_files import BOARDS, compile_module
from fieldcal._errors import FieldcalError
from fieldcal._simulator import wire
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.operator import Operator
from fieldcal._simulator.interpreter import find_micropython
from fieldcal._simulator.process import Process
from fieldcal._simulator.serial_port import SerialPort

# Real seconds without a word to the bench, after which the firmware counts as hung.
_LONGEST_SILENCE_S = 15
_MICROSECONDS_IN_A_MINUTE = 60_000_000

_Result = TypeVar("_Result")


class Simulator:
    """The clock runs at `speed`, except while an engaged operator is at work: then waiting takes no time."""

    def __init__(self, circuit: Circuit, heap: str = "320K") -> None:
        self.circuit = circuit
        self._heap = heap
        self._interpreter = find_micropython()
        self._operator: Operator | None = None
        self._next_operator: Operator | None = None
        self._failure: Exception | None = None
        self._stopping = self._cutting_power = False
        self._process: Process | None = None
        self._calls: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = queue.SimpleQueue()
        self.starts = self.watchdog_resets = 0
        # Simulated seconds in a real one. It may be infinite.
        self.speed = 1.0
        # Called in the simulator's thread whenever the firmware waits, unless an operator is engaged.
        self.on_sleep: Callable[[], None] = lambda: None

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            self._modules = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            for source in (BOARDS / "unix").glob("*.py"):
                (self._modules / f"{source.stem}.mpy").write_bytes(compile_module(source, source.name))
            self._serial = SerialPort()
            self.port = self._serial.path
            self._is_idle = False
            self._heard_at = time.monotonic()
            thread = threading.Thread(target=self._run, daemon=True)
            thread.start()
            stack.callback(thread.join)
            stack.callback(setattr, self, "_stopping", True)
            self.wait(lambda: self._is_idle)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        failure = self._failure
        self._stack.close()
        # Whoever lost the serial port is less use than the reason why it went away.
        if failure and isinstance(error, FieldcalError) and error is not failure:
            raise failure

    def engage(self, operator: Operator) -> None:
        """The operator sets to work when the application next starts, so that a seed gives one outcome."""
        self._next_operator = operator

    def cut_power(self) -> None:
        """And restores it."""
        self._cutting_power = True

    def call(self, function: Callable[[], _Result]) -> _Result:
        """Runs it in the simulator's thread, between two of the firmware's transfers."""
        outcome: Future[_Result] = Future()
        self._calls.put((function, outcome))
        while not futures.wait([outcome], 0.1).done:
            if self._failure or self._stopping:
                raise self._failure or FieldcalError("the simulator has stopped")
        return outcome.result()

    def wait(self, until: Callable[[], object], watch_for_hang: bool = True) -> None:
        """Raises as soon as the firmware or the bench has failed."""
        self._heard_at = time.monotonic()
        while not until():
            if self._failure:
                raise self._failure
            if watch_for_hang and time.monotonic() - self._heard_at > _LONGEST_SILENCE_S:
                raise FieldcalError(f"the firmware hangs: it has done nothing for {_LONGEST_SILENCE_S} s")
            time.sleep(0.02)

    def _run(self) -> None:
        try:
            self._start(after_soft_reset=False)
            while not self._stopping:
                self._turn()
        except Exception as error:
            self._failure = error
        finally:
            if self._process:
                self._process.kill()
            self._serial.close()

    def _start(self, after_soft_reset: bool) -> None:
        if self._process:
            self._process.kill()
            self._process = None
        if not after_soft_reset:
            self.circuit.release_pins()
        scripts = ("boot.py",) if after_soft_reset and self._serial.is_raw else ("boot.py", "main.py")
        if self._next_operator and "main.py" in scripts:
            self._operator, self._next_operator = self._next_operator, None
            clock = self.circuit.scene.clock
            clock.microseconds += -clock.microseconds % _MICROSECONDS_IN_A_MINUTE
        self._process = Process(self._interpreter, self._heap, self._modules, scripts, self.circuit.flash)
        self._serial.attach(self._process, after_soft_reset)
        self._received = bytearray()
        self._wakes_at: float | None = None
        self._has_spoken = False
        self._is_booting = True
        self.starts += 1

    def _turn(self) -> None:
        process, serial = self._process, self._serial
        assert process
        timeout = 0.005 if serial.is_busy else 0.02
        if self._wakes_at is not None:
            timeout = max(0, min(timeout, self._wakes_at - time.monotonic()))
        ready = select.select((process.requests, process.console, serial.descriptor), (), (), timeout)[0]
        if serial.descriptor in ready:
            serial.read_user()
        if process.requests in ready:
            self._serve(process)
        elif process.console in ready:
            # Only once the requests are served, so that no prompt overtakes what the program did.
            serial.read_board()
            self._check_boot()
        self._serve_calls()
        if self._cutting_power:
            self._cutting_power = False
            self.circuit.power_up()
            self._start(after_soft_reset=False)
        if serial.is_busy:
            serial.relay()
        if self._wakes_at is not None and (serial.wants_interrupt or time.monotonic() >= self._wakes_at):
            self._wake(process)

    def _serve_calls(self) -> None:
        while not self._calls.empty():
            function, outcome = self._calls.get()
            try:
                outcome.set_result(function())
            except Exception as error:
                outcome.set_exception(error)

    def _serve(self, process: Process) -> None:
        data = os.read(process.requests, 65536)
        if not data:
            self._ended(process)
            return
        self._received += data
        self._has_spoken, self._heard_at = True, time.monotonic()
        for kind, argument, payload, wanted in wire.requests(self._received):
            if kind == wire.HARD_RESET or (kind == wire.SLEEP and self._watchdog_bites(argument)):
                self._start(after_soft_reset=False)
                return
            if kind == wire.SLEEP:
                self._sleep(process, argument)
            elif reply := wire.serve(self.circuit, kind, argument, payload, wanted):
                if kind in wire.FLASH_CHANGES:
                    process.copy_flash_block(argument)
                self._reply(process, reply)

    def _watchdog_bites(self, sleep_us: int) -> bool:
        """Only sleep counts: all else takes next to no time on the virtual clock."""
        circuit = self.circuit
        if circuit.watchdog_us is None:
            return False
        circuit.watchdog_us -= sleep_us
        self.watchdog_resets += circuit.watchdog_us < 0
        return circuit.watchdog_us < 0

    def _sleep(self, process: Process, microseconds: int) -> None:
        self.circuit.scene.clock.microseconds += microseconds
        self._is_idle |= self.circuit.display.changes > 0
        if self._operator and not self._operator.has_finished:
            self._operator.act()
            if not self._cutting_power:
                self._wake(process)
        else:
            self.on_sleep()
            self._wakes_at = time.monotonic() + microseconds / 1e6 / self.speed

    def _wake(self, process: Process) -> None:
        self._reply(process, wire.awake(self._serial.wants_interrupt))
        self._wakes_at, self._serial.wants_interrupt = None, False

    def _reply(self, process: Process, reply: bytes) -> None:
        process.copy_flash_if_edited()
        # A process that has died is noticed at its other pipe.
        with contextlib.suppress(BrokenPipeError):
            os.write(process.replies, reply)

    def _check_boot(self) -> None:
        """The first prompt ends boot.py and main.py. Only Ctrl-C is a good reason for a traceback."""
        output = self._serial.output
        if self._is_booting and b">>> " in output:
            before = output.partition(b">>> ")[0]
            if re.search(rb"Traceback|Error", before) and b"KeyboardInterrupt" not in before:
                raise self._crash("crashed")
            self._is_booting, self._is_idle = False, True

    def _ended(self, process: Process) -> None:
        status = process.exit_status()
        self._serial.read_board()
        if status != 0 or not self._has_spoken:
            raise self._crash(f"ended with status {status} under {self._interpreter}")
        self._start(after_soft_reset=True)

    def _crash(self, what: str) -> FieldcalError:
        text = self._serial.output.decode(errors="replace").partition("MicroPython ")[0]
        if re.search("MemoryError|heap|uncaught NLR", text):
            return FieldcalError(f"the firmware ran out of memory: a heap of {self._heap} is too small")
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        place = [line for line in lines if line.startswith('File "')][-1:]
        cause = [line for line in lines if not line.startswith(('File "', "Traceback"))][-1:]
        return FieldcalError(f"the firmware {what}: {', '.join(cause + place) or 'it printed nothing'}")
