"""The `fieldcal` command."""

import io
import signal
import sys

import click

from fieldcal import FieldcalError, __version__
from fieldcal._cli.on_demand import OnDemand

# Command name: module. Loaded on use, so that each command starts fast and needs only its own packages.
_COMMANDS = {
    "demo": "demo",
    "sim": "sim",
    "examples": "examples",
    "certificate": "certificate",
    "lab": "lab",
    "verify": "verify",
    "install": "install",
    "push": "push",
    "list": "list_contents",
    "pull": "pull",
    "template": "template",
    "evaluate": "evaluate",
    "convert": "convert",
    "hart": "hart",
} | ({"demo": "no_simulator", "sim": "no_simulator"} if sys.platform == "win32" else {})


_PLACES = {name: f"{module}:{name}_command" for name, module in _COMMANDS.items()}


class _Commands(OnDemand):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except FieldcalError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from error


@click.group(
    cls=_Commands, package=__name__, places=_PLACES, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(__version__, prog_name="fieldcal")
def cli() -> None:
    """PC tool and simulator of the fieldcal temperature calibrator.

    Start with `fieldcal demo`: a whole calibration on a simulated bench.
    """


def main() -> None:
    # Unwind on `kill` as on Ctrl-C, so that the simulator's process is stopped too.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    cli()
