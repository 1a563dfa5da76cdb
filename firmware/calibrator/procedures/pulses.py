"""A unit that pulses its current through the Ω source, which is specified for a steady one."""

from calibrator import const
from calibrator.errors import BadSignal, Paused
from calibrator.instrument.conditions import PULSED
from calibrator.language import Phrase

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run


def advice(fault: BadSignal) -> Phrase:
    """Raises any other fault again."""
    if fault.args[0] != PULSED:
        raise fault
    return Phrase(
        "Excitation is pulsed. Set the transmitter to a steady current (Rosemount: Active Calibrator Mode). "
        "Keep it powered: a restart undoes that."
    )


def ask(run: "Run", fault: BadSignal) -> None:
    """With the outputs as they are. The step is then begun anew."""
    text = "{}\nGo on: the record states a deviation."
    choice = run.guide.ask(("Try again", "Go on", "Pause"), text, advice(fault))
    if choice == "Pause":
        raise Paused
    run.guide.show((), "One moment…")
    if choice == "Go on":
        run.log("check", {"check": "steady-excitation", "unit": run.wired[0].tag, "result": "not-met"})
