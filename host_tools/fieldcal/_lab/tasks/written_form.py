"""From a stored task, such as a record's, back to the tables that a person would write."""

from decimal import Decimal

from calibrator.language import symbol
from calibrator.procedures.temperature_scale import TemperatureScale
from fieldcal._inputs.tasks import schema
from fieldcal._lab.tasks.checking import Json
from fieldcal._records.own_scale import OwnScale

_FAHRENHEIT = OwnScale({"scale": "degF"})
# A temperature or a difference that has more decimals was converted from °F.
_OF_A_TEMPERATURE, _OF_A_DIFFERENCE = 4, 7


def written_task(task: Json) -> Json:
    scale = OwnScale(task)
    tables = {key: value for key, value in task.items() if key in schema.TaskFile.model_fields}
    for key in ("format", "scale", "budget"):
        tables.pop(key, None)
    tables |= {name: table for name, table in task.get("details", {}).items() if table}
    if "points" in task:
        tables["points"] = [scale.of_points.text(point) for point in task["points"]]
    if "differential_base" in task:
        tables["differential_base"] = TemperatureScale(scale.name).text(task["differential_base"])
    if "cable" in task:
        tables["cable"] = task["cable"] | {"correction": task["cable"]["correction"] + " mV"}
    references, standards = task.get("references", []), task.get("standards", [])
    tables |= {
        "reference": references,
        "equipment": [one["id"] for one in standards if one["id"] not in references],
        "standards": {
            one["id"]: written_standard(one, scale.name if one["id"] in references else "")
            for one in standards
        },
        "heat_sources": {one["id"]: _heat_source(one) for one in task.get("heat_sources", ())},
        "cmc": [
            {"range": _range(row["range"]), "uncertainty": _difference(row["uncertainty"])}
            for row in task.get("cmc", ())
        ],
        "component": [_component(one) for one in task.get("budget", ())],
        "unit": [_unit(one, scale) for one in task["units"]],
    }
    # An empty `reference` is not the same as none: it says that temperatures are typed in.
    return {key: value for key, value in tables.items() if value not in ([], {}) or key == "reference"}


def _decimals(number: str) -> int:
    return len(number.partition(".")[2])


def _temperature(degc: str) -> str:
    return TemperatureScale("degF" if _decimals(degc) > _OF_A_TEMPERATURE else "degC").label(degc)


def _difference(kelvins: str) -> str:
    is_converted = _decimals(kelvins) > _OF_A_DIFFERENCE
    return f"{_FAHRENHEIT.difference(kelvins)} °F" if is_converted else f"{kelvins} °C"


def _range(ends: list[str], scale_name: str = "") -> str:
    is_converted = max(map(_decimals, ends)) > _OF_A_TEMPERATURE
    scale = TemperatureScale(scale_name or ("degF" if is_converted else "degC"))
    return f"{scale.text(ends[0])} ~ {scale.label(ends[1])}"


def _percent(fraction: str) -> str:
    return f"{(Decimal(fraction) * 100).normalize():f} %"


def _sum(terms: Json, unit: str, reads_in_it: bool) -> str:
    """`reads_in_it`: whether a plain share of the reading would be taken in `unit`."""
    parts = [f"class {terms['class']}"] if "class" in terms else []
    if "of_reading" in terms:
        share = terms["of_reading"]
        parts.append(_percent(share) + "reading" if reads_in_it else f"{share}|t| {symbol(unit)}")
    if "of_span" in terms:
        parts.append(_percent(terms["of_span"]) + "span")
    if "fixed" in terms:
        parts.append(f"{terms['fixed']} {symbol(unit)}")
    if "digits" in terms:
        parts.append(f"{terms['digits']} digits")
    return " + ".join(parts)


def _tolerance(terms: Json, scale: str) -> str:
    """`terms` are in their own scale already."""
    unit = terms["unit"]
    text = _sum(terms, unit, unit not in ("degC", "degF") or (unit == scale and "fixed" in terms))
    return f"max({text}, {_tolerance(terms['or'], scale)})" if "or" in terms else text


def _amount(terms: Json, unit: str) -> str:
    is_converted = "of_reading" not in terms and _decimals(terms.get("fixed", "")) > _OF_A_DIFFERENCE
    if unit == "degC" and (terms.get("scale") == "degF" or is_converted):
        fixed = {"fixed": _FAHRENHEIT.difference(terms["fixed"])} if "fixed" in terms else {}
        return _sum(terms | fixed, "degF", bool(fixed))
    return _sum(terms, unit, unit != "degC" or "fixed" in terms)


def _figure(number: str, unit: str) -> str:
    return _difference(number) if unit == "degC" else f"{number} {symbol(unit)}"


def _unit(stored: Json, scale: OwnScale) -> Json:
    shown = scale.unit(stored)
    unit = {key: value for key, value in shown.items() if key in schema.Unit.model_fields}
    unit["range"] = "{} ~ {} {}".format(*shown["range"], scale.symbol)
    if "switch" in stored:
        unit |= _switch(stored["switch"], scale)
        unit["set_point"] = scale.of_points.text(unit.pop("points")[0])
        del unit["output"]
    elif "points" in stored:
        unit["points"] = [scale.of_points.text(point) for point in stored["points"]]
    if "tolerance" in stored:
        unit["tolerance"] = _tolerance(shown["tolerance"], scale.name)
    return unit | {
        key: stored[whole]
        for key, whole in (("sensor", "probe"), ("resolution", "resolutions"))
        if whole in stored
    }


def _switch(stored: Json, scale: OwnScale) -> Json:
    written = stored | {"delay": stored["delay"] + " s", "rate": stored["rate"] + " °C/min"}
    written["ramp"] = _range(stored["ramp"], scale.name)
    if "deadband" in stored:
        written["deadband"] = "{} ~ {} {}".format(*map(scale.difference, stored["deadband"]), scale.symbol)
    return written


def written_standard(stored: Json, typed_in: str = "") -> Json:
    """`typed_in` is the task's scale, for a reference: without a probe, its range says what it shows."""
    standard = {key: value for key, value in stored.items() if key in schema.Standard.model_fields}
    scale = standard.pop("scale", typed_in)
    if "range" in stored:
        standard["range"] = _range(stored["range"], "" if "probe" in stored else scale)
    if lines := stored.get("uncertainty"):
        printed = stored["uncertainty_text"].removeprefix("U = ").rpartition(" (k=")[0]
        rows = [[_temperature(degc), _difference(amount)] for degc, amount in lines[0].get("rows", ())]
        standard |= {"uncertainty": rows or printed.split("; "), "k": lines[0]["k"]}
    if "drift" in stored:
        standard["drift"] = [_amount(line["half_width"], line["unit"]) for line in stored["drift"]]
    if "corrections" in stored:
        standard["corrections"] = [[_temperature(at), _difference(add)] for at, add in stored["corrections"]]
    return standard


def _heat_source(stored: Json) -> Json:
    source = {key: value for key, value in stored.items() if key != "id"}
    source |= {key: _difference(stored[key]) for key in ("uniformity", "stability") if key in stored}
    return source | {"range": _range(stored["range"])} if "range" in stored else source


def _component(stored: Json) -> Json:
    component = dict(stored)
    unit = component.pop("unit", "")
    for key, value in stored.items():
        if key in ("half_width", "expanded"):
            component[key] = _amount(value, unit)
            if unit != "degC" and "fixed" not in value:
                component["unit"] = symbol(unit)
        elif key in ("s", "study", "fixed_points"):
            component[key] = [_figure(number, unit) for number in value]
        elif key == "stability":
            component[key] = _figure(value, unit)
        elif key in ("above", "up_to"):
            component[key] = _temperature(value)
    if component.get("k") == "1":
        del component["k"]
        component["standard"] = component.pop("expanded")
    return component
