"""Up to three numbers, at three times the font's size. Showing one allocates nothing.

data/digits.bin has the cell of each of `SIGNS`, as the display takes it, and then the logo.
"""

from calibrator import const, data_path
from calibrator.instrument.manual.digits import DECIMALS, shifted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.drivers.st75256 import ST75256

SIGNS = b" -.0123456789"
LEFT = const(72)
RIGHT = const(216)
PAGES = const(4)
_CELLS = const(8)
_CELL_WIDTH = const(18)
_FIELD = const(11)
_SPACE = const(32)


class LargeDigits:
    """Each has a pane of four display pages, with a line under it. Only cells that change are sent."""

    def __init__(self, display: "ST75256") -> None:
        self._display = display
        with open(data_path("digits.bin"), "rb") as file:
            self._cells = {sign: file.read(PAGES * _CELL_WIDTH) for sign in SIGNS}
        self._field = bytearray(_FIELD)
        self.shown = bytearray(3 * _CELLS)

    def wiped(self, pane: int) -> None:
        """Its rows were drawn anew, without the number."""
        for cell in range(_CELLS):
            self.shown[_CELLS * pane + cell] = _SPACE

    def show(self, pane: int, counts: "int | None", places: int) -> None:
        """With fewer decimals if need be; dashes for None."""
        write_digits(self._field, counts, places)
        while self._field[_FIELD - _CELLS - 1] != _SPACE and places:
            places -= 1
            write_digits(self._field, counts, places)
        for cell in range(_CELLS * pane, _CELLS * pane + _CELLS):
            if self.shown[cell] != self._field[_FIELD - _CELLS + cell % _CELLS]:
                self.shown[cell] = self._field[_FIELD - _CELLS + cell % _CELLS]
                self._send(cell)

    def _send(self, cell: int) -> None:
        left = LEFT + cell % _CELLS * _CELL_WIDTH
        self._display.write(2 + cell // _CELLS * PAGES, PAGES, left, self._cells[self.shown[cell]])


def write_digits(field: bytearray, counts: "int | None", places: int) -> None:
    """Fills a field of 11 or more bytes with ASCII, to the right; with dashes if there is no number."""
    at = len(field)
    while at:
        at -= 1
        field[at] = 45 if counts is None and at >= len(field) - 5 else 32
    if counts is not None:
        counts = shifted(counts, places - DECIMALS)
        at = _write_unsigned(field, abs(counts), places)
        if counts < 0:
            field[at - 1] = 45


def _write_unsigned(field: bytearray, counts: int, places: int) -> int:
    at = len(field)
    while counts or places >= 0:
        if places == 0 and at < len(field):
            at -= 1
            field[at] = 46
        at -= 1
        field[at] = 48 + counts % 10
        counts //= 10
        places -= 1
    return at
