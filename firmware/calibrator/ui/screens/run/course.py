"""Leads the operator through whatever step comes next, until there is none."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.language import Phrase
from calibrator.procedures import steps
from calibrator.procedures.readings import AS_FOUND
from calibrator.procedures.run.run import Run
from calibrator.ui.toolkit.guide import Guide

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task
    from calibrator.ui.toolkit.panel import Panel


def perform(panel: "Panel", task: "Task", history: "History") -> None:
    """Goes on from where the journal ends. After a fault the operator may try again from there."""
    run = Run(task, history, panel.context.board, panel.context.outputs, Guide(panel))
    while step := steps.next_step(task, history):
        try:
            if isinstance(step, steps.Question):
                with features.QUESTIONS as questions:
                    questions.ask(run)
                continue
            if isinstance(step, steps.TakePoint):
                heading = "{} °C  as found" if step.stage == AS_FOUND else "{} °C  as left"
                run.guide.place(Phrase(heading, step.point), step.index, step.count)
                run.guide.show((), "One moment…")
            with features.MEASURING as measuring:
                taken = measuring.perform(run, step)
            if isinstance(step, steps.TakePoint):
                with features.REVIEW as review:
                    review.show(run, taken, step.following_point)
        except Fault as fault:
            run.disconnect()
            if run.guide.ask(("Try again", "Pause"), "Fault\n{}.\nThe outputs are off.", fault) == "Pause":
                raise Paused
