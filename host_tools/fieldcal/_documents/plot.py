"""The geometry of a plot of error with U against the tolerance. Floats place ink here, and print nothing."""

import math
from decimal import Decimal

from fieldcal._documents.blocks import Plot
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json

# Of the plot's width: keeps the bars of as-found and as-left apart.
_STAGE_SHIFT = 0.005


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


def plot(job: Calibration, unit: Json) -> Plot:
    say = job.say
    stages = {stage: found for stage in job.stages if (found := job.results(unit, stage))}
    every = [result for found in stages.values() for result in found]
    limits = {float(one["point"]): float(one["tolerance"]) for one in every if one["tolerance"]}
    reach = max([*limits.values(), *(abs(_error(one)) + float(one["reported"]["U"]) for one in every)])
    points = [float(one["point"]) for one in every]
    across, up = _Axis(min(points), max(points), 0.05), _Axis(-reach, reach, 0.15)

    series = []
    for index, (stage, found) in enumerate(stages.items()):
        shift = _STAGE_SHIFT * (2 * index + 1 - len(stages))
        marks = [
            [
                across.at(float(one["point"])) + shift,
                *(up.at(_error(one) + side * float(one["reported"]["U"])) for side in (0, -1, 1)),
            ]
            for one in found
        ]
        name = say(stage if "as-left" in job.stages else "error")
        series.append({"name": name, "marks": marks, "hollow": stage == "as-found" and len(stages) > 1})
    edges = [(across.at(point), limit) for point, limit in sorted(limits.items())]
    if edges:
        edges = [(0, edges[0][1]), *edges, (1, edges[-1][1])]
    return Plot(
        {
            "x": {"label": say("point") + " / °C", "ticks": across.ticks(11)},
            "y": {"label": f"{say('error')} / {SYMBOLS[every[0]['error_unit']]}", "ticks": up.ticks(8)},
            "series": series,
            "limits": [[(x, up.at(side * limit)) for x, limit in edges] for side in (-1, 1) if edges],
            "tolerance": say("tolerance"),
            "bars": say("bars", job.u_heading),
            "caption": job.unit_title(unit),
        }
    )


def _error(result: Json) -> float:
    return float(result["reported"]["error"])
