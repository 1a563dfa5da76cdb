"""The page's files in a laboratory's folder: `tasks/`, `equipment.json` and `details/`.

They have the keys of a task file or a details file.
"""

import json
import re

from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._lab.register import Laboratory
from fieldcal._lab.tasks.checking import Json, compiled, compiled_equipment

_FORMAT = 1
_TASKS = "tasks"
_EQUIPMENT = "equipment.json"
_LARGEST_FILE = 1024 * 1024
_DEVICES_OF_WINDOWS = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def task_names(lab: Laboratory) -> list[str]:
    return sorted((path.stem for path in (lab.folder / _TASKS).glob("*.json")), key=str.casefold)


def task_tables(lab: Laboratory, name: str) -> Json:
    return _read(lab, _existing(lab, name)) | {"name": name}


def stored_task(lab: Laboratory, name: str, for_calibrator: bool = False) -> Json:
    """With the equipment that it names as that is today, so a new certificate reaches every task at once."""
    try:
        return compiled(task_tables(lab, name), equipment(lab), for_calibrator)
    except ValueError as error:
        raise FieldcalError(f"{name}: {error}") from error


def save_task(lab: Laboratory, tables: Json, who: str, replaces: str = "") -> str:
    """Returns its name. Raises ValueError with a line for each key and its cause."""
    name: str = compiled(tables, equipment(lab))["name"]
    if _DEVICES_OF_WINDOWS.match(name):
        raise ValueError(f"name: Windows cannot store a file named '{name}'")
    with lab.transaction():
        names = task_names(lab)
        # Some file systems take no notice of case.
        if name.casefold() in (one.casefold() for one in names if one != replaces):
            raise ValueError(f"name: there is a task named '{name}' already")
        path = _path(replaces if replaces in names else name)
        _write(lab, path, tables | {"name": name})
        (lab.folder / path).replace(lab.folder / _path(name))
        lab.log(who, f"saved task {name}")
    return name


def remove_task(lab: Laboratory, name: str, who: str) -> None:
    with lab.transaction():
        (lab.folder / _existing(lab, name)).unlink()
        lab.log(who, f"deleted task {name}")


def equipment(lab: Laboratory) -> Json:
    return _read(lab, _EQUIPMENT) if (lab.folder / _EQUIPMENT).exists() else {}


def stored_equipment(lab: Laboratory) -> Json:
    try:
        return compiled_equipment(equipment(lab))
    except ValueError as error:
        raise FieldcalError(f"{lab.folder / _EQUIPMENT}: {error}") from error


def save_equipment(lab: Laboratory, tables: Json, who: str) -> None:
    """Raises ValueError as `save_task` does."""
    compiled_equipment(tables)
    with lab.transaction():
        _write(lab, _EQUIPMENT, tables)
        lab.log(who, "saved the equipment")


def details(lab: Laboratory, record_sha256: str) -> Json:
    """What was typed when that record's last certificate was issued."""
    path = _details_path(record_sha256)
    return _read(lab, path) if (lab.folder / path).exists() else {}


def save_details(lab: Laboratory, record_sha256: str, tables: Json) -> None:
    if tables != details(lab, record_sha256):
        _write(lab, _details_path(record_sha256), tables)


def _details_path(record_sha256: str) -> str:
    return f"details/{record_sha256[:16]}.json"


def _path(name: str) -> str:
    return f"{_TASKS}/{name}.json"


def _existing(lab: Laboratory, name: str) -> str:
    if name not in task_names(lab):
        raise FieldcalError(f"there is no task named '{name}'")
    return _path(name)


def _read(lab: Laboratory, path: str) -> Json:
    file = lab.folder / path
    try:
        tables = json.loads(user_files.read_text(file, _LARGEST_FILE), parse_float=str)
    except (ValueError, RecursionError) as error:
        raise FieldcalError(f"{file}: damaged: {error}") from error
    if not isinstance(tables, dict) or not isinstance(found := tables.pop("format", None), int):
        raise FieldcalError(f"{file}: not a file of fieldcal's")
    if found > _FORMAT:
        raise FieldcalError(f"{file}: format {found} is newer than this fieldcal; upgrade it")
    return tables


def _write(lab: Laboratory, path: str, tables: Json) -> None:
    data = json.dumps({"format": _FORMAT} | tables, ensure_ascii=False, indent=1).encode()
    if len(data) > _LARGEST_FILE:
        raise ValueError(f"larger than the limit of {_LARGEST_FILE // 1024} KiB")
    lab.store(path, data)
