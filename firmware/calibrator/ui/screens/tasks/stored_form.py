"""From a draft to a task as `fieldcal push` would store it. What is refused raises `Invalid`."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.instrument.ranges import ranges_of
from calibrator.instrument.sensor_store import load_sensor
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.sensors import TEMPERATURE_DECIMALS
from calibrator.storage.probes import load_probe

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.screens.tasks.draft import Draft

_MOST_POINTS = const(24)
_RESERVED_TAGS = ("reference", "reference 2", "point", "stage")


def stored_form(draft: "Draft") -> "Json":
    ends = [short_text(parse(end), 5) for end in (draft.low, draft.high)]
    low, high, count = parse(ends[0]), parse(ends[1]), parse(draft.points)
    if not Ratio(-273) <= low <= high - Ratio(1) <= Ratio(2999):
        raise Invalid("The range must rise by 1 °C or more, between -273 and 3000 °C")
    gaps = count.counts(0) - 1
    if count != Ratio(gaps + 1) or not 0 < gaps < _MOST_POINTS:
        raise Invalid("A task has from 2 to 24 points")
    if draft.tag.lower() in _RESERVED_TAGS:
        raise Invalid("That tag is a word that records use; choose another")
    unit, standards = _unit(draft, ends), []
    if draft.procedure == "transmitter":
        _check_source(draft.sensor, low, high)
    elif draft.reference:
        standards = [load_probe(draft.reference)]
        least, most = standards[0]["range"]
        if low < parse(least) or high > parse(most):
            raise Invalid("The reference reaches only from {} to {} °C", least, most)
    inner = [short_text(low + (high - low) * Ratio(step, gaps), 3) for step in range(1, gaps)]
    return {
        "format": 2 if standards and "uncertainty" in standards[0] else 1,
        "name": draft.tag,
        "procedure": draft.procedure,
        "points": ends[:1] + inner + ends[1:],
        "units": [unit],
        "details": {},
        "standards": standards,
        "references": [standard["id"] for standard in standards],
    }


def _unit(draft: "Draft", ends: list[str]) -> "Json":
    unit: Json = {"tag": draft.tag, "sensor": draft.sensor, "range": ends, "output": draft.output}
    if draft.with_hart:
        unit["hart"] = True
    if draft.polling_address and (draft.with_hart or draft.output == "hart"):
        unit["polling_address"] = draft.polling_address
    if draft.tolerance_term:
        limit = parse(draft.tolerance) * Ratio(1, 100 if draft.tolerance_term == "of_span" else 1)
        if limit <= Ratio(0):
            raise Invalid("The tolerance must be above zero")
        unit["tolerance"] = {draft.tolerance_term: short_text(limit, 14), "unit": "degC"}
    return unit


def _check_source(name: str, low: Ratio, high: Ratio) -> None:
    sensor, top = load_sensor(name), high.counts(TEMPERATURE_DECIMALS)
    if low.counts(TEMPERATURE_DECIMALS) < sensor.lowest or top > sensor.highest:
        least, most = -(-sensor.lowest // 100_000), sensor.highest // 100_000
        raise Invalid("The sensor reaches only from {} to {} °C", least, most)
    if sensor.signal(top) > ranges_of("source", sensor.unit)[-1].limit * 10**sensor.decimals:
        raise Invalid("The source cannot reach the top of this range")
