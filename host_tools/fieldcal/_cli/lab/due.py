"""`fieldcal lab due`."""

from datetime import date, datetime
from pathlib import Path

import click

from fieldcal._cli.lab import lab_option
from fieldcal._cli.lab.printing import DAY, existing, json_option, print_json, print_table
from fieldcal._lab import register


@click.command("due")
@click.option("--on", type=DAY, metavar="DATE", help="The day to judge by, as 2031-04-30.  [default: today]")
@click.option(
    "--within", type=click.IntRange(0), metavar="DAYS", help="Leave out what is due later than that."
)
@json_option
@lab_option
def due(on: datetime | None, within: int | None, as_json: bool, folder: Path) -> None:
    """List instruments and standards by their due dates, the soonest first."""
    day = on.date() if on else date.today()
    with existing(folder) as lab:
        found = register.due_list(lab, day)
    if within is not None:
        found = [one for one in found if not one.due or (one.due - day).days <= within]
    if as_json:
        print_json([_as_json(one) for one in found])
    elif found:
        rows = [
            (one.due or "unknown", one.tag, one.serial, one.last, one.customer, _remarks(one))
            for one in found
        ]
        print_table(("Due", "Tag", "Serial", "Last", "Customer", "Remarks"), rows)
    else:
        click.echo("Nothing is due.")


def _as_json(one: register.Due) -> dict[str, object]:
    return {
        "tag": one.tag,
        "last": one.last,
        "due": one.due,
        "overdue": one.is_overdue,
        "kind": one.kind,
        "customer": one.customer,
        "serial": one.serial,
        "verdict": one.verdict,
        "simulated": one.is_simulated,
        "possibly_replaced": one.has_successor,
    }


def _remarks(one: register.Due) -> str:
    remarks = {
        "OVERDUE": one.is_overdue,
        "standard": one.kind == "standard",
        f"last verdict: {one.verdict}": one.verdict not in (None, "pass", "pass-as-left"),
        "replaced?": one.has_successor,
        "simulated": one.is_simulated,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)
