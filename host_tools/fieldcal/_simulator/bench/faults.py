"""What can be made to go wrong on the bench. A fault lasts until it is cleared, through power cuts too."""

from fieldcal._simulator.bench.circuit import Circuit

# Of every heat source that has a controller.
HEAT_FAULTS = {
    "heat-silent": "The heat source neither hears nor answers",
    "heat-garbled": "Bits flip on their way from the heat source",
    "heat-local": "The heat source obeys only its own keys",
    "heat-stuck": "The heat source stays at its temperature",
    "heat-runaway": "The heat source heats whatever its setting",
    "heat-sensor-off": "The heat source is 25 K hotter than it reads",
    "heat-fahrenheit": "The heat source is set to °F",
}
FAULTS = {
    "open-sensor": "The sensors on the mV and Ω inputs are broken",
    "over-range": "Every input gets more than its highest range",
    "open-loop": "The current loop is broken",
    "excitation-low": "The device on the Ω source drives too little current",
    "excitation-high": "The device on the Ω source drives too much current",
    "excitation-pulsed": "The device on the Ω source pulses its current",
    "adc-checksum": "Bits flip on their way from the ADC",
    "adc-silent": "The ADC does not answer",
    "millivolt-dac-silent": "The DAC of the mV source does not answer",
    "process-dac-silent": "The DAC of the mA and V source does not answer",
    "output-hot": "The mA source and the sink overheat",
    "junction-silent": "The junction thermometer does not answer",
    "clock-silent": "The calendar clock does not answer",
    "clock-stopped": "The calendar clock has lost its time",
    "low-battery": "The battery is nearly empty",
    **HEAT_FAULTS,
}


def inject(circuit: Circuit, name: str) -> None:
    _set(circuit, name, True)


def clear(circuit: Circuit, name: str) -> None:
    _set(circuit, name, False)


def active(circuit: Circuit) -> list[str]:
    # Setting the clock ends its fault.
    stopped = {"clock-stopped"} if circuit.calendar.oscillator_stopped else set()
    present = circuit.front_end.faults | stopped | circuit.scene.heat_faults
    # So does a command that sets the unit.
    if {controller.unit for controller in circuit.scene.controllers.values()} == {"degC"}:
        present -= {"heat-fahrenheit"}
    return [name for name in FAULTS if name in present]


def _set(circuit: Circuit, name: str, present: bool) -> None:
    if name not in FAULTS:
        raise ValueError(f"there is no fault '{name}'; choose from {', '.join(FAULTS)}")
    front_end = circuit.front_end
    if name == "clock-stopped":
        circuit.calendar.oscillator_stopped = present
    elif name in HEAT_FAULTS:
        circuit.scene.set_heat_fault(name, present)
    else:
        front_end.faults = front_end.faults | {name} if present else front_end.faults - {name}
        front_end.sink_dac.has_power()
