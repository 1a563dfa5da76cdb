"""A workbook's cells. openpyxl's own rows include every empty cell, so its parser is used directly."""

import io
import re
import warnings
import zipfile
from dataclasses import replace
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.worksheet._reader import WorkSheetParser

from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.files.cells import HIDDEN, MOST_ROWS, STRUCK_OUT, Cell, Sheet, quoted
from fieldcal._inputs.readings.files.number_formats import shown
from fieldcal._inputs.user_files import plain

_LARGEST_UNPACKED = 64 << 20
_LARGEST_FILLED = 16 << 20
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_SUMMARY = re.compile(r"(?:AVERAGE|MEDIAN|STDEV|MAX|MIN|SUM)[A-Z.]*\(\$?([A-Z]+)\$?\d+[:,]\$?\1\$?\d")


def workbook_sheets(data: bytes, account: Account) -> list[Sheet]:
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(_without_empty_cells(data, account), True, rich_text=True)
            visible = [one for one in book.worksheets if one.sheet_state == "visible"]
            for hidden in (one for one in book.worksheets if one not in visible):
                account.leave_out(HIDDEN, f"sheet {quoted(hidden.title)}")
            return [_sheet(one, one.title if len(visible) > 1 else "", account) for one in visible]
    # openpyxl passes on whatever its zip and XML readers raise.
    except Exception as error:
        raise ValueError(f"not a readable .xlsx workbook: {error}") from error


def _without_empty_cells(data: bytes, account: Account) -> io.BytesIO:
    """Formatting may reach far beyond the values, and would take most of the time."""
    packed, lean = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    if sum(part.file_size for part in packed.infolist()) > _LARGEST_UNPACKED:
        raise ValueError(f"it unpacks to more than the limit of {_LARGEST_UNPACKED >> 20} MiB")
    with zipfile.ZipFile(lean, "w") as copy:
        for name in packed.namelist():
            copy.writestr(name, _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", packed.read(name))))
            if "comment" in name.lower():
                account.leave_out("not read", "the comments on cells")
    if lean.tell() > _LARGEST_FILLED:
        raise ValueError(f"its contents unpack to more than the limit of {_LARGEST_FILLED >> 20} MiB")
    return lean


def _sheet(source: Any, name: str, account: Account) -> Sheet:
    book, sheet = source.parent, Sheet(plain(source.title))
    values, formulas = (
        WorkSheetParser(
            source._get_source(), source._shared_strings, only, book.epoch, book._date_formats, rich_text=True
        )
        for only in (True, False)
    )
    hidden_columns: list[range] | None = None
    for (number, cells), (_, written) in zip(values.parse(), formulas.parse(), strict=True):
        if hidden_columns is None:
            spans = [one for one in values.column_dimensions.values() if _is_hidden(one, "width")]
            hidden_columns = [range(int(one["min"]), int(one["max"]) + 1) for one in spans]
        is_hidden, row = _is_hidden(values.row_dimensions.get(str(number), {}), "ht"), {}
        for found, own in zip(cells, written, strict=True):
            formula = str(getattr(own["value"], "text", own["value"])) if own["data_type"] == "f" else ""
            cell = ReadOnlyCell(source, **found)
            text, held, struck = _contents(cell)
            # A formula that was never calculated must not pass for an empty cell.
            if formula and cell.value is None and cell.data_type != "str":
                text = formula
            column = found["column"]
            left_out = HIDDEN if is_hidden or any(column in span for span in hidden_columns) else ""
            left_out = left_out or ("" if text else STRUCK_OUT)
            if text or struck:
                made = Cell(name, number, column, plain(text or struck), plain(held), left_out)
                summary = _SUMMARY.search(formula)
                if made.text:
                    row[column] = replace(made, sums_up=bool(summary and summary[1] == made.letter))
                if text and struck:
                    account.leave_out(STRUCK_OUT, f"{quoted(struck)} in {made.name}")
        if row:
            sheet.rows.append(row)
        if len(sheet.rows) > MOST_ROWS:
            break
    return sheet


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) == 0


def _contents(cell: Any) -> tuple[str, str, str]:
    """What stands, the same with all its digits, and what is struck out."""
    value, held = cell.value, ""
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        value, held = shown(value, cell.number_format)
    parts = {False: "", True: ""}
    for run in value if isinstance(value, CellRichText) else [] if value is None else [value]:
        parts[bool((run if isinstance(run, TextBlock) else cell).font.strike)] += str(run)
    return parts[False].strip(), held, parts[True].strip()
