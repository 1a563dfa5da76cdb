"""Whether a stored task can be run, found out with the firmware's own modules before it is pushed."""

from decimal import Decimal
from typing import Any

from calibrator.instrument.ranges import ranges_of
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures import parsing, plan
from calibrator.procedures.outputs import LEAST_TWO_WIRE_MA, output_ends
from calibrator.procedures.readings import PV, REFERENCE, SECOND_REFERENCE
from calibrator.procedures.results.measurement import Measurement, measurements
from calibrator.procedures.task import Standard, Task
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.procedures.temperatures import signal_at
from calibrator.procedures.unit import Unit
from calibrator.sensors import OutOfRange
from calibrator.sensors.loading import load as load_sensor
from calibrator.sensors.tables import THERMOCOUPLES
from fieldcal._inputs.tasks.equipment import TABLE_MARGIN_DEGC
from fieldcal._inputs.tasks.switches import check_switch
from fieldcal._inputs.tasks.values import MOST_POINTS, at
from fieldcal._inputs.user_files import plain
from fieldcal._records.sealing import sealed_bytes

# The task stays in the calibrator's memory all through a run.
LARGEST_STORED_BYTES = 8192
# What the flash holds of a run with the largest budget.
MOST_RESULTS = 200


def parsed_task(stored: dict[str, Any]) -> Task:
    return parsing.parsed_task(stored, load_sensor)


def check_task(stored: dict[str, Any], for_calibrator: bool = True) -> None:
    """Raises ValueError with the key and the cause."""
    if for_calibrator and (size := len(sealed_bytes(stored))) > LARGEST_STORED_BYTES:
        raise ValueError(
            f"takes {size} bytes on the calibrator, and the limit is {LARGEST_STORED_BYTES}: "
            "split it, or leave the certificate's details until the record is printed"
        )
    task = parsed_task(stored)
    _check_settings(task, stored)
    tags = [REFERENCE, SECOND_REFERENCE, "point", "stage"]
    for place, unit in enumerate(task.units, 1):
        if plain(unit.tag).lower() in tags:
            raise ValueError(f"unit {place}.tag: '{unit.tag}' is already in use")
        tags += [plain(name).lower() for name in (unit.tag, unit.tag + PV)]
        _check_unit(task, unit, stored["units"][place - 1], f"unit {place}")
        if unit.switch:
            check_switch(task, unit, f"unit {place}")
        if unit.output_unit != "degC":
            _check_output(unit, stored["units"][place - 1], f"unit {place}", for_calibrator)
    for point in stored.get("points", ()):
        if not any(unit.low <= parse(point) <= unit.high for unit in task.units):
            raise ValueError(f"points: {task.scale.label(point)} is outside the range of every unit")
    different = {point for unit in task.units for point in unit.points}
    if for_calibrator and not task.is_sourced and len(different) > MOST_POINTS:
        raise ValueError(
            f"points: the units have {len(different)} different ones; the limit is {MOST_POINTS}"
        )
    if for_calibrator and (results := task.results_in_a_stage()) > MOST_RESULTS:
        raise ValueError(f"points: the units have {results} together; the limit is {MOST_RESULTS}")
    if for_calibrator and (visits := task.results_in_a_stage() * task.passes) > MOST_RESULTS:
        raise ValueError(
            f"cycles: strokes and cycles make {visits} points of all units; the limit is {MOST_RESULTS}"
        )
    _check_budget(task)


def _check_settings(task: Task, data: dict[str, Any]) -> None:
    procedure = task.procedure
    sources_emf = task.is_sourced and any(unit.sensor in THERMOCOUPLES for unit in task.units)
    for key in ("junction", "cable"):
        if key in data and not sources_emf:
            raise ValueError(f"{key}: applies only where the calibrator sources a thermocouple's signal")
    if "cable" in data:
        if data.get("junction") == "none":
            raise ValueError("cable: there is no compensating cable with junction = 'none'")
        if abs(Decimal(data["cable"]["correction"])) > Decimal("0.3"):
            raise ValueError("cable.correction: over 0.3 mV is implausible; was it meant in µV?")
    if task.differential_base and not procedure.startswith("transmitter"):
        raise ValueError("differential_base: applies only to transmitters")
    names = list(dict.fromkeys(source.name for source in task.spec.heat_sources))
    if "heat_source" in data and data["heat_source"] not in names:
        raise ValueError(f"heat_source: the {procedure} procedure uses {', '.join(names) or 'none'}")


def _check_unit(task: Task, unit: Unit, data: dict[str, Any], place: str) -> None:
    spec = task.spec
    # A specification that takes 4-20 mA takes any span.
    if (data["output"] if unit.output_unit == "degC" else "4-20mA") not in spec.outputs:
        raise ValueError(f"{place}.output: this procedure takes {', '.join(spec.outputs)}")
    if data.get("hart") and (data["output"] not in ("4-20mA", "20-4mA", "hart") or not unit.is_measured):
        raise ValueError(f"{place}.hart: needs a 4-20mA output, or 20-4mA, that the calibrator measures")
    if "polling_address" in data and not unit.speaks_hart:
        raise ValueError(f"{place}.polling_address: needs hart = true, or output = 'hart'")
    if "wires" in data and not (task.is_sourced and unit.sensor and task.sensor(unit.sensor).unit == "ohm"):
        raise ValueError(f"{place}.wires: applies only where the calibrator sources a resistance")
    if "role" in data and not spec.roles:
        raise ValueError(f"{place}.role: applies only to the wbgt procedure")
    if "resolution" in data and (Decimal(data["resolution"]) <= 0 or unit.output_unit != "degC"):
        raise ValueError(
            f"{place}.resolution: must be above zero, and is for a digital reading of temperature"
        )
    if task.is_sourced and "sensor" not in data:
        raise ValueError(f"{place}.sensor: missing; the calibrator must know what to source")
    if not unit.points:
        raise ValueError(f"points: none is inside the range of {unit.tag}")
    for point in unit.points:
        if not unit.low <= parse(point) <= unit.high:
            key = "set_point" if unit.switch else "points"
            raise ValueError(f"{place}.{key}: {task.scale.label(point)} is outside the unit's range")
        if task.references and not task.reference(point):
            raise ValueError(f"reference: the range of none covers {task.scale.label(point)}")
        if reference := task.reference(point) if task.references else None:
            for reached in unit.switch.get("ramp", [point]):
                check_corrections(task, reference, reached)
    if task.is_sourced:
        with at(f"{place}.range"):
            _check_source(task, unit, data)
    for point in unit.points:
        try:
            _planned(task, unit, point)
        except OutOfRange:
            raise ValueError(
                f"{place}.tolerance: the class does not reach {task.scale.label(point)}"
            ) from None


def _check_output(unit: Unit, data: dict[str, Any], place: str, for_calibrator: bool) -> None:
    output, sign = data["output"], unit.output_unit
    ends = [Decimal(end) for end in output_ends(output)[:2]]
    if sign == "mA" and data.get("wiring") == "two-wire" and min(ends) < LEAST_TWO_WIRE_MA:
        raise ValueError(f"{place}.wiring: {output} leaves a two-wire transmitter no current to live on")
    reach = ranges_of("measure", sign)[-1].limit
    if for_calibrator and unit.is_measured and max(map(abs, ends)) > reach:
        raise ValueError(
            f"{place}.output: {output} is beyond the {reach} {sign} that the calibrator measures; "
            "read it with another meter, and add typed = true"
        )


def check_corrections(task: Task, reference: Standard, point: str) -> None:
    rows, margin = reference.corrections, parse(str(TABLE_MARGIN_DEGC))
    if rows and not rows[0][0] - margin <= task.temperature(point) <= rows[-1][0] + margin:
        raise ValueError(
            f"standards.{reference.id}.corrections: they do not reach {task.scale.label(point)}, "
            "and are not extrapolated"
        )


def _check_source(task: Task, unit: Unit, data: dict[str, Any]) -> None:
    sensor = task.sensor(unit.sensor)
    for end in (unit.low, unit.high):
        named = TemperatureScale(task.scale.name).label(short_text(task.base + end, 5))
        try:
            signal = signal_at(sensor, task.base + end)
        except OutOfRange:
            cause = f"{named} is outside the range of a {sensor.name} sensor"
            if "probe" in data and "c" not in data["probe"] and task.base + end < Ratio(0):
                cause += ": below 0 °C it needs 'c', or 'beta'"
            raise ValueError(cause) from None
        reach = ranges_of("source", sensor.unit)[-1].limit
        if signal > Ratio(reach):
            raise ValueError(f"{named} needs more than the {reach} {sensor.unit} that the calibrator sources")


def _planned(task: Task, unit: Unit, point: str) -> Measurement:
    return next(measurements(task, plan.planned(task, point, [unit]), {}))


def _check_budget(task: Task) -> None:
    """A component in a unit that the task does not have would be left out of U in silence."""
    planned = [_planned(task, unit, point) for unit in task.units for point in unit.points]
    offered = [(component, planned) for component in task.components] + [
        (component, [one for one in planned if one.taken.reference == standard.id])
        for standard in task.references
        for component in standard.components
    ]
    for component, where in offered:
        reached = [one for one in where if component.holds_at(one.nominal_degc)]
        unit = component.unit or "degC"
        if reached and all(unit not in one.sensitivities for one in reached):
            raise ValueError(
                f"component '{component.name}': no output, sensor or reference here is in {unit}. "
                "State it in °C, or limit it with `above` or `up_to`"
            )
        if component.above and component.up_to and component.up_to <= component.above:
            raise ValueError(f"component '{component.name}': `above` must be below `up_to`")
