"""The Pico's pin plan, and a board file that was written for firmware 0.1.0."""

import re
from pathlib import Path

from fieldcal._build.firmware_files import BOARDS, compile_module
from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.simulator import Simulator
from instrument.rig import TASK, connected
from instrument.test_fullest_heap import screen
from support.rig import Rig

PICO_PINS = [*range(23), 26, 27, 28]
FIRST_BOARD_FILE = Path(__file__).parents[1] / "samples/board-0.1.0.txt"


def test_each_pin_has_one_job_in_the_board_file_and_in_its_manual():
    source = (BOARDS / "pico/board.py").read_text("utf-8").replace("miso=Pin(12)", "")
    assert sorted(map(int, re.findall(r"\b(?:Pin|ADC)\((\d+)", source))) == PICO_PINS
    rows = re.findall(r"^\|.*", (BOARDS / "README.md").read_text("utf-8"), re.M)
    assert sorted(map(int, re.findall(r"GP(\d+)", "".join(rows)))) == PICO_PINS


def test_the_contact_is_read_and_the_display_needs_its_reset():
    rig = Rig(TASK.format("K"))
    script = b"""
from board import Board
from calibrator.drivers.st75256 import ST75256
board = Board()
board.heat_source_uart(2400, 8, None, 1).write(b"t")
ST75256(board.display_spi, board.display_select, board.display_data, board.clock).write(0, 1, 0, b"lit")
print("contact", board.switch_contact())
"""
    write_files(rig.circuit.flash, {"main.py": script})
    for is_closed, level in ((False, 1), (True, 0)):
        rig.circuit.contact_is_closed = is_closed
        with Simulator(rig.circuit) as simulator:
            assert b"contact %d" % level in simulator.call(lambda: bytes(simulator._serial.output))
        assert not any(rig.circuit.display.page(0))


def test_the_first_board_file_still_works():
    rig = Rig(TASK.format("K"))
    write_files(rig.circuit.flash, {"board.mpy": compile_module(FIRST_BOARD_FILE, "board")})
    with connected(rig) as remote:
        assert "Tasks" in screen(remote).soft_keys
        remote.do("SOUR:FUNC VOLT;LEV 5;:OUTP ON")
        assert remote.output()
