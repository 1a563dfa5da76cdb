"""`fieldcal demo`."""

import re
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from fieldcal._cli.options import example_argument, heap_option
from fieldcal._cli.results_table import print_results
from fieldcal._documents import render
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._records.findings import LANGUAGES
from fieldcal._records.loading import load_record
from fieldcal._simulator.session import calibrate, new_calibrator


@click.command("demo")
@example_argument
@click.option("--out", type=Path, metavar="DIR", default="out", show_default=True, help="For the documents.")
@heap_option
@click.option("--seed", type=int, default=1, show_default=True, help="Sets the bench's errors and noise.")
@click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    help="Of the certificate and the table.  [default: both certificates]",
)
def demo_command(example: str, out: Path, heap: str, seed: int, lang: str | None) -> None:
    """Run a whole calibration in the simulator, and print its certificate.

    EXAMPLE is one that `fieldcal examples` writes, or a task file of your own.

    \b
    Examples:
      fieldcal demo
      fieldcal demo thermometer --lang zh --seed 7
    """
    task = read_task(example_task(example))
    (out / "records").mkdir(parents=True, exist_ok=True)
    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(
        *columns, console=Console(stderr=True), redirect_stdout=False, refresh_per_second=2
    ) as progress:
        bar = progress.add_task("Compiling the firmware", total=100)

        def report(text: str) -> None:
            place = re.search(r"(\d+)/(\d+)$", text)
            done = 10 + 80 * (int(place[1]) - 1) / int(place[2]) if place else None
            progress.update(bar, description=" ".join(text.split()), completed=done)

        circuit = new_calibrator(task, seed)
        path = calibrate(circuit, task, heap, out / "records", report)
        record = load_record(path)
        progress.update(bar, description="Simulated calibration complete", completed=100)
    print_results(record, circuit.scene.planted_error, lang or "en", circuit.scene.planted_switch)
    click.echo(f"\nRecord: {path}")
    for language in [lang] if lang else LANGUAGES:
        certificate = out / f"{path.stem}-{language}.pdf"
        certificate.write_bytes(render(record, "pdf", language))
        click.echo(f"Certificate: {certificate}")
