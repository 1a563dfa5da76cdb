"""The functions of an input and of the source: their names, and choosing one."""

from calibrator import const
from calibrator.instrument.manual.digits import digits_text
from calibrator.language import symbol
from calibrator.sensors.tables import THERMOCOUPLES
from calibrator.storage.probes import probe_names
from calibrator.ui.screens.home.manual_work import remember
from calibrator.ui.toolkit.choices import RESISTANCE_THERMOMETERS, choose_sensor, sensor_label, verbatim

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_PROBES = object()
_OFF = const("")
_FAMILIES = (
    ("Resistance thermometer…", RESISTANCE_THERMOMETERS),
    ("Thermocouple…", THERMOCOUPLES),
    ("Reference probe…", _PROBES),
)
_SIGNALS = (("Current, mA", "mA"), ("Voltage, V", "V"), ("Voltage, mV", "mV"), ("Resistance, Ω", "ohm"))
_OF_AN_INPUT = _FAMILIES + _SIGNALS + (("off", _OFF),)
_OF_THE_SOURCE = _FAMILIES + _SIGNALS + (("Two-wire simulation, mA", "sink"), ("off", _OFF))


def function_label(panel: "Panel", function: "str | None") -> str:
    if function in THERMOCOUPLES:
        return panel.say(sensor_label(function))
    return panel.label(_OF_THE_SOURCE, function or _OFF).lstrip("/")


def quantity(counts: "int | None", places: int, unit: str) -> str:
    return "-" if counts is None else digits_text(counts, places) + " " + symbol(unit)


def show(panel: "Panel", input_index: "int | None") -> None:
    """Sets the function of an input, or with None of the source."""
    instrument = panel.context.manual
    present = (instrument.output if input_index is None else instrument.inputs[input_index]).function
    while True:
        chosen = panel.choose("Function", _OF_THE_SOURCE if input_index is None else _OF_AN_INPUT)
        if chosen is _PROBES:
            chosen = _choose_probe(panel)
        elif isinstance(chosen, tuple) and not (chosen := choose_sensor(panel, present, chosen)):
            continue
        break
    if chosen is None or chosen == (present or _OFF):
        return
    panel.busy("One moment…")
    try:
        if input_index is None:
            instrument.source(chosen or None)
        else:
            instrument.measure(input_index, chosen or None, instrument.inputs[input_index].wires)
    except ValueError as error:
        panel.tell("Not possible.\n{}.", error)
    else:
        remember(panel)


def _choose_probe(panel: "Panel") -> "str | None":
    names = probe_names()
    if not names:
        panel.ask("Probes", ("Close",), "No probes yet. Type one in, or push a task that has one.")
        return None
    name = panel.choose("Probes", verbatim(names))
    return "/" + name if name else None
