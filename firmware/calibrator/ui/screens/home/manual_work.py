"""Manual work begins with the functions in the settings, and keeps them there as they change."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.manual.instrument import Instrument
from calibrator.sensors.units import to_celsius
from calibrator.storage.settings import Function
from calibrator.ui.navigation import Visit
from calibrator.ui.screens import notices
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel


def begin(panel: "Panel") -> list[Visit]:
    """With the outputs off. Returns the notices of why any function could not be brought back."""
    context, settings = panel.context, panel.context.settings
    instrument = Instrument(context.board, context.outputs)
    instrument.loop_is_wanted = settings.loop_is_wanted
    refusals: list[Exception] = []
    for index, function in enumerate(settings.inputs):
        try:
            if function:
                instrument.measure(index, function.name, function.wires)
        except (Fault, ValueError) as error:
            settings.inputs[index] = None
            refusals.append(error)
    try:
        if settings.source:
            instrument.source(settings.source.name)
    except (Fault, ValueError) as error:
        settings.source = None
        refusals.append(error)
    try:
        if settings.source and settings.span:
            low, high, step = settings.span
            instrument.output.set_span(low, high)
            instrument.output.set_step_size(step)
            instrument.output.set_percent(0)
    except ValueError as error:
        settings.span = []
        refusals.append(error)
    instrument.set_temperature_unit(settings.temperature_unit)
    try:
        instrument.set_junction(settings.junction_mode, settings.fixed_junction)
    except (Fault, ValueError) as error:
        refusals.append(error)
    # For SCPI's status, since a run may come before the home screen.
    instrument.notices()
    context.instrument = instrument
    return [Visit(notices.refused, cause) for cause in refusals]


def make_way(panel: "Panel", path: list[Visit]) -> None:
    """Before each screen. Manual work ends if that takes the terminals. One that is in the way is refused."""
    instrument, visit = panel.context.manual, path[-1]
    if instrument.has_logger and not instrument.log:
        instrument.has_logger = False
        features.LOG.unload()
    # HART holds manual work still, and the others have no room on the heap beside a log.
    others = (
        features.TASKS,
        features.QUICK_TASK,
        features.RECORDS,
        features.PROBES,
        features.HART,
        features.HART_VALUES,
    )
    if instrument.log and (visit.takes_the_terminals or visit.screen in others):
        path[-1] = Visit(notices.refused, Fault("A log is running. Stop it first"))
    elif instrument.transmitter.is_on and visit.screen is features.HART:
        path[-1] = Visit(notices.refused, Fault("The output follows an input"))
    elif visit.takes_the_terminals:
        panel.context.outputs.off()
        panel.context.instrument = None
        panel.keys.remote.unload_manual_commands()
        features.MANUAL_WORK.unload()


def remember(panel: "Panel") -> None:
    """So that the functions and the span outlast a run and a power cut."""
    instrument, settings = panel.context.manual, panel.context.settings
    settings.inputs = [
        Function(one.function, one.wires) if one.function else None for one in instrument.inputs
    ]
    settings.source, settings.span, output = None, [], instrument.output
    if output.function:
        settings.source = Function(output.function)
        settings.span = [to_celsius(output.unit, end) if output.sensor else end for end in output.span()]
        settings.span.append(output.step_size)
    settings.loop_is_wanted = instrument.loop_is_wanted
    settings.junction_mode = instrument.junction_mode
    settings.fixed_junction = (instrument.junction or 0) if instrument.junction_mode == "fixed" else 0
    settings.save()


def steer(instrument: Instrument, key: str) -> "Visit | None":
    """On a screen that shows the source: ↑ and ↓ step it, and a digit begins its new value."""
    if not instrument.output.function:
        return None
    if key in ("UP", "DOWN") and not (instrument.adjuster or instrument.transmitter.is_on):
        instrument.output.nudge(key == "UP")
    return Visit(features.part("ui.screens.home.sourcing"), key) if is_typing(key) else None


def drop_changed_probes(panel: "Panel") -> None:
    """After a probe or a task has been deleted or replaced."""
    if panel.context.manual.drop_changed_probes():
        remember(panel)
