"""Reads a task with the files that it includes, and words what the schema finds wrong."""

import difflib
import re
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._inputs.tasks.scales import in_stored_scales
from fieldcal._inputs.tasks.values import listed

_MOST_INCLUDED = 8
_MOST_ERRORS_SHOWN = 5
_ENDING = re.compile(r"\.[a-z]{3,4}$", re.IGNORECASE)
_EXPECTED = {"list_type": "a list, or [[tables]] in double brackets", "bool_type": "true or false"}

Model = TypeVar("Model", bound=BaseModel)


def load_tables(path: Path, scale: str = "degC") -> dict[str, Any]:
    """The task's own keys prevail over an included file's. Probe files are read in.

    Temperatures come in their stored form. `scale` is that of units whose range the files leave out.
    """
    own = _read(path)
    included = own.pop("include", [])
    names = [included] if isinstance(included, str) else included
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise FieldcalError(f"{path}: include: must be a file's name, or a list of them")
    if len(names) > _MOST_INCLUDED:
        raise FieldcalError(f"{path}: include: at most {_MOST_INCLUDED} files")
    files = []
    for name in names:
        try:
            shared = _read(_beside(path, name))
        except FieldcalError as error:
            raise FieldcalError(f"{path}: include: {error}") from error
        if "include" in shared:
            raise FieldcalError(f"{path}: include: {name} includes another; list both in the task instead")
        files.append(shared)
    files.append(own)
    try:
        return reduce(_merged, in_stored_scales(files, reduce(_merged, files), scale))
    except ValueError as error:
        raise FieldcalError(f"{path}: {error}") from error


def _beside(path: Path, name: str) -> Path:
    return path.parent / name.replace("\\", "/")


def _read(path: Path) -> dict[str, Any]:
    try:
        tables: dict[str, Any] = _plain_keys(user_files.read_toml(path), keep_case=False)
    except (ValueError, RecursionError) as error:
        raise FieldcalError(f"{path}: {error}") from error
    standards = tables.get("standards")
    for standard in standards.values() if isinstance(standards, dict) else ():
        if isinstance(standard, dict) and isinstance(standard.get("probe"), str):
            standard["probe"] = user_files.read_toml(_beside(path, standard["probe"]))
    for unit in listed(tables.get("unit")):
        # No sensor's name has a file's ending.
        if isinstance(unit, dict) and isinstance(name := unit.get("sensor"), str) and _ENDING.search(name):
            unit["sensor"] = user_files.read_toml(_beside(path, name))
    return tables


def _plain_keys(value: Any, keep_case: bool) -> Any:
    """Keys in lower case, except the names that users give to standards, heat sources and budgets."""
    if isinstance(value, list):
        return [_plain_keys(item, False) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for written, item in value.items():
        key = written.strip() if keep_case else user_files.plain(written).lower().replace("-", "_")
        if key in table:
            raise ValueError(f"'{written}' is given twice")
        table[key] = _plain_keys(item, not keep_case and key in ("standards", "budgets", "heat_sources"))
    return table


def _merged(defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    # Not a probe: two certificates' coefficients must never be mixed.
    return defaults | {
        key: _merged(defaults[key], value)
        if isinstance(value, dict) and isinstance(defaults.get(key), dict) and key != "probe"
        else value
        for key, value in own.items()
    }


def validated(model: type[Model], tables: dict[str, Any], most_errors: int = _MOST_ERRORS_SHOWN) -> Model:
    """Raises ValueError with each wrong key and its cause."""
    try:
        return model.model_validate(tables)
    except ValidationError as error:
        # A misspelt key also makes the right one missing: name the misspelling first.
        found = sorted(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
        causes = [_worded(model, one) for one in found[:most_errors]]
        raise ValueError("\n  ".join(causes)) from None


def _worded(model: type[BaseModel], error: Any) -> str:
    place = "".join(f" {part + 1}" if isinstance(part, int) else f".{part}" for part in error["loc"])[1:]
    kind = error["type"]
    if kind == "extra_forbidden":
        schema = model.model_json_schema()
        known = {key for table in (schema, *schema["$defs"].values()) for key in table.get("properties", ())}
        written = str(error["loc"][-1])
        close = difflib.get_close_matches(written, sorted(known), 1, 0.7)
        cause = "unknown key"
        if written in known:
            cause += " here; it belongs in another table. The task's own keys go above the first [table]"
        elif close:
            cause += f"; did you mean '{close[0]}'?"
    elif kind == "missing":
        cause = "missing"
    elif kind in ("model_type", "dict_type"):
        cause = "must be a table"
    elif kind in _EXPECTED:
        cause = "must be " + _EXPECTED[kind]
    else:
        cause = error["msg"].removeprefix("Value error, ")
    return f"{place}: {cause}" if place else cause
