"""One input: its wires, range and filter, and its statistics."""

from calibrator import const, features
from calibrator.instrument.manual.digits import quantity
from calibrator.instrument.ranges import ranges_of
from calibrator.language import Phrase, symbol
from calibrator.numeric.text import parse
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home.functions import function_label
from calibrator.ui.screens.home.manual_work import remember

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Field
    from calibrator.instrument.manual.inputs import Input
    from calibrator.ui.toolkit.panel import Options, Panel

TITLES = ("Input 1", "Input 2")
_WIRES = (("4 wires", 4), ("3 wires", 3), ("2 wires", 2))
_AUTOMATIC = const(-1)


def show(panel: "Panel", index: int) -> "Visit | None":
    channel, key = panel.context.manual.inputs[index], "first"
    while channel.function:
        fields = _fields(panel, channel)
        if key:
            panel.frame(TITLES[index], ("Change", "Clear"))
        key, at = panel.browse(panel.rows(fields), is_live=True)
        change = fields[at][2]
        if key == "BACK":
            break
        try:
            if key == "F2":
                channel.clear()
            elif key == "F1" and change and isinstance(following := change(panel, index), Visit):
                return following
        except ValueError as error:
            panel.tell("Not possible.\n{}.", error)
    return None


def _fields(panel: "Panel", channel: "Input") -> "list[Field]":
    fields: list[Field] = [
        (
            "Function",
            function_label(panel, channel.function),
            lambda _, index: Visit(features.part("ui.screens.home.functions"), index),
        )
    ]
    if channel.terminal == "ohm":
        fields.append(("Wires", panel.label(_WIRES, channel.wires), _change_wires))
    return fields + [
        ("Range", panel.label(_ranges(channel), _held(channel)), _change_range),
        ("Filter, readings", str(channel.filter), _change_filter),
        ("Signal", quantity(channel.signal, channel.signal_places, channel.terminal), None),
        ("Lowest", quantity(channel.lowest, channel.places, channel.unit), None),
        ("Highest", quantity(channel.highest, channel.places, channel.unit), None),
        ("Mean", quantity(channel.mean, channel.places, channel.unit), None),
    ]


def _change_wires(panel: "Panel", index: int) -> None:
    channel = panel.context.manual.inputs[index]
    wires = panel.choose("Wires", _WIRES, channel.wires)
    if wires not in (None, channel.wires):
        panel.context.manual.measure(index, channel.function, wires)
        remember(panel)


def _change_range(panel: "Panel", index: int) -> None:
    channel = panel.context.manual.inputs[index]
    terminal = channel.terminal
    chosen = panel.choose("Range", _ranges(channel), _held(channel))
    # The PC may have changed the function meanwhile.
    if chosen is not None and channel.terminal == terminal:
        channel.held_range = None if chosen == _AUTOMATIC else chosen


def _change_filter(panel: "Panel", index: int) -> None:
    if typed := panel.number("Readings to average, from 1 to 16"):
        panel.context.manual.inputs[index].set_filter(parse(typed).counts(0))


def _held(channel: "Input") -> int:
    return _AUTOMATIC if channel.held_range is None else channel.held_range


def _ranges(channel: "Input") -> "Options":
    ranges = enumerate(ranges_of("measure", channel.terminal))
    held = [(Phrase("{} {}", one.limit, symbol(one.unit)), place) for place, one in ranges]
    return [(Phrase("Automatic"), _AUTOMATIC)] + held
