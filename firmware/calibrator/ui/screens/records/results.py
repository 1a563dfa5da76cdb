"""A record's results: a table and a plot for each unit and stage, and any point's budget."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase, is_listed, symbol
from calibrator.numeric.text import fixed_text, parse, parse_counts
from calibrator.procedures.results.outcome import worst
from calibrator.procedures.switches import words as switch
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.storage.files import RECORDS
from calibrator.storage.records import verify_record
from calibrator.ui.screens.records.stream import results_in
from calibrator.ui.screens.records.table import STAGES, Table, marked
from calibrator.ui.screens.records.verdicts import prepare
from calibrator.uncertainty.rounding import root_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.toolkit.panel import Panel

_STROKES = (
    ("Error, going up", "error_up"),
    ("Error, going down", "error_down"),
    ("Hysteresis", "hysteresis"),
)


def show(panel: "Panel", name: str) -> None:
    panel.frame("Results")
    prepare(panel)
    try:
        verify_record(name)
    except Fault as fault:
        if panel.ask("Records", ("Close", "Set aside"), "Fault\n{}.", fault) == "Set aside":
            panel.tell("The file is kept as {}.", RECORDS.set_aside(name))
        return
    # Each series is a tag and a stage.
    series: list[tuple[str, str]] = []
    verdicts: dict[tuple[str, str], str | None] = {}
    for result in results_in(name):
        one = (result["unit"], result["stage"])
        if one not in verdicts:
            series.append(one)
        verdicts[one] = worst((verdicts.get(one), result["verdict"]))
    if not series:
        panel.tell("The run ended before its first point.")
    elif len(series) == 1:
        _series(panel, name, *series[0])
    else:
        options = []
        for one in series:
            outcome = (panel.label(STAGES, one[1]) + "  " + marked(panel, verdicts[one])).rstrip()
            options.append((Phrase("{}\t{}", one[0], outcome), one))
        chosen = None
        while chosen := panel.choose("Results", options, chosen):
            _series(panel, name, *chosen)


def _series(panel: "Panel", name: str, tag: str, stage: str) -> None:
    prepare(panel)
    table, places = None, []
    for place, result in enumerate(results_in(name)):
        if (result["unit"], result["stage"]) == (tag, stage):
            reported = _reported(result)
            table = table or Table(panel, tag, stage, reported["unit"], reported["scale"])
            if "switch" in result:
                table.lines = switch.lines(result)
            error = "" if "failure_signal" in result else reported["error"]
            strokes = [reported[key] for _, key in _STROKES if key in reported]
            table.add(
                reported["point"], error, reported["U"], reported["tolerance"], result["verdict"], strokes
            )
            places.append(place)
    is_plotted = False
    while table:
        panel.title = table.title
        panel.frame(None, ("Budget", "Table" if is_plotted else "Plot"))
        table.draw(is_plotted)
        key = ""
        while not key:
            key = panel.key()
        if key == "BACK":
            return
        if key in ("F1", "OK"):
            prepare(panel)
            panel.read(None, ("Close",), _budget(panel, _result_at(name, places[table.at])))
        is_plotted ^= key == "F2"
        table.at = (table.at + (key in ("DOWN", "RIGHT")) - (key in ("UP", "LEFT"))) % len(table)


def _reported(result: "Json") -> "Json":
    """In °C, a record does not repeat the point and the tolerance there."""
    reported = {"scale": "degC", "point": result["point"], "tolerance": result["tolerance"]}
    reported.update(result["reported"])
    reported["unit"] = reported["scale"] if result["error_unit"] == "degC" else result["error_unit"]
    return reported


def _result_at(name: str, place: int) -> "Json":
    for result in results_in(name, place):
        found = result
    return found


def _budget(panel: "Panel", result: "Json") -> list[str]:
    reported = _reported(result)
    unit, scale = " " + symbol(reported["unit"]), " " + symbol(reported["scale"])
    degree = TemperatureScale(reported["unit"]).degree
    combined = fixed_text(parse(result["u_c"]).over(degree), parse_counts(reported["U"])[1] + 2)
    error = panel.say("failure signal") if "failure_signal" in result else reported["error"] + unit
    lines = panel.rows(
        [
            ("Point", reported["point"] + scale),
            ("Actual", reported["actual"] + scale),
            ("Mean reading", reported["mean"] + unit),
            ("Error", error),
        ]
        + [(label, reported[key] + unit) for label, key in _STROKES if key in reported]
        + [
            ("Tolerance", "±" + reported["tolerance"] + unit if result["tolerance"] else panel.say("none")),
            (Phrase("U (k={})", result["k"]), reported["U"] + unit),
            ("Combined u", combined + unit),
            ("Component, type", "c×u," + unit),
        ]
    )
    if "switch" in result:
        # In place of the actual temperature and the mean reading. With no trip there is no error, and no U.
        lines[1:3] = list(map(panel.say, switch.lines(result)))
        if "failure_signal" in result:
            return lines[:2]
    for line in result["budget"]:
        # A record names the firmware's own components in English, and the user's as they were written.
        name, (effect, _, whose) = line["name"], line["name"].partition(": ")
        words = panel.say("[component " + name + "]") if is_listed("[component " + name + "]") else name
        if whose and is_listed("[figure " + effect + "]"):
            words = panel.say("[figure " + effect + "]", whose)
        if not line.get("counted", True):
            words += panel.say(" (not counted)")
        lines += panel.screen.wrap(words)
        share = root_digits(parse(line["cu"]).over(degree).squared(), 4).decode()
        share = line["type"] + " " * max(1, 11 - len(share)) + share
        if panel.screen.font.width(lines[-1] + share) > 216:
            lines.append("")
        lines[-1] += "\t" + share
    return lines
