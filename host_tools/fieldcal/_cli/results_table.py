"""A record's results on the console."""

from collections.abc import Callable
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calibrator import language
from fieldcal._records.findings import finding_text

Json = dict[str, Any]

_VERDICT_STYLES = {
    "pass": "green",
    "fail": "red",
}
# Warnings that put the results themselves in doubt.
_DOUBTS = ("incomplete-budget", "rtp-shifted", "coarse-readings")


def print_results(record: Json, planted_degc: Callable[[Json], float] | None = None) -> None:
    # So wide that no digit is ever cut off; a narrow terminal wraps instead.
    console = Console(width=200, highlight=False, markup=False, emoji=False)
    groups: dict[tuple[str, str], list[Json]] = {}
    for result in record["results"]:
        groups.setdefault((result["unit"], result["stage"]), []).append(result)
    for (tag, stage), results in groups.items():
        console.print(f"\n{tag}, {stage.replace('-', ' ')}", style="bold")
        console.print(_table(results, planted_degc))
    for kind, heading in (("deviations", "Deviation"), ("warnings", "Warning")):
        for finding in record[kind]:
            if finding["kind"] not in _DOUBTS:
                console.print(f"{heading}: {finding_text(finding, 'en')}", soft_wrap=True)
    print_doubts(record)


def print_doubts(record: Json) -> None:
    """On standard error, where a script's user sees them."""
    for finding in record["warnings"]:
        if finding["kind"] in _DOUBTS:
            click.echo(f"Warning: {finding_text(finding, 'en')}", err=True)


def _table(results: list[Json], planted_degc: Callable[[Json], float] | None) -> Table:
    rows = []
    has_other_k = any(result["k"] != "2" for result in results)
    expanded = "U" if has_other_k else "U (k=2)"
    for result in results:
        reported, symbol = result["reported"], language.symbol(result["error_unit"])
        row = {
            "Point\n°C": result["point"],
            "Actual\n°C": reported["actual"],
            f"Reading\n{symbol}": reported["mean"],
            f"Error\n{symbol}": reported["error"],
            f"{expanded}\n{symbol}": reported["U"],
            "Error\n°C": reported["error_degC"],
            f"{expanded}\n°C": reported["U_degC"],
        }
        if has_other_k:
            row["k"] = result["k"]
        if planted_degc:
            row["Planted\n°C"] = f"{planted_degc(result):.3f}"
        if result["verdict"]:
            row["Verdict"] = Text(result["verdict"], _VERDICT_STYLES.get(result["verdict"], "yellow"))
        rows.append(row)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in rows[0]:
        table.add_column(heading, justify="right")
    for row in rows:
        table.add_row(*row.values())
    return table
