"""`fieldcal install`."""

import click

from fieldcal import FieldcalError, __version__
from fieldcal._build.firmware_files import BOARDS, firmware_files
from fieldcal._cli.link_options import force_option, port_option, progress_bar
from fieldcal._device.activity import Activity
from fieldcal._device.connection import open_link
from fieldcal._device.install import install

_BOARDS = sorted(path.parent.name for path in BOARDS.glob("*/board.py"))


@click.command("install")
@port_option
@click.option("--board", type=click.Choice(_BOARDS), default="pico", show_default=True, help="The pin file.")
@force_option
def install_command(port: str | None, board: str, force: bool) -> None:
    """Put the firmware on a board that has MicroPython, and set its clock.

    Tasks, records and the adjustment are kept. If it is cut short, run it again.

    \b
    Examples:
      fieldcal install
      fieldcal install --port COM5
    """
    # A paused run would be finished by other firmware than began it. Silence may be another program.
    link = open_link(port, force, unless=(Activity.RUNNING, Activity.PAUSED, Activity.LOGGING))
    with progress_bar("Compiling the firmware") as progress:
        firmware = firmware_files(board)
        progress("Checking the board", 0, 1)
        with link:
            installed = install(link, firmware, progress)
    for name in installed.kept_scripts:
        click.echo(f"Another program's script is kept on the board as {name}")
    click.echo(
        f"Firmware {__version__} is on {link.port}: {len(firmware)} files verified, {installed.written} "
        f"written, {installed.removed} removed; {installed.free_bytes // 1024} KiB free"
    )
    if installed.clock_problem:
        raise FieldcalError(f"the clock was not set: {installed.clock_problem}")
    click.echo("The clock is set to this PC's time")
