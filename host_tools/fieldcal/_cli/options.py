"""Options that several commands share."""

import os
import re

import click

USUAL_HEAP = "320K"
_UNITS = {"": 0, "K": 10, "M": 20}


def _bytes(size: str) -> int:
    """0 if it is no size."""
    parts = re.fullmatch(r"(\d{1,9})([KM]?)", size)
    return int(parts[1]) << _UNITS[parts[2]] if parts else 0


def _heap_size(value: str) -> str:
    size = value.upper().removesuffix("B")
    if not 1 << 10 <= _bytes(size) <= 256 << 20:
        raise ValueError(f"'{value}' is not a size from 1K to 256M, such as {USUAL_HEAP}")
    if _bytes(size) < _bytes(USUAL_HEAP) and os.environ.get("FIELDCAL_EXACT_HEAP") != "1":
        click.echo(
            f"--heap {value} is raised to {USUAL_HEAP}, which the firmware is built for. "
            "With FIELDCAL_EXACT_HEAP=1 it is used as given.",
            err=True,
        )
        return USUAL_HEAP
    return size


heap_option = click.option(
    "--heap",
    type=_heap_size,
    metavar="SIZE",
    default=USUAL_HEAP,
    show_default=True,
    help="The interpreter's heap. A smaller one is raised to the default.",
)
example_argument = click.argument("example", default="transmitter")
