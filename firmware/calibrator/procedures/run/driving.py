"""Bringing a heat source to a point through its port. Temperatures count in steps of 10^-5 °C."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, label
from calibrator.heat_sources.watch import DISAGREES, Watch
from calibrator.language import Phrase
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_DEGREE = const(100_000)
_MINUTE_MS = const(60_000)
_WAIT_MS = const(5000)
_SETTLED_MS = const(2 * _MINUTE_MS)
_CALLING_MS = const(60 * _MINUTE_MS)
_LEAST_BOUND = const(3 * _DEGREE)
_MOST_CORRECTIONS = const(4)


def bring_to_point(run: "Run", taken: "Taken", table: "Json", points_after: int) -> str:
    """Returns how the wait ended."""
    began = run.station.now_ms()
    with Link(run.board, table) as link:
        driver = Driver(run, taken, link, points_after)
        with features.part("procedures.run.preparing") as preparing:
            preparing.prepare(run, taken, link)
            preparing.set_point(run, taken, link, driver)
        if taken.is_measured(REFERENCE):
            with features.part("procedures.run.gate") as gate:
                outcome: str = gate.wait_at_gate(run, taken, driver.show)
        else:
            driver.wait(max(driver.gate.minutes, driver.gate.soak_minutes) * _MINUTE_MS)
            driver.call()
            with features.part("procedures.run.heat_source") as heat_source:
                outcome = heat_source.judged_by_operator(run, taken)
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
        self._run, self._link, self._points_after = run, link, points_after
        self.gate = run.task.heat_source(taken.point)
        self.point = run.task.temperature(taken.point).counts(TEMPERATURE_DECIMALS)
        self._within = parse(self.gate.within).counts(TEMPERATURE_DECIMALS)
        self._corrections = 0

    def set(self, setting: int) -> None:
        watch = Watch(self._link, self._run.board.clock, self._within)
        watch.begin(self._link.set(setting))
        self.watch, self._sampled_ms = watch, 0
        self._sample: int | None = None

    def wait(self, soak_ms: int) -> None:
        """With no reference to go by: until the source says that it has been at its setting for so long."""
        while not self.watch.has_arrived or self.watch.there_ms < soak_ms:
            self.show((), None, "", soak_ms - self.watch.there_ms)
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
        watch.limit_stay(whole_gate_ms)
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
        off = self.point - reference
        if before is None or 8 * abs(reference - before) > abs(off) or 2 * abs(off) <= self._within:
            return
        bound = max(_LEAST_BOUND, 2 * self._within)
        if abs(watch.setting + off - self.point) <= bound and self._corrections < _MOST_CORRECTIONS:
            self._corrections += 1
            self.set(watch.setting + off)
        elif abs(off) > self._within:
            words = Phrase(DISAGREES, self._link.id, label(watch.temperature), label(reference))
            raise Fault("{}. That is more than can be corrected", words)
