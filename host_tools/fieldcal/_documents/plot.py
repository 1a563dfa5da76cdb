"""The geometry of a plot of error with U against the tolerance. Floats place ink here, and print nothing."""

import math
from decimal import Decimal

from fieldcal._documents.blocks import Plot
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json
from fieldcal._records.contents import has_strokes

# Of the plot's width: keeps the bars of the stages and strokes apart.
_SERIES_SHIFT = 0.005


class _Axis:
    def __init__(self, low: float, high: float, margin: float) -> None:
        room = (high - low) * margin or 1
        self._low, self._high = low - room, high + room

    def at(self, value: float) -> float:
        """From 0 at one end to 1 at the other."""
        return (value - self._low) / (self._high - self._low)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        least = (self._high - self._low) / most
        power = math.floor(math.log10(least))
        step = next(
            step for digit in (1, 2, 5, 10) if (step := Decimal(digit).scaleb(power).normalize()) >= least
        )
        counts = range(math.ceil(self._low / float(step)), math.floor(self._high / float(step)) + 1)
        return [(self.at(float(count * step)), f"{count * step:f}") for count in counts]


def plots(job: Calibration, unit: Json) -> list[Plot]:
    """None for a unit that gave nothing but failure signals, and for a switch, which has one point."""
    say = job.say
    every = [result for stage in job.stages for result in job.results(unit, stage)]
    curves = _curves(job, [one for one in every if not one.get("failure_signal")])
    if not curves or job.is_switch:
        return []
    limits = {float(one["point"]): float(one["tolerance"]) for one in every if one["tolerance"]}
    reach = max([*limits.values(), *(abs(error) + u for curve in curves.values() for _, error, u in curve)])
    points = [float(one["point"]) for one in every]
    across, up = _Axis(min(points), max(points), 0.05), _Axis(-reach, reach, 0.15)

    series = []
    has_as_left = any(stage == "as-left" for stage, _ in curves)
    for index, ((stage, stroke), curve) in enumerate(curves.items()):
        shift = _SERIES_SHIFT * (2 * index + 1 - len(curves))
        marks = [
            [across.at(point) + shift, *(up.at(error + side * u) for side in (0, -1, 1))]
            for point, error, u in curve
        ]
        name = say.joined("comma", say(stage) if job.was_adjusted(unit) else "", stroke and say(stroke))
        is_hollow = stage == "as-found" and has_as_left
        series.append({"name": name or say("error"), "marks": marks, "hollow": is_hollow, "stroke": stroke})
    edges = [(across.at(point), limit) for point, limit in sorted(limits.items())]
    if edges:
        edges = [(0, edges[0][1]), *edges, (1, edges[-1][1])]
    drawing = {
        "x": {"label": f"{say('point')} / {job.scale.symbol}", "ticks": across.ticks(11)},
        "y": {"label": f"{say('error')} / {SYMBOLS[every[0]['error_unit']]}", "ticks": up.ticks(8)},
        "series": series,
        "limits": [[(x, up.at(side * limit)) for x, limit in edges] for side in (-1, 1) if edges],
        "tolerance": say("tolerance"),
        "failures": [across.at(float(one["point"])) for one in every if one.get("failure_signal")],
        "failure": say("failure-signal"),
        "bars": say("bars", job.u_heading),
        "caption": job.unit_title(unit),
    }
    return [Plot(drawing)]


def _curves(job: Calibration, results: list[Json]) -> dict[tuple[str, str], list[tuple[float, float, float]]]:
    """By stage and stroke: each point with its error and U."""
    curves: dict[tuple[str, str], list[tuple[float, float, float]]] = {}
    in_strokes = has_strokes(results)
    for result in results:
        reported = result["reported"]
        if "hysteresis" in reported:
            errors = {"up": reported["error_up"], "down": reported["error_down"]}
        else:
            errors = {job.takes(result)[0].get("stroke", "up") if in_strokes else "": reported["error"]}
        for stroke, error in errors.items():
            mark = (float(result["point"]), float(error), float(reported["U"]))
            curves.setdefault((result["stage"], stroke), []).append(mark)
    return curves
