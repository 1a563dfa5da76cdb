"""From a stored task to the engine's: with its specification, outputs, equipment's figures and CMC."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.numeric.text import parse
from calibrator.procedures.component import Component, parsed_rows
from calibrator.procedures.free_text import covered_by, stated_variance
from calibrator.procedures.outputs import set_signals
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.procedures.task import Standard, Task

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Json
    from calibrator.sensors import Description, Sensor

_OF_A_LINK = ("id", "protocol", "baud", "address", "range", "safe_temperature")


def parsed_task(stored: "Json", load_sensor: "Callable[[Description], Sensor]") -> Task:
    task = Task(stored, PROCEDURES[stored["procedure"]], load_sensor)
    set_signals(task.units, stored["units"])
    beat()
    for component in task.components:
        component.covers = tuple(component.covers or covered_by(component, task))
    for standard, table in zip(task.standards, stored.get("standards", ())):
        standard.corrections = parsed_rows(table.get("corrections", ()))
        standard.components = [
            Component(dict(one, covers=[effect]))
            for key, effect in (("uncertainty", "reference"), ("drift", "drift"))
            for one in table.get(key, ())
        ]
        if "uncertainty" not in table:
            standard.variance = stated_variance(table.get("accuracy", ""))
    task.heat_sources = [Standard(table) for table in stored.get("heat_sources", ())]
    # A laboratory may list many that the task's points never call for.
    used = [task.heat_source_used(point) for point in {point for unit in task.units for point in unit.points}]
    for source, table in zip(task.heat_sources, stored.get("heat_sources", ())):
        if source in used:
            source.components = _components(table)
            if "protocol" in table:
                source.table = {key: table[key] for key in _OF_A_LINK if key in table}
    task.cmc = [
        [parse(text) for text in row["range"] + [row["uncertainty"]]] for row in stored.get("cmc", ())
    ]
    return task


def _components(table: "Json") -> list[Component]:
    return [
        Component(
            {
                "name": name + table["id"],
                "of": "reference",
                "unit": "degC",
                "half_width": {"fixed": table[effect]},
                "covers": [effect],
            }
        )
        for effect, name in (("uniformity", "Uniformity: "), ("stability", "Stability: "))
        if effect in table
    ]
