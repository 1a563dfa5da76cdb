"""Manual work's beginning, and the keys of the home screen."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.instrument.manual.instrument import Instrument
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home import inputs, sourcing
from calibrator.ui.screens.home.readout import Readout
from calibrator.ui.toolkit.entry import is_typing
from calibrator.ui.toolkit.keys import SOFT_KEYS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_SOFT_KEYS = (
    ("Tasks", Visit(features.TASKS)),
    ("Inputs", Visit(inputs.show)),
    ("Source", Visit(sourcing.show)),
    ("Menu", Visit(features.MENUS)),
)


def begin(panel: "Panel") -> list[Exception]:
    """With the functions of the settings, and the outputs off. Returns why any could not be brought back."""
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


def show(panel: "Panel") -> Visit:
    instrument = panel.context.manual
    readout = Readout(panel, instrument)
    panel.screen.soft_keys([panel.say(label) for label, _ in _SOFT_KEYS])
    while True:
        readout.draw()
        key, output = panel.key(), instrument.output
        if key in ("UP", "DOWN") and output.function and not instrument.adjuster:
            output.nudge(key == "UP")
        elif is_typing(key) and output.function:
            return Visit(sourcing.type_value, key)
        elif key in SOFT_KEYS:
            return _SOFT_KEYS[SOFT_KEYS.index(key)][1]
