"""Results as the device reported them, by column."""

from fieldcal._documents import coverage
from fieldcal._documents.blocks import Number, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.decisions import verdict
from fieldcal._documents.details import Json

Column = tuple[str, list[str]]

_POINTS_ACROSS = 6


def headed(name: str, unit: str) -> str:
    return f"{name}\n/ {SYMBOLS.get(unit, unit)}"


def degrees(result: Json) -> str:
    """Its effective degrees of freedom."""
    return "∞" if result["dof"] is None else Number(result["dof"])


def coverage_columns(job: Calibration, results: list[Json]) -> dict[str, Column]:
    """What U cannot be read without: k unless it is 2, and the coverage unless it is the usual one."""
    say = job.say
    found: dict[str, Column] = {}
    is_short = any(coverage.falls_short(job, one) for one in results)
    if not job.is_k_2:
        found["k"] = ("k", [Number(one["k"]) for one in results])
    if is_short or not job.is_k_2:
        found["dof"] = (say("dof-heading"), [degrees(one) for one in results])
    if is_short:
        percents: list[str] = [Number(coverage.percent(job, one)) for one in results]
        found["coverage"] = (headed(say("coverage-heading"), "%"), percents)
    return found


def columns(job: Calibration, results: list[Json]) -> dict[str, Column]:
    """Of one unit. An analogue output has its error both in its own unit and in °C."""
    say, unit = job.say, results[0]["error_unit"]
    is_analogue = unit != "degC"
    reported = {
        "actual": (say("actual"), "degC"),
        "ideal": (say("ideal"), unit),
        "mean": (say("mean-output" if is_analogue else "mean-indication"), unit),
        "error": (say("error" if job.is_transmitter else "indication-error"), unit),
        "U": (job.u_heading, unit),
        "error_degC": (say("error"), "degC"),
        "U_degC": (job.u_heading, "degC"),
    }
    found: dict[str, Column] = {
        "point": (headed(say("point"), "degC"), [Number(one["point"]) for one in results])
    }
    for key, (name, its_unit) in reported.items():
        if is_analogue or key in ("actual", "mean", "error", "U"):
            found[key] = (headed(name, its_unit), [Number(one["reported"][key]) for one in results])
    found |= coverage_columns(job, results)
    if any(one["verdict"] for one in results):
        limits: list[str] = [Number(one["tolerance"]) if one["tolerance"] else "" for one in results]
        found["tolerance"] = (headed(say("tolerance"), unit), limits)
        found["verdict"] = (say("verdict"), [verdict(job, one) for one in results])
    return found


def points_down(found: list[Column], caption: str) -> list[Table]:
    rows: list[list[str | None]] = [list(row) for row in zip(*(cells for _, cells in found), strict=True)]
    return [Table([heading for heading, _ in found], rows, caption=caption)]


def points_across(found: list[Column], caption: str) -> list[Table]:
    """As many tables as the page's width needs. The first column becomes their header."""
    count = len(found[0][1])
    tables = -(-count // _POINTS_ACROSS)
    each = -(-count // tables)
    parts = []
    for first in range(0, count, each):
        header, *rows = (
            [heading.replace("\n", " "), *cells[first : first + each]] for heading, cells in found
        )
        parts.append(Table(header, [list(row) for row in rows], wide={0: 26}, caption=caption))
    return parts
