"""Results as the device reported them, by column."""

from fieldcal._documents import coverage
from fieldcal._documents.blocks import ABSENT, Alert, Number, Table
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.decisions import verdict
from fieldcal._documents.details import Json
from fieldcal._documents.words import Words
from fieldcal._records.contents import STROKE_KEYS, figures, has_strokes

Column = tuple[str, list[str]]

_POINTS_ACROSS = 6


def headed(name: str, unit: str) -> str:
    return f"{name}\n/ {SYMBOLS.get(unit, unit)}"


def degrees(result: Json) -> str:
    """Its effective degrees of freedom."""
    return "∞" if result["dof"] is None else Number(result["dof"])


def figure(job: Calibration, result: Json, key: str) -> str:
    if key == "error" and result.get("failure_signal"):
        return Alert(job.say("failure-signal"))
    return Number(found[key]) if key in (found := figures(result)) else ABSENT


def stroke_names(say: Words) -> dict[str, str]:
    """The keys of `reported` that tell the error of two strokes, with their headings."""
    up, down, hysteresis = STROKE_KEYS
    return {up: say(up), down: say(down), "error": say("mean-error"), hysteresis: say(hysteresis)}


def error_names(job: Calibration, results: list[Json], word: str = "error") -> dict[str, str]:
    """As `stroke_names`, for any results, and with U."""
    names = stroke_names(job.say) if has_strokes(results) else {"error": job.say(word)}
    return names | {"U": job.u_heading}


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
    return {
        key: (
            heading,
            [ABSENT if one.get("failure_signal") else cell for one, cell in zip(results, cells, strict=True)],
        )
        for key, (heading, cells) in found.items()
    }


def columns(job: Calibration, results: list[Json]) -> dict[str, Column]:
    """Of one unit. An analogue output has its error both in its own unit and as a temperature."""
    say, unit = job.say, results[0]["error_unit"]
    scale = job.scale.name
    is_analogue = unit != scale
    errors = error_names(job, results, "error" if job.is_transmitter else "indication-error")
    reported = {"actual": (say("actual"), scale)}
    if is_analogue:
        reported["ideal"] = (say("ideal"), unit)
    reported["mean"] = (say("mean-output" if is_analogue else "mean-indication"), unit)
    reported |= {key: (name, unit) for key, name in errors.items()}
    if is_analogue:
        reported |= {f"{key}_{scale}": (name, scale) for key, name in errors.items()}
    found: dict[str, Column] = {
        "point": (headed(say("point"), scale), [Number(one["point"]) for one in results])
    }
    for key, (name, its_unit) in reported.items():
        found[key] = (headed(name, its_unit), [figure(job, one, key) for one in results])
    found |= coverage_columns(job, results)
    if any(one["verdict"] for one in results):
        limits: list[str] = [Number(one["tolerance"]) if one["tolerance"] else "" for one in results]
        found["tolerance"] = (headed(say("tolerance"), unit), limits)
        found["verdict"] = (say("verdict"), [verdict(job, one) for one in results])
    return found


def points_down(found: list[Column], caption: str) -> list[Table]:
    rows: list[list[str | None]] = [list(row) for row in zip(*(cells for _, cells in found), strict=True)]
    return [Table([heading for heading, _ in found], rows, caption=caption)]


def points_across(found: list[Column], caption: str, label_width: int = 26) -> list[Table]:
    """As many tables as the page's width needs. The first column becomes their header."""
    count = len(found[0][1])
    tables = -(-count // _POINTS_ACROSS)
    each = -(-count // tables)
    parts = []
    for first in range(0, count, each):
        header, *rows = (
            [heading.replace("\n", " "), *cells[first : first + each]] for heading, cells in found
        )
        parts.append(Table(header, [list(row) for row in rows], wide={0: label_width}, caption=caption))
    return parts
