"""The inputs' functions, the reference junction and the loop supply."""

from calibrator import const, features
from calibrator.instrument.manual.digits import counts_of
from calibrator.language import Phrase, symbol
from calibrator.sensors.units import to_celsius
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home import functions
from calibrator.ui.screens.home.manual_work import remember

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_JUNCTIONS = (
    ("Internal", "internal"),
    ("Pt100 on the Ω input", "external"),
    ("Fixed", "fixed"),
    ("None: 0 °C", "off"),
)
_SWITCH = (("off", False), ("on", True))


def show(panel: "Panel") -> "Visit | None":
    instrument = panel.context.manual
    while True:
        first, second = instrument.inputs
        fields = (
            ("Input 1", functions.function_label(panel, first.function), lambda panel: _input(panel, 0)),
            ("Input 2", functions.function_label(panel, second.function), lambda panel: _input(panel, 1)),
            ("Junction", panel.label(_JUNCTIONS, instrument.junction_mode), _junction),
            ("24 V loop supply", panel.label(_SWITCH, instrument.loop_is_on), _switch_loop),
            ("250 Ω for HART", panel.label(_SWITCH, instrument.hart_resistor_is_in), _switch_resistor),
        )
        panel.frame("Inputs", ("Change",))
        key, at = panel.browse(panel.rows(fields))
        if key == "BACK":
            return None
        try:
            if key == "F1" and (following := fields[at][2](panel)):
                return following
        except ValueError as error:
            panel.tell("Not possible.\n{}.", error)


def _input(panel: "Panel", index: int) -> Visit:
    is_set = panel.context.manual.inputs[index].function
    entry = "ui.screens.home.input_setup" if is_set else "ui.screens.home.functions"
    return Visit(features.part(entry), index)


def _junction(panel: "Panel") -> None:
    instrument = panel.context.manual
    mode = panel.choose("Junction", _JUNCTIONS, instrument.junction_mode)
    unit, fixed = instrument.temperature_unit, 0
    if mode == "fixed":
        typed = panel.number("{}, in {}", Phrase("Junction"), symbol(unit))
        if not typed:
            return
        fixed = to_celsius(unit, counts_of(typed))
    if mode:
        instrument.set_junction(mode, fixed)
        remember(panel)


def _switch_loop(panel: "Panel") -> None:
    instrument = panel.context.manual
    instrument.loop_supply(not instrument.loop_is_on, instrument.hart_resistor_is_in)
    remember(panel)
    if instrument.fault:
        panel.tell("Not possible.\n{}.", instrument.fault)


def _switch_resistor(panel: "Panel") -> None:
    instrument = panel.context.manual
    instrument.loop_supply(instrument.loop_is_on, not instrument.hart_resistor_is_in)
