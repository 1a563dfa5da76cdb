"""`fieldcal list`."""

import dataclasses
import json
from datetime import datetime, timedelta

import click

from calibrator.storage.space import bytes_for_run
from fieldcal._cli.link_options import force_option, port_option, progress_bar
from fieldcal._device.activity import Activity
from fieldcal._device.connection import BUSY, Calibrator, Contents, open_link
from fieldcal._device.verdicts import Verdicts

_CLOCK_ALLOWANCE = timedelta(minutes=2)
_FEWEST_RESULTS = 5


@click.command("list")
@port_option
@force_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--no-verdicts", is_flag=True, help="Leave them out, and download no record for them.")
def list_command(port: str | None, force: bool, as_json: bool, no_verdicts: bool) -> None:
    """Show the calibrator's tasks and records with their verdicts, its logs, its clock and its free space.

    \b
    Examples:
      fieldcal list
      fieldcal list --port COM5 --json
    """
    with progress_bar("Connecting"), open_link(port, force, (*BUSY, Activity.OUTPUTS_ON)) as link:
        contents = Calibrator(link).contents(with_verdicts=not no_verdicts)
    if as_json:
        click.echo(json.dumps(dataclasses.asdict(contents), default=datetime.isoformat))
        return
    if contents.firmware:
        click.echo(f"Calibrator {contents.serial_number} on {link.port}, firmware {contents.firmware}")
        click.echo(f"Clock: {_clock(contents)}")
    else:
        click.echo(f"The firmware on {link.port} is missing or incomplete: run `fieldcal install`")
    is_full = contents.free_bytes < bytes_for_run(_FEWEST_RESULTS)
    advice = "; too little for a run: use `fieldcal pull --delete`" if is_full else ""
    click.echo(f"Flash: {contents.free_bytes // 1024} KiB free{advice}")
    if contents.has_unfinished_run:
        click.echo("A run is unfinished: resume or end it on the calibrator to get its record")
    groups = {"Tasks": contents.tasks, "Records": contents.records}
    if contents.logs:
        groups["Logs"] = list(contents.logs)
    for heading, names in (
        groups | {"Set aside": contents.set_aside} if contents.set_aside else groups
    ).items():
        click.echo(f"\n{heading}: {len(names)}")
        for name in names:
            click.echo(f"  {name}")
    # Apart from the lists above, each of whose lines is only a name, for scripts.
    for heading, found in (
        ("Verdicts of tasks", contents.task_verdicts),
        ("Verdicts of records", contents.record_verdicts),
    ):
        if found:
            click.echo(f"\n{heading}")
        for name, verdicts in found.items():
            click.echo(f"{name}: {_worded(verdicts)}")


def _worded(verdicts: Verdicts | None) -> str:
    if not verdicts:
        return "cannot be read; `fieldcal pull` says why"
    return ", ".join(f"{tag} {verdict or '(no tolerance)'}" for tag, verdict in verdicts.units.items())


def _clock(contents: Contents) -> str:
    if not contents.clock:
        return "not set; `fieldcal push` sets it"
    is_off = abs(contents.clock - datetime.now()) > _CLOCK_ALLOWANCE
    return f"{contents.clock}" + ", which is not this PC's time; `fieldcal install` sets it" * is_off
