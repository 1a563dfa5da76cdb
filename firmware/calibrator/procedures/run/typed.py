"""A reading that the operator types, with a query where it looks like a slip of the finger."""

from calibrator import const
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.temperatures import channel_scale, reference_scale, signal_at, slope_at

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
    if channel not in (REFERENCE, SECOND_REFERENCE):
        scale = task.unit(channel).output_scale
    else:
        scale = reference_scale(task, taken)
    if scale.converts and (channel != REFERENCE or taken.reference_unit == "degC"):
        taken.scales = taken.scales or {}
        taken.scales[channel] = scale.name
    choices = () if taken.last_typed() is None else ("Take back",)
    while not (text := _typed(task, guide, taken, channel, progress, choices)):
        take_back(task, guide, taken)
    return text


def take_back(task: "Task", guide: "Guide", taken: "Taken") -> None:
    """The last reading that was typed is typed anew."""
    lines, place = taken.lines.split(b"\n"), taken.last_typed() or 0
    channel, value, seconds = lines[place].decode().rsplit("|", 2)
    # It is no measure of the one that replaces it.
    taken.lines = b"\n".join(lines[:place] + [b""])
    taken.add(channel, _typed(task, guide, taken, channel, Phrase("Instead of {}", value), ()), seconds)
    taken.lines += b"\n".join(lines[place + 1 :])


def _typed(
    task: "Task", guide: "Guide", taken: "Taken", channel: str, progress: Phrase, choices: tuple[str, ...]
) -> str:
    """Empty if one of the choices is picked."""
    scale = channel_scale(task, taken, channel)
    while True:
        if channel == REFERENCE:
            unit = symbol(scale.name if scale.converts else taken.reference_unit)
            text = guide.enter(choices, "{}\nSteady value of the reference, in {}", progress, unit)
        elif channel == SECOND_REFERENCE:
            unit = symbol(scale.name)
            text = guide.enter(choices, "{}\nSteady value of the second reference, in {}", progress, unit)
        else:
            unit = symbol(task.unit(channel).output_scale.name)
            text = guide.enter(choices, "{}\nSteady value of {}, in {}", progress, channel, unit)
        if not text:
            return ""
        query = _query(task, taken, channel, parse(text))
        if not query or guide.ask(("Retype", "Keep"), query[0], text, unit, query[1]) == "Keep":
            return text


def slip_limits(task: "Task", taken: "Taken", channel: str) -> tuple[Ratio, Ratio, Ratio]:
    """The reading that is expected, how far one may lie from that, and how far from the one before it.

    They are in the scale that it is typed in.
    """
    degc = task.base if channel == SECOND_REFERENCE else task.temperature(taken.point)
    expected, per_kelvin = degc, Ratio(1)
    if channel not in (REFERENCE, SECOND_REFERENCE):
        unit = task.unit(channel)
        expected, per_kelvin = unit.ideal(parse(taken.point)), unit.gain
    elif channel == REFERENCE and taken.reference_unit != "degC":
        probe = task.sensor(task.standard(taken.reference).probe)
        expected, per_kelvin = signal_at(probe, degc), slope_at(probe, degc)
    scale = channel_scale(task, taken, channel)
    expected, per_kelvin = scale.from_celsius(expected), per_kelvin.over(scale.degree)
    growth = degc.magnitude() * Ratio(1, 1000)
    from_expected = (Ratio(_FROM_EXPECTED) + growth * Ratio(10)) * per_kelvin
    return expected, from_expected, (parse(_FROM_LAST) + growth) * per_kelvin


def _query(task: "Task", taken: "Taken", channel: str, value: Ratio) -> "tuple[str, str] | None":
    """The question, and the value that it names. A reading that was kept is the measure of the next."""
    expected, from_expected, from_last = slip_limits(task, taken, channel)
    earlier = taken.texts(channel)
    if earlier:
        if (value - parse(earlier[-1])).magnitude() <= from_last:
            return None
        return "{} {} is far from the last reading, {}.\nIs it a typing slip?", earlier[-1]
    if (value - expected).magnitude() <= from_expected:
        return None
    return "{} {} is far from the expected {}.\nIs it a typing slip?", short_text(expected, 3)
