"""A switch's set point, reset and deadband, from its cycles. Pure computation, which the PC shares.

The set point is a result like any other. The deadband is a second one, whose error counts from the middle
of its limits.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts, mean
from calibrator.numeric.text import counts_text, fixed_text, parse, parse_counts, short_digits
from calibrator.procedures.component import Component
from calibrator.procedures.results.measurement import Measurement
from calibrator.procedures.results.outcome import worst
from calibrator.procedures.results.result import Result
from calibrator.procedures.results.result_entry import record_entry
from calibrator.procedures.switches.crossing import CHANNELS, NONE, actual, crossing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task

    # Each one's crossings, as far as they came.
    Cycles = list[list[tuple[int, int, int]]]

_FAULTS = ("never-trips", "never-resets")
_DECIMALS = const(5)


class Trip(Measurement):
    """Of the set point. With none, it is a failure signal, and its `mean` is where the ramp ended."""

    def __init__(self, task: "Task", taken: "Taken", cycles: "Cycles", ends: list[tuple[int, int]]) -> None:
        point = task.scale.exact(taken.point)
        Measurement.__init__(self, task, task.unit(taken.units[0]), taken, point, point, [])
        # What the record has beside an ordinary result.
        self.switch: Json = {}
        self.cycles = cycles
        trips = [cycle[:1] for cycle in cycles if cycle]
        values = [cycle[0][0] for cycle in trips]
        if ends:
            # A switch that once did not trip is reported as that, whatever else it did.
            side, end = min(ends)
            self.switch.update(fault=_FAULTS[side], limit=short_digits(end, _DECIMALS))
            if not (side and trips):
                self.is_failure_signal, values, trips = True, [end], []
        else:
            self._deadband(cycles)
        self._take(values, point, trips)

    def _take(self, values: list[int], ideal: Ratio, cycles: "Cycles") -> None:
        """A switch is late in both directions, so the lags of a cycle add up. Its steps are independent."""
        self.values, self.ideal = [from_counts(value, _DECIMALS) for value in values], ideal
        self.actual = self.mean = mean(self.values)
        self.error = self.worst = self.mean - ideal
        if cycles:
            rate = max([sum([found[2] for found in cycle]) for cycle in cycles])
            own = [("Rate × delay", (parse(self.unit.switch["delay"]) * Ratio(rate, 60)).counts(0))]
            own += [("Step of the ramp", max([found[1] for found in side])) for side in zip(*cycles)]
            self.components = [
                Component({"name": name, "of": "unit", "half_width": {"fixed": counts_text(size, _DECIMALS)}})
                for name, size in own
            ]

    def _deadband(self, cycles: "Cycles") -> None:
        """The standards' errors largely cancel in it. Since nobody knows how far, they are counted once."""
        least, most = map(parse, self.unit.switch.get("deadband", ("0", "0")))
        # A least of zero is no limit.
        middle, tolerance = mean([least, most]) if least.numerator else least, self.tolerance
        self._take([abs(cycle[0][0] - cycle[1][0]) for cycle in cycles], middle, cycles)
        self.tolerance = most - middle if most.numerator else None
        result = Result(self, None)
        # The lines before its own are those of the set point.
        lines = result.budget.lines
        while lines[0].component is not self.components[0]:
            lines.pop(0)
        whole = record_entry(result)
        expanded = whole["reported"]["U"]
        shown = fixed_text(self.mean.over(self.unit.scale.degree), parse_counts(expanded)[1])
        entry: Json = {key: whole[key] for key in ("mean", "u_c", "U", "k", "dof", "cmc") if key in whole}
        # Not "verdict", by which a reader of the stream knows a result's end.
        entry.update(
            outcome=result.verdict, budget=list(whole["budget"]), reported={"mean": shown, "U": expanded}
        )
        reset = sum([cycle[1][0] for cycle in cycles]) // len(cycles)
        self.switch.update(deadband=entry, reset=short_digits(reset, _DECIMALS))
        self.tolerance = tolerance


def combined(task: "Task", numbers: list[int], point: "Callable[[int], Taken]", _: object) -> list[Trip]:
    """As `strokes.combined`. The cycles are read one at a time."""
    cycles, ends = [], []
    for taken in map(point, numbers):
        cycles.append([one for name in CHANNELS if (one := crossing(task, taken, name))])
        # Of a ramp that found no change: its side, and where it ended.
        for side in (0, 1):
            ends += [(side, actual(task, taken, text)) for text in taken.texts(NONE + CHANNELS[side])]
    return [Trip(task, taken, cycles, ends)]


def entry_of(result: Result) -> "Json":
    """As a record has it, with the worse of the two verdicts."""
    trip: Trip = result.measurement  # type: ignore[assignment]
    entry, switch = record_entry(result), trip.switch
    reported, verdict = entry["reported"], result.verdict
    switch["outcome"] = verdict
    # Only a list at this depth is written item by item.
    entry["cycles"] = map(_digits, trip.cycles)
    key = "limit" if "fault" in switch else "reset"
    degrees = trip.unit.scale.from_celsius(parse(switch[key].decode()))
    reported[key] = fixed_text(degrees, 1 if "fault" in switch else parse_counts(reported["U"])[1])
    if "deadband" in switch:
        entry["deadband_budget"] = switch["deadband"].pop("budget")
        verdict = worst((verdict, switch["deadband"]["outcome"]))
    elif trip.tolerance:
        # A heat source may have stopped so short of the ramp's end that the switch could yet be good.
        is_short = switch["fault"] == _FAULTS[0] and trip.error.magnitude() < trip.tolerance
        verdict = "undetermined" if is_short else "fail"
    entry.update(switch=switch, verdict=verdict)
    return entry


def _digits(cycle: list[tuple[int, int, int]]) -> list[list[bytes]]:
    return [[short_digits(one, _DECIMALS) for one in found] for found in cycle]
