"""Any sensor from its description: read if it is listed, and otherwise fitted. For the PC."""

from calibrator import const
from calibrator.sensors import Sensor
from calibrator.sensors.fitting import its90, rtd, type_s
from calibrator.sensors.tables import family, listed_name, read_listed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable
    from calibrator.sensors import Description

_FITS: "dict[str, Callable[[Any], Sensor]]" = {"SPRT": its90.fit, "RTD": rtd.fit, "type S": type_s.fit}


def load(description: "Description") -> Sensor:
    """Raises ValueError with the cause."""
    name = listed_name(description)
    return read_listed(name) if name else _FITS[family(description)](description)
