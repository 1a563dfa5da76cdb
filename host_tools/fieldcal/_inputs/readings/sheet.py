"""The cells of a readings file, from its header row on."""

import csv
import io
import re
import warnings
import zipfile
from itertools import zip_longest
from pathlib import Path
from typing import Any

from calibrator.procedures.readings import AS_FOUND, AS_LEFT
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files

LARGEST_FILE = 1024 * 1024
MOST_ROWS = 5000
_MOST_COLUMNS = 64
_LARGEST_UNPACKED = 16 * LARGEST_FILE
_MOST_TITLE_ROWS = 30
POINT_HEADERS = ("point", "校准点", "温度点", "测量点")
_UNIT = re.compile(r"[(\[/]? ?(°C|degC|m?[AV]|Ω|ohm) ?[)\]]?", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+]? ?[.,]?\d")
# What a form has in a cell that is left empty on purpose.
_STRUCK_OUT = ("-", "--", "/")
_STAGES = {"asfound": AS_FOUND, "调整前": AS_FOUND, "asleft": AS_LEFT, "调整后": AS_LEFT}

# A row's number in the file, and its cells.
Row = tuple[int, list[str]]


def read_rows(path: Path) -> list[Row]:
    """The header, then the rows below it that are not blank."""
    data = user_files.read_bytes(path, LARGEST_FILE)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FieldcalError(f"{path}: an .xls or protected workbook; save it as .xlsx or CSV")
    tables = _sheets(data, path) if data.startswith(b"PK\x03\x04") else _splittings(data, path)
    found = [rows for rows in map(_from_header, tables) if rows]
    if not found:
        raise FieldcalError(f"{path}: no header row: one must have `point` (or 校准点) and the units' tags")
    if len(found) > 1 and data.startswith(b"PK\x03\x04"):
        raise FieldcalError(f"{path}: {len(found)} sheets hold readings; keep one")
    # The lowest header, since a title may pass for one with another separator; then the widest.
    rows = max(found, key=lambda rows: (rows[0][0], len(rows[0][1])))
    if rows[-1][0] > MOST_ROWS:
        raise FieldcalError(f"{path}: more than the limit of {MOST_ROWS} rows")
    if any(any(cells[_MOST_COLUMNS:]) for _, cells in rows):
        raise FieldcalError(f"{path}: more than the limit of {_MOST_COLUMNS} columns")
    return _tidied([(number, cells[:_MOST_COLUMNS]) for number, cells in rows])


def stage_named(cell: str) -> str | None:
    return _STAGES.get(re.sub(r"[\s_-]", "", cell.lower()))


def _is_numeric(cell: str) -> bool:
    return bool(_NUMERIC.match(cell))


def header_text(cell: str) -> str:
    """On one line, with no spaces among Chinese characters, and a unit that ends it in brackets."""
    text = re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", " ".join(cell.split()))
    return re.sub(r"(?:(?<=[^/(\[ ]) ?(°C)|(?<=[^/(\[ ]) (mA|mV|V|Ω|ohm))$", r" (\1\2)", text)


def _point_column(cells: list[str]) -> int | None:
    names = (re.split(r"[/(\[]", header_text(cell).lower())[0].strip() for cell in cells[:_MOST_COLUMNS])
    return next((index for index, name in enumerate(names) if name in POINT_HEADERS), None)


def _tidied(rows: list[Row]) -> list[Row]:
    """With a header of two rows made one, and without its repeats or the signatures below the table."""
    (number, written), *body = rows
    body = [
        (row, ["" if cell in _STRUCK_OUT else cell for cell in cells])
        for row, cells in body
        if cells != written
    ]
    headers, place = list(map(header_text, written)), _point_column(written) or 0

    def point_of_words(row: Row) -> str | None:
        """None in a row with numbers or a stage."""
        return (
            None
            if any(_is_numeric(cell) or stage_named(cell) for cell in row[1])
            else "".join(row[1][place : place + 1])
        )

    if body and (below := point_of_words(body[0])) is not None and (not below or _UNIT.fullmatch(below)):
        headers = [
            f"{upper} ({unit[1]})" if (unit := _UNIT.fullmatch(lower)) else header_text(lower) or upper
            for upper, lower in zip_longest(headers, body.pop(0)[1], fillvalue="")
        ]
    while body and point_of_words(body[-1]):
        body.pop()
    return [(number, headers), *body]


def _from_header(table: list[Row]) -> list[Row]:
    rows = [(number, [user_files.plain(cell) for cell in cells]) for number, cells in table]
    rows = [row for row in rows if any(row[1])]
    start = None
    # A title may have the word `point` too: the header is the last such row above the numbers.
    for index, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        if sum(map(bool, cells)) > 1 and _point_column(cells) is not None:
            start = index
        elif start is not None and any(map(_is_numeric, cells)):
            break
    return [] if start is None else rows[start:]


def _splittings(data: bytes, path: Path) -> list[list[Row]]:
    """The file as each usual separator would split it."""
    text = user_files.decode(data, path).replace("，", ",").replace("；", ";")
    tables = []
    for separator in ",;\t":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        table: list[Row] = []
        try:
            for cells in reader:
                if any(cells) and len(table) <= MOST_ROWS:
                    table.append((reader.line_num, cells))
        except csv.Error as error:
            raise FieldcalError(f"{path}: row {reader.line_num}: {error}") from error
        tables.append(table)
    return tables


def _sheets(data: bytes, path: Path) -> list[list[Row]]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _LARGEST_UNPACKED:
            raise FieldcalError(f"{path}: unpacks to more than the limit of {_LARGEST_UNPACKED >> 20} MiB")
        with warnings.catch_warnings(action="ignore"):
            books = [openpyxl.load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False)]
            return [_sheet_rows(*pair) for pair in zip(*(book.worksheets for book in books), strict=True)]
    except FieldcalError:
        raise
    # openpyxl passes on whatever its zip and XML readers raise.
    except Exception as error:
        raise FieldcalError(f"{path}: not a readable .xlsx workbook: {error}") from error


def _sheet_rows(values: Any, formulas: Any) -> list[Row]:
    table = []
    for sheet in (values, formulas):
        sheet.reset_dimensions()
    pairs = zip(*(sheet.iter_rows(max_col=_MOST_COLUMNS) for sheet in (values, formulas)), strict=True)
    for number, (shown, written) in enumerate(pairs, 1):
        # A formula that was never calculated must not pass for an empty cell.
        cells = [
            _cell_text(own if cell.value is None else cell) for cell, own in zip(shown, written, strict=True)
        ]
        if any(cells):
            table.append((number, cells))
            if number > MOST_ROWS:
                break
    return table


def _cell_text(cell: Any) -> str:
    """A number keeps the trailing zeros that its format shows, since they tell the resolution."""
    if isinstance(cell.value, bool) or not isinstance(cell.value, (int, float)):
        return "" if cell.value is None else str(cell.value)
    text = f"{user_files.number(f'{cell.value:.15g}'):f}"
    shown = "" if "E+" in cell.number_format else cell.number_format.partition(";")[0].partition(".")[2]
    decimals = len(shown) - len(shown.lstrip("0"))
    return f"{cell.value:.{decimals}f}" if decimals > len(text.partition(".")[2]) else text
