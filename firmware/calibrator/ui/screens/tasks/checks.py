"""Refuses what the form can make of a good task and the PC would not push. Tests compare the two."""

from calibrator import const, features
from calibrator.errors import Invalid
from calibrator.heartbeat import beat
from calibrator.instrument.sensor_store import load_sensor
from calibrator.language import symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.component import optional_number
from calibrator.procedures.outputs import LEAST_TWO_WIRE_MA, set_signals
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.procedures.task import Standard, Task
from calibrator.procedures.temperature_scale import TemperatureScale, task_scale
from calibrator.procedures.unit import Unit
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange
from calibrator.sensors.tables import THERMOCOUPLES
from calibrator.storage.sealed import write_sealed
from calibrator.ui.toolkit.font import code_points

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

_LARGEST_BYTES = const(8192)
_MOST_POINTS = const(24)
_MOST_RESULTS = const(200)
# How far a table of corrections reaches past its ends.
_MARGIN_DEGC = const(2)
_RESERVED_TAGS = ("reference", "reference 2", "point", "stage")


def check(stored: "Json") -> None:
    """Raises Invalid. The budget is not parsed, since the heap holds the whole task too."""
    size = 0

    def count(piece: bytes) -> None:
        nonlocal size
        size += len(piece)

    write_sealed(stored, count)
    if size > _LARGEST_BYTES:
        raise Invalid("The task would take {} bytes, and the limit is {}", size, _LARGEST_BYTES)
    for unit in stored["units"]:
        low, high = map(parse, unit["range"])
        if not Ratio(-273) <= low < high <= Ratio(3000):
            scale = task_scale(stored)
            ends = (scale.text("-273"), scale.label("3000"))
            raise Invalid("{}: the range must rise, between {} and {}", unit["tag"], *ends)
    task = Task(dict(stored, budget=()), PROCEDURES[stored["procedure"]], load_sensor)
    set_signals(task.units, stored["units"])
    task.heat_sources = [Standard(table) for table in stored.get("heat_sources", ())]
    if ("junction" in stored or "cable" in stored) and all(
        one.sensor not in THERMOCOUPLES for one in task.units
    ):
        raise Invalid("The task sets a junction or a cable, so it needs a thermocouple")
    tags = [tag.encode() for tag in _RESERVED_TAGS]
    for unit, table in zip(task.units, stored["units"]):
        beat()
        tag = b"".join(map(_plain, code_points(unit.tag))).lower()
        if tag in tags:
            raise Invalid("{}: that tag is in use, or is a word that records use", unit.tag)
        tags += [tag, tag + b" pv"]
        _check_unit(task, unit, table)
    _check_points(task, stored)
    _check_budget(task, stored)


def _plain(letter: int) -> bytes:
    """The PC takes a full-width letter or a dash for the plain one."""
    letter = letter - 0xFEE0 if 0xFF00 < letter < 0xFF5F else 45 if 0x2010 <= letter <= 0x2015 else letter
    return bytes((letter,)) if letter < 128 else b"\n%d\n" % letter


def _check_unit(task: Task, unit: Unit, table: "Json") -> None:
    if table.get("hart") and not unit.is_measured:
        raise Invalid("{}: its readings are typed, so it cannot have HART", unit.tag)
    is_two_wire = unit.output_unit == "mA" and table.get("wiring") == "two-wire"
    if is_two_wire and min(unit.start, unit.ideal(unit.high)) < Ratio(LEAST_TWO_WIRE_MA):
        raise Invalid("{}: it is two-wire, so its output cannot go below 4 mA", unit.tag)
    if unit.resolution and unit.output_unit != "degC":
        raise Invalid("{}: it has a resolution, so its output must be digital", unit.tag)
    if not unit.points or len(set(unit.points)) < len(unit.points):
        raise Invalid("{}: the range has no room for the points", unit.tag)
    if task.is_sourced:
        _check_source(task, unit)
    for point in unit.points:
        if not unit.low <= parse(point) <= unit.high:
            raise Invalid("{}: the point {} is outside the range", unit.tag, task.scale.label(point))
    stated = unit.tolerance
    while stated:
        if stated.unit not in ("degC", unit.output_unit):
            raise Invalid("{}: the tolerance is in {}, and the output is not", unit.tag, stated.unit)
        if stated.sensor_class:
            _check_class(task, unit, stated.sensor_class)
        stated = stated.other


def _check_class(task: Task, unit: Unit, name: str) -> None:
    task.drop_sensor()
    with features.part("sensors.tolerance") as classes:
        for point in unit.points:
            try:
                classes.tolerance(unit.sensor, name, parse(point).counts(TEMPERATURE_DECIMALS))
            except (OutOfRange, ValueError):
                raise Invalid(
                    "{}: this sensor has no class {} at {}", unit.tag, name, task.scale.label(point)
                )


def _check_source(task: Task, unit: Unit) -> None:
    task.drop_sensor()
    with features.part("instrument.ranges") as ranges:
        limits = {name: ranges.ranges_of("source", name)[-1].limit for name in ("mV", "ohm")}
    sensor = task.sensor(unit.sensor)
    low, high = [(task.base + end).counts(TEMPERATURE_DECIMALS) for end in (unit.low, unit.high)]
    if low < sensor.lowest or high > sensor.highest:
        least, most = -(-sensor.lowest // 100_000), sensor.highest // 100_000
        scale = TemperatureScale(task.scale.name)
        ends = (scale.text(str(least)), scale.label(str(most)))
        raise Invalid("{}: the sensor reaches only from {} to {}", unit.tag, *ends)
    if sensor.signal(high) > limits[sensor.unit] * 10**sensor.decimals:
        raise Invalid("{}: the source cannot reach the top of this range", unit.tag)


def _check_points(task: Task, stored: "Json") -> None:
    for point in stored.get("points", ()):
        if not any(unit.low <= parse(point) <= unit.high for unit in task.units):
            raise Invalid("The point {} is outside the range of every unit", task.scale.label(point))
    if (visits := task.results_in_a_stage() * task.passes) > _MOST_RESULTS:
        raise Invalid("Units, strokes and cycles make {} points, and the limit is {}", visits, _MOST_RESULTS)
    if task.is_sourced:
        return
    points = {point for unit in task.units for point in unit.points}
    if len(points) > _MOST_POINTS:
        raise Invalid("The units have {} different points, and the limit is {}", len(points), _MOST_POINTS)
    for point in sorted(points, key=parse) if task.references else ():
        reference, degc, margin = task.reference(point), task.temperature(point), Ratio(_MARGIN_DEGC)
        if not reference:
            raise Invalid("No reference reaches {}", task.scale.label(point))
        rows = stored["standards"][task.standards.index(reference)].get("corrections")
        if rows and not parse(rows[0][0]) - margin <= degc <= parse(rows[-1][0]) + margin:
            raise Invalid("The corrections of {} do not reach {}", reference.id, task.scale.label(point))


def _check_budget(task: Task, stored: "Json") -> None:
    for component in stored.get("budget", ()):
        _check_component(task, component, None)
    for standard, table in zip(task.standards, stored["standards"]):
        for component in table.get("uncertainty", []) + table.get("drift", []):
            if standard in task.references:
                _check_component(task, component, standard)


def _check_component(task: Task, component: "Json", owner: "Standard | None") -> None:
    """One in a unit that no output, sensor or reference has would be left out of U in silence."""
    beat()
    wanted, is_reached = component.get("unit", "degC"), False
    above, up_to = optional_number(component, "above"), optional_number(component, "up_to")
    for unit in task.units if wanted != "degC" else ():
        signal = "mV" if unit.sensor in THERMOCOUPLES else "ohm"
        for point in unit.points:
            degc = task.temperature(point)
            if (above and degc <= above) or (up_to and degc > up_to):
                continue
            reference = None if task.is_sourced else task.reference(point)
            if owner in (None, reference):
                if wanted in (unit.output_unit, signal if task.is_sourced else reference and reference.unit):
                    return
                is_reached = True
    if is_reached:
        raise Invalid("The budget has {} in {}, which nothing here is in", component["name"], symbol(wanted))
