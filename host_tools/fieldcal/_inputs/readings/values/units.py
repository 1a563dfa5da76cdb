"""The units that a sheet's numbers may be in."""

from decimal import Decimal

from calibrator.numeric.text import fixed_text, parse
from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task
from calibrator.procedures.temperature_scale import TemperatureScale

POINT, PERCENT = "point", "%"
# The firmware's name for each.
SCALES = {"°C": "degC", "°F": "degF", "K": "K"}
# The quantity, and the power of ten.
_SIGNALS = {
    prefix + quantity: (quantity, power)
    for quantity in "AVΩ"
    for prefix, power in (("k", 3), ("", 0), ("m", -3), ("µ", -6), ("n", -9))
}
# By the firmware's name.
SYMBOLS = {"degC": "°C", "mA": "mA", "V": "V", "mV": "mV", "ohm": "Ω", PERCENT: PERCENT}


def quantity(unit: str) -> str:
    return "°C" if unit in SCALES else _SIGNALS.get(unit, (unit,))[0]


def units_of(task: Task, channel: str) -> tuple[str, ...]:
    """What a channel's values may come to, by the firmware's names. The first is the usual one."""
    fixed = {POINT: ("degC", PERCENT), REFERENCE: ("degC", "ohm", "mV"), SECOND_REFERENCE: ("degC",)}
    return fixed.get(channel) or (task.unit(channel).output_unit,)


def target(task: Task, channel: str, unit: str) -> str | None:
    """None if the channel cannot be in that unit."""
    return next((one for one in units_of(task, channel) if quantity(SYMBOLS[one]) == quantity(unit)), None)


def converted(number: Decimal, unit: str, wanted: str, is_difference: bool = False) -> Decimal:
    """With the decimals as written, unless it comes from another scale."""
    if unit == SYMBOLS[wanted]:
        return number
    if unit in SCALES:
        return rescaled(number, unit, "°C", is_difference)
    return number.scaleb(_SIGNALS[unit][1] - _SIGNALS[SYMBOLS[wanted]][1])


def rescaled(number: Decimal, scale: str, wanted: str, is_difference: bool = False) -> Decimal:
    if scale == wanted:
        return number
    degc = TemperatureScale(SCALES[scale], is_difference).to_celsius(parse(f"{number:f}"))
    return Decimal(fixed_text(TemperatureScale(SCALES[wanted], is_difference).from_celsius(degc), 6))
