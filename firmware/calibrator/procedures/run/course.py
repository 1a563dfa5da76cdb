"""Leads the operator through whatever step comes next, until there is none."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.procedures import steps
from calibrator.procedures.run import questions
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
                with features.SAMPLING as sampling:
                    taken = sampling.take_point(run, step)
                with features.REVIEW as review:
                    review.show(run, taken, step.following_point)
            elif isinstance(step, steps.MeasureRtp):
                with features.SAMPLING as sampling:
                    sampling.measure_rtp(run, step.standard)
            elif isinstance(step, steps.Adjust):
                with features.ADJUSTING as adjusting:
                    adjusting.adjust(run)
            else:
                questions.ask(run, step)
        except Fault as fault:
            run.disconnect()
            if guide.ask(("Try again", "Pause"), "Fault\n{}.\nThe outputs are off.", fault) == "Pause":
                raise Paused


def _check_adjustment(run: Run) -> None:
    stated = run.history.start["calibrator"].get("adjustment")
    if stated and stated != run.station.adjustment_dates:
        raise Fault("The calibrator's adjustment was lost during this run")
