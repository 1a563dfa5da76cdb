"""The instruments, and one with its history, drift and advice."""

from flask import Blueprint, request

from fieldcal._errors import FieldcalError
from fieldcal._inputs.user_files import plain
from fieldcal._lab import issuing, register
from fieldcal._lab.history import History, history_of, plots
from fieldcal._lab.history.drift import DAYS_IN_MONTH, DAYS_IN_YEAR
from fieldcal._lab.page.visit import ROWS, FieldError, Reply, go, lab, offset, show, typed, words

view = Blueprint("instruments", __name__)


@view.get("/instruments")
def listing() -> Reply:
    return show("instruments", found=register.search(lab(), typed("q"), offset(), ROWS))


@view.route("/instruments/<int:number>", methods=["GET", "POST"])
def one(number: int) -> Reply:
    history, language, trouble = history_of(lab(), number), words().language, None
    if request.method == "POST":
        try:
            _change(number)
            return go(".one", number=number, done="saved")
        except FieldcalError as error:
            trouble = error
    newest = history.calibrations[::-1][offset() : offset() + ROWS]
    namesakes = register.instruments_tagged(lab(), history.instrument.tag)
    return show(
        "instrument",
        trouble,
        one=history.instrument,
        advice=history.advice(language),
        errors_plot=plots.errors_plot(history, language),
        drift_plot=plots.drift_plot(history, language),
        drifts=_drifts(history),
        found=register.Page(newest, len(history.calibrations)),
        certificates=certificates_by_calibration(newest),
        others=[other for other in namesakes if other.id != number][:ROWS],
    )


def certificates_by_calibration(found: list[register.Calibration]) -> dict[int, list[issuing.Certificate]]:
    return {
        one.id: [each for each in issuing.certificates_of(lab(), one.record.sha256) if one.tag in each.tags]
        for one in found
    }


def _change(number: int) -> None:
    who = register.current_user()
    if typed("do") in ("retire", "use"):
        register.retire_instrument(lab(), number, typed("do") == "retire", who)
        return
    months = plain(typed("months"))
    if months and not (len(months) < 4 and months.isdecimal() and 1 <= int(months) <= register.MOST_MONTHS):
        raise FieldError("months", words()("months-from-to", register.MOST_MONTHS))
    register.set_interval(lab(), number, int(months) if months else None, who)


def _drifts(history: History) -> list[tuple[str, str, str, str]]:
    """Each point with its drift in a year, and the ends of its prediction interval on the due date."""
    say, rows = history.words(words().language), []
    for one in history.points:
        if one.fit:
            error, half = one.predicted(history.instrument.interval_months * DAYS_IN_MONTH)
            a_year, low, high = map(say.difference, (one.fit.at(DAYS_IN_YEAR), error - half, error + half))
            rows.append((say.point(one.point), a_year, low, high))
    return rows
