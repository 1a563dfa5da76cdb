"""`fieldcal evaluate`."""

import json
import sys
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import click

from fieldcal._cli.results_table import print_doubts, print_results
from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.user_files import number

_COLDEST_ROOM_DEGC, _HOTTEST_ROOM_DEGC = -50, 70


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
def evaluate_command(
    task: Path,
    readings: Path,
    as_json: bool,
    day: datetime | None,
    room: tuple[Decimal, Decimal] | None,
    checks: tuple[str, ...],
    keep_slips: bool,
) -> None:
    """Compute results from readings taken elsewhere (CSV or .xlsx).

    \b
    Examples:
      fieldcal evaluate task.toml readings.csv
      fieldcal evaluate task.toml readings.xlsx --date 2031-04-30 --room 21.5 48 --json > record.json
      fieldcal evaluate task.toml readings.csv --check appearance=pass --check TI-201:insulation=500
    """
    if room and not (_COLDEST_ROOM_DEGC <= room[0] <= _HOTTEST_ROOM_DEGC and 0 <= room[1] <= 100):
        raise FieldcalError(
            f"--room: {room[0]:f} °C and {room[1]:f} %RH are no room: "
            f"give {_COLDEST_ROOM_DEGC} to {_HOTTEST_ROOM_DEGC} °C, then 0 to 100 %RH"
        )
    conditions = {"temperature": f"{room[0]:f}", "humidity": f"{room[1]:f}"} if room else None
    sealed, queries = evaluate(
        read_task(task, for_calibrator=False), readings, day and day.date(), conditions, checks, keep_slips
    )
    if as_json:
        sys.stdout.buffer.write(sealed)
        print_doubts(json.loads(sealed))
    else:
        print_results(json.loads(sealed))
    for query in queries:
        click.echo(f"Query: {readings}: {query}. Is it a slip?", err=True)
