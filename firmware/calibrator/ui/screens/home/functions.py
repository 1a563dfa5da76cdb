"""The functions of an input and of the source: their names, and choosing one."""

from calibrator import const
from calibrator.instrument.source import LOOP_RELAYS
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


def _entry(function: "str | None") -> object:
    """The entry of the list that leads to it."""
    for names in (RESISTANCE_THERMOMETERS, THERMOCOUPLES):
        if function in names:
            return names
    return _PROBES if function and "/" in function else function


def show(panel: "Panel", input_index: "int | None") -> None:
    """Sets the function of an input, or with None of the source."""
    instrument = panel.context.manual
    present = (instrument.output if input_index is None else instrument.inputs[input_index]).function
    while True:
        options = _OF_THE_SOURCE if input_index is None else _OF_AN_INPUT
        chosen = panel.choose("Function", options, _entry(present))
        if chosen is _PROBES:
            chosen = _choose_probe(panel, present)
        elif isinstance(chosen, tuple) and not (chosen := choose_sensor(panel, present, chosen)):
            continue
        break
    if chosen is None or chosen == (present or _OFF):
        return
    panel.busy("One moment…")
    if "/" in chosen:
        # Fitting a probe needs their room.
        panel.keys.remote.unload_manual_commands()
    was_on = instrument.loop_is_on
    try:
        if input_index is None:
            instrument.source(chosen or None, LOOP_RELAYS)
        else:
            instrument.measure(input_index, chosen or None, instrument.inputs[input_index].wires)
    except ValueError as error:
        panel.tell("Not possible.\n{}.", error)
    else:
        remember(panel)
        if was_on and not instrument.loop_is_on:
            panel.tell("The 24 V loop supply has gone off")


def _choose_probe(panel: "Panel", present: "str | None") -> "str | None":
    names = probe_names()
    if not names:
        panel.ask("Probes", ("Close",), "No probes yet. Type one in, or push a task that has one.")
        return None
    name = panel.choose("Probes", verbatim(names), present and present.rpartition("/")[2])
    return "/" + name if name else None
