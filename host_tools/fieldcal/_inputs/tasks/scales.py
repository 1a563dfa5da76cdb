"""Temperatures written in °F or K. Before the schema sees a file, they are brought to their stored form.

A bare number is in the scale of the `range` that it belongs to. docs/tasks.md has the rules.
"""

import copy
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from calibrator.language import symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.temperature_scale import SHOWN_DECIMALS, TemperatureScale
from fieldcal._inputs.tasks.amounts import Amounts, formula, kelvins
from fieldcal._inputs.tasks.values import at, listed, number_text, range_ends, split_scale

Json = dict[str, Any]

_ABSOLUTE_ZERO_DEGC = parse("-273.15")
_AMOUNTS = ("uncertainty", "drift", "uniformity", "stability")
_COMPONENT_AMOUNTS = ("half_width", "expanded", "standard", "s", "study", "fixed_points", "stability")


def in_stored_scales(files: list[Json], merged: Json, scale: str = "degC") -> list[Json]:
    """Each of a task's files. `merged` is all of them, and `scale` holds if no unit there has a range."""
    scale = _scale_of_units(merged) or scale
    task = TemperatureScale(scale, "differential_base" in merged)
    converted = copy.deepcopy(files)
    for tables in converted:
        # A laboratory's file means the same, whichever task includes it.
        usual = scale if "unit" in (merged if tables is converted[-1] else tables) else "degC"
        _convert_job(tables, task, scale if usual == scale else None)
        for place, table, whole in _equipment(tables, merged):
            with at(place, "."):
                own = _convert_equipment(table, _range_scale(whole), usual)
            if own and place.startswith("standards."):
                table["scale"] = own
        for place, component in _components(tables):
            with at(place, "."):
                _convert_component(component, usual)
    if scale != "degC":
        converted[-1]["scale"] = scale
    return converted


def _tables(value: object) -> list[tuple[Any, Json]]:
    """By name, or by place from 1. What is no table is left for the schema to refuse."""
    pairs = value.items() if isinstance(value, dict) else enumerate(listed(value), 1)
    return [(name, table) for name, table in pairs if isinstance(table, dict)]


def _units(tables: Json) -> list[tuple[int, Json]]:
    return _tables(listed(tables.get("unit")))


def _equipment(tables: Json, merged: Json) -> Iterator[tuple[str, Json, Json]]:
    """With what all files together say of each."""
    for key in ("standards", "heat_sources"):
        wholes = dict(_tables(merged.get(key)))
        for name, table in _tables(tables.get(key)):
            yield f"{key}.{name}", table, wholes.get(name, table)
    for place, row in _tables(listed(tables.get("cmc"))):
        yield f"cmc {place}", row, row


def _components(tables: Json) -> Iterator[tuple[str, Json]]:
    budgets = tables.get("budgets")
    groups = {f"budgets.{name}": one for name, one in budgets.items()} if isinstance(budgets, dict) else {}
    for name, group in (groups | {"component": tables.get("component")}).items():
        for place, component in _tables(listed(group)):
            yield f"{name} {place}", component


def _named_scales(values: list[Any]) -> set[str]:
    return {scale for value in values if (scale := split_scale(value)[1])}


def _range_scale(table: Json) -> str | None:
    """None if it names none. One end may name it for both."""
    with at("range"):
        scales = _named_scales(range_ends(table.get("range")))
        if len(scales) > 1:
            raise ValueError("write both ends in one scale")
    return scales.pop() if scales else None


def _scale_of_units(tables: Json) -> str | None:
    found: dict[str, object] = {}
    for place, unit in _units(tables):
        with at(f"unit {place}", "."):
            named = _range_scale(unit)
            if "range" in unit:
                found.setdefault(named or "degC", unit.get("tag", f"unit {place}"))
            if "range" in unit and not named:
                _refuse_other_scales(unit, unit.get("points", tables.get("points")))
    if len(found) > 1:
        each = " and ".join(f"that of {tag} in {symbol(scale)}" for scale, tag in found.items())
        raise ValueError(
            f"unit: the ranges must be in one scale, but there is {each}. Give each its own task"
        )
    return next(iter(found), None)


def _refuse_other_scales(unit: Json, points: object) -> None:
    """Beside a bare range, which may have been meant in them too."""
    others = _named_scales([*listed(points), unit.get("set_point"), *range_ends(unit.get("ramp"))]) - {"degC"}
    if re.search(
        r"[\d)°]\s*(deg\s*)?f\b(?![.·]s)|华氏", formula(f"{unit.get('tolerance')} {unit.get('resolution')}")
    ):
        others.add("degF")
    if others:
        sign = symbol(others.pop())
        raise ValueError(
            f'range: say whether it is in °C or, like other keys, in {sign}: as "0 to 100 {sign}"'
        )


def _change(table: Json, key: str, change: Callable[..., object], *arguments: Any) -> None:
    if key in table:
        with at(key):
            table[key] = change(table[key], *arguments)


def _convert_job(tables: Json, scale: TemperatureScale, bare: str | None) -> None:
    if "scale" in tables:
        raise ValueError('scale: unknown key; write it in each unit\'s range, as "0 to 300 °F"')
    _change(tables, "points", _temperatures, bare, scale.is_difference)
    _change(tables, "differential_base", _temperature, bare)
    for place, unit in _units(tables):
        with at(f"unit {place}", "."):
            _change(unit, "range", _range, scale.name, scale.is_difference)
            _change(unit, "points", _temperatures, scale.name, scale.is_difference)
            _change(unit, "resolution", _resolution, scale)
            _change(unit, "set_point", _temperature, scale.name)
            _change(unit, "ramp", _range_in, scale.name)
            _change(unit, "deadband", _differences, scale.name)


def _convert_equipment(table: Json, of_whole: str | None, usual: str) -> str | None:
    """Returns the scale of its range."""
    if "scale" in table:
        raise ValueError('scale: unknown key; write it in the range, as "0 to 300 °F"')
    named = _range_scale(table)
    bare = named or ("degC" if {usual, of_whole} <= {"degC", None} else None)
    _change(table, "range", _range, bare)
    _change(table, "safe_temperature", _temperature, bare)
    for key in (*_AMOUNTS, "corrections"):
        _change(table, key, _figures, bare)
    return bare if "range" in table else None


def _convert_component(component: Json, usual: str) -> None:
    bare = "degC" if usual == "degC" else None
    for key in ("above", "up_to"):
        _change(component, key, _temperature, bare)
    for key in () if "unit" in component else _COMPONENT_AMOUNTS:
        _change(component, key, _figures, bare)


def _doubt(written: object) -> ValueError:
    return ValueError(f"'{written}' may be in °C or in the task's scale; write its unit")


def _temperature(written: Any, bare: str | None, is_difference: bool = False) -> Any:
    """In °C. `bare` is None where a bare number could be in two scales."""
    number, named = split_scale(written)
    if not (name := named or bare):
        number_text(written)
        raise _doubt(written)
    scale = TemperatureScale(name, is_difference)
    if not scale.converts:
        return written
    text = number_text(number)
    if len(text.partition(".")[2]) > SHOWN_DECIMALS:
        raise ValueError(f"{text} {symbol(name)} has more than {SHOWN_DECIMALS} decimals")
    if not is_difference and scale.to_celsius(parse(text)) < _ABSOLUTE_ZERO_DEGC:
        raise ValueError(f"{text} {symbol(name)} is below absolute zero")
    return scale.stored(parse(text))


def _temperatures(written: Any, bare: str | None, is_difference: bool = False) -> Any:
    if not isinstance(written, list):
        return written
    # In [0, 100, "200 °F"] the last one's unit may be meant for all.
    is_clear = _named_scales(written) <= {bare}
    return [_temperature(one, bare if is_clear else None, is_difference) for one in written]


def _range(written: Any, bare: str | None, is_difference: bool = False) -> Any:
    return _temperatures(range_ends(written), bare, is_difference) or written


def _range_in(written: Any, usual: str) -> Any:
    return _range(written, _range_scale({"range": written}) or usual)


def _differences(written: Any, usual: str) -> Any:
    """Two of them, of which one may name the scale for both."""
    bare = _range_scale({"range": written}) or usual
    return [_amount(end, bare) for end in range_ends(written)] or written


def _is_rows(written: Any) -> bool:
    return isinstance(written, list) and all(isinstance(row, list) and len(row) == 2 for row in written)


def _figures(written: Any, bare: str | None) -> Any:
    """One amount, a list of them, or rows of a temperature and an amount."""
    if _is_rows(written):
        places = _temperatures([row[0] for row in written], bare)
        return [list(row) for row in zip(places, _figures_in([row[1] for row in written], bare), strict=True)]
    return _figures_in(written, bare) if isinstance(written, list) else _amount(written, bare)


def _figures_in(written: list[Any], bare: str | None) -> list[Any]:
    is_clear = bare == "degF" or "degF" not in _named_scales(written)
    return [_amount(one, bare if is_clear else None) for one in written]


def _amount(written: Any, bare: str | None) -> Any:
    """A bare number gets its unit. What cannot be read is refused later, in other words."""
    if bare == "degC":
        return written
    amounts = Amounts()
    with suppress(ValueError):
        amounts.terms(str(written).lstrip("-−"))
    if amounts.unit or not amounts.needs_unit:
        return written
    if bare and re.fullmatch(r"[±+-]?[\d.,]+(e-?\d+)?", formula(written).replace(" ", "")):
        return f"{written} {symbol(bare)}"
    raise _doubt(written)


def _resolution(written: Any, scale: TemperatureScale) -> Any:
    """It stays in the unit's scale, whose digits it counts."""
    if not _is_rows(written):
        return written if isinstance(written, list) else _step(written, scale)
    ends = _temperatures([row[0] for row in written], scale.name, scale.is_difference)
    return [
        [scale.text(number_text(split_scale(end)[0])), _step(row[1], scale)]
        for end, row in zip(ends, written, strict=True)
    ]


def _step(written: Any, scale: TemperatureScale) -> Any:
    number, named = split_scale(written)
    if named in (None, scale.name) and not str(number).lower().endswith("mk"):
        return number
    step = parse(kelvins(str(written))).over(scale.degree)
    text = short_text(step, 5)
    if (parse(text) - step).magnitude() > Ratio(1, 10**9) or not Decimal(text):
        raise ValueError(f"'{written}' is no step of a display in {symbol(scale.name)}, as its range is")
    return text
