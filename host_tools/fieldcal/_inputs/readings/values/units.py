"""The units that a sheet's numbers may be in."""

from decimal import Decimal

from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.task import Task

POINT, PERCENT = "point", "%"
# Its reading at 0 °C, and its degrees in a kelvin.
SCALES = {
    "°C": (Decimal(0), Decimal(1)),
    "°F": (Decimal(32), Decimal("1.8")),
    "K": (Decimal("273.15"), Decimal(1)),
}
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
        zero, degrees = SCALES[unit]
        return round((number - (0 if is_difference else zero)) / degrees, 6)
    return number.scaleb(_SIGNALS[unit][1] - _SIGNALS[SYMBOLS[wanted]][1])


def in_scale(degc: Decimal, scale: str, is_difference: bool = False) -> Decimal:
    zero, degrees = SCALES[scale]
    return degc * degrees + (0 if is_difference else zero)
