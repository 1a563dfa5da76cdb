"""`fieldcal lab set`."""

from datetime import datetime
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.choosing import Wanted, choice_options, described, matching, only
from fieldcal._cli.lab.printing import DAY, existing
from fieldcal._errors import FieldcalError
from fieldcal._lab import register


@click.command("set")
@click.argument("tag")
@choice_options
@click.option(
    "--interval",
    type=click.IntRange(0, register.MOST_MONTHS),
    metavar="MONTHS",
    help="Of an instrument. 0 goes back to its task's.",
)
@click.option("--retired/--in-use", default=None, help="A retired one leaves the due list.")
@click.option("--certificate", metavar="NUMBER", help="A standard's new certificate. It needs --due.")
@click.option("--due", type=DAY, metavar="DATE", help="Of that certificate.")
@click.option("--calibrated", type=DAY, metavar="DATE", help="Of that certificate.")
@click.option("--issuer", metavar="TEXT", help="Of that certificate.")
@lab_option
def set_entry(
    tag: str,
    customer: str | None,
    serial: str | None,
    simulated: bool,
    interval: int | None,
    retired: bool | None,
    certificate: str | None,
    due: datetime | None,
    calibrated: datetime | None,
    issuer: str | None,
    folder: Path,
) -> None:
    """Set an instrument's interval, enter a standard's new certificate, or retire either.

    \b
    Examples:
      fieldcal lab set TT-101 --interval 6
      fieldcal lab set TT-101 --serial K-50117 --retired
      fieldcal lab set SPRT-1 --certificate T-0412 --due 2033-04-30
    """
    if (certificate or due or calibrated or issuer) and not (certificate and due):
        raise click.UsageError("a certificate needs both --certificate and --due")
    if interval is None and retired is None and not certificate:
        raise click.UsageError("nothing to set: give --interval, --retired, --in-use or --certificate")
    who = register.current_user()
    with existing(folder) as lab, lab.transaction():
        instruments, standards = matching(lab, Wanted(tag, customer, serial, simulated))
        if interval is not None and not instruments:
            raise FieldcalError(f"{tag} is a standard: its certificate sets its due date, not --interval")
        if certificate and not standards:
            raise FieldcalError(f"{tag} is no standard, so it takes no --certificate")
        if interval is not None:
            register.set_interval(lab, only(instruments).id, interval or None, who)
        if certificate and due:
            day = calibrated and calibrated.date()
            register.enter_certificate(
                lab, only(standards).id, certificate, due.date(), who, issuer or "", day
            )
        changed: list[register.Instrument | register.Standard] = []
        if instruments and (interval is not None or retired is not None):
            if retired is not None:
                register.retire_instrument(lab, only(instruments).id, retired, who)
            changed.append(register.instrument(lab, instruments[0].id))
        if standards and (certificate or retired is not None):
            if retired is not None:
                register.retire_standard(lab, only(standards).id, retired, who)
            changed.append(register.standard(lab, standards[0].id))
    for one in changed:
        click.echo(f"{described(one)}: " + ("retired" if one.is_retired else f"due {one.due or 'unknown'}"))
