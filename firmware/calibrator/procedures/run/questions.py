"""The steps that are only questions: warnings and room, conditions, checks, and whether to adjust."""

from calibrator import const, features
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Paused
from calibrator.language import Phrase
from calibrator.numeric.text import parse
from calibrator.procedures import steps
from calibrator.storage.space import require_room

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
        elif isinstance(step, steps.OfferAdjustment):
            _offer_adjustment(run)
        else:
            _enter_room(run)


def _enter_room(run: "Run") -> None:
    with features.FORECAST as forecast:
        warnings = forecast.warnings_ahead(run)
    for warning in warnings:
        if not _accepts(run, warning, "Pause"):
            raise Paused
    while True:
        room: Json = {
            "temperature": run.guide.enter((), "Room temperature, in °C"),
            "humidity": run.guide.enter((), "Room humidity, in %RH"),
        }
        for deviation in run.task.spec.room_deviations(room):
            if not _accepts(run, deviation, "Retype"):
                break
        else:
            run.log("room", room)
            return


def _accepts(run: "Run", finding: "Json", otherwise: str) -> bool:
    facts = [finding[key] for key in _FACTS.get(finding["kind"], ())]
    words = Phrase("[warning " + finding["kind"] + "]", *facts)
    if "missing" in finding:
        words = Phrase("{}\n{}", Phrase("[gap " + finding["missing"] + "]"), words)
    return run.guide.ask((otherwise, "Go on"), "Warning\n{}", words) != otherwise


def _confirm_condition(run: "Run", step: steps.ConfirmCondition) -> None:
    is_met = run.guide.ask(("Yes", "No"), "[check " + step.name + "]") == "Yes"
    run.log("check", {"check": step.name, "result": "met" if is_met else "not-met"})


def _check_unit(run: "Run", step: steps.CheckUnit) -> None:
    name, least, tag = step.check.name, step.check.least_megohm, step.unit.tag
    check: Json = {"check": name, "unit": tag, "result": "skipped"}
    if least is None:
        answer = run.guide.ask(("Yes", "No", "Skip"), "[check " + name + "]", tag)
        check["result"] = {"Yes": "pass", "No": "fail", "Skip": "skipped"}[answer]
    elif value := run.guide.enter(("Skip",), "[check " + name + "]", tag):
        check.update(value=value, limit=least, result="pass" if parse(value) >= parse(least) else "fail")
    run.log("check", check)


def _offer_adjustment(run: "Run") -> None:
    guide = run.guide
    guide.place(Phrase("As found: complete"))
    while guide.ask(("Finish", "Adjust"), "Finish, or adjust and run again as left?") == "Adjust":
        require_room(2 * run.task.results_in_a_stage(), run.task.most_components())
        if guide.ask(("No", "Yes"), "Has the customer consented to an adjustment?") == "Yes":
            run.log("consent", {"consent": True, "time": DS3231(run.board.i2c).now()})
            return
    run.log("no-adjustment", {})
