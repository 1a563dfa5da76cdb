"""The order of a run's points, and of the readings at each."""

from calibrator import const
from calibrator.numeric.text import parse
from calibrator.procedures.readings import DOWN, REFERENCE, SECOND_REFERENCE, UP, Taken

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json
    from calibrator.procedures.task import Task
    from calibrator.procedures.unit import Unit


_USUAL_ROOM_DEGC = const("20")


class Plan:
    """The steps of a stage, from 0. Where the calibrator sources, it serves one unit at a time."""

    def __init__(self, task: "Task", room: "Json | None") -> None:
        self._task = task
        self.points = [point for unit in task.units for point in unit.points]
        if not task.is_sourced:
            self.points = sorted(set(self.points), key=parse)
        if task.spec.outward_from_room and task.passes == 1:
            room_degc = parse(room["temperature"] if room else _USUAL_ROOM_DEGC)
            below = sum(task.temperature(point) < room_degc for point in self.points)
            self.points = self.points[:below][::-1] + self.points[below:]

    def course(self, tags: list[str]) -> "Iterator[tuple[int, str, int]]":
        """For these units: each step with its stroke and cycle, in order. The turning point is read once."""
        for steps in self._strokes(tags):
            for cycle in range(1, self._task.cycles + 1):
                for step in steps:
                    yield step, UP, cycle
                for step in steps[:-1][::-1] if self._task.goes_down else ():
                    yield step, DOWN, cycle

    def _strokes(self, tags: list[str]) -> "Iterator[list[int]]":
        task, first = self._task, 0
        if task.is_sourced:
            for unit in task.units:
                if unit.tag in tags:
                    yield list(range(first, first + unit.point_count))
                first += unit.point_count
        else:
            wanted = {point for tag in tags for point in task.unit(tag).points}
            yield [step for step, point in enumerate(self.points) if point in wanted]

    def units_at(self, step: int) -> "list[Unit]":
        if not self._task.is_sourced:
            return [unit for unit in self._task.units if self.points[step] in unit.points]
        for unit in self._task.units:
            if step < unit.point_count:
                break
            step -= unit.point_count
        return [unit]


def channels(task: "Task", tags: list[str]) -> list[str]:
    """What is read at a point, in order."""
    references = [REFERENCE, SECOND_REFERENCE] if task.differential_base else [REFERENCE]
    parts = {"R": references, "U": tags, "D": tags[::-1]}
    return [channel for letter in task.spec.sequence for channel in parts[letter]]


def name_heat_source(task: "Task", taken: Taken) -> None:
    taken.heat_source = task.heat_source_kind(taken.point)
    if used := task.heat_source_used(taken.point):
        taken.heat_source_id = used.id


def planned(task: "Task", point: str, units: "list[Unit]") -> Taken:
    """A point before any reading."""
    taken = Taken(point, [unit.tag for unit in units])
    taken.measured = [unit.tag for unit in units if unit.is_measured]
    if not task.is_sourced:
        name_heat_source(task, taken)
        if standard := task.reference(point):
            taken.reference, taken.reference_unit = standard.id, standard.unit
            if standard.probe and not standard.is_typed:
                taken.measured.append(REFERENCE)
    return taken
