"""The first picture, shown while the rest is loaded."""

from calibrator import const, data_path
from calibrator.drivers.st75256 import ST75256, WIDTH

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board

PAGES = const(4)
_DISPLAY_PAGES = const(20)
_TOP_PAGE = const(8)


def display_with_logo(board: "Board") -> ST75256:
    display = ST75256(board.display_spi, board.display_select, board.display_data, board.clock)
    display.write(0, _DISPLAY_PAGES, 0, bytes(_DISPLAY_PAGES * WIDTH))
    with open(data_path("logo.bin"), "rb") as file:
        display.write(_TOP_PAGE, PAGES, 0, file.read())
    return display
