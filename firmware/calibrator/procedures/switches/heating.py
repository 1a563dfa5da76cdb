"""A thermostat beside a reference, in a heat source that the calibrator drives."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, label
from calibrator.heat_sources.watch import Watch
from calibrator.instrument.meter import DECIMALS
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import counts_text, short_text
from calibrator.procedures.switches.crossing import actual
from calibrator.procedures.switches.ramps import Ramps, counts_of
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_MINUTE_MS = const(60_000)
_UNSTEADY_MS = const(90 * _MINUTE_MS)


def take(run: "Run", taken: "Taken") -> None:
    table: Json = run.task.heat_source_used(taken.point).table  # type: ignore[assignment, union-attr]
    with Link(run.board, table) as link:
        ramps = Heated(run, taken)
        _prepare(run, taken, link, ramps.limits)
        ramps.link, ramps.band = link, counts_of(run.task.heat_source(taken.point).steady)
        # These controllers store each setting in a memory that wears out.
        ramps.step = 0 if table["protocol"].endswith("modbus") else _MINUTE_MS
        ramps.take()
        taken.setpoint = short_text(from_counts(ramps.watch.setting, TEMPERATURE_DECIMALS), 3)


def _prepare(run: "Run", taken: "Taken", link: Link, limits: list[int]) -> None:
    with features.DRIVING as driving:
        driver = driving.Driver(run, taken, link, 0)
        driver.prepare()
        ranges = list(driver.ranges().items()) + [(link.id, map(counts_of, link.table["range"]))]
        for name, (low, high) in ranges:
            for end in limits:
                if not low <= end <= high:
                    raise Fault("{} is outside the range of {}", label(end), name)


class Heated(Ramps):
    period = 2000
    least = _MINUTE_MS
    link: Link

    def drive(self, setting: int) -> None:
        self.watch = Watch(self.link, self.run.board.clock, setting)
        self._arrived_ms = 0

    def read(self) -> tuple[int, str]:
        run, taken, watch = self.run, self.taken, self.watch
        signal = run.station.read(taken.reference_unit)
        try:
            value = actual(run.task, taken, from_counts(signal, DECIMALS)).counts(TEMPERATURE_DECIMALS)
        except OutOfRange:
            raise Fault("The reference is outside its range")
        watch.look(value)
        self.has_arrived = watch.has_arrived
        if not watch.has_arrived:
            self._arrived_ms = watch.elapsed_ms
        elif watch.elapsed_ms - self._arrived_ms > _UNSTEADY_MS:
            raise Fault("{} does not hold still at the point", self.link.id)
        return value, counts_text(signal, DECIMALS)
