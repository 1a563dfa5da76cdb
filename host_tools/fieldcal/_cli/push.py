"""`fieldcal push`."""

from pathlib import Path

import click

from fieldcal._cli.link_options import force_option, port_option, progress_bar
from fieldcal._device.connection import open_link, push_task, read_tasks


@click.command("push")
@click.argument("task_files", metavar="TASK...", type=Path, nargs=-1, required=True)
@port_option
@force_option
def push_command(task_files: tuple[Path, ...], port: str | None, force: bool) -> None:
    """Check task files and send them to the calibrator.

    A task of the same name is replaced. If any file has an error, nothing is sent.

    \b
    Examples:
      fieldcal push task.toml
      fieldcal push jobs/*.toml --port /dev/ttyACM0
    """
    tasks = read_tasks(list(task_files))
    with progress_bar("Connecting") as progress, open_link(port, force) as link:
        for done, task in enumerate(tasks):
            progress(task["name"], done, len(tasks))
            push_task(link, task)
    for task in tasks:
        click.echo(f"Sent {task['name']} to {link.port}")
