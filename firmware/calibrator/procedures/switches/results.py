"""A switch's set point, reset and deadband, from its cycles. Pure computation, which the PC shares.

The set point is a result like any other. The deadband is a second one, whose error counts from the middle
of its limits.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import fixed_text, parse, parse_counts, short_text
from calibrator.procedures.component import Component
from calibrator.procedures.results.measurement import Measurement
from calibrator.procedures.results.outcome import worst
from calibrator.procedures.results.result import Result, stored_digits
from calibrator.procedures.results.result_entry import record_entry
from calibrator.procedures.switches.crossing import CHANNELS, NONE, Crossing, actual

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator, Json
    from calibrator.procedures.history import History
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task

_FAULTS = ("never-trips", "never-resets")
_DECIMALS = const(5)


class Trip(Measurement):
    """Of the set point. With none, it is a failure signal, and its `mean` is where the ramp ended."""

    fault: "str | None" = None

    def __init__(self, task: "Task", passes: "list[Taken]") -> None:
        taken = passes[-1]
        point = task.scale.exact(taken.point)
        Measurement.__init__(self, task, task.unit(taken.units[0]), taken, point, point, [])
        # Each one's trip and reset, as far as they came.
        self.cycles = [[Crossing(task, one, name) for name in CHANNELS if one.texts(name)] for one in passes]
        self.limit = point
        # A switch that once did not trip is reported as that, whatever else it did.
        for side in (1, 0):
            for one in passes:
                for value in one.values(NONE + CHANNELS[side]):
                    self.fault, self.limit = _FAULTS[side], actual(task, one, value)
        trips = [cycle[:1] for cycle in self.cycles if cycle]
        self.is_failure_signal = self.fault == _FAULTS[0] or not trips
        if self.is_failure_signal:
            self.take([self.limit], point, [])
        else:
            self.take([cycle[0].actual for cycle in trips], point, trips)

    def take(self, values: list[Ratio], ideal: Ratio, cycles: list[list[Crossing]]) -> None:
        """A switch is late in both directions, so the lags of a cycle add up. Its steps are independent."""
        self.values, self.ideal = values, ideal
        self.actual = self.mean = mean(values)
        self.error = self.worst = self.mean - ideal
        if cycles:
            rate = max([sum([one.rate for one in cycle], Ratio(0)) for cycle in cycles])
            self.components = [_own("Rate × delay", rate * parse(self.unit.switch["delay"]) * Ratio(1, 60))]
            for side in range(len(cycles[0])):
                step = max([cycle[side].step for cycle in cycles])
                self.components.append(_own("Step of the ramp", step))


def _own(name: str, half_width: Ratio) -> Component:
    return Component({"name": name, "of": "unit", "half_width": {"fixed": short_text(half_width, 8)}})


def entry_of(result: Result) -> "Json":
    """As a record has it, with the worse of the two verdicts. It uses the result up."""
    trip: Trip = result.measurement  # type: ignore[assignment]
    entry = record_entry(result)
    switch = entry["switch"] = {"fault": trip.fault, "outcome": entry["verdict"]}
    switch["cycles"] = [
        [[stored_digits(one.actual, _DECIMALS), stored_digits(one.rate, 3)] for one in cycle]
        for cycle in trip.cycles
    ]
    reported, scale = entry["reported"], trip.unit.scale
    if trip.fault:
        switch["limit"] = stored_digits(trip.limit, _DECIMALS)
        reported["limit"] = fixed_text(scale.from_celsius(trip.limit), 1)
        if trip.tolerance:
            # A heat source may have stopped so short of the ramp's end that the switch could yet be good.
            is_short = trip.fault == _FAULTS[0] and trip.error.magnitude() < trip.tolerance
            entry["verdict"] = "undetermined" if is_short else "fail"
        return entry
    reset = mean([cycle[1].actual for cycle in trip.cycles])
    switch["reset"] = stored_digits(reset, _DECIMALS)
    reported["reset"] = fixed_text(scale.from_celsius(reset), parse_counts(reported["U"])[1])
    deadband = switch["deadband"] = _deadband(trip)
    entry["verdict"] = worst((entry["verdict"], deadband["outcome"]))
    return entry


def _deadband(trip: Trip) -> "Json":
    """The standards' errors largely cancel in it. Since nobody knows how far, they are counted once."""
    switch = trip.unit.switch
    least, most = map(parse, switch.get("deadband", ("0", "0")))
    # A least of zero is no limit.
    middle = mean([least, most]) if least.numerator else least
    sign = Ratio(1 if switch["action"] == "high" else -1)
    trip.take([(cycle[0].actual - cycle[1].actual) * sign for cycle in trip.cycles], middle, trip.cycles)
    trip.tolerance = most - middle if most.numerator else None
    whole = record_entry(Result(trip, None))
    entry = {key: whole[key] for key in ("mean", "u_c", "U", "k", "dof", "budget", "cmc") if key in whole}
    expanded = whole["reported"]["U"]
    shown = fixed_text(trip.mean.over(trip.unit.scale.degree), parse_counts(expanded)[1])
    # Not "verdict", by which a reader of the stream knows a result's end.
    return dict(entry, outcome=whole["verdict"], reported={"mean": shown, "U": expanded})


def build(build_any: "Callable[..., Json]", task: "Task", history: "History", *arguments: object) -> "Json":
    """Takes `record.build` and its arguments. A run's review has no room for importing that."""

    def switches() -> "Iterator[Json]":
        return map(_summary, build_any(task, history, None, None, None, _combined, entry_of)["results"]())

    document = build_any(task, history, *arguments + (_combined, entry_of))
    return dict(document, specification=None, switches=switches)


def _combined(task: "Task", numbers: list[int], point: "Callable[[int], Taken]", _: object) -> list[Trip]:
    return [Trip(task, list(map(point, numbers)))]


def _summary(entry: "Json") -> "Json":
    switch, has_set = entry["switch"], "failure_signal" not in entry
    summary = {key: entry[key] for key in ("unit", "stage", "verdict")}
    for key, own in (("set", "mean"), ("error", "error"), ("U", "U")):
        summary[key] = entry[own] if has_set else None
    return dict(summary, reset=switch.get("reset"), deadband=switch.get("deadband", {}).get("mean"))
