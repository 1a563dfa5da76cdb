"""Any sensor from its description: read if it is listed, and otherwise fitted."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.sensors import Sensor
from calibrator.sensors.fitting import its90, rtd, type_s
from calibrator.sensors.tables import listed_name, read_listed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors import Description

_KINDS = {
    "its90": its90.from_certificate,
    "its90-table": its90.from_certificate,
    "cvd": rtd.from_certificate,
    "type-s": type_s.from_certificate,
    "type-s-table": type_s.from_certificate,
}


def load(description: "Description") -> Sensor:
    """Raises ValueError with the cause."""
    if isinstance(description, str):
        name = listed_name(description.strip())
        return read_listed(name) if name else rtd.by_name(description)
    kind = str(description.get("kind"))
    if kind not in _KINDS:
        raise Invalid("'kind' must be its90, its90-table, cvd, type-s or type-s-table")
    return _KINDS[kind](description)
