"""`fieldcal evaluate`."""

import json
import sys
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import click

from calibrator.procedures.specifications.description import check_room
from fieldcal._cli.results_table import print_doubts, print_results
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.user_files import number


@click.command("evaluate")
@click.argument("task", type=Path)
@click.argument("readings", type=Path)
@click.option("--json", "as_json", is_flag=True, help="Print a record, for `fieldcal certificate`.")
@click.option("--date", "day", type=click.DateTime(["%Y-%m-%d"]), help="When the readings were taken.")
@click.option("--room", type=number, nargs=2, metavar="DEGC %RH", help="The room's temperature and humidity.")
@click.option(
    "--check",
    "checks",
    multiple=True,
    metavar="[TAG:]NAME=VALUE",
    help="A check that was made; may be repeated.",
)
@click.option(
    "--keep-slips", is_flag=True, help="Count readings that lie far from the others at their point."
)
@click.option(
    "--column",
    "mapped",
    multiple=True,
    metavar="HEADER=MEANING",
    help="What a column holds: point, reference, a tag, stage, stroke, cycle, unit or ignore. "
    "Its letter may stand for its header. May be repeated.",
)
def evaluate_command(
    task: Path,
    readings: Path,
    as_json: bool,
    day: datetime | None,
    room: tuple[Decimal, Decimal] | None,
    checks: tuple[str, ...],
    keep_slips: bool,
    mapped: tuple[str, ...],
) -> None:
    """Compute results from readings taken elsewhere (CSV or .xlsx).

    How the file was read, and what was left out, goes to standard error.

    \b
    Examples:
      fieldcal evaluate task.toml readings.csv
      fieldcal evaluate task.toml readings.xlsx --date 2031-04-30 --room 21.5 48 --json > record.json
      fieldcal evaluate task.toml readings.csv --check appearance=pass --check TI-201:insulation=500
      fieldcal evaluate task.toml scan.csv --column 101=reference --column 102=TI-201
    """
    conditions = _room(*room) if room else None
    sealed, queries, account = evaluate(
        read_task(task, for_calibrator=False),
        readings,
        day and day.date(),
        conditions,
        checks,
        keep_slips,
        mapped,
    )
    for line in account:
        click.echo(line, err=True)
    if as_json:
        sys.stdout.buffer.write(sealed)
        print_doubts(json.loads(sealed))
    else:
        print_results(json.loads(sealed))
    for query in queries:
        click.echo(f"Query: {readings}: {query}. Is it a slip?", err=True)


def _room(degc: Decimal, humidity: Decimal) -> dict[str, str]:
    room = {"temperature": f"{degc:f}", "humidity": f"{humidity:f}"}
    try:
        for name, text in room.items():
            check_room(name, text)
    except ValueError as error:
        raise FieldcalError(f"--room: {degc:f} °C and {humidity:f} %RH are no room. {error}") from error
    return room
