"""What the register's commands share on the console."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

import click
from rich.cells import cell_len

from fieldcal._lab import register

DAY = click.DateTime(["%Y-%m-%d"])
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def existing(folder: Path) -> register.Laboratory:
    """To read. It makes no folder."""
    lab = register.Laboratory(folder, create=False)
    if not lab.exists:
        click.echo(f"There is no laboratory in {folder} yet: `fieldcal lab add` begins one.", err=True)
    elif lab.is_made_up:
        click.echo("This laboratory is a made-up example.", err=True)
    return lab


def printable(text: str) -> str:
    """Users' text moves no cursor."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def print_json(value: object) -> None:
    """Dates and decimals as text. In ASCII, so that no console's encoding loses a letter."""
    click.echo(json.dumps(value, default=str))


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Without the columns that are empty. Not with rich, which takes seconds for 10,000 rows."""
    cells = [[" ".join(printable(str(cell or "")).split()) for cell in row] for row in (header, *rows)]
    widths = {
        index: max(map(cell_len, column))
        for index, column in enumerate(zip(*cells, strict=True))
        if any(column[1:])
    }
    lines = (
        "  ".join(row[at] + " " * (width - cell_len(row[at])) for at, width in widths.items())
        for row in cells
    )
    click.echo("\n".join(line.rstrip() for line in lines))
