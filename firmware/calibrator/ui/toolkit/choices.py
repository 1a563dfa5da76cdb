"""Procedures and sensors to choose from."""

from calibrator import const
from calibrator.language import Phrase
from calibrator.sensors.tables import THERMOCOUPLES, resistance_thermometers

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

PROCEDURES = (
    ("Transmitter", "transmitter"),
    ("Transmitter and sensor", "transmitter-with-sensor"),
    ("Thermometer", "thermometer"),
    ("WBGT meter", "wbgt"),
    ("On-line instrument", "online"),
    # The last, since only a PC can make its task.
    ("Temperature switch", "switch"),
)
RESISTANCE_THERMOMETERS = resistance_thermometers()
# The commonest first.
_ALL_SENSORS = RESISTANCE_THERMOMETERS[:1] + THERMOCOUPLES + RESISTANCE_THERMOMETERS[1:]


def sensor_label(name: str) -> Phrase:
    return Phrase("Type {}" if name in THERMOCOUPLES else "{}", name)


def sensor_options(names: tuple[str, ...] = _ALL_SENSORS) -> list[tuple[Phrase, str]]:
    return [(sensor_label(name), name) for name in names]


def choose_sensor(
    panel: "Panel", present: object, names: tuple[str, ...] = _ALL_SENSORS, title: str = "Sensor"
) -> "str | None":
    chosen: str | None = panel.choose(title, sensor_options(names), present)
    return chosen


def verbatim(names: list[str]) -> list[tuple[Phrase, str]]:
    """As options whose labels are users' own names, which are not translated."""
    return [(Phrase("{}", name), name) for name in names]
