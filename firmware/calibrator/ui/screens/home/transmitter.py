"""Setting up transmitter simulation. The home screen then shows the temperature and the current."""

from calibrator import const
from calibrator.instrument.manual.digits import counts_of, quantity
from calibrator.instrument.source import LOOP_RELAYS
from calibrator.language import Phrase, symbol
from calibrator.sensors.units import from_celsius, to_celsius
from calibrator.ui.navigation import HOME, Visit
from calibrator.ui.screens.home.manual_work import remember

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.ui.toolkit.panel import Panel

_INPUTS = (("Input 1", 0), ("Input 2", 1))
_OUTPUTS = (("Two-wire simulation, mA", "sink"), ("Current, mA", "mA"))
_FAILURES = (("high, 21.5 mA", False), ("low, 3.5 mA", True))
# Each row's label, and its options unless it is a temperature.
_ROWS = (
    ("Follows", _INPUTS),
    ("Value at 4 mA", None),
    ("Value at 20 mA", None),
    ("On a sensor's fault", _FAILURES),
    ("Output", _OUTPUTS),
)


def show(panel: "Panel") -> "Visit | None":
    """Changes take effect with Start."""
    instrument = panel.context.manual
    own = instrument.transmitter
    index = own.index if instrument.inputs[own.index].sensor else int(bool(instrument.inputs[1].sensor))
    function = "mA" if instrument.output.function == "mA" else "sink"
    values: list[Any] = [index, own.low, own.high, own.goes_down, function]
    while True:
        unit, fields = instrument.temperature_unit, []
        for (label, options), value in zip(_ROWS, values):
            shown = panel.label(options, value) if options else quantity(from_celsius(unit, value), 2, unit)
            fields.append((label, shown))
        panel.frame("Transmitter simulation", ("Change", "Start"))
        key, at = panel.browse(panel.rows(fields))
        label, options = _ROWS[at]
        try:
            if key == "BACK":
                return None
            if key == "F1" and options:
                chosen = panel.choose(label, options, values[at])
                values[at] = values[at] if chosen is None else chosen
            elif key == "F1" and (typed := panel.number("{}, in {}", Phrase(label), symbol(unit))):
                values[at] = to_celsius(unit, counts_of(typed))
            elif key == "F2":
                _start(panel, *values)
                return HOME
        except ValueError as error:
            panel.tell("Not possible.\n{}.", error)


def _start(panel: "Panel", index: int, low: int, high: int, goes_down: bool, function: str) -> None:
    instrument = panel.context.manual
    # First, so that a refusal leaves the source as it is.
    instrument.transmitter.check(index, low, high)
    if instrument.output.function != function:
        instrument.source(function, LOOP_RELAYS)
        remember(panel)
    instrument.transmitter.start(index, low, high, goes_down)
