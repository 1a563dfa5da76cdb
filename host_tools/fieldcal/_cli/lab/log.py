"""`fieldcal lab log`."""

import dataclasses
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.printing import existing, json_option, print_json, print_table
from fieldcal._lab import register


@click.command("log")
@click.option("--last", type=click.IntRange(1, 10**9), metavar="COUNT", help="Only the newest entries.")
@json_option
@lab_option
def log(last: int | None, as_json: bool, folder: Path) -> None:
    """Show who did what and when, the oldest first."""
    with existing(folder) as lab:
        entries = register.log_entries(lab, limit=last or -1).items[::-1]
    if as_json:
        print_json([dataclasses.asdict(one) for one in entries])
    elif entries:
        print_table(("When", "Who", "What"), [dataclasses.astuple(one) for one in entries])
