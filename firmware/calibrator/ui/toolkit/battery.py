"""The battery's gauge: one wide letter of the font."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board

_SIGNS = ("\ue000", "\ue001", "\ue002", "\ue003", "\ue004", "\ue005", "\ue006", "\ue007")
# Where each column lights. A lithium cell gives most of its charge near 3.7 V; the outputs stop at 3.4 V.
_LEVELS_MV = (3500, 3620, 3700, 3770, 3850, 3940, 4050)


def battery_sign(board: "Board") -> str:
    # The converter reads 65,535 at 3.3 V, and sees half of the battery.
    millivolts = board.battery.read_u16() * 6600 >> 16
    return _SIGNS[sum(millivolts >= level for level in _LEVELS_MV)]
