"""A record's results on the console."""

from collections.abc import Callable
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calibrator.language import symbol
from fieldcal._documents.adjustments import round_text
from fieldcal._documents.blocks import ABSENT
from fieldcal._documents.results import stroke_names
from fieldcal._documents.words import Words
from fieldcal._records import contents
from fieldcal._records.findings import finding_text

Json = dict[str, Any]

_VERDICT_STYLES = {
    "pass": "green",
    "fail": "red",
}
# Warnings that put the results themselves in doubt.
_DOUBTS = ("incomplete-budget", "rtp-shifted", "coarse-readings")


def print_results(
    record: Json, planted_degc: Callable[[Json], float] | None = None, language: str = "en"
) -> None:
    # So wide that no digit is ever cut off; a narrow terminal wraps instead.
    console = Console(width=200, highlight=False, markup=False, emoji=False)
    say = Words(language, bool(record.get("field_check")))
    if record.get("field_check"):
        console.print("\n" + say("field-check-note"), soft_wrap=True)
    groups: dict[tuple[str, str], list[Json]] = {}
    for result in record["results"]:
        groups.setdefault((result["unit"], result["stage"]), []).append(result)
    for (tag, stage), results in groups.items():
        console.print("\n" + _heading(say, record, results[0]), style="bold")
        console.print(_table(say, results, planted_degc))
        if contents.has_strokes(results):
            console.print(say("worse-stroke"))
        if points := contents.points_not_taken(record, tag, stage):
            console.print(say("overall-incomplete", ", ".join(points)), style="yellow", soft_wrap=True)
    for entry in record.get("adjustments", ()):
        console.print(say.joined("colon", say("adjustment"), round_text(say, entry)), soft_wrap=True)
    for word, findings in (("deviation", contents.deviations(record)), ("warning", record["warnings"])):
        for finding in findings:
            if finding["kind"] not in _DOUBTS:
                text = say.joined("colon", say("console-" + word), finding_text(finding, language))
                console.print(text, soft_wrap=True)
    print_doubts(record)


def print_doubts(record: Json) -> None:
    """On standard error, where a script's user sees them."""
    for finding in record["warnings"]:
        if finding["kind"] in _DOUBTS:
            click.echo(f"Warning: {finding_text(finding, 'en')}", err=True)


def _heading(say: Words, record: Json, result: Json) -> str:
    stage = say(result["stage"]).lower()
    if "round" in result and contents.rounds(record) > 1:
        stage = say("in-round", stage, result["round"])
    wires = (say(f"wires-{count}") for count in contents.wires(record, result["unit"]))
    return say.joined("comma", result["unit"], stage, *wires)


def _table(say: Words, results: list[Json], planted_degc: Callable[[Json], float] | None) -> Table:
    has_other_k = any(result["k"] != "2" for result in results)
    expanded, unit = say("expanded-any" if has_other_k else "expanded"), symbol(results[0]["error_unit"])
    errors = stroke_names(say) if contents.has_strokes(results) else {"error": say("error")}
    # In °C the last two repeat a heading, and so take no column of their own.
    keys = {say("console-actual") + "\n°C": "actual", f"{say('console-reading')}\n{unit}": "mean"}
    keys |= {f"{name}\n{unit}": key for key, name in (errors | {"U": expanded}).items()}
    keys |= {f"{errors['error']}\n°C": "error_degC", f"{expanded}\n°C": "U_degC"}
    rows = []
    for result in results:
        figures, verdict = contents.figures(result), result["verdict"]
        row: dict[str, str | Text] = {say("point") + "\n°C": result["point"]}
        row |= {heading: figures.get(key, ABSENT) for heading, key in keys.items()}
        if result.get("failure_signal"):
            row[f"{errors['error']}\n{unit}"] = Text(say("failure-signal"), "red")
        if has_other_k:
            row["k"] = result["k"]
        if planted_degc:
            planted = f"{planted_degc(result):.3f}" if "error" in figures else ABSENT
            row[say("console-planted") + "\n°C"] = planted
        if verdict:
            word = verdict if say.language == "en" else say(verdict)
            row[say("verdict")] = Text(word, _VERDICT_STYLES.get(verdict, "yellow"))
        rows.append(row)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in rows[0]:
        table.add_column(heading, justify="right")
    for row in rows:
        table.add_row(*row.values())
    return table
