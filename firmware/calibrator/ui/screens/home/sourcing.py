"""The source: its function, value and span, and automatic steps and ramps."""

from calibrator import const, features
from calibrator.errors import Conflict, Invalid, Recalled
from calibrator.instrument.manual.digits import counts_of, digits_text, quantity
from calibrator.instrument.manual.output import LONGEST_SWEEP_S
from calibrator.numeric.text import parse
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home.functions import function_label
from calibrator.ui.screens.home.manual_work import remember
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Field
    from calibrator.instrument.manual.output import Output
    from calibrator.ui.toolkit.panel import Panel

_ENDS = (("go back and repeat", True), ("stay", False))
_SWEEPS = {"F3": "steps", "F4": "ramp"}


def show(panel: "Panel", first_key: str = "") -> "Visit | None":
    """With a `first_key`, only the value that it has begun on the home screen is typed."""
    if first_key:
        panel.frame("Source")
        try:
            _change_value(panel, "Value", first_key)
        except Recalled:
            # Shown anew, it would have lost every digit but the first.
            pass
        except ValueError as error:
            panel.tell("Not possible.\n{}.", error)
        return None
    while True:
        try:
            output = _output(panel)
            fields = _fields(panel, output)
            keys = ("Change", "Turn off" if output.is_on else "Turn on", "Steps", "Ramp")
            panel.frame("Source", keys if output.function else keys[:1])
            key, at = panel.browse(panel.rows(fields))
            label, _, change = fields[at]
            if key == "BACK":
                return None
            if key == "F1" and not change:
                return Visit(features.part("ui.screens.home.functions"), None)
            if change and (key == "F1" or (is_typing(key) and change is not _change_end)):
                change(panel, label, key)
            elif key == "F2" and _output(panel).function:
                _output(panel).switch(not output.is_on)
                return None
            elif key in _SWEEPS and _output(panel).function:
                _output(panel).sweep(_SWEEPS[key], panel.sweep_seconds, panel.sweep_repeats)
                return None
        except ValueError as error:
            panel.ask("Source", ("Close",), "Not possible.\n{}.", error)
            if panel.context.manual.adjuster:
                return None


def _output(panel: "Panel") -> "Output":
    if panel.context.manual.adjuster:
        raise Conflict("The calibrator is being adjusted")
    return panel.context.manual.output


def _fields(panel: "Panel", output: "Output") -> "list[Field]":
    fields: list[Field] = [("Function", function_label(panel, output.function), None)]
    if not output.function:
        return fields
    low, high = output.span()
    return fields + [
        ("Value", quantity(output.value, output.places, output.unit), _change_value),
        ("Value at 0 %", quantity(low, output.places, output.unit), _change_low),
        ("Value at 100 %", quantity(high, output.places, output.unit), _change_high),
        ("Step, % of span", digits_text(output.step_size, 2), _change_step),
        ("Step or ramp time, s", str(panel.sweep_seconds), _change_time),
        ("At 100 %", panel.label(_ENDS, panel.sweep_repeats), _change_end),
    ]


def _typed(panel: "Panel", question: str, key: str) -> "int | None":
    """The question may name the source's limits."""
    output = _output(panel)
    if not output.function:
        raise Conflict("The PC has changed the source")
    before = (output.function, output.unit)
    ends = [quantity(limit, output.places, output.unit) for limit in output.limits()]
    typed = panel.number(question, *ends, typed=key)
    if typed and (_output(panel) is not output or (output.function, output.unit) != before):
        raise Conflict("The PC has changed the source")
    return counts_of(typed) if typed else None


def _change_value(panel: "Panel", _: str, key: str) -> None:
    value = _typed(panel, "Value to source, from {} to {}\nEnter switches the output on.", key)
    if value is not None:
        _output(panel).set(value)
        _output(panel).switch(True)


def _change_low(panel: "Panel", label: str, key: str) -> None:
    if (low := _typed(panel, label, key)) is not None:
        _output(panel).set_span(low, _output(panel).span()[1])
        remember(panel)


def _change_high(panel: "Panel", label: str, key: str) -> None:
    if (high := _typed(panel, label, key)) is not None:
        _output(panel).set_span(_output(panel).span()[0], high)
        remember(panel)


def _change_step(panel: "Panel", label: str, key: str) -> None:
    if (percent := _typed(panel, label, key)) is not None:
        _output(panel).set_step_size(percent)
        remember(panel)


def _change_time(panel: "Panel", label: str, key: str) -> None:
    if typed := panel.number(label, typed=key):
        seconds = parse(typed).counts(0)
        if not 1 <= seconds <= LONGEST_SWEEP_S:
            raise Invalid("A sweep takes 1 to 100000 s")
        panel.sweep_seconds = seconds


def _change_end(panel: "Panel", label: str, _: str) -> None:
    if (repeats := panel.choose(label, _ENDS, panel.sweep_repeats)) is not None:
        panel.sweep_repeats = repeats
