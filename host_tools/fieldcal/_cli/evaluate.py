"""`fieldcal evaluate`."""

import json
import sys
from datetime import datetime
from pathlib import Path

import click

from fieldcal._cli.results_table import print_results
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.user_files import number


@click.command("evaluate")
@click.argument("task", type=Path)
@click.argument("readings", type=Path)
@click.option("--json", "as_json", is_flag=True, help="Print a record, for `fieldcal certificate`.")
@click.option("--date", "day", type=click.DateTime(["%Y-%m-%d"]), help="When the readings were taken.")
@click.option("--room", type=number, nargs=2, metavar="DEGC %RH", help="The room's temperature and humidity.")
def evaluate_command(
    task: Path, readings: Path, as_json: bool, day: datetime | None, room: tuple[object, object] | None
) -> None:
    """Compute results from readings taken elsewhere (CSV or .xlsx).

    \b
    Examples:
      fieldcal evaluate task.toml readings.csv
      fieldcal evaluate task.toml readings.xlsx --date 2031-04-30 --room 21.5 48 --json > record.json
    """
    conditions = {"temperature": f"{room[0]:f}", "humidity": f"{room[1]:f}"} if room else None
    sealed = evaluate(read_task(task), readings, day.date() if day else None, conditions)
    if as_json:
        sys.stdout.buffer.write(sealed)
    else:
        print_results(json.loads(sealed))
