"""`fieldcal pull`."""

from pathlib import Path

import click

from fieldcal import FieldcalError
from fieldcal._cli.link_options import force_option, port_option, progress_bar
from fieldcal._device.connection import connect


@click.command("pull")
@click.option(
    "--out", type=Path, metavar="DIR", default="records", show_default=True, help="For records and logs."
)
@click.option("--delete", is_flag=True, help="Delete each from the calibrator once its copy is safe.")
@port_option
@force_option
def pull_command(out: Path, delete: bool, port: str | None, force: bool) -> None:
    """Download and verify the calibrator's new records, and its logs as DIR/logs/NAME.csv.

    No file is ever overwritten. If it is cut short, run it again.

    \b
    Examples:
      fieldcal pull
      fieldcal pull --out records/plant-3 --delete
    """
    with progress_bar("Connecting") as progress, connect(port, force=force) as calibrator:
        pulled = calibrator.pull(out, delete=delete, progress=progress)
    for path in pulled.new + pulled.new_logs:
        click.echo(f"{path}" + "  (a different file has its name)" * (path in pulled.renamed))
    deleted = f"; {pulled.deleted} deleted from the calibrator" if delete else ""
    click.echo(f"Records: {len(pulled.new)} new, {len(pulled.already_there)} already in {out}{deleted}")
    if pulled.new_logs or pulled.logs_already_there:
        deleted = f"; {pulled.deleted_logs} deleted from the calibrator" if delete else ""
        kept = len(pulled.logs_already_there)
        click.echo(f"Logs: {len(pulled.new_logs)} new, {kept} already in {out / 'logs'}{deleted}")
    if pulled.problems:
        raise FieldcalError("\n".join(pulled.problems))
