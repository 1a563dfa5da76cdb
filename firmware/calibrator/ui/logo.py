"""The first picture, shown while the rest is loaded."""

from calibrator import const, data_path
from calibrator.drivers.st75256 import ST75256, WIDTH

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board

PAGES = const(4)
_DISPLAY_PAGES = const(20)
_TOP_PAGE = const(8)
_RESET_MS = const(5)


def display_with_logo(board: "Board") -> ST75256:
    # The chip demands a reset through its pin. A board without this line must do it at power-on.
    if hasattr(board, "display_reset"):
        for level in (0, 1):
            board.display_reset(level)
            board.clock.sleep_ms(_RESET_MS)
    display = ST75256(board.display_spi, board.display_select, board.display_data, board.clock)
    display.write(0, _DISPLAY_PAGES, 0, bytes(_DISPLAY_PAGES * WIDTH))
    with open(data_path("digits.bin"), "rb") as file:
        file.seek(-PAGES * WIDTH, 2)
        display.write(_TOP_PAGE, PAGES, 0, file.read())
    return display
