"""Values that are no measurement."""

import re
from decimal import Decimal
from functools import partial

from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.task import Task
from calibrator.procedures.unit import Unit
from fieldcal._inputs.readings.values.numbers import NO_READING
from fieldcal._inputs.readings.values.reading import Reading

_ABSOLUTE_ZERO = Decimal("-273.15")
# A display full of nines or eights, and the ends of a 16-bit integer.
_CODE = re.compile(r"[-+]?(?:9{3,}|8{4,}|3276[5-8]|6553[45])0*")
# A code may also be a true reading, if it is so near to the point.
_NEAR_DEGC = 20
# Of the span.
_FITS = Ratio(1, 50)


def refuse_impossible(task: Task, reading: Reading, written: Decimal) -> None:
    value = Decimal(reading.value)
    named = f"{written:f} {reading.written_unit}"
    if reading.unit == "degC":
        is_code = _CODE.fullmatch(f"{written:f}".replace(".", ""))
        degc = task.temperature(reading.point) if reading.tag != reading.channel else parse(reading.point)
        if is_code and abs(written) > 99 and (parse(reading.value) - degc).magnitude() > Ratio(_NEAR_DEGC):
            raise ValueError(f"{written:f} {NO_READING}")
        if value < _ABSOLUTE_ZERO:
            raise ValueError(f"{named} is below absolute zero; check its unit")
    elif reading.channel == reading.tag:
        unit = task.unit(reading.tag)
        low, high = sorted([unit.ideal(unit.low), unit.ideal(unit.high)])
        # 30 mA for 4 to 20: beyond any alarm level.
        if parse(reading.value).magnitude() > max(high, low.magnitude()) + (high - low) * Ratio(5, 8):
            raise ValueError(
                f"{value:f} {reading.unit} is no transmitter's output; "
                "check its unit, and the task's `output`"
            )
        if unit.is_failure_signal(parse(reading.value), unit.ideal(parse(reading.point))):
            raise ValueError(
                f"{named} is the transmitter's failure signal, not a reading. Strike it out, or delete it"
            )


def refuse_unmarked_shares(task: Task, readings: list[Reading]) -> None:
    """Points that fit an output only as percentages or fractions of the span, and are not marked so."""
    for unit in (one for one in task.units if one.output_unit != "degC"):
        own = [one for one in readings if one.channel == unit.tag]
        if len({one.point for one in own}) < 2 or all(_fits(unit, one, parse(one.point)) for one in own):
            continue
        written = [task.scale.text(one.point) for one in own]
        for whole in (Ratio(100), Ratio(1)):
            shares = [unit.low + unit.span * parse(point).over(whole) for point in written]
            if all(map(partial(_fits, unit), own, shares)):
                raise ValueError(
                    f"{own[-1].cell.place}: {own[-1].value} {own[-1].unit} fits the point {written[-1]} "
                    "as a share of the span, not as a temperature. Write the points with %"
                )


def _fits(unit: Unit, reading: Reading, degc: Ratio) -> bool:
    return (parse(reading.value) - unit.ideal(degc)).magnitude() <= (
        unit.gain * unit.span
    ).magnitude() * _FITS
