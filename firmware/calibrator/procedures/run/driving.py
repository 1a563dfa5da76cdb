"""Bringing a heat source to a point through its port. Temperatures count in steps of 10^-5 °C."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, label
from calibrator.heat_sources.watch import DISAGREES, Watch
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.readings import DOWN, REFERENCE
from calibrator.procedures.run.heat_source import place_sensors, wait_at_gate
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_DEGREE = const(100_000)
_MINUTE_MS = const(60_000)
_WAIT_MS = const(5000)
_AGREEING_MS = const(5 * _MINUTE_MS)
_SETTLED_MS = const(2 * _MINUTE_MS)
_UNSTEADY_MS = const(90 * _MINUTE_MS)
_CALLING_MS = const(60 * _MINUTE_MS)
_LEAST_BOUND = const(3 * _DEGREE)
_MOST_CORRECTIONS = const(4)
_RUN_UP = const(5 * _DEGREE)


def bring_to_point(run: "Run", taken: "Taken", table: "Json", points_after: int) -> str:
    """Returns how the wait ended."""
    began = run.station.now_ms()
    with Link(run.board, table) as link:
        driver = Driver(run, taken, link, points_after)
        driver.prepare()
        driver.set_point()
        if not taken.is_measured(REFERENCE):
            driver.wait(max(driver.gate.minutes, driver.gate.soak_minutes) * _MINUTE_MS)
            driver.call()
        outcome = wait_at_gate(run, taken, driver.show)
        run.point_ms = run.station.since_ms(began)
        # Only a unit that is on the input already can be read with nobody there.
        is_alone = run.on_input and taken.units == [run.on_input.tag] and taken.is_measured(taken.units[0])
        if taken.is_measured(REFERENCE) and (not is_alone or run.task.differential_base):
            driver.call()
        taken.setpoint = short_text(from_counts(driver.watch.setting, TEMPERATURE_DECIMALS), 3)
    return outcome


class Driver:
    watch: Watch

    def __init__(self, run: "Run", taken: "Taken", link: Link, points_after: int) -> None:
        self._run, self._taken, self._link, self._points_after = run, taken, link, points_after
        self.gate = run.task.heat_source(taken.point)
        self._point = run.task.temperature(taken.point).counts(TEMPERATURE_DECIMALS)
        self._within = parse(self.gate.within).counts(TEMPERATURE_DECIMALS)
        self._corrections = 0

    def prepare(self) -> None:
        """Nothing is set before the source has told its unit and decimals, and is seen to tell the truth."""
        run, taken = self._run, self._taken
        is_new = not run.in_place or run.in_place[0] != self._link.id
        if is_new:
            place_sensors(run, taken)
            run.inside = [unit.tag for unit in run.task.units] + [str(taken.reference)] * bool(
                taken.reference
            )
            if run.task.differential_base:
                run.guide.instruct(
                    (), "Hold the second sensor at {}.", label(run.task.base.counts(TEMPERATURE_DECIMALS))
                )
            run.guide.instruct((), "Connect the RS-232 port to {}.", self._link.id)
        run.guide.show((), "Asking {}", self._link.id)
        taken.identity = self._link.identify()
        if taken.is_measured(REFERENCE) and taken.reference in run.inside:
            self._compare()
        elif is_new:
            own = label(self._link.read()[1])
            question = "{} says that it is at {}. Does the reference agree, to a few degrees?"
            if run.guide.ask(("No", "Yes"), question, self._link.id, own) == "No":
                raise Fault("{} says {}, which is not so. Check its unit and decimals", self._link.id, own)

    def _compare(self) -> None:
        """A reference that has just been put in gets some minutes to come to the source's temperature."""
        station, name = self._run.station, self._link.id
        probe = self._run.task.sensor(self._run.task.standard(self._taken.reference).probe)
        began = station.now_ms()
        while True:
            try:
                reference = probe.temperature(
                    from_counts(station.read(probe.unit), DECIMALS).counts(probe.decimals)
                )
            except OutOfRange as beyond:
                reference = probe.highest if beyond.over else probe.lowest
            own = self._link.read()[1]
            if abs(own - reference) <= 5 * _DEGREE + abs(reference) // 20:
                return
            words = Phrase(DISAGREES, name, label(own), label(reference))
            if station.since_ms(began) > _AGREEING_MS:
                raise Fault("{}. Check its unit and decimals", words)
            station.guide.show((), "{}.\nWaiting for them to agree.", words)
            station.guide.wait(_WAIT_MS)

    def ranges(self) -> dict[str, list[int]]:
        """Of the units and the references, by name."""
        task = self._run.task
        ends = {unit.tag: (task.base + unit.low, task.base + unit.high) for unit in task.units}
        ends.update({standard.id: (standard.low, standard.high) for standard in task.references})
        ranges = {name: [end.counts(TEMPERATURE_DECIMALS) for end in ends[name]] for name in ends}
        if self._taken.is_measured(REFERENCE):
            own, probe = (
                ranges[str(self._taken.reference)],
                task.sensor(task.standard(self._taken.reference).probe),
            )
            own[:] = max(own[0], probe.lowest), min(own[1], probe.highest)
        return ranges

    def set_point(self) -> None:
        """What cannot bear the point is taken out first, and what it needs is put in once it is reached."""
        run, taken, point, ranges = self._run, self._taken, self._point, self.ranges()
        needed = taken.units + [str(taken.reference)] * bool(taken.reference)
        beyond = [name for name, (low, high) in ranges.items() if not low <= point <= high]
        for name in needed:
            if name in beyond:
                raise Fault("{} is outside the range of {}", label(point), name)
        if leaving := [name for name in run.inside if name in beyond]:
            self.call()
            run.guide.instruct(
                (),
                "Take {} out of {}: {} is past its range.",
                ", ".join(leaving),
                self._link.id,
                label(point),
            )
            run.inside = [name for name in run.inside if name not in beyond]

        source = run.task.heat_source_used(taken.point)
        limits = [ranges[name] for name in run.inside]
        limits += [[end.counts(TEMPERATURE_DECIMALS) for end in (source.low, source.high)]] if source else []
        self._approach(max([low for low, _ in limits]), min([high for _, high in limits]))
        self._set(point)
        run.point = taken.point
        if coming := [name for name in needed if name not in run.inside]:
            self.wait(0)
            self.call()
            run.guide.instruct((), "Put {} into {}, and connect it.", ", ".join(coming), self._link.id)
            run.inside += coming

    def _approach(self, low: int, high: int) -> None:
        """A stroke must come from its own side, also after a pause or for a repeat."""
        if self._run.task.goes_down:
            side = 1 if self._taken.stroke == DOWN else -1
            start = max(low, min(self._point + side * _RUN_UP, high))
            if start != self._point and side * (self._link.read()[1] - self._point) <= 0:
                self._set(start)
                self.wait(_SETTLED_MS)

    def _set(self, setting: int) -> None:
        self.watch = Watch(self._link, self._run.board.clock, setting, self._within)
        self._arrived_ms = self._sampled_ms = 0
        self._sample: int | None = None

    def wait(self, soak_ms: int) -> None:
        """With no reference to go by: until the source says that it has been at its setting for so long."""
        while not self.watch.has_arrived or self.watch.elapsed_ms - self._arrived_ms < soak_ms:
            self.show(
                (), None, "", soak_ms - (self.watch.elapsed_ms - self._arrived_ms) * self.watch.has_arrived
            )
            self._run.guide.wait(_WAIT_MS)

    def call(self) -> None:
        """Until the operator is there. A source is not kept hot for one who does not come."""
        station = self._run.station
        began = station.now_ms()
        while station.since_ms(began) < _CALLING_MS:
            if hasattr(self, "watch"):
                self.watch.look()
            station.guide.show(("Go on",), "Operator needed\n\n{} is waiting for you.", self._link.id)
            if station.guide.wait(_WAIT_MS):
                return
        raise Fault("Nobody came for an hour")

    def show(self, choices: tuple[str, ...], reference: "int | None", shown: object, gate_ms: int) -> None:
        """Looks after the source while the gate is waited for, of which `gate_ms` are left."""
        run, watch = self._run, self.watch
        watch.look(reference)
        whole_gate_ms = max(self.gate.minutes, self.gate.soak_minutes) * _MINUTE_MS
        if not watch.has_arrived:
            self._arrived_ms = watch.elapsed_ms
        if watch.elapsed_ms - self._arrived_ms > whole_gate_ms + _UNSTEADY_MS:
            raise Fault("{} does not hold still at the point", self._link.id)
        here_ms = watch.remaining_ms() + gate_ms
        all_ms = here_ms + self._points_after * max(run.point_ms, whole_gate_ms)
        scale = TemperatureScale(run.task.scale.name)
        run.guide.show(
            choices,
            "{}\nSetting {}\t{}\n{} says {}\n{}",
            Phrase("Reference {}", shown) if shown else "",
            scale.named(from_counts(watch.setting, TEMPERATURE_DECIMALS)),
            Phrase("corrected") if self._corrections else "",
            self._link.id[:16],
            scale.named(from_counts(watch.temperature, TEMPERATURE_DECIMALS)),
            Phrase("Left: about {} min, {} min in all", here_ms // _MINUTE_MS + 1, all_ms // _MINUTE_MS + 1),
        )
        if reference is not None and watch.elapsed_ms - self._sampled_ms >= _SETTLED_MS:
            self._correct(reference)

    def _correct(self, reference: int) -> None:
        """Once the source has settled off the point by more than half of what the gate allows."""
        watch, before = self.watch, self._sample
        self._sample, self._sampled_ms = reference if watch.has_arrived else None, watch.elapsed_ms
        off = self._point - reference
        if before is None or 8 * abs(reference - before) > abs(off) or 2 * abs(off) <= self._within:
            return
        bound = max(_LEAST_BOUND, 2 * self._within)
        if abs(watch.setting + off - self._point) <= bound and self._corrections < _MOST_CORRECTIONS:
            self._corrections += 1
            self._set(watch.setting + off)
        elif abs(off) > self._within:
            words = Phrase(DISAGREES, self._link.id, label(watch.temperature), label(reference))
            raise Fault("{}. That is more than can be corrected", words)
