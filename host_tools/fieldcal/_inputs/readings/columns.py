"""What each column of a readings file holds, and the readings in them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from calibrator.numeric.ratio import Ratio
from calibrator.procedures.readings import AS_FOUND, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.sheet import POINT_HEADERS, Row, header_text, stage_named
from fieldcal._inputs.tasks.amounts import unit_named
from fieldcal._inputs.tasks.values import at, temperature_text
from fieldcal._inputs.user_files import DECIMAL_COMMA, number, plain

RTP = "rtp"
_POINT, _STAGE, _NOTE = "point", "stage", ""
_REMARKS = ("note", "notes", "备注")
_HEADERS = {
    **dict.fromkeys(POINT_HEADERS, _POINT),
    **dict.fromkeys((REFERENCE, "标准", "标准值", "标准器"), REFERENCE),
    **dict.fromkeys((SECOND_REFERENCE, "标准2"), SECOND_REFERENCE),
    **dict.fromkeys((_STAGE, "阶段"), _STAGE),
    **dict.fromkeys((*_REMARKS, "date", "time", "no.", "日期", "时间", "序号"), _NOTE),
}
_LARGEST_VALUE = 100_000
# Beyond any transmitter's alarm level: a value in another unit.
_LARGEST_OUTPUT = {"mA": Decimal(30), "V": Decimal("7.5")}


@dataclass(frozen=True)
class Column:
    channel: str
    unit: str = "degC"
    # Of ten, from the unit that the header names to `unit`.
    power: int = 0


@dataclass(frozen=True)
class Reading:
    row: int
    channel: str
    unit: str
    value: str


def readings_by_point(task: Task, rows: list[Row]) -> dict[tuple[str, str], list[Reading]]:
    """By stage and point, in the file's order. Raises ValueError with the row, the column and the cause."""
    (header_row, headers), *body = rows
    with at(f"row {header_row}"):
        columns = _columns(task, headers, body)
    numbers = [
        cell for _, cells in body for cell, one in zip(cells, columns, strict=False) if one and one.channel
    ]
    has_decimal_points = any(re.search(r"\d\.\d", cell) for cell in numbers)
    has_decimal_marks = any(re.search(r"\d[.,]\d", cell) for cell in numbers)
    reaches_thousands = any(unit.high > Ratio(900) for unit in task.units)
    grouped: dict[tuple[str, str], list[Reading]] = {}
    stage, point = AS_FOUND, None
    for row, cells in body:
        found = []
        for index, cell in enumerate(cells):
            column = columns[index] if index < len(columns) else None
            if cell.isdigit() and not has_decimal_marks and column and headers[index].lower() in _REMARKS:
                raise ValueError(
                    f"row {row}: '{cell[:40]}' is no remark. Decimal commas need `;` between cells"
                )
            if not cell or (column and column.channel == _NOTE):
                continue
            if not column:
                raise ValueError(
                    f"row {row}: '{cell[:40]}' is under no header. Decimal commas need `;` between cells"
                )
            with at(f"row {row}, column '{headers[index]}'"):
                if reaches_thousands and column.unit == "degC" and re.match(r"[12],\d{3}(?!\d)", cell):
                    raise ValueError(
                        f"the comma in '{cell}' may group thousands: leave it out, or write a point"
                    )
                if column.channel == _STAGE:
                    stage = _stage(cell)
                elif column.channel != _POINT:
                    found.append(
                        Reading(row, column.channel, column.unit, _value(cell, column, has_decimal_points))
                    )
                else:
                    point = (
                        RTP
                        if cell.lower() == RTP
                        else temperature_text(_value(cell, column, has_decimal_points))
                    )
        if found:
            if point is None:
                raise ValueError(f"row {row}: the point is missing")
            grouped.setdefault((stage, point), []).extend(found)
    return grouped


def _columns(task: Task, headers: list[str], body: list[Row]) -> list[Column | None]:
    columns: list[Column | None] = []
    for index, header in enumerate(headers):
        try:
            columns.append(_column(task, header) if header else None)
        except ValueError:
            # A column of words is a remark. One of numbers may be a unit whose tag is misspelt.
            if any(
                re.fullmatch(r"[-+\d.,]*\d.{0,4}", "".join(cells[index : index + 1])) for _, cells in body
            ):
                raise
            columns.append(Column(_NOTE))
    for index, column in enumerate(columns):
        # Passed over as remarks, they would let the two stages' readings be averaged.
        if column == Column(_NOTE) and any(
            stage_named("".join(cells[index : index + 1])) for _, cells in body
        ):
            columns[index] = Column(_STAGE)
    named = [(column.channel, column.unit) for column in columns if column and column.channel != _NOTE]
    for channel, unit in named:
        if named.count((channel, unit)) > 1:
            raise ValueError(f"two columns are for '{channel}'; put each reading in a row of its own")
        if task.is_sourced and channel in (REFERENCE, SECOND_REFERENCE):
            raise ValueError(
                "the transmitter procedure takes no reference column, since the calibrator is the source; "
                "with a sensor in a bath, use transmitter-with-sensor"
            )
        if channel == SECOND_REFERENCE and not task.differential_base:
            raise ValueError(f"'{channel}' needs `differential_base` in the task")
    return columns


def _column(task: Task, header: str) -> Column:
    known = {name: Column(channel) for name, channel in _HEADERS.items()}
    for unit_of_task in task.units:
        tag = plain(unit_of_task.tag)
        column = Column(unit_of_task.tag, unit_of_task.output_unit)
        known |= dict.fromkeys((tag.lower(), header_text(tag).lower()), column)
    name = " ".join(header.lower().split())
    if name in known:
        return known[name]
    found = re.fullmatch(r"(.+?) ?(?:\(([^()]+)\)|\[([^\[\]]+)\]|/([^/]+))", name)
    if not found or found[1] not in known:
        tags = ", ".join(unit.tag for unit in task.units)
        raise ValueError(
            f"the column '{header[:40]}' is not point, stage, reference or a tag of the task ({tags})"
        )
    column = known[found[1]]
    if column.channel == _NOTE:
        return column
    with at(f"column '{header}'"):
        unit, power = unit_named(found[2] or found[3] or found[4])
        if (unit, column.unit) == ("mV", "V"):
            unit, power = "V", power - 3
        if unit != column.unit and not (column.channel == REFERENCE and unit in ("ohm", "mV")):
            raise ValueError(f"must be in {column.unit}")
        if unit == "degC" and "k" in name[len(found[1]) :]:
            raise ValueError("temperatures must be in °C")
    return Column(column.channel, unit, power)


def _stage(cell: str) -> str:
    stage = stage_named(cell)
    if not stage:
        raise ValueError(f"'{cell[:40]}' is neither as-found nor as-left")
    return stage


def _value(cell: str, column: Column, has_decimal_points: bool) -> str:
    """With its decimals as written."""
    power = column.power
    if found := re.fullmatch(r"(.*\d) ?(°C|[mμ]?[AVΩ]|ohm)", cell):
        cell, (unit, power) = found[1], unit_named(found[2])
        if unit != column.unit:
            raise ValueError(f"'{found[0]}' is not in {column.unit}")
    if DECIMAL_COMMA.fullmatch(cell):
        if has_decimal_points:
            raise ValueError(f"'{cell}' has a comma, but other numbers have a decimal point: use one mark")
        cell = cell.replace(",", ".")
    value: Decimal = number(cell).scaleb(power)
    if abs(value) > _LARGEST_VALUE or len(f"{value:f}".partition(".")[2]) > 20:
        raise ValueError(f"{cell} is beyond {_LARGEST_VALUE}, or has over 20 decimals")
    if abs(value) > _LARGEST_OUTPUT.get(column.unit, _LARGEST_VALUE):
        raise ValueError(
            f"{value:f} {column.unit} is no transmitter's output; check its unit, and the task's `output`"
        )
    return f"{value:f}"
