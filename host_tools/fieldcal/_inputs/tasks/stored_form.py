"""From a valid task file to the stored form: units settled, names resolved, numbers as text."""

import re
from decimal import Decimal
from typing import Any

from calibrator.procedures.outputs import output_ends
from calibrator.procedures.specifications.description import Specification
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.storage.task_format import task_format
from fieldcal._inputs.tasks import schema
from fieldcal._inputs.tasks.amounts import Amounts, kelvins
from fieldcal._inputs.tasks.equipment import stored_cmc, stored_heat_sources, stored_standards
from fieldcal._inputs.tasks.outputs import reversed_output
from fieldcal._inputs.tasks.switches import stored_switch, with_switch_keys
from fieldcal._inputs.tasks.tolerances import stored_tolerance
from fieldcal._inputs.tasks.values import LONGEST_NAME, at, named

Json = dict[str, Any]

_AS_GIVEN = {"procedure", "specification", "points", "junction", "differential_base", "heat_source", "scale"}
_USUAL = {"strokes": "up", "cycles": 1, "field_check": False}
_TYPE_A = ("s", "study", "readings")
# A way to evaluate a component: the keys that go with it.
_EVALUATIONS = {
    "half_width": ("distribution",),
    "expanded": ("k",),
    "standard": (),
    "fixed_points": ("stability",),
    **dict.fromkeys(_TYPE_A, ("mean_of",)),
}


def stored_task(file: schema.TaskFile, usual_name: str) -> Json:
    file, spec = with_switch_keys(file), PROCEDURES[file.procedure]
    task = file.model_dump(
        include=_AS_GIVEN | {"calibrator_accuracy", "rounding", "coverage", "decision_rule"},
        exclude_none=True,
    )
    task |= {
        key: value for key, usual in _USUAL.items() if (value := getattr(file, key)) not in (None, usual)
    }
    # The name is also a file's name on the calibrator, and perhaps on Windows.
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", file.name or usual_name)[:LONGEST_NAME].strip(" .")
    task |= {"name": name or "task"}
    task["units"] = [
        _unit(unit, f"unit {place}", spec, file.scale or "degC") for place, unit in enumerate(file.unit, 1)
    ]
    if file.procedure == "switch":
        for place, unit in enumerate(task["units"]):
            with at(f"unit {place + 1}", "."):
                task["units"][place] = stored_switch(unit, not file.reference)
        # With no reference it is sourced, and takes none of the laboratory's thermometers and heat sources.
        spec = spec if file.reference else Specification()
    if file.cable:
        with at("cable.correction"):
            task["cable"] = {
                "correction": Amounts("mV").fixed(file.cable.correction),
                "method": file.cable.method,
            }
    if budget := _budget(file, any(output_ends(unit["output"])[2] != "degC" for unit in task["units"])):
        task["budget"] = budget
    task["details"] = file.model_dump(include={"laboratory", "customer", "certificate"}, exclude_none=True)
    task |= stored_standards(file, spec)
    task |= {
        key: rows
        for key, rows in (("heat_sources", stored_heat_sources(file, spec)), ("cmc", stored_cmc(file)))
        if rows
    }
    return task | {"format": task_format(task)}


def _unit(unit: schema.Unit, place: str, spec: Specification, scale: str) -> Json:
    stored: Json = {"output": spec.outputs[0]} | unit.model_dump(exclude_none=True)
    ranges = {role: [points[0], points[-1]] for role, points in spec.roles.items()}
    for role, ends in ranges.items():
        if unit.role == role or (not unit.role and unit.range == ends):
            stored = {"role": role, "range": ends} | stored
    if "range" not in stored:
        raise ValueError(f"{place}.range: missing")
    if Decimal(stored["range"][0]) > Decimal(stored["range"][1]):
        with at(f"{place}.range"):
            stored |= {"range": stored["range"][::-1], "output": reversed_output(stored["output"])}
    if isinstance(unit.sensor, dict):
        stored |= {"probe": unit.sensor, "sensor": f"PRT {Decimal(unit.sensor['r0']):.6g}Ω"}
    if isinstance(unit.resolution, list):
        with at(f"{place}.resolution"):
            rows = [[up_to, kelvins(step)] for up_to, step in unit.resolution]
        stored |= {"resolutions": rows, "resolution": min((step for _, step in rows), key=Decimal)}
    if unit.tolerance is not None:
        with at(f"{place}.tolerance"):
            stored["tolerance"] = stored_tolerance(unit.tolerance, stored, scale)
    return stored


def _budget(file: schema.TaskFile, has_analogue_output: bool) -> list[Json]:
    with at("budget"):
        groups = dict(named(file.budgets, name, "budgets") for name in file.budget)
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
    if component.dof and way in ("study", "readings"):
        raise ValueError(f"dof: does not go with {way}, whose values are counted")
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
        if component.stability is not None:
            stored["stability"] = amounts.fixed(component.stability)
        return stored | {"unit": amounts.settled_unit(has_analogue_output)}
