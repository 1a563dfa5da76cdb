"""`fieldcal verify`."""

from pathlib import Path

import click

from fieldcal._errors import FieldcalError
from fieldcal._inputs.user_files import read_bytes

_LARGEST_TRUST_FILE = 1024 * 1024


@click.command("verify")
@click.argument("file", type=Path)
@click.option(
    "--trust",
    "trusted",
    type=Path,
    multiple=True,
    metavar="CA.pem",
    help="The certificate of a CA that you trust, or the signer's own if it is self-signed. May be repeated.",
)
def verify_command(file: Path, trusted: tuple[Path, ...]) -> None:
    """Say who signed a PDF or DCC, and whether it has changed since.

    Exits with 0 only if the file is signed, unchanged and trusted. Only what --trust names is trusted.
    Nothing is fetched, so a revoked key goes unnoticed.

    \b
    Example:
      fieldcal verify CAL-2031-0001.pdf --trust ca.pem
    """
    from fieldcal._signing import trust, verification

    roots = [one for path in trusted for one in trust.load_roots(read_bytes(path, _LARGEST_TRUST_FILE), path)]
    found = verification.signatures(read_bytes(file, verification.LARGEST_DOCUMENT), roots, file)
    faults = dict.fromkeys(fault for one in found for fault in one.faults)
    for one in found:
        label = "Names as its signer" if faults else "Signed by"
        click.echo(f"{label}: {trust.printable(one.certificate.subject.rfc4514_string())}")
        click.echo(f"  Key certified by: {trust.printable(one.certificate.issuer.rfc4514_string())}")
        if one.time:
            click.echo(f"  Time, as the signer states it: {one.time:%Y-%m-%d %H:%M:%S %z}")
    if faults:
        raise FieldcalError("\n".join(f"{file}: {fault}" for fault in faults))
    click.echo(f"{file}: signed, unchanged and trusted")
