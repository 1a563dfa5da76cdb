"""A temperature switch's keys: their stored form, and whether its ramp can find what its limits ask."""

import re
from decimal import Decimal
from typing import Any

from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures import plan
from calibrator.procedures.results.measurement import measurements
from calibrator.procedures.task import Task
from calibrator.procedures.unit import Unit
from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks import schema
from fieldcal._inputs.tasks.amounts import formula, kelvins
from fieldcal._inputs.tasks.values import at, number_text

Json = dict[str, Any]

USUAL_CYCLES = 3
KEYS = ("set_point", "action", "contact", "delay", "rate", "ramp", "deadband")
_REQUIRED = {
    "set_point": "give the temperature at which it should trip",
    "action": "give high if it trips on a rising temperature, or low",
    "contact": "give normally-open if it is open until the switch trips, or normally-closed",
    "delay": 'give its longest response time, its sensor\'s included, as "2 s"; U depends on it',
}
_NOT_OF_A_TASK = ("points", "strokes", "differential_base", "specification", "heat_source")
_NOT_OF_A_UNIT = (
    "points", "output", "typed", "hart", "polling_address", "resolution", "role", "wiring", "isolated",
    "battery", "supply", "protection_tube", "thermal_cycling",
)  # fmt: skip
# In °C a minute: with a sourced sensor, and in a heat source.
_USUAL_RATES = ("1", "0.2")
_RATES = (Decimal("0.01"), Decimal(60))
# Two budgets are worked out for each switch, in the heap that other tasks have for one.
_MOST_COMPONENTS = 8
_MOST_SWITCHES = 5
_LONGEST_DELAY_S = 600
_LONGEST_RAMP_MINUTES = 600
_SECONDS: dict[str, Decimal | int] = {
    "ms": Decimal("0.001"), "毫秒": Decimal("0.001"), "s": 1, "sec": 1, "秒": 1,
    "min": 60, "分": 60, "分钟": 60, "h": 3600, "小时": 3600,
}  # fmt: skip


def with_switch_keys(file: schema.TaskFile) -> schema.TaskFile:
    """Refuses keys that are out of place, and fills in a switch's usual ones."""
    is_switch = file.procedure == "switch"
    for place, unit in enumerate(file.unit, 1):
        for key in _NOT_OF_A_UNIT if is_switch else KEYS:
            if getattr(unit, key) is not None:
                cause = "does not apply to a switch" if is_switch else "applies only to the switch procedure"
                raise ValueError(f"unit {place}.{key}: {cause}")
    if not is_switch:
        return file
    for key in _NOT_OF_A_TASK:
        if getattr(file, key) is not None:
            raise ValueError(f"{key}: does not apply to a switch, whose method is fieldcal's own")
    if file.heat_sources_used and not file.reference:
        raise ValueError("reference: missing; a switch in a heat source must name its reference")
    if len(file.unit) > _MOST_SWITCHES:
        raise ValueError(f"unit: a task takes at most {_MOST_SWITCHES} switches")
    if file.reference and file.unit[1:]:
        raise ValueError("unit: a heat source takes one switch to a task, since there is one contact input")
    return file.model_copy(update={"cycles": file.cycles or USUAL_CYCLES})


def refuse_a_switch(procedure: str) -> None:
    """For work on sheets of readings."""
    if procedure == "switch":
        raise FieldcalError("procedure: a switch has no sheet of readings; the calibrator must ramp it")


def stored_switch(unit: Json, is_sourced: bool) -> Json:
    """`unit` is otherwise in its stored form."""
    for key, meaning in _REQUIRED.items():
        if key not in unit:
            raise ValueError(f"{key}: missing; {meaning}")
    if is_sourced and "sensor" not in unit:
        raise ValueError("sensor: missing; give it, or the task's `reference` if it goes into a heat source")
    switch = {"action": unit["action"], "contact": unit["contact"], "ramp": unit.get("ramp", unit["range"])}
    with at("delay"):
        switch["delay"] = _delay(unit["delay"])
    with at("rate"):
        switch["rate"] = _rate(unit["rate"]) if "rate" in unit else _USUAL_RATES[not is_sourced]
    if "deadband" in unit:
        with at("deadband"):
            switch["deadband"] = _deadband(unit)
    rest = {key: value for key, value in unit.items() if key not in KEYS}
    return rest | {"points": [unit["set_point"]], "switch": switch}


def _delay(written: str) -> str:
    found = re.fullmatch(r"[≤<]?([\d.,]+)(\D+)", formula(written).replace(" ", ""))
    if not found or found[2] not in _SECONDS:
        raise ValueError(f"cannot read '{written}'; write it with its unit, as 500 ms, 2 s or 1 min")
    seconds = Decimal(number_text(found[1])) * _SECONDS[found[2]]
    if not Decimal("0.001") <= seconds <= _LONGEST_DELAY_S:
        raise ValueError(f"must be from 1 ms to {_LONGEST_DELAY_S} s")
    return number_text(seconds)


def _rate(written: str) -> str:
    found = re.fullmatch(r"(.*[^\d.,])(?:/|per|每)(\D+)", formula(written).replace(" ", ""))
    if not found or found[2] not in _SECONDS:
        raise ValueError(f"cannot read '{written}'; write it with its unit, as 0.5 °C/min")
    rate = round(Decimal(kelvins(found[1])) * 60 / _SECONDS[found[2]], 5)
    if not _RATES[0] <= rate <= _RATES[1]:
        raise ValueError(f"must be from {_RATES[0]} to {_RATES[1]} °C/min")
    return number_text(rate)


def _deadband(unit: Json) -> list[str]:
    least, most = map(kelvins, unit["deadband"])
    if Decimal(least) >= Decimal(most):
        raise ValueError("the least must come first, and be below the greatest")
    if "tolerance" not in unit:
        raise ValueError("needs the set point's `tolerance` too, since one verdict covers both")
    return [least, most]


def check_switch(task: Task, unit: Unit, place: str) -> None:
    """A ramp that stops short would report a good switch as one that never trips or never resets."""
    switch, point, label = unit.switch, parse(unit.points[0]), task.scale.named
    if unit.tag.lower() in ("set", "reset", "no set", "no reset"):
        raise ValueError(f"{place}.tag: '{unit.tag}' is already in use")
    low, high = map(parse, switch["ramp"])
    if low < unit.low or high > unit.high:
        raise ValueError(f"{place}.ramp: must lie inside the unit's range")
    tolerance = next(measurements(task, plan.planned(task, unit.points[0], [unit]), {})).tolerance or Ratio(0)
    deadband = parse(switch.get("deadband", ["0"])[-1])
    below, above = (deadband, Ratio(0)) if switch["action"] == "high" else (Ratio(0), deadband)
    least, most = point - tolerance - below, point + tolerance + above
    if not (low < least and most < high):
        raise ValueError(
            f"{place}.ramp: must reach beyond {label(least)} and {label(most)}, "
            "where a good switch may change. Widen it, and the range if need be"
        )
    minutes = (high - low).over(parse(switch["rate"]))
    if minutes > Ratio(_LONGEST_RAMP_MINUTES):
        raise ValueError(
            f"{place}.ramp: at this rate it could take {short_text(minutes, 0)} min, and the limit is "
            f"{_LONGEST_RAMP_MINUTES}. Give a narrower one around the set point, as ramp = [low, high]"
        )
    if len(task.components) > _MOST_COMPONENTS:
        raise ValueError(f"budget: a switch takes at most {_MOST_COMPONENTS} components")
    for component in task.components:
        if component.method:
            raise ValueError(
                f"component '{component.name}': `readings` does not apply; the cycles give the repeatability"
            )
    if not task.is_sourced:
        _check_equipment(task, unit)


def _check_equipment(task: Task, unit: Unit) -> None:
    point, scale = unit.points[0], task.scale
    source, reference = task.heat_source_used(point), task.reference(point)
    if not (source and source.table):
        raise ValueError(
            f"heat_sources_used: a switch needs a heat source with a `protocol` at {scale.label(point)}"
            + (f", and {source.id} has none" if source else "")
        )
    assert reference
    if not reference.probe or reference.is_typed:
        raise ValueError(f"reference: the calibrator must read {reference.id} itself, so it needs a `probe`")
    for key, one in (("heat_sources", source), ("standards", reference)):
        for end in unit.switch["ramp"]:
            if not one.low <= parse(end) <= one.high:
                raise ValueError(f"unit 1.ramp: {scale.label(end)} is outside the range of {key}.{one.id}")
