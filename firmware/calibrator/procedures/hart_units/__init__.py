"""HART transmitters on the loop: finding, reading and trimming them."""

from calibrator import const
from calibrator.drivers.ad5700 import AD5700
from calibrator.hart.device import Master
from calibrator.hart.link import Link

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable


def new_master(board: "Board", idle: "Callable[[], None]") -> Master:
    return Master(Link(AD5700(board.hart_uart, board.hart_rts, board.hart_carrier)), board.clock, idle)
