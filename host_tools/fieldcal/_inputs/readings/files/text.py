"""A text file's cells."""

import csv
import io
from itertools import islice

from fieldcal._inputs.readings.files.cells import MOST_COLUMNS, MOST_ROWS, Cell, Sheet
from fieldcal._inputs.user_files import plain


def splittings(text: str) -> list[Sheet]:
    """The file as each usual separator would split it."""
    text = text.replace("，", ",").replace("；", ";")
    return [_split(text, separator) for separator in ",;\t" if separator in text]


def _split(text: str, separator: str) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    sheet = Sheet()
    try:
        for written in reader:
            filled = ((column, shown) for column, cell in enumerate(written, 1) if (shown := plain(cell)))
            if row := {
                column: Cell("", reader.line_num, column, shown)
                for column, shown in islice(filled, MOST_COLUMNS + 1)
            }:
                sheet.rows.append(row)
            if len(sheet.rows) > MOST_ROWS:
                break
    except csv.Error as error:
        raise ValueError(f"row {reader.line_num}: {error}") from error
    return sheet
