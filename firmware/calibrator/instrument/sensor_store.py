"""The calibrator's sensors. Fitting a probe's tables takes a Pico seconds, so they are kept on flash.

The folder is a cache: a file that is missing or damaged is made anew.
"""

import hashlib
import os

from calibrator import VERSION, const, features
from calibrator.errors import Damaged
from calibrator.sensors import Sensor, tables
from calibrator.storage.files import exists
from calibrator.storage.sealed import canonical

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors import Description

FOLDER = "fitted"
_MOST_KEPT = const(4)


def load_sensor(description: "Description", also_needed: "list[Description] | None" = None) -> Sensor:
    """Raises ValueError with the cause. The tables of `also_needed` do not make way for this one's."""
    if name := tables.listed_name(description):
        return tables.read_listed(name)
    try:
        return _read(description)
    except (OSError, ValueError, KeyError, Damaged):
        pass
    with features.FITTING[tables.family(description)] as fitting:
        sensor: Sensor = fitting.fit(description)
    try:
        _make_room([_path(other) for other in also_needed or ()])
        with open(_path(description), "wb") as kept:
            tables.write_sensor(sensor, kept)
    except OSError:
        # On a full flash it is fitted each time.
        return sensor
    # Read anew, since what was fitted lies scattered over the heap, and may stay there for hours.
    sensor = None  # type: ignore[assignment]
    features.tidy_heap()
    return _read(description)


def fit_ahead(descriptions: "list[Description]") -> None:
    """So that a run need not, while a unit waits."""
    for description in descriptions:
        if not (tables.listed_name(description) or exists(_path(description))):
            load_sensor(description, descriptions)


def _read(description: "Description") -> Sensor:
    with open(_path(description), "rb") as file:
        return tables.read_sensor(file)


def _path(description: "Description") -> str:
    """Other firmware may fit other tables."""
    return FOLDER + "/" + hashlib.sha256(canonical([VERSION, description])).digest()[:12].hex()


def _make_room(needed: list[str]) -> None:
    if not exists(FOLDER):
        os.mkdir(FOLDER)
    paths = [FOLDER + "/" + name for name in os.listdir(FOLDER)]
    spare = [path for path in paths if path not in needed]
    for path in spare[: max(0, len(paths) + 1 - _MOST_KEPT)]:
        os.remove(path)
