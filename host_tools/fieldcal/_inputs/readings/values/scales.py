"""The scale of a temperature that has no unit."""

from decimal import Decimal

from calibrator.language import symbol
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.layout.titles import RANGE, SCALE, Setting
from fieldcal._inputs.readings.values.numbers import Value
from fieldcal._inputs.readings.values.units import PERCENT, SCALES, converted

_NEAR_DEGC = 3


def usual_scale(task: Task) -> str:
    """What a temperature is in, where the sheet does not say."""
    return symbol(task.scale.name)


def settled_scales(
    task: Task, rows: list[list[Value]], setting: Setting, references: set[int]
) -> dict[int, str]:
    """By column. Beside one in another scale than the usual, it is the only scale in which they agree.

    So it is in the columns `references`, if the task has a reference that shows another scale.
    """
    usual = usual_scale(task)
    shown = {symbol(one.scale) for one in task.references if one.scale}
    unstated = {value.position: value for row in reversed(rows) for value in row if not value.unit}
    stated = {value.unit for row in rows for value in row if value.unit in SCALES}
    ranges, place = setting.said.get(RANGE, ({usual}, ""))
    doubt = setting.doubt(SCALE) or (place if usual not in ranges else "")
    scales = {}
    for position, value in unstated.items():
        if any((one.position, one.unit) == (position, PERCENT) for row in rows for one in row):
            raise ValueError(f"{value.place}: {value.cell.quoted} has no unit, among points in %")
        is_plain = stated <= {usual} and not (doubt and not stated)
        others = stated | shown if position in references else stated
        if is_plain and others <= {usual}:
            scales[position] = usual
            continue
        pairs = [
            (one.number, converted(other.number, other.unit or usual, "degC"))
            for row in rows
            for one in row
            for other in row
            if one.position == position and not one.unit
            if other.unit in SCALES or (is_plain and not other.unit and other.position not in references)
        ]
        agreeing = [scale for scale in others | {usual} if pairs and _agree(pairs, scale)]
        if len(agreeing) != 1:
            cause = (
                f"other temperatures are in {' and '.join(sorted(others | {usual} if is_plain else stated))}"
                if others
                else f"{doubt} leaves it open"
            )
            raise ValueError(
                f"{value.place}: no unit is stated, and {cause}. Write it in the header, as ({usual})"
            )
        scales[position] = agreeing[0]
    return scales


def _agree(pairs: list[tuple[Decimal, Decimal]], scale: str) -> bool:
    return all(
        abs(converted(one, scale, "degC") - degc) <= _NEAR_DEGC + abs(degc) / 100 for one, degc in pairs
    )
