"""The board's RS-232 port, wired to a controller on the bench."""

import re

from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.simulator import Simulator
from support.rig import SHORT_TASK, Rig
from support.rs232 import bath


def test_the_board_reaches_a_controller_only_in_its_format():
    rig = Rig(SHORT_TASK)
    rig.scene.set_up(rig.task | {"heat_sources": [bath("julabo")]})
    script = b"""
from board import Board
board, byte = Board(), bytearray(1)
for line_format in (4800, 7, 0, 1), (4800, 7, 1, 1):
    uart, heard = board.heat_source_uart(*line_format), b""
    uart.write(b"in_sp_00\\r")
    busy = not uart.txdone()
    board.clock.sleep_ms(150)
    while uart.readinto(byte):
        heard += byte
    print("julabo", busy, uart.txdone(), heard)
"""
    write_files(rig.circuit.flash, {"main.py": script})
    with Simulator(rig.circuit) as simulator:
        said = simulator.call(lambda: bytes(simulator._serial.output))
    assert re.findall(rb"julabo True True b'(.*)'", said) == [rb"25.00\r\n", b""]
