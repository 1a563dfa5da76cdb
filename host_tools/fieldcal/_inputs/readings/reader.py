"""A file's readings. Nothing that could change a number's meaning is passed over in silence."""

from collections.abc import Sequence
from pathlib import Path

from calibrator.procedures.readings import AS_FOUND, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs import user_files
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.files.cells import MOST_COLUMNS, MOST_ROWS, Row, Sheet, first, quoted
from fieldcal._inputs.readings.files.text import splittings
from fieldcal._inputs.readings.layout import titles
from fieldcal._inputs.readings.layout.column_checks import check_channels, check_others
from fieldcal._inputs.readings.layout.column_choices import choose_points, drop_doubles
from fieldcal._inputs.readings.layout.columns import CHANNELS, READING, WORDS, Column, columns_of
from fieldcal._inputs.readings.layout.headers import Headers
from fieldcal._inputs.readings.layout.labels import CYCLE, KIND, STAGE, STROKE, TAG, UNIT, Labels
from fieldcal._inputs.readings.layout.rows import RTP, Rows
from fieldcal._inputs.readings.layout.tables import Table, tables_in
from fieldcal._inputs.readings.table_readings import table_readings
from fieldcal._inputs.readings.values.impossible import refuse_unmarked_shares
from fieldcal._inputs.readings.values.reading import Reading
from fieldcal._inputs.readings.values.resolution import with_telling_digits
from fieldcal._inputs.readings.values.units import POINT

LARGEST_FILE = 1024 * 1024

# A sheet, its tables, and the rows below them.
Found = tuple[Sheet, list[Table], list[Row]]


def read_readings(task: Task, path: Path, mapped: Sequence[str], account: Account) -> list[Reading]:
    """In the file's order. Raises ValueError with the cell and the cause."""
    found, headers = _tables(task, path, mapped, account)
    labels = headers.labels
    filled = [one for one in found if one[1]]
    if not filled:
        raise ValueError(
            "no header row: one must have `point` (or 校准点) and the units' tags. "
            "Name other headers with --column HEADER=MEANING"
        )
    # Such as a cover sheet's `Units: °F`.
    of_book = [row for _, tables, rows in found if not tables for row in rows if _states_units(row, labels)]
    readings: list[Reading] = []
    count = 0
    for sheet, tables, footer in found:
        if not tables:
            if footer:
                account.leave_out("with no table", f"sheet {quoted(sheet.name)}")
            continue
        _check_size(sheet)
        setting = titles.of_titles(of_book + footer, labels).of_units()
        setting = setting.then(titles.of_name(sheet.name, labels, len(filled) > 1))
        for table in tables:
            count += 1
            setting = setting.then(titles.of_titles(table.titles, labels, len(tables) * len(filled) > 1))
            columns = columns_of(task, table, headers)
            for step in (choose_points, drop_doubles, check_channels, check_others):
                step(task, columns)
            if not any(column.role in CHANNELS for column in columns):
                account.leave_out("with no readings", f"the table at {first(table.header[0]).name}")
                continue
            rows = Rows(task, columns, setting, labels, account)
            own = table_readings(task, count, list(rows.entries(table.body)), setting, account)
            _refuse_open_stage(task, own, setting)
            _tell(columns, rows.telling, setting, account)
            readings += own
        for row in footer:
            account.leave_out("below the table", f"{first(row).name} {first(row).quoted}")
    headers.check_all_used()
    _refuse_overlaps(task, readings)
    refuse_unmarked_shares(task, [one for one in readings if one.point != RTP])
    return with_telling_digits(task, readings, account)


def _tables(task: Task, path: Path, mapped: Sequence[str], account: Account) -> tuple[list[Found], Headers]:
    data = user_files.read_bytes(path, LARGEST_FILE)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("an .xls or protected workbook; save it as .xlsx or CSV")
    if is_workbook := data.startswith(b"PK\x03\x04"):
        # Here, since openpyxl is slow to import.
        from fieldcal._inputs.readings.files.workbook import workbook_sheets

        sheets = workbook_sheets(data, account)
    else:
        sheets = splittings(user_files.decode(data, path))
    headers = Headers(Labels(task), mapped, sheets)
    found = [(sheet, *tables_in(sheet, headers)) for sheet in sheets]
    if is_workbook:
        return found, headers
    return sorted(found, key=_merit)[-1:], headers


def _merit(found: Found) -> list[int]:
    """Of a separator. With another one, a title may pass for a header."""
    tables = found[1]
    keys = [row[table.key] for table in tables for row in table.body if table.key in row]
    return [sum(cell.is_number for cell in keys), *(max(map(len, table.header)) for table in tables)]


def _states_units(row: Row, labels: Labels) -> bool:
    return UNIT in labels(first(row).text).all(KIND)


def _check_size(sheet: Sheet) -> None:
    if len(sheet.rows) > MOST_ROWS:
        raise ValueError(f"more than the limit of {MOST_ROWS} rows")
    if len({position for row in sheet.rows for position in row}) > MOST_COLUMNS:
        raise ValueError(f"more than the limit of {MOST_COLUMNS} columns")


def _refuse_open_stage(task: Task, readings: list[Reading], setting: titles.Setting) -> None:
    """Under a title that names both stages, a second series may be the other stage."""
    last: dict[tuple[int, str], str] = {}
    seen = set()
    for one in readings if setting.doubt(STAGE) else ():
        series = (one.position, one.stroke + one.cycle + one.tag)
        if not one.stage and last.get(series) != one.point and (series, one.point) in seen:
            raise ValueError(
                f"{one.cell.place}: {task.scale.label(one.point)} is read again, "
                f"and {setting.doubt(STAGE)} leaves the stage open. Add a column `stage`"
            )
        last[series] = one.point
        seen.add((series, one.point))


def _refuse_overlaps(task: Task, readings: list[Reading]) -> None:
    seen: dict[tuple[str, ...], Reading] = {}
    for one in readings:
        if one.channel not in (REFERENCE, SECOND_REFERENCE) and one.point != RTP:
            other = seen.setdefault((one.tag, one.stage or AS_FOUND, one.stroke, one.cycle, one.point), one)
            if other.table != one.table:
                raise ValueError(
                    f"{one.cell.place}: two tables hold readings of {one.tag} "
                    f"at {task.scale.label(one.point)}, here and in {other.cell.name}. "
                    "Keep one, or name each one's stage, stroke or cycle"
                )


def _tell(columns: list[Column], telling: list[Column], setting: titles.Setting, account: Account) -> None:
    for column in columns:
        if column.role in (POINT, *CHANNELS) or any(column is one for one in telling):
            label = column.label
            named = [min(label.all(TAG), default=READING) if column.role == READING else column.role]
            named += [one for facet in (STAGE, STROKE, UNIT) for one in label.all(facet)]
            is_plain = (
                column.role not in (POINT, *CHANNELS) or column.name.lower() == quoted(named[0]).lower()
            )
            account.say("Read the columns", column.name + ("" if is_plain else f" as {' '.join(named)}"))
        elif column.cells:
            reason = column.cells[0].left_out if all(cell.left_out for cell in column.cells) else "columns"
            words = list(dict.fromkeys(cell.quoted for cell in column.cells if column.role == WORDS))
            account.leave_out(reason, column.name + f" (with {', '.join(words[:3])})" * bool(words))
    if not any(column.role == POINT for column in columns):
        account.say("Read the columns", "the task's points, found by the reference")
    for facet in (STAGE, STROKE, CYCLE, titles.SCALE, UNIT):
        if facet in setting.said:
            told = f"gives {facet} {setting.one(facet)}" if setting.one(facet) else f"leaves the {facet} open"
            account.say("Read the titles", f"{setting.said[facet][1]} {told}")
