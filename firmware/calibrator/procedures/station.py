"""What a procedure works with: the instrument, the clocks and the operator."""

from calibrator import const
from calibrator.drivers.ds3231 import DS3231
from calibrator.instrument import adjustment
from calibrator.instrument.meter import Meter
from calibrator.instrument.source import SENSOR_ROUTES, Source

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Guide
    from calibrator.instrument.outputs import Outputs


class Station:
    def __init__(self, board: "Board", outputs: "Outputs", guide: "Guide") -> None:
        self.board = board
        self.outputs = outputs
        self.guide = guide
        stored = adjustment.stored()
        self.adjustment_dates = stored.dates()
        self.meter = Meter(board, stored)
        self.source = Source(board, outputs, stored, SENSOR_ROUTES)
        self.meter.conditions = self.source.conditions
        self.calendar = DS3231(board.i2c)

    def read(self, name: str) -> int:
        """In millionths of its unit. The operator may pause meanwhile."""
        return self.meter.read(name, self.guide.idle)

    def now_ms(self) -> int:
        return self.board.clock.ticks_ms()

    def since_ms(self, began: int) -> int:
        # Ticks wrap, and their difference turns negative after six days.
        return self.board.clock.ticks_diff(self.now_ms(), began)


def minutes_text(duration_ms: int) -> str:
    seconds = max(0, duration_ms) // 1000
    return f"{seconds // 60}:{seconds % 60:02d}"
