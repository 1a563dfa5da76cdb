"""Who did what, and when."""

from flask import Blueprint

from fieldcal._lab import register
from fieldcal._lab.page.visit import ROWS, Reply, lab, offset, show

view = Blueprint("log", __name__)


@view.get("/log")
def listing() -> Reply:
    return show("log", found=register.log_entries(lab(), offset(), ROWS))
