"""The calibrator's own adjustment, as questions to the operator."""

from calibrator import const
from calibrator.errors import Conflict, Fault
from calibrator.instrument.adjuster import Adjuster, unlock
from calibrator.instrument.ranges import RANGES, Range
from calibrator.language import symbol
from calibrator.numeric.text import parse
from calibrator.ui.toolkit.guide import Guide

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

_TITLE = const("Adjust the calibrator")
# Of SCPI's OPERation.
_CALIBRATING = const(1)
_QUESTIONS = {
    "measure": "Adjust the {} {} range of the input?",
    "source": "Adjust the {} {} range of the source?",
    "sink": "Adjust the {} {} range of the sink?",
}


def show(panel: "Panel") -> None:
    guide, outputs = Guide(panel), panel.context.outputs
    guide.place(_TITLE)
    passcode = guide.enter(("Cancel",), "Passcode of the adjustment")
    if passcode is None:
        return
    try:
        adjuster = unlock(panel.context.board, outputs, passcode)
    except Conflict as conflict:
        raise Fault(*conflict.args)
    if not adjuster:
        guide.ask(("Close",), "The passcode is wrong.")
        return
    # Now, and not after an hour's work: without a date nothing can be stored.
    adjuster.today()
    panel.context.status_bits = _CALIBRATING
    try:
        _adjust_ranges(guide, adjuster)
        guide.place(_TITLE)
        _store(guide, adjuster)
    finally:
        panel.context.status_bits = 0


def _adjust_ranges(guide: Guide, adjuster: Adjuster) -> None:
    for index, adjusted in enumerate(RANGES):
        guide.place(_TITLE, index, len(RANGES))
        question = _QUESTIONS[adjusted.function]
        answer = guide.ask(("Skip", "Adjust", "Finish"), question, adjusted.limit, symbol(adjusted.unit))
        if answer == "Finish":
            break
        try:
            if answer == "Adjust" and _point(guide, adjuster, adjusted, False):
                _point(guide, adjuster, adjusted, True)
        finally:
            adjuster.end_point()


def _point(guide: Guide, adjuster: Adjuster, adjusted: Range, is_gain: bool) -> bool:
    unit = symbol(adjusted.unit)
    while True:
        try:
            if adjusted.function == "measure":
                text = "Put about {} {} on the input.\nThe standard's value, in {}"
            else:
                text = "The output is near {} {}.\nThe standard's reading, in {}"
                if not is_gain and adjusted.function == "sink":
                    guide.instruct((), "Put the standard and a 24 V supply in a loop with the sink.")
                elif not is_gain:
                    guide.instruct((), "Connect the standard to the output.")
            typed = guide.enter(("Skip",), text, adjuster.prepare(adjusted, is_gain), unit, unit)
            if typed is None:
                return False
            guide.show((), "Taking the readings")
            adjuster.take(parse(typed), guide.idle)
            return True
        except (Fault, ValueError) as error:
            adjuster.end_point()
            if guide.ask(("Again", "Skip"), "Not adjusted\n{}.", error) == "Skip":
                return False


def _store(guide: Guide, adjuster: Adjuster) -> None:
    while True:
        count = len(adjuster.corrections)
        answer = guide.ask(("Discard", "Store", "Passcode"), "Ranges adjusted: {}\nStore them?", count)
        try:
            if answer == "Discard":
                if not count or guide.ask(("No", "Yes"), "Discard the new adjustment?") == "Yes":
                    return
            elif answer == "Passcode":
                if typed := guide.enter(("Cancel",), "New passcode, to be stored with them"):
                    adjuster.set_passcode(typed)
            elif typed := guide.enter(("Cancel",), "Months until the next adjustment is due"):
                adjuster.store(parse(typed).counts(0))
                guide.ask(("Close",), "The adjustment is stored.")
                return
        except (Fault, ValueError) as error:
            guide.ask(("Close",), "Nothing was stored\n{}.", error)
