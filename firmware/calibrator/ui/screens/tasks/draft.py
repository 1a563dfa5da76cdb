"""A task as the form works on it: in its stored form, so that what the form does not show stays as it is."""

from calibrator import const
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.temperature_scale import TemperatureScale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json


class Draft:
    """What is known of a transmitter before it has a task."""

    def __init__(self) -> None:
        self.tag = ""
        self.sensor = "Pt100"
        self.low, self.high = "0", "100"
        self.output, self.with_hart = "4-20mA", False
        self.polling_address = 0

    def task(self, earlier: "Json | None" = None) -> "Json":
        """With the tolerance and the number of points of an earlier quick task."""
        ends = [short_text(parse(end), 5) for end in (self.low, self.high)]
        unit: Json = {"tag": self.tag, "sensor": self.sensor, "range": ends, "output": self.output}
        put(unit, "hart", self.with_hart)
        put(unit, "polling_address", self.polling_address)
        usual = {"of_span": "0.005", "unit": "degC"}
        put(unit, "tolerance", earlier["units"][0].get("tolerance") if earlier else usual)
        return {
            "name": self.tag,
            "procedure": "transmitter",
            "points": even_points(TemperatureScale(), ends, len(earlier["points"]) if earlier else 5),
            "units": [unit],
            "details": {},
            "standards": [],
            "references": [],
        }


def put(table: "Json", key: str, value: object) -> None:
    """A stored task has no key for what is empty or as usual."""
    if value:
        table[key] = value
    else:
        table.pop(key, None)


def even_points(scale: TemperatureScale, ends: list[str], count: int) -> list[str]:
    return ends[:1] + scale.evenly_between(ends, count - 1) + ends[1:]
