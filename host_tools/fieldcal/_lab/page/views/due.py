"""What is due, or the first steps of an empty laboratory."""

from datetime import date, timedelta

from flask import Blueprint

from fieldcal._lab import register
from fieldcal._lab.page.visit import ROWS, Reply, lab, offset, show, typed
from fieldcal._lab.tasks import listed_standards

view = Blueprint("due", __name__)

_HORIZONS = ("30", "90", "all")


@view.get("/")
def listing() -> Reply:
    today, records = date.today(), register.search_records(lab(), limit=0).total
    if not records:
        return show("first_steps")
    every = register.due_list(lab(), today) + listed_standards.unused(lab())
    every.sort(key=lambda one: one.due or date.max)
    horizon = typed("days") if typed("days") in _HORIZONS else "90"

    def within(days: int) -> list[register.Due]:
        last = today + timedelta(days)
        return [one for one in every if one.due and one.due <= last]

    found = every if horizon == "all" else within(int(horizon))
    overdue = len(within(-1))
    return show(
        "due",
        found=register.Page(found[offset() : offset() + ROWS], len(found)),
        horizon=horizon,
        horizons=_HORIZONS,
        overdue=overdue,
        soon=len(within(30)) - overdue,
        instruments=sum(one.kind == "instrument" for one in every),
        records=records,
    )
