"""Where a ramp made the contact change, as its three readings tell.

They are one from a little earlier, which gives the rate; the last before the change; and the first after it.
A ramp that ended with no change leaves only its last reading, under `NONE` and the channel's name.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import parse
from calibrator.procedures.results.measurement import correction_at
from calibrator.procedures.temperatures import reference_temperature

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task

CHANNELS = ("set", "reset")
NONE = "no "


def actual(task: "Task", taken: "Taken", value: Ratio) -> Ratio:
    """In °C, of a reading."""
    degc = reference_temperature(task, taken, value, {})
    return degc + (correction_at(task, taken, degc) or Ratio(0))


class Crossing:
    """It lies within `step` of `actual`, either way. `rate` is in °C a minute, and never below the task's."""

    def __init__(self, task: "Task", taken: "Taken", channel: str) -> None:
        readings = [reading for reading in taken.readings() if reading[0] == channel]
        earlier, before, after = [actual(task, taken, parse(reading[1])) for reading in readings]
        seconds = parse(readings[2][2]) - parse(readings[0][2])
        self.actual = mean([before, after])
        self.step = (after - self.actual).magnitude()
        measured = (after - earlier).magnitude().over(seconds) * Ratio(60)
        self.rate = max(measured, parse(task.unit(taken.units[0]).switch["rate"]))
