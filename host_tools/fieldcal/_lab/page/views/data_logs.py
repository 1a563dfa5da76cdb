"""The calibrators' logs that have been fetched, and their plots."""

from pathlib import Path

from flask import Blueprint, abort

from calibrator.storage.logs import LOGS
from fieldcal._lab.history.chart import COLOURS
from fieldcal._lab.history.logged import read_log
from fieldcal._lab.page.views.calibrator import FETCHED
from fieldcal._lab.page.visit import ROWS, Reply, download, lab, offset, show, words
from fieldcal._lab.register.entries import Page

view = Blueprint("data_logs", __name__)

_TIME_UNITS = ((86_400, "d"), (3600, "h"), (60, "min"), (1, "s"))


def _files() -> dict[str, Path]:
    """By name, the newest first: a name is a serial number and then a time."""
    paths = (lab().folder / FETCHED / LOGS.name).glob("*.csv")
    return {
        path.stem: path for path in sorted(paths, key=lambda one: one.stem.partition("-")[2], reverse=True)
    }


def _file(name: str) -> Path:
    return _files().get(name) or abort(404)


def _summary(path: Path) -> tuple[str, str, str]:
    """Its name, first time and inputs, from its first two lines."""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        titles, first = file.readline(1000), file.readline(1000)
    return path.stem, first.partition(",")[0], ", ".join(titles.split(",")[2:-1])


@view.get("/data-logs")
def listing() -> Reply:
    paths = list(_files().values())
    return show("data_logs", found=Page(list(map(_summary, paths[offset() : offset() + ROWS])), len(paths)))


@view.get("/data-logs/<name>")
def one(name: str) -> Reply:
    log, say = read_log(_file(name)), words()
    last = max(log.seconds, default=0)
    size, unit = next((pair for pair in _TIME_UNITS if last >= 3 * pair[0]), _TIME_UNITS[-1])
    times = [second / size for second in log.seconds]
    plots = [
        series.svg(times, say("time-from-start", unit), say("gap-in-log"), colour)
        for series, colour in zip(log.inputs, COLOURS, strict=False)
    ]
    notes = Page(log.notes[offset() : offset() + ROWS], len(log.notes))
    return show("data_log", name=name, log=log, plots=plots, notes=notes)


@view.get("/data-logs/<name>/csv")
def csv(name: str) -> Reply:
    return download(_file(name).read_bytes(), name + ".csv")
