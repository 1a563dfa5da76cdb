"""A reading that the operator types, with a query where it looks like a slip of the finger."""

from calibrator import const
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.temperatures import signal_at, slope_at

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Guide
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task

# How far a reading may lie from what is expected, and from the one before it: in kelvin, plus 1 % and
# 0.1 % of the temperature, since a furnace may be 5 °C off its point.
_FROM_EXPECTED = const(3)
_FROM_LAST = const("0.7")


def typed_reading(task: "Task", guide: "Guide", taken: "Taken", channel: str, progress: Phrase) -> str:
    choices = ("Take back",) if taken.typed() else ()
    while not (text := _typed(task, guide, taken, channel, progress, choices)):
        take_back(task, guide, taken)
    return text


def take_back(task: "Task", guide: "Guide", taken: "Taken") -> None:
    """The last reading that was typed is typed anew."""
    last, readings = taken.typed()[-1], taken.readings
    # It is no measure of the one that replaces it.
    taken.readings = [one for one in readings if one is not last]
    last.value = _typed(task, guide, taken, last.channel, Phrase("Instead of {}", last.value), ())
    taken.readings = readings


def _typed(
    task: "Task", guide: "Guide", taken: "Taken", channel: str, progress: Phrase, choices: tuple[str, ...]
) -> str:
    """Empty if one of the choices is picked."""
    while True:
        if channel == REFERENCE:
            unit = symbol(taken.reference_unit)
            text = guide.enter(choices, "{}\nSteady value of the reference, in {}", progress, unit)
        elif channel == SECOND_REFERENCE:
            unit = symbol("degC")
            text = guide.enter(choices, "{}\nSteady value of the second reference, in {}", progress, unit)
        else:
            unit = symbol(task.unit(channel).output_unit)
            text = guide.enter(choices, "{}\nSteady value of {}, in {}", progress, channel, unit)
        if not text:
            return ""
        query = _query(task, taken, channel, parse(text))
        if not query or guide.ask(("Retype", "Keep"), query[0], text, unit, query[1]) == "Keep":
            return text


def slip_limits(task: "Task", taken: "Taken", channel: str) -> tuple[Ratio, Ratio, Ratio]:
    """The reading that is expected, how far one may lie from that, and how far from the one before it."""
    degc = task.base if channel == SECOND_REFERENCE else task.temperature(taken.point)
    expected, per_kelvin = degc, Ratio(1)
    if channel not in (REFERENCE, SECOND_REFERENCE):
        unit = task.unit(channel)
        expected, per_kelvin = unit.ideal(parse(taken.point)), unit.gain
    elif channel == REFERENCE and taken.reference_unit != "degC":
        probe = task.sensor(task.standard(taken.reference).probe)
        expected, per_kelvin = signal_at(probe, degc), slope_at(probe, degc)
    growth = degc.magnitude() * Ratio(1, 1000)
    from_expected = (Ratio(_FROM_EXPECTED) + growth * Ratio(10)) * per_kelvin
    return expected, from_expected, (parse(_FROM_LAST) + growth) * per_kelvin


def _query(task: "Task", taken: "Taken", channel: str, value: Ratio) -> "tuple[str, str] | None":
    """The question, and the value that it names. A reading that was kept is the measure of the next."""
    expected, from_expected, from_last = slip_limits(task, taken, channel)
    earlier = [reading.value for reading in taken.readings if reading.channel == channel]
    if earlier:
        if (value - parse(earlier[-1])).magnitude() <= from_last:
            return None
        return "{} {} is far from the last reading, {}.\nIs it a typing slip?", earlier[-1]
    if (value - expected).magnitude() <= from_expected:
        return None
    return "{} {} is far from the expected {}.\nIs it a typing slip?", short_text(expected, 3)
