"""The sensor signal that the calibrator gives a unit, and the words and picture for wiring it."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import short_text
from calibrator.procedures.readings import Sourced
from calibrator.procedures.temperatures import junction_emf, signal_at
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.station import Station
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

_OHM_PICTURE = ("ohm-source", "third-wire", "fourth-wire")


def junction_text(station: "Station") -> str:
    return short_text(from_counts(station.meter.junction(), TEMPERATURE_DECIMALS), TEMPERATURE_DECIMALS)


def source_temperature(task: "Task", station: "Station", unit: "Unit", degc: Ratio) -> Sourced:
    sensor = task.sensor(unit.sensor)
    signal, junction = signal_at(sensor, degc), None
    if sensor.unit == "mV":
        if task.junction == "internal":
            junction = junction_text(station)
        try:
            signal = signal - junction_emf(task, sensor, junction)
        except OutOfRange:
            raise Fault("The junction is outside the sensor's range")
        if task.cable and task.cable.is_corrected_at_source:
            signal = signal - task.cable.correction
    # OFF may have been pressed while the sensor was loaded.
    station.guide.idle()
    sourced = Sourced(short_text(station.source.output(signal, sensor.unit), 7), sensor.unit, junction)
    sourced.wires = unit.wires if sensor.unit == "ohm" else None
    return sourced


def input_wiring(task: "Task", unit: "Unit") -> tuple[Phrase, tuple[str, ...]]:
    """The instruction, and the layers of its picture."""
    if task.sensor(unit.sensor).unit == "ohm":
        return Phrase("Input: to the Ω source, {} wires.", unit.wires), _OHM_PICTURE[: unit.wires - 1]
    if task.junction == "ice":
        words = Phrase("Input: to the mV source, by type {} cable through an ice point.", unit.sensor)
        return words, ("mV-source", "ice-point")
    if task.junction == "none":
        return Phrase("Input: to the mV source, by copper."), ("mV-source",)
    return Phrase("Input: to the mV source, by type {} compensating cable.", unit.sensor), ("mV-source",)
