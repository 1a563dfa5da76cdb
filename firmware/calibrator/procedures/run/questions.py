"""The steps that are only questions: warnings, the room, conditions and checks."""

from calibrator import const, features
from calibrator.errors import Invalid, Paused
from calibrator.language import Phrase
from calibrator.numeric.text import parse
from calibrator.procedures import steps
from calibrator.procedures.specifications.description import check_room

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.procedures.run.run import Run

# By kind: the facts that fill the braces of its words in the catalogue.
_FACTS = {
    "calibrator-overdue": ("due",),
    "standard-overdue": ("standard", "due"),
    "standard-too-coarse": ("points", "ratio", "unit"),
    "incomplete-budget": ("unit", "points", "add"),
    "room-temperature": ("low", "high"),
    "room-humidity": ("low", "high"),
}


def ask(run: "Run") -> None:
    """For as long as the next step is a question."""
    while isinstance(step := steps.next_step(run.task, run.history), steps.Question):
        if isinstance(step, steps.ConfirmCondition):
            _confirm_condition(run, step)
        elif isinstance(step, steps.CheckUnit):
            _check_unit(run, step)
        elif isinstance(step, steps.Warn):
            _warn(run)
        else:
            _enter_room(run)


def _warn(run: "Run") -> None:
    with features.part("procedures.run.forecast") as forecast:
        warnings = forecast.warnings_ahead(run)
    # The clock's was accepted before the run began.
    texts = [_words(warning) for warning in warnings if warning["kind"] != "clock-behind"]
    for place, words in enumerate(texts, 1):
        # In a field check, one press accepts them all.
        has_more = run.task.is_field_check and place < len(texts)
        choice = run.guide.ask(
            ("Pause", "Go on", "More" * has_more), "Warning {}/{}\n{}", place, len(texts), words
        )
        if choice == "Pause":
            raise Paused
        if has_more and choice == "Go on":
            break
    run.log("warned", {})


def _enter_room(run: "Run") -> None:
    while True:
        room = {
            "temperature": _typed_room(run, "temperature", "Room temperature, in °C"),
            "humidity": _typed_room(run, "humidity", "Room humidity, in %RH"),
        }
        for deviation in run.task.spec.room_deviations(room):
            if run.guide.ask(("Retype", "Go on"), "Warning\n{}", _words(deviation)) == "Retype":
                break
        else:
            run.log("room", room)
            return


def _typed_room(run: "Run", name: str, question: str) -> str:
    while True:
        text = str(run.guide.enter((), question))
        try:
            check_room(name, text)
            return text
        except Invalid as refusal:
            run.guide.ask(("Retype",), "Not possible.\n{}.", refusal)


def _words(finding: "Json") -> Phrase:
    facts = [finding[key] for key in _FACTS.get(finding["kind"], ())]
    words = Phrase("[warning " + finding["kind"] + "]", *facts)
    return (
        Phrase("{}\n{}", Phrase("[gap " + finding["missing"] + "]"), words) if "missing" in finding else words
    )


def _confirm_condition(run: "Run", step: steps.ConfirmCondition) -> None:
    is_met = run.guide.ask(("No", "Yes"), "[check " + step.name + "]") == "Yes"
    run.log("check", {"check": step.name, "result": "met" if is_met else "not-met"})


def _check_unit(run: "Run", step: steps.CheckUnit) -> None:
    name, least, tag = step.check.name, step.check.least_megohm, step.unit.tag
    check: Json = {"check": name, "unit": tag, "result": "skipped"}
    if least is None:
        answer = run.guide.ask(("No", "Yes", "Skip"), "[check " + name + "]", tag)
        check["result"] = {"Yes": "pass", "No": "fail", "Skip": "skipped"}[answer]
    elif value := run.guide.enter(("Skip",), "[check " + name + "]", tag):
        check.update(value=value, limit=least, result="pass" if parse(value) >= parse(least) else "fail")
    run.log("check", check)
