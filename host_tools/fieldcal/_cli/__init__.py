"""The `fieldcal` command."""

import importlib
import io
import signal
import sys

import click

from fieldcal import FieldcalError, __version__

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


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, f"{cmd_name}_command")
        return command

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


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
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
