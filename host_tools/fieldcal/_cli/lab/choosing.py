"""Which instrument or standard a tag means."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import click

from fieldcal._cli.lab.printing import printable
from fieldcal._errors import FieldcalError
from fieldcal._lab import register
from fieldcal._lab.register.values import key

_Entry = TypeVar("_Entry", bound=register.Instrument | register.Standard)
_MOST_LISTED = 10


class Wanted(NamedTuple):
    tag: str
    customer: str | None
    serial: str | None
    simulated: bool


def choice_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option(
            "--simulated", is_flag=True, help="The simulated one, where a real one has the tag too."
        ),
        click.option("--serial", metavar="TEXT", help="Where several have the tag."),
        click.option(
            "--customer", metavar="TEXT", help="Where several have the tag. A part of the name will do."
        ),
    ):
        command = option(command)
    return command


def described(one: register.Instrument | register.Standard) -> str:
    owner = one.customer if isinstance(one, register.Instrument) else "standard"
    parts = (one.tag, owner, f"serial {one.serial}" if one.serial else "no serial number")
    return printable(", ".join(filter(None, parts))) + ", SIMULATED" * one.is_simulated


def listed(entries: Sequence[register.Instrument | register.Standard]) -> str:
    more = [f"and {len(entries) - _MOST_LISTED} more"] * (len(entries) > _MOST_LISTED)
    return "".join(f"\n  {line}" for line in (*map(described, entries[:_MOST_LISTED]), *more))


def _narrowed(entries: list[_Entry], wanted: Wanted) -> list[_Entry]:
    """Real ones, if there are any."""
    found = [one for one in entries if wanted.serial is None or key(one.serial) == key(wanted.serial)]
    real = [] if wanted.simulated else [one for one in found if not one.is_simulated]
    return real or [one for one in found if one.is_simulated]


def matching(
    lab: register.Laboratory, wanted: Wanted
) -> tuple[list[register.Instrument], list[register.Standard]]:
    """Instruments of one customer, the last calibrated last, and standards. One list may be empty."""
    tagged, named = register.instruments_tagged(lab, wanted.tag), register.standards_named(lab, wanted.tag)
    instruments, standards = tagged, _narrowed(named, wanted)
    if wanted.customer is not None:
        name, standards = key(wanted.customer), []
        instruments = [one for one in tagged if key(one.customer) == name]
        instruments = instruments or [one for one in tagged if name and name in key(one.customer)]
    instruments = _narrowed(instruments, wanted)
    if len({key(one.customer) for one in instruments}) > 1:
        raise FieldcalError(
            f"several customers have {wanted.tag}; choose with --customer:{listed(instruments)}"
        )
    if not instruments and not standards:
        like: list[register.Instrument | register.Standard] = [*tagged, *named]
        like = like or [*register.search(lab, wanted.tag).items]
        hint = f". It has:{listed(like)}" if like else ""
        raise FieldcalError(f"{lab.folder}: no such instrument or standard: {wanted.tag}{hint}")
    return instruments, standards


def only(entries: Sequence[_Entry]) -> _Entry:
    if len(entries) > 1:
        raise FieldcalError(f"there are several; choose with --serial or --customer:{listed(entries)}")
    return entries[0]
