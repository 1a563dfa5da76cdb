"""Manual work begins with the functions in the settings, and keeps them there as they change."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.instrument.manual.instrument import Instrument
from calibrator.storage.settings import Function

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel


def begin(panel: "Panel") -> list[Exception]:
    """With the outputs off. Returns why any function could not be brought back."""
    context, settings = panel.context, panel.context.settings
    instrument = Instrument(context.board, context.outputs)
    instrument.set_temperature_unit(settings.temperature_unit)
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
        instrument.set_junction(settings.junction_mode, settings.fixed_junction)
    except (Fault, ValueError) as error:
        refusals.append(error)
    context.instrument = instrument
    return refusals


def remember(panel: "Panel") -> None:
    """So that the functions outlast a run and a power cut."""
    instrument, settings = panel.context.manual, panel.context.settings
    settings.inputs = [
        Function(one.function, one.wires) if one.function else None for one in instrument.inputs
    ]
    settings.source = Function(instrument.output.function) if instrument.output.function else None
    settings.junction_mode = instrument.junction_mode
    settings.fixed_junction = (instrument.junction or 0) if instrument.junction_mode == "fixed" else 0
    settings.save()


def drop_changed_probes(panel: "Panel") -> None:
    """After a probe or a task has been deleted or replaced."""
    if panel.context.manual.drop_changed_probes():
        remember(panel)
