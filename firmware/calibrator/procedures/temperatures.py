"""Between signals and temperatures, in exact fractions."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import parse
from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors import TEMPERATURE_DECIMALS, Sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Sourced, Taken
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit

    # By standard: the ohms measured at the triple point after the run, or None if that was skipped.
    Rtp = dict[str, str | None]


def signal_at(sensor: Sensor, degc: Ratio) -> Ratio:
    return from_counts(sensor.signal(degc.counts(TEMPERATURE_DECIMALS)), sensor.decimals)


def slope_at(sensor: Sensor, degc: Ratio) -> Ratio:
    return from_counts(sensor.slope(degc.counts(TEMPERATURE_DECIMALS)), sensor.decimals)


def reference_scale(task: "Task", taken: "Taken") -> TemperatureScale:
    """What a reference that shows temperatures is read in."""
    return TemperatureScale((taken.reference and task.standard(taken.reference).scale) or task.scale.name)


def channel_scale(task: "Task", taken: "Taken", channel: str) -> TemperatureScale:
    name = taken.scales.get(channel, "degC") if taken.scales else "degC"
    return TemperatureScale(name, task.scale.is_difference and channel not in (REFERENCE, SECOND_REFERENCE))


def channel_values(task: "Task", taken: "Taken", channel: str) -> list[Ratio]:
    """With temperatures in °C, whatever they were typed in."""
    values = taken.values(channel)
    return list(map(channel_scale(task, taken, channel).to_celsius, values)) if taken.scales else values


def reference_temperature(task: "Task", taken: "Taken", value: Ratio, rtp: "Rtp") -> Ratio:
    """Before any correction from the standard's table."""
    if taken.reference_unit == "degC":
        return value
    standard = task.standard(taken.reference)
    if (measured := rtp.get(standard.id)) and standard.certified_rtp:
        # The same W, expressed against the certificate's Rtp.
        value = (value * parse(standard.certified_rtp)).over(parse(measured))
    probe = task.sensor(standard.probe)
    return from_counts(probe.temperature(value.counts(probe.decimals)), TEMPERATURE_DECIMALS)


def junction_emf(task: "Task", sensor: Sensor, measured: "str | None") -> Ratio:
    """An ice point has one too, since XK and A-1 do not pass through zero."""
    degc = "0" if task.junction == "ice" else measured
    return signal_at(sensor, parse(degc)) if degc else Ratio(0)


def sourced_temperature(task: "Task", unit: "Unit", point: Ratio, source: "Sourced | None") -> Ratio:
    """There is no `source` for readings taken elsewhere."""
    nominal_degc = task.base + point
    sensor = task.sensor(unit.sensor)
    cable = task.cable if sensor.unit == "mV" else None
    # What the unit received beyond the table's value. It is a few DAC steps or the cable's
    # correction, so the slope at the point converts it, even at the very end of the table.
    excess = Ratio(0)
    if source:
        excess = parse(source.signal) - signal_at(sensor, nominal_degc)
        if sensor.unit == "mV":
            excess = excess + junction_emf(task, sensor, source.junction)
    if cable and (source or not cable.is_corrected_at_source):
        excess = excess + cable.correction
    return point + excess.over(slope_at(sensor, nominal_degc))
