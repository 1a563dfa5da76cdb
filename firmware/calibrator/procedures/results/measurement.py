"""One unit at one point: its readings, the actual temperature and the error."""

from calibrator import const
from calibrator.numeric.ratio import Ratio, mean
from calibrator.numeric.text import counts_text, parse
from calibrator.procedures.readings import PV, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.procedures.temperatures import (
    channel_values,
    reference_temperature,
    signal_at,
    slope_at,
    sourced_temperature,
)
from calibrator.sensors import TEMPERATURE_DECIMALS
from calibrator.sensors.tolerance import tolerance

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Sequence
    from calibrator.procedures.component import Amount, Component
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.task import Task
    from calibrator.procedures.temperatures import Rtp
    from calibrator.procedures.unit import Unit


def measurements(
    task: "Task", taken: "Taken", rtp: "Rtp", tags: "list[str] | None" = None
) -> "Iterator[Measurement]":
    """One for each unit. A point without readings stands for one that is yet to come."""
    actual = point = task.scale.exact(taken.point)
    reference_values, correction = channel_values(task, taken, REFERENCE), None
    if reference_values:
        actual = reference_temperature(task, taken, mean(reference_values), rtp)
        correction = correction_at(task, taken, actual)
        actual = (actual + correction if correction else actual) - mean(
            channel_values(task, taken, SECOND_REFERENCE) or [task.base]
        )
    for tag in tags or taken.units:
        unit = task.unit(tag)
        if task.is_sourced:
            actual = sourced_temperature(task, unit, point, taken.source)
        measurement = Measurement(task, unit, taken, point, actual, reference_values)
        measurement.correction = correction
        yield measurement


def correction_at(task: "Task", taken: "Taken", degc: Ratio) -> "Ratio | None":
    """What is added to this reading of the reference, if it has a table."""
    rows = task.standard(taken.reference).corrections if taken.reference else ()
    return interpolated(rows, degc) if rows else None


class Measurement:
    correction: "Ratio | None" = None
    # Where both strokes were read: the errors going up and going down.
    strokes: "Sequence[Ratio]" = ()
    # Those of its budget that follow from how it was taken.
    components: "Sequence[Component]" = ()

    def __init__(
        self,
        task: "Task",
        unit: "Unit",
        taken: "Taken",
        point: Ratio,
        actual: Ratio,
        reference_values: list[Ratio],
    ) -> None:
        self.task = task
        self.unit = unit
        self.taken = taken
        self.point = point
        self.nominal_degc = task.temperature(taken.point)
        self.actual = actual
        self.reference_values = reference_values
        self.values = channel_values(task, taken, unit.tag)
        self.ideal = unit.ideal(actual)
        self.mean = mean(self.values or [self.ideal])
        self.error = self.mean - self.ideal
        # The one that decides the verdict.
        self.worst = self.error
        self.is_failure_signal = any(unit.is_failure_signal(value, self.ideal) for value in self.values)
        # The digital value that was read beside the current.
        digital = taken.values(unit.tag + PV)
        self.pv = mean(digital) if digital else None

        # By each unit that the measurement has: the factor from it to the error's unit, and the reading.
        self.sensitivities = {unit.output_unit: Ratio(1), "degC": unit.gain}
        self.readings = {unit.output_unit: self.mean, "degC": point}
        # That of the sensor which carries an uncertainty in ohms or millivolts over to temperature.
        self.signal_unit: str | None = None
        probe = unit.sensor if task.is_sourced else taken.reference and task.standard(taken.reference).probe
        if probe:
            sensor = task.sensor(probe)
            self.signal_unit = sensor.unit
            self.sensitivities[sensor.unit] = unit.gain.over(slope_at(sensor, self.nominal_degc))
            self.readings[sensor.unit] = signal_at(sensor, self.nominal_degc)
        self.tolerance = self._tolerance()

    def amount(self, terms: "Amount", unit: str) -> Ratio:
        total = terms.fixed
        if terms.of_reading:
            reading = self.readings[unit]
            if terms.scale:
                scale = TemperatureScale(terms.scale, self.task.scale.is_difference)
                reading = scale.from_celsius(reading) * scale.degree
            total = total + terms.of_reading * reading.magnitude()
        if terms.of_span:
            total = total + terms.of_span * (self.unit.span * self.unit.gain).over(self.sensitivities[unit])
        return total

    def resolution(self) -> "str | None":
        """The stated step of the display where it stands, in its scale. The last holds above the others."""
        unit = self.unit
        step = unit.resolution
        for up_to, step in unit.resolutions:  # noqa: B007
            if unit.scale.from_celsius(self.mean) <= parse(up_to):
                break
        return step

    def _tolerance(self) -> "Ratio | None":
        """In the error's unit."""
        unit, stated, limits = self.unit, self.unit.tolerance, []
        while stated:
            limit = self.amount(stated.amount, stated.unit) * self.sensitivities[stated.unit]
            if stated.sensor_class:
                counts = tolerance(unit.sensor, stated.sensor_class, self.point.counts(TEMPERATURE_DECIMALS))
                # At a point that is round in °F, so is a class.
                scale = TemperatureScale("degF" if unit.scale.name == "degF" else "degC", True)
                limit = limit + scale.exact(counts_text(counts, TEMPERATURE_DECIMALS)) * unit.gain
            if stated.digits:
                limit = limit + stated.digits * parse(self.resolution() or "0") * unit.scale.degree
            limits.append(limit)
            stated = stated.other
        return max(limits) if limits else None


def interpolated(rows: "Sequence[list[Ratio]]", x: Ratio) -> Ratio:
    """In straight lines between rising rows of x and y. Beyond the ends, their values hold."""
    for (low, at_low), (high, at_high) in zip(rows, rows[1:]):
        if low < x <= high:
            return at_low + (at_high - at_low) * (x - low).over(high - low)
    return rows[0 if x <= rows[0][0] else -1][1]
