"""`fieldcal template`."""

from pathlib import Path

import click

from fieldcal._errors import FieldcalError
from fieldcal._inputs.readings.template import template
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from fieldcal._records.findings import LANGUAGES


@click.command("template")
@click.argument("task", type=Path)
@click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False), default="en", show_default=True)
@click.option("--out", type=Path, metavar="FILE", help="[default: named after the task, in this folder]")
@click.option("--force", is_flag=True, help="Replace a file of that name.")
def template_command(task: Path, lang: str, out: Path | None, force: bool) -> None:
    """Write a blank workbook for a task's readings, which `evaluate` reads back.

    \b
    Example:
      fieldcal template task.toml --lang zh --out readings.xlsx
    """
    parsed = parsed_task(read_task(task, for_calibrator=False))
    if out is None or out.is_dir():
        out = (out or Path()) / f"{parsed.name}-readings.xlsx"
    if out.suffix.lower() != ".xlsx":
        raise FieldcalError(f"{out}: --out must end in .xlsx")
    if out.exists() and not force:
        raise FieldcalError(f"{out}: exists, and may hold readings. Choose another --out, or add --force")
    out.write_bytes(template(parsed, lang))
    click.echo(out)
