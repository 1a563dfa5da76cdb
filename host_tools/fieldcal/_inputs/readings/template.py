"""A blank workbook for a task's readings, in the words that the reader knows."""

import io
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.properties import PageSetupProperties

from calibrator.language import symbol
from calibrator.procedures import plan
from calibrator.procedures.readings import AS_FOUND, AS_LEFT, DOWN, REFERENCE, SECOND_REFERENCE, UP
from calibrator.procedures.task import Task
from calibrator.procedures.temperatures import reference_scale
from fieldcal._inputs.readings.values.scales import usual_scale
from fieldcal._inputs.tasks.switches import refuse_a_switch
from fieldcal._records.findings import LANGUAGES

_WORDS = {
    AS_FOUND: ("As found", "调整前"),
    AS_LEFT: ("As left", "调整后"),
    UP: ("up", "上行程"),
    DOWN: ("down", "下行程"),
    "stage": ("Stage", "阶段"),
    "cycle": ("Cycle", "循环"),
    "stroke": ("Stroke", "行程"),
    "point": ("Point", "校准点"),
    REFERENCE: ("Reference", "标准器示值"),
    SECOND_REFERENCE: ("Reference 2", "标准器示值 2"),
    "note": ("Note", "备注"),
    "help": (
        "Type one reading into each white cell. Leave empty what was not read.",
        "每个白色单元格填写一个读数，未读取的留空。",
    ),
}
_NOT_READ = "/"
_RULE = Side("thin", color="FF8C8C8C")
_TINT = PatternFill("solid", fgColor="FFEEF2F7")

# A channel, and the unit that it is read in.
Channel = tuple[str, str]
# What is printed at its start, and the channels that it has room for.
Line = tuple[dict[str, Any], list[Channel]]


def template(task: Task, language: str) -> bytes:
    refuse_a_switch(task.procedure)
    words = {key: texts[LANGUAGES.index(language)] for key, texts in _WORDS.items()}
    book = Workbook()
    book.remove(book.worksheets[0])
    for stage in (AS_FOUND, AS_LEFT):
        lines = list(_lines(task, stage, words))
        lines += _rtp_lines(task, lines) if stage == AS_FOUND else []
        _fill(book.create_sheet(words[stage]), task, lines, words)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _lines(task: Task, stage: str, words: dict[str, str]) -> Iterator[Line]:
    """In the order of a run, with as many readings as the specification asks for."""
    course = plan.Plan(task, None)
    for step, stroke, cycle in course.course([unit.tag for unit in task.units]):
        taken = plan.planned(task, course.points[step], course.units_at(step))
        shown = reference_scale(task, taken).name
        units = {REFERENCE: taken.reference_unit.replace("degC", shown), SECOND_REFERENCE: shown}
        start: dict[str, Any] = {"stage": words[stage]}
        start |= {"cycle": cycle} if task.cycles > 1 else {}
        start |= {"stroke": words[stroke]} if task.goes_down else {}
        start["point"] = Decimal(task.scale.text(taken.point))
        counts = Counter(plan.channels(task, taken.units))
        for index in range(max(counts.values())):
            wanted = [name for name, count in counts.items() if index < count]
            yield start, [(name, units.get(name) or task.unit(name).output_scale.name) for name in wanted]


def _rtp_lines(task: Task, lines: list[Line]) -> list[Line]:
    sprts = [standard for standard in task.references if standard.certified_rtp]
    is_read = any((REFERENCE, "ohm") in channels for _, channels in lines)
    return [({"point": "Rtp"}, [(REFERENCE, "ohm")])] * (
        task.spec.rtp_after_run and len(sprts) == 1 and is_read
    )


def _fill(sheet: Any, task: Task, lines: list[Line], words: dict[str, str]) -> None:
    order = [REFERENCE, SECOND_REFERENCE, *(unit.tag for unit in task.units)]
    channels = sorted(
        {one for _, found in lines for one in found}, key=lambda one: (order.index(one[0]), one)
    )
    keys = list(lines[0][0])
    headers = [words[key] + f" ({usual_scale(task)})" * (key == "point") for key in keys]
    headers += [f"{words[name] if name in order[:2] else name} ({symbol(unit)})" for name, unit in channels]
    sheet.append([words["help"]])
    for column, header in enumerate([*headers, words["note"]], 1):
        cell = _put(sheet, 2, column, header)
        cell.font = Font(b=True)
        sheet.column_dimensions[cell.column_letter].width = max(12, len(header.encode("gb18030")) + 4)
    for row, (start, wanted) in enumerate(lines, 3):
        values = [start.get(key, _NOT_READ) for key in keys] + [
            None if one in wanted else _NOT_READ for one in channels
        ]
        for column, value in enumerate([*values, None], 1):
            _put(sheet, row, column, value)
    sheet.freeze_panes, sheet.print_title_rows = "A3", "2:2"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.oddHeader.center.text = task.name.replace("&", "&&")


def _put(sheet: Any, row: int, column: int, value: object) -> Any:
    cell = sheet.cell(row, column, value)
    cell.border, cell.alignment = Border(_RULE, _RULE, _RULE, _RULE), Alignment("center")
    if value is None:
        # As text, a reading keeps the digits that are typed: no zero is dropped, and none is added.
        cell.number_format = "@"
    else:
        cell.fill = _TINT
    if isinstance(value, str):
        # A tag that starts with `=` is no formula.
        cell.data_type = "s"
    return cell
