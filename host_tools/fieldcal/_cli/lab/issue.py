"""`fieldcal lab issue`."""

import itertools
import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldcal._cli.lab import lab_option
from fieldcal._errors import FieldcalError
from fieldcal._records.findings import LANGUAGES

if TYPE_CHECKING:
    from fieldcal._lab.issuing import Key

_PASSWORD = "FIELDCAL_KEY_PASSWORD"
_OPTIONS = {"certificate.approved_by": "--approver NAME", "certificate.issued": "--date DATE"}


@click.command("issue")
@click.argument("record", type=Path)
@click.option("--out", type=Path, metavar="DIR", required=True, help="Gets a PDF and a DCC of each.")
@click.option("--details", type=Path, metavar="FILE", help="TOML with what the record lacks.")
@click.option("--approver", default="", metavar="NAME", help="[default: approved_by in the details]")
@click.option(
    "--date",
    "day",
    default="",
    metavar="DATE",
    help="Of issue, or `today`.  [default: issued in the details]",
)
@click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False), default="en", show_default=True)
@click.option(
    "--key", type=Path, metavar="FILE.p12", help=f"Sign. Asks for the password, or takes {_PASSWORD}."
)
@click.option("--amends", metavar="NUMBER", help="The certificate that this one replaces.")
@click.option("--reason", default="", metavar="TEXT", help="Why it is replaced.")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this instrument. May be repeated.")
@click.option("--unaccredited", is_flag=True, help="Outside the accredited scope: print no mark.")
@lab_option
def issue(
    record: Path,
    out: Path,
    details: Path | None,
    approver: str,
    day: str,
    lang: str,
    key: Path | None,
    amends: str | None,
    reason: str,
    tags: tuple[str, ...],
    unaccredited: bool,
    folder: Path,
) -> None:
    """Issue a numbered certificate for each instrument of a record.

    It needs the approver, the date, all required details, a complete budget and standards that were in date.
    Each number is printed on a line.

    \b
    Examples:
      fieldcal lab issue record.json --approver "Approver A" --date today --out issued
      fieldcal lab issue record.json --details details.toml --key lab.p12 --out issued
    """
    from fieldcal._inputs.user_files import read_bytes
    from fieldcal._lab import issuing, register
    from fieldcal._lab.issuing.archive import ENDINGS
    from fieldcal._lab.issuing.making import refuse_obstacles
    from fieldcal._records.loading import LARGEST_RECORD

    if amends is not None and not amends.strip():
        raise FieldcalError("--amends: the number is empty")
    issued_on = date.today() if day.lower() == "today" else day
    request = issuing.Request(
        details, lang, approver, issued_on, tags, amends or "", reason, not unaccredited
    )
    with register.Laboratory(folder, create=False) as lab:
        batch = issuing.prepare(lab, read_bytes(record, LARGEST_RECORD), record, request)
    try:
        refuse_obstacles(batch, _advice([one.key for one in batch.obstacles]))
        _check_folder(out)
        key_file = _unlocked(key) if key else None
        with register.Laboratory(folder) as lab:
            issued = issuing.issue(lab, batch, register.current_user(), key_file)
            for one in issued:
                click.echo(one.number)
            for one in issued:
                try:
                    documents = {ending: issuing.document(lab, one, kind) for kind, ending in ENDINGS.items()}
                    batch.notes += _deliver(out, Path(one.file).name, documents)
                except (OSError, FieldcalError) as error:
                    kept = (folder / one.file).parent
                    raise FieldcalError(
                        f"{error}. The certificates are issued: copy them from {kept}"
                    ) from error
    finally:
        for note in batch.notes:
            click.echo(f"Note: {note}", err=True)


def _advice(keys: list[str]) -> str:
    """Details fill the keys that have a point."""
    options = [option for place, option in _OPTIONS.items() if place in keys]
    options += ["--details FILE"] * any("." in place for place in keys)
    return f"\nSupply what is missing with {', '.join(options)}" if options else ""


def _check_folder(out: Path) -> None:
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise FieldcalError(f"{nearest}: not a folder, which --out needs")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise FieldcalError(f"{nearest}: no permission to write there")


def _unlocked(path: Path) -> "Key":
    from fieldcal._inputs.user_files import read_bytes
    from fieldcal._lab.issuing import Key
    from fieldcal._signing.keys import LARGEST_KEY, WrongPasswordError, load_key

    data, password = read_bytes(path, LARGEST_KEY), os.environ.get(_PASSWORD)
    try:
        load_key(data, password or "", path)
    except WrongPasswordError:
        if password is not None:
            raise
        try:
            password = click.prompt(f"Password of {path}", hide_input=True, err=True)
        except click.Abort:
            raise FieldcalError(f"{path}: no password was typed, and {_PASSWORD} is not set") from None
        load_key(data, password, path)
    return Key(data, password or "", path)


def _deliver(out: Path, name: str, documents: dict[str, bytes]) -> list[str]:
    """Never over another file, which may be another laboratory's certificate."""
    from fieldcal._cli.certificate import write_whole

    for stem in itertools.chain([name], (f"{name}~{again}" for again in itertools.count(2))):
        paths = {out / (stem + ending): data for ending, data in documents.items()}
        if all(not path.exists() or (path.is_file() and path.read_bytes() == paths[path]) for path in paths):
            break
    for path, data in paths.items():
        write_whole(path, data)
    return [] if stem == name else [f"{out} has another {name}, so this one is written as {stem}"]
