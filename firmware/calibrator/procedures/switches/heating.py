"""A thermostat beside a reference, in a heat source that the calibrator drives."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heat_sources.link import Link, label
from calibrator.heat_sources.watch import Watch
from calibrator.instrument.meter import DECIMALS
from calibrator.numeric.text import counts_text, parse, short_digits
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

_MINUTE_MS = const(60_000)


def take(run: "Run", taken: "Taken") -> None:
    """The preparation and the ramps would not fit in memory together."""
    table: Json = run.task.heat_source_used(taken.point).table  # type: ignore[assignment, union-attr]
    with Link(run.board, table) as link:
        source = Heated(run, taken, link)
        with features.part("procedures.switches.ramps") as ramps:
            for function, value in ramps.Ramps(run, taken, source).take():
                function(value)
        taken.setpoint = short_digits(source.watch.setting, TEMPERATURE_DECIMALS).decode()


class Heated:
    period = 2500
    least = _MINUTE_MS
    band = 10_000

    def __init__(self, run: "Run", taken: "Taken", link: Link) -> None:
        self._run, self._taken, self._link = run, taken, link
        # A controller on Modbus stores each setting in a memory that wears out.
        self.step = 0 if link.table["protocol"].endswith("modbus") else _MINUTE_MS
        with features.part("procedures.run.preparing") as preparing:
            preparing.prepare(run, taken, link)
            for name, (low, high) in preparing.ranges_of(run, taken).items():
                for end in run.task.units[0].switch["ramp"]:
                    if not low <= (counts := parse(end).counts(TEMPERATURE_DECIMALS)) <= high:
                        raise Fault("{} is outside the range of {}", label(counts), name)

    def drive(self, setting: int) -> None:
        watch = Watch(self._link, self._run.board.clock)
        watch.begin(self._link.set(setting))
        self.watch = watch

    def read(self) -> str:
        return counts_text(self._run.station.read(self._taken.reference_unit), DECIMALS)

    def look(self, reference: int) -> None:
        self.watch.look(reference)
        self.watch.limit_stay(0)
        self.has_arrived = self.watch.has_arrived
