"""A trip amplifier, to which the calibrator gives its sensor's signal."""

from calibrator import const
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text
from calibrator.procedures.run.terminals import source
from calibrator.procedures.switches.ramps import Ramps, contact_words, is_closed
from calibrator.procedures.temperatures import sourced_temperature
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_LOOK_MS = const(200)


def take(run: "Run", taken: "Taken") -> None:
    for function, value in Ramps(run, taken, Sourced(run, taken)).take():
        function(value)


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


class Sourced:
    period = step = 500
    least = 5000
    band = 0
    has_arrived = True

    def __init__(self, run: "Run", taken: "Taken") -> None:
        self._run, self._taken = run, taken

    def drive(self, setting: int) -> None:
        run, taken, last = self._run, self._taken, self._taken.source
        unit, degc = run.task.unit(taken.units[0]), from_counts(setting, TEMPERATURE_DECIMALS)
        taken.source = source(run, unit, degc)
        # A slow ramp stays on each of the DAC's steps for a while.
        if not last or taken.source.signal != last.signal:
            self._actual = sourced_temperature(run.task, unit, degc, taken.source)

    def read(self) -> str:
        return fixed_text(self._actual, TEMPERATURE_DECIMALS)

    def look(self, _: int) -> None:
        pass
