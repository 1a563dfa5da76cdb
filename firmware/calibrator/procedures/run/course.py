"""Leads the operator through whatever step comes next, until there is none."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.language import Phrase
from calibrator.procedures import plan, steps
from calibrator.procedures.readings import AS_FOUND
from calibrator.procedures.run.run import Run
from calibrator.procedures.station import Station

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Guide
    from calibrator.instrument.outputs import Outputs
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task


def perform(task: "Task", history: "History", board: "Board", outputs: "Outputs", guide: "Guide") -> None:
    """Goes on from where the journal ends. After a fault the operator may try again from there."""
    run = Run(task, history, Station(board, outputs, guide))
    while step := steps.next_step(task, history):
        try:
            _check_adjustment(run)
            if isinstance(step, steps.TakePoint):
                _take_point(run, step)
            elif isinstance(step, steps.MeasureRtp):
                with features.TRIPLE_POINT as triple_point:
                    triple_point.measure_rtp(run, step.standard)
            elif isinstance(step, steps.Adjust):
                with features.ADJUSTING as adjusting:
                    adjusting.adjust(run)
            else:
                with features.QUESTIONS as questions:
                    questions.ask(run)
        except Fault as fault:
            run.disconnect()
            if guide.ask(("Try again", "Pause"), "Fault\n{}.\nThe outputs are off.", fault) == "Pause":
                raise Paused


def _take_point(run: Run, step: steps.TakePoint) -> None:
    task = run.task
    heading = Phrase("{} °C  as found" if step.stage == AS_FOUND else "{} °C  as left", step.point)
    run.guide.place(heading, step.index, step.count)
    wired = step.units if task.is_sourced else task.units
    if wired != run.connected:
        with features.WIRING as wiring:
            wiring.connect(run, wired)

    taken = plan.planned(task, step.point, step.units)
    taken.number, taken.stage, taken.step = run.history.last_number + 1, step.stage, step.index
    if not task.is_sourced:
        with features.HEAT_SOURCE as heat_source:
            taken.gate = heat_source.bring_to_point(run, taken)
    with features.SAMPLING as sampling:
        sampling.take_readings(run, taken, step.units)
    with features.REVIEW as review:
        review.show(run, taken, step.following_point)


def _check_adjustment(run: Run) -> None:
    stated = run.history.start["calibrator"].get("adjustment")
    if stated and stated != run.station.adjustment_dates:
        raise Fault("The calibrator's adjustment was lost during this run")
