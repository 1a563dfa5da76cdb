"""`fieldcal lab open`."""

import tempfile
import threading
import time
import webbrowser
from contextlib import ExitStack, suppress
from pathlib import Path

import click
from click.core import ParameterSource

from fieldcal._cli.lab import lab_option


@click.command("open")
@click.option("--example", is_flag=True, help="A made-up laboratory. It is kept only in a --lab of its own.")
@click.option("--no-browser", is_flag=True, help="Prints the page's address without opening it.")
@lab_option
@click.pass_context
def open_page(context: click.Context, example: bool, no_browser: bool, folder: Path) -> None:
    """Open the laboratory in your browser, until Ctrl-C.

    The page covers a day's work: what is due, tasks, records, review and certificates. It is served to this
    computer alone.

    \b
    Examples:
      fieldcal lab open --example
      fieldcal lab open --lab my-laboratory
    """
    from fieldcal._lab.page.app import laboratory_app
    from fieldcal._loopback import served

    with ExitStack() as stack:
        if example:
            from fieldcal._lab.page.example import furnished_example

            if not _names_a_folder(context):
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="fieldcal-example-")))
            click.echo("Making the example…", err=True)
            furnished_example(folder)
        url = stack.enter_context(served(laboratory_app(folder.absolute()), "laboratory"))
        with suppress(KeyboardInterrupt):
            click.echo(f"lab: {url}")
            click.echo(f"The laboratory is kept in {folder}. Ctrl-C closes the page.", err=True)
            if not no_browser:
                # A text browser would not return.
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
            while True:
                time.sleep(3600)


def _names_a_folder(context: click.Context) -> bool:
    """`--lab` may stand before or after `open`."""
    sources = [one.get_parameter_source("folder") for one in (context, context.parent) if one]
    return ParameterSource.COMMANDLINE in sources
