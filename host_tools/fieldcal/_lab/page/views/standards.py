"""The standards, and one with its certificates, its Rtp and the calibrations that used it."""

from datetime import date

from flask import Blueprint, request

from fieldcal._errors import FieldcalError
from fieldcal._lab import register
from fieldcal._lab.history.plots import rtp_plot
from fieldcal._lab.page.views.instruments import certificates_by_calibration
from fieldcal._lab.page.visit import (
    ROWS,
    FieldError,
    Reply,
    go,
    lab,
    offset,
    show,
    typed,
    typed_day,
    typed_text,
    words,
)
from fieldcal._lab.tasks import listed_standards

view = Blueprint("standards", __name__)


@view.get("/standards")
def listing() -> Reply:
    return show("standards", found=register.all_standards(lab()), unused=listed_standards.unused(lab()))


@view.route("/standards/<int:number>", methods=["GET", "POST"])
def one(number: int) -> Reply:
    standard, trouble = register.standard(lab(), number), None
    uses: register.Page[register.Calibration] | None = None
    if request.method == "POST":
        try:
            _change(number)
            return go(".one", number=number, done="saved")
        except FieldcalError as error:
            trouble = error
    try:
        uses = _uses(standard)
    except FieldError as error:
        trouble = error
    return show(
        "standard",
        trouble,
        one=standard,
        is_listed=listed_standards.is_listed(lab(), standard),
        plot=rtp_plot(register.rtp_readings(lab(), number), words().language, standard.is_simulated),
        uses=uses,
        certificates=certificates_by_calibration(uses.items if uses else []),
    )


def _uses(standard: register.Standard) -> register.Page[register.Calibration]:
    since, until = typed_day("since"), typed_day("until")
    if (until or date.max) < (since or date.min):
        raise FieldError("until", words()("before-the-start"))
    # A record that gives no serial number may mean this one too.
    namesakes = register.standards_named(lab(), standard.tag)
    ids = [one.id for one in namesakes if not one.serial and one.is_simulated == standard.is_simulated]
    return register.calibrations_using(lab(), [standard.id, *ids], since, until, offset(), ROWS)


def _change(number: int) -> None:
    who = register.current_user()
    if typed("do") in ("retire", "use"):
        register.retire_standard(lab(), number, typed("do") == "retire", who)
        return
    if not (certificate := typed_text("certificate")):
        raise FieldError("certificate", "missing")
    if not (due := typed_day("due")):
        raise FieldError("due", "missing")
    register.enter_certificate(lab(), number, certificate, due, who, typed_text("issuer"), typed_day("day"))
