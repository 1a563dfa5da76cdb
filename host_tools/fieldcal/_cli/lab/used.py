"""`fieldcal lab used`."""

from datetime import datetime
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.choosing import listed
from fieldcal._cli.lab.history import calibration_json, remarks
from fieldcal._cli.lab.printing import DAY, existing, json_option, print_json, print_table
from fieldcal._errors import FieldcalError
from fieldcal._lab import register


@click.command("used")
@click.argument("name", metavar="STANDARD")
@click.option("--since", type=DAY, metavar="DATE", help="Such as the day when it was last known to be good.")
@click.option("--until", type=DAY, metavar="DATE")
@json_option
@lab_option
def used(name: str, since: datetime | None, until: datetime | None, as_json: bool, folder: Path) -> None:
    """List the calibrations that used a standard, as when it is found out of tolerance.

    STANDARD is its ID in tasks, or its serial number.

    \b
    Example:
      fieldcal lab used SPRT-1 --since 2031-04-30
    """
    if since and until and until < since:
        raise FieldcalError(f"--until {until.date()} is before --since {since.date()}")
    with existing(folder) as lab:
        standards = register.standards_named(lab, name)
        if not standards:
            known = listed(register.all_standards(lab))
            raise FieldcalError(f"{folder}: no such standard: {name}" + f". It has:{known}" * bool(known))
        # A record that gives no serial number may mean this one too.
        unnumbered = [
            other
            for one in standards
            for other in register.standards_named(lab, one.tag)
            if not other.serial and other.is_simulated == one.is_simulated
        ]
        ids = list({one.id for one in standards + unnumbered})
        found = register.calibrations_using(lab, ids, since and since.date(), until and until.date()).items
    if as_json:
        print_json([calibration_json(one) for one in found])
    elif found:
        rows = [
            (
                record.day or "unknown",
                one.tag,
                one.serial,
                one.verdict,
                record.name,
                record.customer,
                remarks(one),
            )
            for one in found
            for record in [one.record]
        ]
        print_table(("Date", "Tag", "Serial", "Verdict", "Record", "Customer", "Remarks"), rows)
    else:
        click.echo("No calibration used it in that time.")
