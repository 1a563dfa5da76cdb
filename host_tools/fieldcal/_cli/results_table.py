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
from fieldcal._records.own_scale import OwnScale, in_own_scale

Json = dict[str, Any]

_VERDICT_STYLES = {
    "pass": "green",
    "fail": "red",
}
# Warnings that put the results themselves in doubt.
_DOUBTS = ("incomplete-budget", "rtp-shifted", "coarse-readings")


def print_results(
    record: Json,
    planted_degc: Callable[[Json], float] | None = None,
    language: str = "en",
    planted_switch: Callable[[Json], list[float]] | None = None,
) -> None:
    # So wide that no digit is ever cut off; a narrow terminal wraps instead.
    console = Console(width=200, highlight=False, markup=False, emoji=False)
    scale, sealed = OwnScale(record["task"]), record
    record = scale.record(sealed)
    say = Words(language, bool(record.get("field_check")), scale.symbol, "switches" in record)
    if record.get("field_check"):
        console.print("\n" + say("field-check-note"), soft_wrap=True)
    groups: dict[tuple[str, str], list[Json]] = {}
    for result, as_sealed in zip(record["results"], sealed["results"], strict=True):
        if planted_degc:
            result = result | {"planted": float(scale.difference(f"{planted_degc(as_sealed):.7f}"))}
        if planted_switch and "switch" in result:
            trip, reset = (float(scale.of_points.text(f"{degc:.4f}")) for degc in planted_switch(as_sealed))
            result = result | {"planted": [trip, reset, abs(trip - reset)]}
        groups.setdefault((result["unit"], result["stage"]), []).append(result)
    for (tag, stage), results in groups.items():
        console.print("\n" + _heading(say, record, results[0]), style="bold")
        console.print((_switch_table if "switches" in record else _table)(say, results, scale))
        if fault := results[0].get("switch", {}).get("fault"):
            console.print(say(fault, results[0]["reported"]["limit"]), style="red", soft_wrap=True)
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
    print_doubts(sealed)


def print_doubts(record: Json) -> None:
    """On standard error, where a script's user sees them."""
    for finding in in_own_scale(record)["warnings"]:
        if finding["kind"] in _DOUBTS:
            click.echo(f"Warning: {finding_text(finding, 'en')}", err=True)


def _heading(say: Words, record: Json, result: Json) -> str:
    stage = say(result["stage"]).lower()
    if "round" in result and contents.rounds(record) > 1:
        stage = say("in-round", stage, result["round"])
    wires = (say(f"wires-{count}") for count in contents.wires(record, result["unit"]))
    return say.joined("comma", result["unit"], stage, *wires)


def _table(say: Words, results: list[Json], scale: OwnScale) -> Table:
    has_other_k = any(result["k"] != "2" for result in results)
    expanded, unit = say("expanded-any" if has_other_k else "expanded"), symbol(results[0]["error_unit"])
    errors = stroke_names(say) if contents.has_strokes(results) else {"error": say("error")}
    # For a digital reading the last two repeat a heading, and so take no column of their own.
    keys = {f"{say('console-actual')}\n{scale.symbol}": "actual", f"{say('console-reading')}\n{unit}": "mean"}
    keys |= {f"{name}\n{unit}": key for key, name in (errors | {"U": expanded}).items()}
    keys |= {
        f"{errors['error']}\n{scale.symbol}": "error_" + scale.name,
        f"{expanded}\n{scale.symbol}": "U_" + scale.name,
    }
    rows = []
    for result in results:
        figures, verdict = contents.figures(result), result["verdict"]
        row: dict[str, str | Text] = {f"{say('point')}\n{scale.symbol}": result["point"]}
        row |= {heading: figures.get(key, ABSENT) for heading, key in keys.items()}
        if result.get("failure_signal"):
            row[f"{errors['error']}\n{unit}"] = Text(say("failure-signal"), "red")
        if has_other_k:
            row["k"] = result["k"]
        if "planted" in result:
            planted = f"{result['planted']:.3f}" if "error" in figures else ABSENT
            row[f"{say('console-planted')}\n{scale.symbol}"] = planted
        if verdict:
            row[say("verdict")] = _verdict(say, verdict)
        rows.append(row)
    return _laid_out(rows)


def _switch_table(say: Words, results: list[Json], scale: OwnScale) -> Table:
    (result,) = results
    shown, deadband = {} if result.get("failure_signal") else result["reported"], result.get("deadband", {})
    quantities = (
        ("trip", shown, result["verdict"] if "fault" in result["switch"] else result["switch"]["outcome"]),
        ("reset", {"mean": shown.get("reset", ABSENT)}, None),
        (
            "deadband",
            {key: deadband["reported"][key] for key in ("mean", "U") if deadband},
            deadband.get("verdict"),
        ),
    )
    expanded = "expanded" if result["k"] == deadband.get("k", "2") == "2" else "expanded-any"
    rows = []
    for place, (word, figures, verdict) in enumerate(quantities):
        row: dict[str, str | Text] = {f"{say('point')}\n{result['point']} {scale.symbol}": say(word)}
        for heading, key in (("measured", "mean"), ("error", "error"), (expanded, "U")):
            row[f"{say(heading)}\n{scale.symbol}"] = figures.get(key, ABSENT)
        if "planted" in result:
            row[f"{say('console-true')}\n{scale.symbol}"] = f"{result['planted'][place]:.3f}"
        if result["verdict"]:
            row[say("verdict")] = _verdict(say, verdict) if verdict else ""
        rows.append(row)
    return _laid_out(rows)


def _verdict(say: Words, verdict: str) -> Text:
    return Text(verdict if say.language == "en" else say(verdict), _VERDICT_STYLES.get(verdict, "yellow"))


def _laid_out(rows: list[dict[str, str | Text]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in rows[0]:
        table.add_column(heading, justify="right")
    for row in rows:
        table.add_row(*row.values())
    return table
