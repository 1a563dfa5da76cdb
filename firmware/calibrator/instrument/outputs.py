"""The relays, and switching everything off."""

from calibrator import const
from calibrator.drivers.bus import SpiDevice
from calibrator.drivers.tpic6b595 import TPIC6B595

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board

LOOP_SUPPLY = const(0x08)
_RELAY_MS = const(10)
# The AD5781's control word: clamped to ground, tristated, offset binary.
_PARK_MILLIVOLT_DAC = const(b"\x20\x00\x1e")
_RESET_PROCESS_DAC = const(b"\x56\x00\x01")


class Outputs:
    def __init__(self, board: "Board") -> None:
        self._relays = TPIC6B595(board.analog_spi, board.relay_latch, board.relay_disable)
        self._board = board
        self.closed = 0

    def off(self, keep: int = 0) -> None:
        """Opens every relay but those in `keep`, and parks the DACs. The sink dies with its loop."""
        board = self._board
        self.closed &= keep
        self._relays.drive(self.closed)
        SpiDevice(board.analog_spi, board.millivolt_select, 1).transfer(_PARK_MILLIVOLT_DAC)
        SpiDevice(board.analog_spi, board.process_select, 0).transfer(_RESET_PROCESS_DAC)

    def switch(self, closed: int) -> None:
        """Closes these relays, opens the others, and waits for their contacts."""
        if closed != self.closed:
            self.closed = closed
            self._relays.drive(closed)
            self._board.clock.sleep_ms(_RELAY_MS)
