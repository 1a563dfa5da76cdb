"""The raw record as a workbook. Numbers are numbers that show the device's digits; all else is text."""

import io
import math
from collections.abc import Sequence
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.header_footer import HeaderFooter, HeaderFooterItem
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from fieldcal._documents import lists, raw_record
from fieldcal._documents.blocks import (
    Alert,
    Block,
    Fields,
    Heading,
    Listing,
    Number,
    Paragraph,
    Signatures,
    Table,
    Title,
    digits_wide,
)
from fieldcal._documents.calibration import Calibration

_LABEL_WIDTH, _COLUMN_WIDTH, _WIDEST = 30, 15, 50
_LEAST_COLUMNS = 7
_LINE_POINTS = 14


def _styles() -> list[NamedStyle]:
    rule = Side("thin", color="FF8C8C8C")
    box = Border(rule, rule, rule, rule)
    ink, warning, tint = "FF17365D", "FFB3261E", PatternFill("solid", fgColor="FFEEF2F7")
    left, centre = (Alignment(side, "center", wrap_text=True) for side in ("left", "center"))

    def font(size: int = 10, bold: bool = False, color: str | None = None) -> Font:
        return Font("Arial", size, b=bold, color=color)

    return [
        NamedStyle("form title", font(16, True, ink), alignment=centre),
        NamedStyle("form heading", font(11, True, ink), alignment=left),
        NamedStyle("form prose", font(), alignment=left),
        NamedStyle("form prose alert", font(color=warning), alignment=left),
        NamedStyle("form label", font(), tint, box, left),
        NamedStyle("form header", font(bold=True), tint, box, centre),
        NamedStyle("form text", font(), border=box, alignment=left),
        NamedStyle("form text alert", font(color=warning), border=box, alignment=left),
        NamedStyle("form number", font(), border=box, alignment=Alignment("right", "center")),
    ]


def workbook(job: Calibration) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = job.laboratory.get("name", "fieldcal")
    for style in _styles():
        book.add_named_style(style)

    blocks = raw_record.form(job)
    blocks[1:1] = [Paragraph(Alert(note)) for note in job.status("-note")]
    columns = max([_LEAST_COLUMNS, *(len(block.header) for block in blocks if isinstance(block, Table))])
    form = _Sheet(book, job, "sheet-form", [_LABEL_WIDTH] + [_COLUMN_WIDTH] * (columns - 1))
    for block in blocks:
        form.add(block)

    flat = {
        "results": lists.result_list(job, with_earlier=True),
        "readings": lists.reading_list(job),
        "budget": lists.budget_list(job),
    }
    for name, table in flat.items():
        widths = [
            min(_WIDEST, 4 + max(digits_wide(cell or "") for cell in set(cells)))
            for cells in zip(table.header, *table.rows, strict=True)
        ]
        _Sheet(book, job, "sheet-" + name, widths).add_list(table, job.status("-note"))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


class _Sheet:
    def __init__(self, book: Workbook, job: Calibration, name: str, widths: Sequence[float]) -> None:
        sheet: Worksheet = book.create_sheet(job.say(name))
        self._sheet, self._widths, self._row = sheet, widths, 0
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.page_setup.orientation = "portrait" if name == "sheet-form" else "landscape"
        header, footer = HeaderFooterItem(), HeaderFooterItem()
        sheet.HeaderFooter = HeaderFooter(oddHeader=header, oddFooter=footer)
        header.center.text = "  ".join(job.status()) or job.say(name)
        footer.left.text = job.record["id"].replace("&", "&&")
        footer.right.text = job.say("page").format(page="&P", pages="&N")

    def add(self, block: Block) -> None:
        match block:
            case Title():
                self._line([block.text], "form title", least_points=30)
            case Heading():
                self._row += 1
                self._line([block.text], "form heading")
            case Paragraph():
                self._line([block.text], "form prose")
            case Listing():
                for item in block.items:
                    self._line([item], "form prose")
            case Fields():
                for pair in block.pairs:
                    self._line(pair, "form text", "form label")
            case Table():
                if block.caption:
                    self._line([block.caption], "form heading")
                self._table(block)
            case Signatures():
                self._row += 1
                for role, name in block.roles:
                    self._line([f"{role}\n{name}".strip(), ""], "form text", "form label", 32)

    def add_list(self, table: Table, notes: list[str]) -> None:
        for note in notes:
            self._line([Alert(note)], "form prose")
        top = self._row + 1
        self._table(table)
        self._sheet.freeze_panes = f"A{top + 1}"
        self._sheet.print_title_rows = f"{top}:{top}"
        self._sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(table.header))}{self._row}"

    def _table(self, table: Table) -> None:
        self._line(table.header, "form header", stretch=False)
        tops: dict[int, int] = {}
        for index, row in enumerate(table.rows, 1):
            self._line(row, "form text", stretch=False)
            for column, cell in enumerate(row):
                if cell is not None:
                    tops[column] = self._row
                elif index == len(table.rows) or table.rows[index][column] is not None:
                    self._merge(tops[column], column + 1, column + 1)

    def _line(
        self,
        cells: Sequence[str | None],
        style: str,
        first_style: str = "",
        least_points: int = 0,
        stretch: bool = True,
    ) -> None:
        """With `stretch` the last cell takes the rest of the row."""
        self._row += 1
        lines = 1
        for column, value in enumerate(cells, 1):
            self._write(column, value or "", first_style if first_style and column == 1 else style)
            last = len(self._widths) if stretch and column == len(cells) else column
            if last > column:
                self._merge(self._row, column, last)
                for covered in range(column + 1, last + 1):
                    self._write(covered, "", style)
            if value and not isinstance(value, Number):
                room = sum(self._widths[column - 1 : last]) - 1
                lines = max(lines, sum(math.ceil(digits_wide(part) / room) for part in value.split("\n")))
        # Excel does not fit the height of a row with merged cells by itself.
        self._sheet.row_dimensions[self._row].height = max(least_points, 3 + _LINE_POINTS * lines)

    def _merge(self, top: int, left: int, right: int) -> None:
        # Not merge_cells, which searches all earlier ranges and redraws the borders.
        self._sheet.merged_cells.ranges.add(CellRange(None, left, top, right, self._row))

    def _write(self, column: int, value: str, style: str) -> None:
        cell = self._sheet.cell(self._row, column)
        if isinstance(value, Number):
            cell.value, cell.style = Decimal(value), style if style == "form header" else "form number"
            cell.number_format = ("0." + "0" * len(value.partition(".")[2])).rstrip(".")
            return
        cell.style = style + " alert" if isinstance(value, Alert) else style
        if value:
            cell.value = str(value)
            # Neither a formula nor an error code, now or after someone edits the cell.
            cell.data_type, cell.quotePrefix = "s", True
