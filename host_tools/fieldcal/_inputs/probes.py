"""Probe files: a thermometer's own certificate, checked by the firmware that will use it."""

import re
from pathlib import Path
from typing import Any

from calibrator.sensors.loading import load as load_sensor
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files


def _as_text(value: object, depth: int = 0) -> Any:
    """Numbers as decimal text. Anything else goes on as text too, for the firmware to refuse by name."""
    if isinstance(value, list) and depth < 2:
        return [_as_text(item, depth + 1) for item in value]
    try:
        return str(user_files.setting_number(value))
    except ValueError:
        return str(value)


def _kind(value: object) -> str:
    words = re.sub(r"[\s_-]+", "-", user_files.plain(str(value)).lower())
    return words.replace("its-90", "its90")


def check_probe(table: dict[str, Any]) -> dict[str, Any]:
    """A TOML table as the description that `load_sensor` takes. Raises ValueError naming the key."""
    probe: dict[str, Any] = {}
    for written, value in table.items():
        # Certificates write Rtp, R0, A and Zn.
        key = user_files.plain(written).lower()
        if key in probe:
            raise ValueError(f"'{key}' is given twice")
        probe[key] = _kind(value) if key == "kind" else _as_text(value)
    load_sensor(probe)
    return probe


def read_probe(path: Path) -> dict[str, Any]:
    table = user_files.read_toml(path)
    try:
        return check_probe(table)
    except ValueError as error:
        raise FieldcalError(f"{path}: {error}") from error
