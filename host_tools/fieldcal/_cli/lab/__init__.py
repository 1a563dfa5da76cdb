"""`fieldcal lab`."""

import os
from pathlib import Path

import click

from fieldcal._cli.on_demand import OnDemand

# Command name: module and function. Loaded on use.
_COMMANDS = {
    "open": "open_page:open_page",
    "add": "add:add",
    "due": "due:due",
    "history": "history:history",
    "used": "used:used",
    "set": "set_entry:set_entry",
    "log": "log:log",
    "issue": "issue:issue",
}
_FOLDER = "fieldcal.lab"
_HELP = "The laboratory's folder.  [default: FIELDCAL_LAB, or fieldcal-lab in your home]"


def _folder(context: click.Context, _option: click.Parameter, given: Path | None) -> Path:
    folder = given or context.meta.get(_FOLDER) or os.environ.get("FIELDCAL_LAB") or "~/fieldcal-lab"
    context.meta[_FOLDER] = path = Path(os.path.expanduser(folder))
    return path


# Gives a command the parameter `folder`.
lab_option = click.option("--lab", "folder", type=Path, metavar="DIR", callback=_folder, help=_HELP)


@click.group("lab", cls=OnDemand, package=__name__, places=_COMMANDS)
@lab_option
def lab_command(folder: Path) -> None:
    """Keep a register of calibrations, and issue certificates.

    Start with `fieldcal lab open --example`: a made-up laboratory in your browser.
    """
