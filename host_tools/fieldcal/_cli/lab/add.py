"""`fieldcal lab add`."""

import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.printing import printable
from fieldcal._cli.lab.progress import progress
from fieldcal._errors import FieldcalError
from fieldcal._lab import register

# Records share a commit for this long, after which another program gets its turn.
_BATCH_SECONDS = 0.5
_PAUSE_SECONDS = 0.02


@click.command("add")
@click.argument("paths", metavar="PATH...", type=Path, nargs=-1, required=True)
@click.option(
    "--details",
    type=Path,
    metavar="FILE",
    help="Supplies a date, customer or serial number that records lack.",
)
@lab_option
def add(paths: tuple[Path, ...], details: Path | None, folder: Path) -> None:
    """Take in records, or folders of them. Adding one again changes nothing.

    A record that cannot be read is named, and the others are taken.

    \b
    Example:
      fieldcal pull records
      fieldcal lab add records
    """
    refusals: list[str] = []
    files = [file for path in paths for file in _record_files(path, folder, refusals)]
    for refusal in refusals:
        click.echo(f"Error: {printable(refusal)}", err=True)
    if not files:
        sys.exit(1)
    counts = Counter(refused=len(refusals))
    with register.Laboratory(folder) as lab, progress("Adding records", len(files)) as advance:
        files.reverse()
        while files:
            with lab.transaction():
                until = time.monotonic() + _BATCH_SECONDS
                while files and time.monotonic() < until:
                    counts.update(_add(lab, files.pop(), details))
                    advance()
            time.sleep(_PAUSE_SECONDS * bool(files))
    said = [f"{counts['new']} added" + f" ({counts['simulated']} simulated)" * bool(counts["simulated"])]
    said += [f"{counts[kind]} {kind}" for kind in ("already there", "refused") if counts[kind]]
    click.echo(f"{folder}: {', '.join(said)}")
    if counts["refused"]:
        sys.exit(1)


def _add(lab: register.Laboratory, file: Path, details: Path | None) -> list[str]:
    try:
        added = register.add_file(lab, file, register.current_user(), details)
    except FieldcalError as error:
        cause = str(error) if str(error).startswith(str(file)) else f"{file}: {error}"
        click.echo(f"Error: {printable(cause)}", file=sys.stderr)
        return ["refused"]
    for note in added.notes + added.ignored:
        click.echo(printable(f"Note: {file}: {note}"), file=sys.stderr)
    return ["new", *["simulated"] * added.record.is_simulated] if added.is_new else ["already there"]


def _record_files(path: Path, laboratory: Path, refusals: list[str]) -> Iterator[Path]:
    """In a folder: every .json and .json.gz, but not what is hidden, nor the laboratory's own."""
    if not path.is_dir():
        if path.exists():
            yield path
        else:
            refusals.append(f"{path}: there is no such file or folder")
        return
    own, count = laboratory.resolve(), 0
    walk = os.walk(path, onerror=lambda error: refusals.append(f"{error.filename}: {error.strerror}"))
    for parent, folders, names in walk:
        folders[:] = sorted(one for one in folders if one[0] != "." and Path(parent, one).resolve() != own)
        for name in sorted(names):
            if name.lower().endswith((".json", ".json.gz")) and name[0] != ".":
                count += 1
                yield Path(parent, name)
    if not count:
        refusals.append(f"{path}: holds no record (.json or .json.gz)")
