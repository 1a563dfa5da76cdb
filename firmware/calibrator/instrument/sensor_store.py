"""The calibrator's sensors. Fitting a probe's tables takes a Pico seconds, so they are kept on flash.

The folder is a cache: a file that is missing or damaged is made anew.
"""

import hashlib

from calibrator import VERSION, const, features
from calibrator.errors import Damaged
from calibrator.sensors import Sensor, tables
from calibrator.storage.files import exists, make_folder_for
from calibrator.storage.sealed import canonical

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors import Description

FOLDER = "fitted"


def load_sensor(description: "Description", also_needed: "list[Description] | None" = None) -> Sensor:
    """Raises ValueError with the cause. The tables of `also_needed` do not make way for this one's."""
    if name := tables.listed_name(description):
        return tables.read_listed(name)
    path = _path(description)
    try:
        return _read(path)
    except (OSError, ValueError, KeyError, Damaged):
        pass
    with features.FITTING[tables.family(description)] as fitting:
        sensor: Sensor = fitting.fit(description)
    try:
        make_folder_for(path)
        with features.part("sensors.keeping") as keeping:
            keeping.keep(sensor, path, [_path(other) for other in also_needed or ()])
    except OSError:
        # On a full flash it is fitted each time.
        return sensor
    # Read anew, since what was fitted lies scattered over the heap, and may stay there for hours.
    sensor = None  # type: ignore[assignment]
    features.tidy_heap()
    return _read(path)


def fit_ahead(descriptions: "list[Description]") -> None:
    """So that a run need not, while a unit waits."""
    for description in descriptions:
        if not (tables.listed_name(description) or exists(_path(description))):
            load_sensor(description, descriptions)


def _read(path: str) -> Sensor:
    with open(path, "rb") as file:
        return tables.read_sensor(file)


def _path(description: "Description") -> str:
    """Other firmware may fit other tables."""
    return FOLDER + "/" + hashlib.sha256(canonical([VERSION, description])).digest()[:12].hex()
