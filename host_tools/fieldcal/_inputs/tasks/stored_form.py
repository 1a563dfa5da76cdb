"""From a valid task file to the stored form: units settled, names resolved, numbers as text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any, TypeVar

from calibrator import sensors
from calibrator.procedures.specifications.description import Specification
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.sensors.loading import load as load_sensor
from calibrator.sensors.tolerance import find_class
from calibrator.storage.files import TASK_FORMAT
from fieldcal._inputs.tasks import schema
from fieldcal._inputs.tasks.amounts import Amounts
from fieldcal._inputs.tasks.values import LONGEST_NAME, number_text
from fieldcal._inputs.user_files import plain

Json = dict[str, Any]
Value = TypeVar("Value")

_ANALOGUE = ("4-20mA", "1-5V")
_AS_GIVEN = {"procedure", "specification", "points", "junction", "differential_base", "heat_source"}
_TYPE_A = ("s", "study", "readings")
# A way to evaluate a component: the keys that go with it.
_EVALUATIONS = {
    "half_width": ("distribution",),
    "expanded": ("k",),
    "standard": (),
    "fixed_points": ("stability",),
    **dict.fromkeys(_TYPE_A, ("mean_of",)),
}


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def stored_task(file: schema.TaskFile, usual_name: str) -> Json:
    spec = PROCEDURES[file.procedure]
    task = file.model_dump(include=_AS_GIVEN | {"calibrator_accuracy", "rounding"}, exclude_none=True)
    # The name is also a file's name on the calibrator, and perhaps on Windows.
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", file.name or usual_name)[:LONGEST_NAME].strip(" .")
    task |= {"format": TASK_FORMAT, "name": name or "task"}
    task["units"] = [_unit(unit, f"unit {place}", spec) for place, unit in enumerate(file.unit, 1)]
    if file.cable:
        with at("cable.correction"):
            task["cable"] = {
                "correction": Amounts("mV").fixed(file.cable.correction),
                "method": file.cable.method,
            }
    if budget := _budget(file, any(unit["output"] in _ANALOGUE for unit in task["units"])):
        task["budget"] = budget
    task["details"] = file.model_dump(include={"laboratory", "customer", "certificate"}, exclude_none=True)
    return task | _standards(file, spec)


def _unit(unit: schema.Unit, place: str, spec: Specification) -> Json:
    stored = {"output": spec.outputs[0]} | unit.model_dump(exclude_none=True)
    ranges = {role: [points[0], points[-1]] for role, points in spec.roles.items()}
    for role, ends in ranges.items():
        if unit.role == role or (not unit.role and unit.range == ends):
            stored = {"role": role, "range": ends} | stored
    if "range" not in stored:
        raise ValueError(f"{place}.range: missing")
    if unit.tolerance:
        with at(f"{place}.tolerance"):
            stored["tolerance"] = _tolerance(unit.tolerance, stored)
    return stored


def _tolerance(written: str, unit: Json) -> Json:
    if plain(written).lower().startswith("class"):
        if "sensor" not in unit:
            raise ValueError("a class needs the unit's `sensor`")
        return {"unit": "degC", "class": find_class(unit["sensor"], plain(written))}
    amounts = Amounts()
    terms = amounts.terms(written)
    own = {"4-20mA": "mA", "1-5V": "V"}.get(unit["output"], "degC")
    found = amounts.settled_unit(own != "degC")
    if (found, own) == ("mV", "V"):
        terms, found = Amounts("V").terms(written), "V"
    if found not in (own, "degC"):
        raise ValueError(f"{found} is neither °C nor the unit of the output")
    if not any(map(Decimal, terms.values())):
        raise ValueError("must be above zero")
    return terms | {"unit": found}


def _named(table: dict[str, Value], name: str, what: str) -> tuple[str, Value]:
    for key in sorted(table, key=lambda key: key != name):
        if plain(key).lower() == plain(name).lower():
            return key, table[key]
    raise ValueError(f"there is no [{what}.{name}]; there is {', '.join(table) or 'none'}")


def _standards(file: schema.TaskFile, spec: Specification) -> Json:
    """Those that the task names. If it names none: all that it has, and probes only beside a heat source."""
    if file.reference and not spec.heat_sources:
        raise ValueError(
            "reference: the calibrator is this procedure's reference; list others in `equipment`"
        )
    with at("reference"):
        references = dict(_named(file.standards, name, "standards") for name in file.reference or ())
    with at("equipment"):
        used = references | dict(_named(file.standards, name, "standards") for name in file.equipment)
    if not used:
        used = {name: one for name, one in file.standards.items() if spec.heat_sources or not one.probe}
    if file.reference is None and spec.heat_sources:
        references = {name: standard for name, standard in used.items() if standard.probe}
        kinds = [load_sensor(standard.probe or {}).unit for standard in references.values()]
        if len(set(kinds)) < len(kinds):
            raise ValueError(f"reference: missing; say which of {', '.join(references)} is used")
    standards = [_standard(name, standard) for name, standard in used.items()]
    return {"standards": standards, "references": list(references)}


def _standard(name: str, standard: schema.Standard) -> Json:
    stored = {"id": name} | standard.model_dump(exclude_none=True)
    if standard.probe:
        probe = load_sensor(standard.probe)
        ends = [Decimal(end).scaleb(-sensors.TEMPERATURE_DECIMALS) for end in (probe.lowest, probe.highest)]
        low, high = map(Decimal, standard.range or ends)
        step = Decimal("0.001")
        low, high = (
            max(low, ends[0]).quantize(step, ROUND_CEILING),
            min(high, ends[1]).quantize(step, ROUND_FLOOR),
        )
        stored |= {"unit": probe.unit, "range": [number_text(low), number_text(high)]}
    return stored


def _budget(file: schema.TaskFile, has_analogue_output: bool) -> list[Json]:
    with at("budget"):
        groups = dict(_named(file.budgets, name, "budgets") for name in file.budget)
    places = {f"budgets.{name}": group for name, group in groups.items()} | {"component": file.component}
    budget = []
    for place, group in places.items():
        for index, component in enumerate(group, 1):
            with at(f"{place} {index} ({component.name})"):
                budget.append(_component(component, has_analogue_output))
    if len(budget) > schema.MOST_COMPONENTS:
        raise ValueError(f"budget: at most {schema.MOST_COMPONENTS} components")
    return budget


def _component(component: schema.Component, has_analogue_output: bool) -> Json:
    stored = component.model_dump(exclude_none=True)
    ways = [key for key in _EVALUATIONS if key in stored]
    if len(ways) != 1:
        raise ValueError(f"give exactly one of {', '.join(_EVALUATIONS)}")
    way = ways[0]
    for key in ("distribution", "k", "stability", "mean_of"):
        if key in stored and key not in _EVALUATIONS[way]:
            raise ValueError(f"{key}: does not go with {way}")
    stored.setdefault("of", "unit" if way in _TYPE_A else "reference")
    if way == "readings":
        if component.unit:
            raise ValueError("unit: does not go with readings, which bring their own")
        return stored
    if way == "expanded" and not component.k:
        raise ValueError("k: missing; an expanded uncertainty needs its coverage factor")

    with at("unit"):
        amounts = Amounts(component.unit)
    with at(way):
        if way == "standard":
            stored |= {"expanded": amounts.terms(stored.pop(way)), "k": "1"}
        elif way in ("half_width", "expanded"):
            stored[way] = amounts.terms(stored[way])
        else:
            stored[way] = [amounts.fixed(value) for value in stored[way]]
        if component.stability:
            stored["stability"] = amounts.fixed(component.stability)
        return stored | {"unit": amounts.settled_unit(has_analogue_output)}
