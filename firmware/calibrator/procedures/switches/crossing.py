"""Where a ramp made the contact change, as its three readings tell. It counts in steps of 10^-5 °C.

They are one from a little earlier, which gives the rate; the last before the change; and the first after it.
A ramp that ended with no change leaves only its last reading, under `NONE` and the channel's name.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.results.measurement import correction_at
from calibrator.procedures.temperatures import reference_temperature
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task

CHANNELS = ("set", "reset")
NONE = "no "


def actual(task: "Task", taken: "Taken", text: str) -> int:
    """The temperature that a reading stands for."""
    degc = reference_temperature(task, taken, parse(text), {})
    return (degc + (correction_at(task, taken, degc) or Ratio(0))).counts(TEMPERATURE_DECIMALS)


def crossing(task: "Task", taken: "Taken", channel: str) -> "tuple[int, int, int] | None":
    """Its temperature, how far off that may be, and the rate in a minute, never below the task's."""
    readings = [reading for reading in taken.readings() if reading[0] == channel]
    if not readings:
        return None
    earlier, before, after = [actual(task, taken, reading[1]) for reading in readings]
    rate = Ratio(60 * abs(after - earlier)).over(parse(readings[2][2]) - parse(readings[0][2])).counts(0)
    least = parse(task.unit(taken.units[0]).switch["rate"]).counts(TEMPERATURE_DECIMALS)
    return (before + after) // 2, (abs(after - before) + 1) // 2, max(rate, least)
