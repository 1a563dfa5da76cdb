"""What the commands that talk to a calibrator share."""

import contextlib
from collections.abc import Iterator

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from fieldcal._device import pull

port_option = click.option("--port", metavar="PATH", help="The serial port.  [default: found by itself]")
force_option = click.option(
    "--force", is_flag=True, help="Interrupt the work in hand. A calibration can be resumed."
)


@contextlib.contextmanager
def progress_bar(first_step: str) -> Iterator[pull.Progress]:
    """Drawn on a terminal only, and gone afterwards."""
    console = Console(stderr=True)
    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False))
    with Progress(
        *columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as progress:
        bar = progress.add_task(first_step, total=None)
        yield lambda step, done, total: progress.update(bar, description=step, completed=done, total=total)
