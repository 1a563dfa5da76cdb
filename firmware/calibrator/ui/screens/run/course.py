"""Leads the operator through whatever step comes next, until there is none."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.language import Phrase
from calibrator.procedures import steps
from calibrator.procedures.readings import DOWN
from calibrator.procedures.run.run import Run
from calibrator.ui.toolkit.guide import Guide

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.history import History
    from calibrator.procedures.task import Task
    from calibrator.ui.toolkit.panel import Panel

# Bit 10 of SCPI's QUEStionable.
_STOPPED_BY_A_FAULT = const(1 << 15 + 10)
_FEW_UNITS = const(3)


def perform(panel: "Panel", task: "Task", history: "History") -> None:
    """Goes on from where the journal ends. After a fault the operator may try again from there."""
    guide = Guide(panel)
    run = Run(task, history, panel.context.board, panel.context.outputs, guide)
    try:
        while step := steps.next_step(task, history):
            taken = None
            try:
                if isinstance(step, steps.Question):
                    with features.part("procedures.run.questions") as questions:
                        questions.ask(run)
                elif isinstance(step, steps.ReviewStage):
                    guide.place(Phrase("As left: complete" if history.rounds[1:] else "As found: complete"))
                    run.cool()
                    guide.show((), "One moment…")
                    with features.part("ui.screens.run.stage") as stage:
                        stage.show(panel, guide, run)
                else:
                    if isinstance(step, steps.AtPoint):
                        _place(run, step)
                    if not isinstance(step, steps.ReviewPoint):
                        _make_room(panel, task)
                        with features.part("procedures.run.measuring") as measuring:
                            taken = measuring.perform(run, step)
                    if isinstance(step, steps.AtPoint):
                        _make_room(panel, task)
                        entry = (
                            "procedures.switches.review" if task.units[0].switch else "procedures.run.review"
                        )
                        with features.part(entry) as review:
                            review.show(run, taken, step.following_point, review.Review)
            except Fault as fault:
                run.disconnect()
                panel.context.status_bits = _STOPPED_BY_A_FAULT
                warning = run.make_safe()
                text = "Fault\n{}.\n{}" if warning else "Fault\n{}.\nThe outputs are off."
                if guide.ask(("Try again", "Pause"), text, fault, warning) == "Pause":
                    raise Paused
                panel.context.status_bits = 0
        if any(unit.speaks_hart for unit in task.units):
            run.disconnect()
            with features.part("procedures.hart_notes") as notes:
                notes.report(history, lambda words: guide.ask(("Go on",), "Warning\n{}", words))
    finally:
        panel.context.status_bits = 0
        guide.drop_gauge()


def _make_room(panel: "Panel", task: "Task") -> None:
    """A large task needs the memory in which the last screens' Chinese is remembered."""
    if len(task.units) > _FEW_UNITS:
        panel.forget_words()


def _place(run: Run, step: steps.AtPoint) -> None:
    heading = "{}  as left" if run.history.rounds[1:] else "{}  as found"
    arrow = ("↓ " if step.stroke == DOWN else "↑ ") * run.task.goes_down
    run.guide.place(Phrase(heading, arrow + run.task.scale.label(step.point)), step.done, step.total)
    run.guide.show((), "One moment…")
