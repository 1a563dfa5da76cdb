"""`fieldcal certificate`."""

import os
from pathlib import Path

import click

from fieldcal._documents import FORMATS, document, prepared
from fieldcal._errors import FieldcalError
from fieldcal._records.findings import LANGUAGES

_INCOMPLETE = (
    "the uncertainty budget is incomplete. "
    "Complete it in the task, and then evaluate the readings or calibrate again:"
)


@click.command("certificate")
@click.argument("records", type=Path, nargs=-1, required=True, metavar="RECORD...")
@click.option(
    "--format",
    "kind",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="The certificate (pdf, dcc), the raw record (raw-pdf, xlsx) or the results (csv).  "
    "[default: by the name of --out, else pdf]",
)
@click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False), default="en", show_default=True)
@click.option(
    "--out",
    type=Path,
    metavar="FILE",
    help="For several records, a folder.  [default: named after the record, in this folder]",
)
@click.option(
    "--details", type=Path, metavar="FILE", help="TOML with what the record lacks; a task file serves."
)
@click.option("--final", is_flag=True, help="Fail rather than write a draft.")
def certificate_command(
    records: tuple[Path, ...],
    kind: str | None,
    lang: str,
    out: Path | None,
    details: Path | None,
    final: bool,
) -> None:
    """Write a certificate, or another document, from each record.

    With required details missing, or a gap in an uncertainty budget, the document is marked as a draft
    and they are listed.

    \b
    Examples:
      fieldcal certificate record.json --lang zh --out certificate.pdf
      fieldcal certificate record.json --details details.toml --final
      fieldcal certificate record.json --format raw-pdf --out raw-record.pdf
      fieldcal certificate record.json --format dcc --out certificate.xml
      fieldcal certificate records/*.json --out certificates
    """
    if len(records) == 1:
        _make(records[0], kind, lang, out, details, final)
        return
    folder, kind = out or Path(), kind or "pdf"
    if not folder.is_dir() and (folder.exists() or folder.suffix.lower() in FORMATS.values()):
        raise FieldcalError(f"{folder}: with several records, --out must be a folder")
    files: dict[str, Path] = {}
    for record in dict.fromkeys(records):
        if (other := files.setdefault(record.stem.lower(), record)) != record:
            raise FieldcalError(f"{other} and {record} would be written to one file; give them separately")
    failures = 0
    numbered: dict[str, Path] = {}
    for record in files.values():
        try:
            file = folder / _name(record, lang, kind)
            number = _make(record, kind, lang, file, details, final, f"{record}: ")
        except FieldcalError as error:
            failures += 1
            click.echo(f"Error: {record}: {str(error).removeprefix(f'{record}: ')}", err=True)
            continue
        if number and (first := numbered.setdefault(number, record)) != record:
            click.echo(
                f"Warning: {first} and {record} both have the number {number}. "
                "`fieldcal lab issue` gives each its own",
                err=True,
            )
    if failures:
        raise FieldcalError(f"{failures} of {len(files)} records gave no document")


def _name(record: Path, lang: str, kind: str) -> str:
    return f"{record.stem}-{lang}{FORMATS[kind]}"


def _make(
    record: Path,
    kind: str | None,
    lang: str,
    out: Path | None,
    details: Path | None,
    final: bool,
    lead: str = "",
) -> str | None:
    """Returns the certificate's number. `lead` begins each notice."""
    by_suffix = {suffix: name for name, suffix in FORMATS.items()}
    kind = kind or by_suffix.get(out.suffix.lower() if out else "", "pdf")
    if out is None or out.is_dir():
        out = (out or Path()) / _name(record, lang, kind)
    job = prepared(record, lang, details)
    if out.suffix.lower() in (".json", ".toml") or (out.exists() and out.samefile(record)):
        raise FieldcalError(f"{out}: --out must not name a record or a task; end it in {FORMATS[kind]}")

    ending = out.suffix.lower()
    # A name may hold a point, as EX-1.2 does, with no ending at all.
    if ending[1:].isalpha() and not (FORMATS[kind].endswith(ending) or ending == "." + kind):
        click.echo(
            f"Warning: {out} ends in {out.suffix}, but is written as {kind}. "
            f"Change --format, or end --out in {FORMATS[kind]}",
            err=True,
        )
    for note in job.ignored:
        click.echo(f"{lead}Not taken: {note}", err=True)
    for reason in job.breaks_in_traceability("en"):
        click.echo(f"{lead}No traceability is claimed: {reason}", err=True)
    absent = "".join(f"\n  {one.key}  ({one.text})" for one in job.absent)
    gaps = "".join("\n  " + text for text in job.gap_texts())
    if final and job.missing:
        causes = ((absent, "required details are missing:"), (gaps, _INCOMPLETE))
        raise FieldcalError("\n".join(f"{record}: {cause}{listed}" for listed, cause in causes if listed))
    write_whole(out, document(job, kind))
    click.echo(out)
    if absent:
        click.echo(
            f"{lead}Marked as a draft. Supply these missing details with --details FILE:{absent}", err=True
        )
    if gaps:
        click.echo(f"{lead}Marked as a draft, since {_INCOMPLETE}{gaps}", err=True)
    return job.certificate.get("number")


def write_whole(path: Path, data: bytes) -> None:
    """An earlier document stays whole until the new one is."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.resolve().with_name(f".fieldcal-{os.getpid()}.part")
    try:
        partial.write_bytes(data)
        partial.replace(path.resolve())
    except OSError as error:
        hint = "; close it if another program has it open" if isinstance(error, PermissionError) else ""
        raise FieldcalError(f"{path}: {error.strerror}{hint}") from error
    finally:
        partial.unlink(missing_ok=True)
