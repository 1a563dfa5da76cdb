"""A trip amplifier, to which the calibrator gives its sensor's signal."""

from calibrator import const
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import counts_text
from calibrator.procedures.run.terminals import source
from calibrator.procedures.switches.ramps import Ramps, contact_words, is_closed
from calibrator.procedures.temperatures import sourced_temperature
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_SCAN_FACTOR = const(8)
_LONGEST_SCAN_MINUTES = const(2)
_LOOK_MS = const(200)


def take(run: "Run", taken: "Taken") -> None:
    Sourced(run, taken).take()


def adjust(run: "Run", unit: "Unit") -> bool:
    """Sources the set point and shows the contact. False if the operator skips it."""
    source(run, unit, run.task.temperature(unit.points[0]))
    text, point = "Adjust {} now. It is to trip just at {}, which is sourced.\n\n{}", unit.points[0]
    while True:
        run.guide.show(
            ("Done", "Skip"), text, unit.tag, unit.scale.label(point), contact_words(is_closed(run))
        )
        if choice := run.guide.wait(_LOOK_MS):
            return choice == "Done"


class Sourced(Ramps):
    def scan(self) -> list[int]:
        """Each pass is slower than the last, and starts closer."""
        rates = [self.rate * _SCAN_FACTOR]
        while rates[0] * _LONGEST_SCAN_MINUTES < abs(self.limits[1] - self.limits[0]):
            rates.insert(0, rates[0] * _SCAN_FACTOR)
        return rates

    def drive(self, setting: int) -> None:
        degc, last = from_counts(setting, TEMPERATURE_DECIMALS), self.taken.source
        sourced = self.taken.source = source(self.run, self.unit, degc)
        # A slow ramp stays on each of the DAC's steps for a while.
        if not last or sourced.signal != last.signal:
            self.actual = sourced_temperature(self.run.task, self.unit, degc, sourced).counts(
                TEMPERATURE_DECIMALS
            )

    def read(self) -> tuple[int, str]:
        return self.actual, counts_text(self.actual, TEMPERATURE_DECIMALS)
