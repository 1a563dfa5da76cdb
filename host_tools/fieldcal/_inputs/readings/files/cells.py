"""Cells, rows and sheets."""

import re
from dataclasses import dataclass, field

MOST_ROWS = 5000
MOST_COLUMNS = 64
HIDDEN, STRUCK_OUT = "hidden", "struck out"

# With whatever follows it, such as a unit. A date or a time is none.
_NUMBER = re.compile(r"([-+]? ?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?) ?(\D*)")


@dataclass(frozen=True, order=True, slots=True)
class Cell:
    # Empty where the file has only one.
    sheet: str
    row: int
    column: int
    text: str
    # The number with all its digits, where the cell's format shows fewer.
    held: str = ""
    left_out: str = ""
    # A formula that sums up other cells of its column.
    sums_up: bool = False

    @property
    def letter(self) -> str:
        letters, rest = "", self.column
        while rest:
            rest, index = divmod(rest - 1, 26)
            letters = chr(ord("A") + index) + letters
        return letters

    @property
    def name(self) -> str:
        return f"{self.letter}{self.row}{self._of_sheet}"

    @property
    def row_name(self) -> str:
        return f"row {self.row}{self._of_sheet}"

    @property
    def place(self) -> str:
        return f"cell {self.letter}{self.row} in {self.row_name}"

    @property
    def quoted(self) -> str:
        return quoted(self.text)

    @property
    def is_number(self) -> bool:
        return bool(split_number(self.text))

    @property
    def _of_sheet(self) -> str:
        return f" of {quoted(self.sheet)}" if self.sheet else ""


# The cells that hold something, by their position from left to right.
Row = dict[int, Cell]


@dataclass
class Sheet:
    name: str = ""
    # Those that hold something. Reading stops at one more than the limit.
    rows: list[Row] = field(default_factory=list)


def quoted(text: str) -> str:
    return repr(" ".join(text.split())[:40])


def split_number(text: str) -> tuple[str, str] | None:
    """The number, and the words after it."""
    found = _NUMBER.fullmatch(text) if len(text) < 100 else None
    return (found[1], found[2]) if found else None


def first(row: Row) -> Cell:
    return next(iter(row.values()))


def counts_up(cells: list[Cell]) -> bool:
    """1, 2, 3, where a number may repeat and the count may start again."""
    if not all(re.fullmatch(r"\d{1,6}", cell.text, re.ASCII) for cell in cells):
        return False
    numbers = [int(cell.text) for cell in cells]
    steps = zip([0, *numbers], numbers, strict=False)
    return numbers[:1] == [1] and all(number in (1, last, last + 1) for last, number in steps)
