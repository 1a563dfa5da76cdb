"""The course of a run, from its first question to its last reading. Each part of the work is an overlay."""

from calibrator import const
from calibrator.errors import Fault, Paused
from calibrator.numeric.text import parse
from calibrator.overlay import Overlay
from calibrator.procedures import plan
from calibrator.procedures.engine import open_task
from calibrator.procedures.history import AS_FOUND, AS_LEFT, History
from calibrator.procedures.station import Station
from calibrator.procedures.task import Unit
from calibrator.storage.journal import Journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json


class Course:
    """All progress is in the journal, so a run can resume."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._guide = station.guide
        self._journal = Journal()
        self._history = History(self._journal.entries)
        self._task, self._sensors = open_task(self._journal)

    def perform(self) -> None:
        """Goes on from where the journal ends. After a fault the operator may try again from there."""
        with self._sensors.file:
            while not self._history.last("end"):
                try:
                    self._follow()
                    return
                except Fault as fault:
                    cause = str(fault)
                finally:
                    self._station.disconnect()
                if (
                    self._guide.ask(("Try again", "Pause"), "Fault\n{}.\nThe outputs are off.", cause)
                    == "Pause"
                ):
                    raise Paused

    def _follow(self) -> None:
        task, history = self._task, self._history
        self._guide.place(task.data["name"], 0, 0)
        self._prepare([] if history.last("room") else self._warnings())
        self._stage(AS_FOUND)
        if self._is_to_be_adjusted():
            if not history.has("adjusted"):
                self._adjust()
            self._stage(AS_LEFT)
        self._station.disconnect()
        measured = [entry["standard"] for entry in history.entries("rtp")]
        for name in task.needing_rtp(history.sprts_read()):
            if name not in measured:
                self._guide.place("Triple point of water", 0, 0)
                self._measure_rtp(name)

    def _stage(self, stage: str) -> None:
        task, history = self._task, self._history
        steps = plan.Steps(task, parse(history.last("room")["temperature"]))
        done = [taken["step"] for taken in history.kept_points() if taken["stage"] == stage]
        number = history.last("point").get("number", 0)
        for index, (point, units) in enumerate(steps):
            self._guide.place(f"{point} °C  {stage.replace('-', ' ')}", index, steps.count)
            kept = index in done
            while not kept:
                wired = units if task.is_sourced else task.units
                if wired != self._station.connected:
                    self._connect(wired)
                number += 1
                taken = self._take(point, units)
                taken.update(number=number, stage=stage, step=index)
                kept = self._review(taken)

    def _warnings(self) -> "list[Json]":
        with Overlay():
            from calibrator.procedures.cautions import warnings

            planned = (plan.entry(self._task, *step) for step in plan.Steps(self._task, parse("20")))
            return list(warnings(self._task, self._history.last("start"), planned))

    def _prepare(self, warnings: "list[Json]") -> None:
        with Overlay():
            from calibrator.procedures.preparation import Preparation

            Preparation(self._task, self._station, self._journal).before_first_point(warnings)

    def _connect(self, units: list[Unit]) -> None:
        with Overlay():
            from calibrator.procedures.wiring import connect

            connect(self._task, self._station, self._journal, units)

    def _take(self, point: str, units: list[Unit]) -> "Json":
        with Overlay():
            from calibrator.procedures.sampling import Sampler

            return Sampler(self._task, self._station, self._journal).take(point, units)

    def _review(self, taken: "Json") -> bool:
        with Overlay():
            from calibrator.procedures.review import review

            return review(self._task, self._guide, self._journal, taken)

    def _is_to_be_adjusted(self) -> bool:
        with Overlay():
            from calibrator.procedures.adjusting import has_consent

            return has_consent(self._task, self._station, self._journal)

    def _adjust(self) -> None:
        for unit in self._task.units if self._task.is_sourced else (None,):
            if unit and self._station.connected != [unit]:
                self._connect([unit])
            self._guide.place("Adjustment", 0, 0)
            self._trim(unit)
        self._journal.add("adjusted", {})

    def _trim(self, unit: "Unit | None") -> None:
        with Overlay():
            if unit and unit.speaks_hart:
                from calibrator.procedures.hart_trimming import trim

                trim(self._task, self._station, self._journal, unit)
            else:
                from calibrator.procedures.adjusting import trim_by_hand

                trim_by_hand(self._task, self._station, unit)

    def _measure_rtp(self, name: str) -> None:
        with Overlay():
            from calibrator.procedures.triple_point import measure_rtp

            task, station = self._task, self._station
            self._journal.add(
                "rtp", station.equipped(lambda: measure_rtp(task, station, task.standard(name)))
            )
