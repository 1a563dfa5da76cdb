"""What a document is made of. The PDF and the workbook each lay these out in their own way."""

import unicodedata
from dataclasses import dataclass, field
from typing import Any

ABSENT = "—"
Row = list[str | None]


class Number(str):
    """A number with the digits that the device wrote. Any other cell is text, whatever it looks like."""


class Alert(str):
    """Text that must catch the eye."""


class Picture(bytes):
    """A PNG image."""


@dataclass
class Heading:
    text: str
    level: int = 1


@dataclass
class Title:
    text: str
    new_page: bool = False


@dataclass
class Paragraph:
    text: str


@dataclass
class Listing:
    items: list[str]


@dataclass
class Fields:
    """Labels with their values, `across` pairs to a row."""

    pairs: list[tuple[str, str]]
    across: int = 1


@dataclass
class Table:
    """A cell that is None is merged with the one above. The last heading spans all remaining columns.

    `wide` gives, in digits, the width of the columns that hold prose.
    """

    header: list[str]
    rows: list[Row]
    wide: dict[int, int] = field(default_factory=dict)
    caption: str = ""


@dataclass
class Plot:
    drawing: dict[str, Any]


@dataclass
class Signatures:
    """Each role with the name to print under its blank line."""

    roles: list[tuple[str, str]]


@dataclass
class End:
    text: str


@dataclass
class Cover:
    laboratory: str
    title: str
    subtitle: str
    number: tuple[str, str]
    pairs: list[tuple[str, str]]
    roles: list[tuple[str, str]]
    dates: list[tuple[str, str]]
    seal: str
    statements: list[str]
    address: list[tuple[str, str]]
    amendment: str
    accreditation: str
    logo: Picture | None
    accreditation_mark: Picture | None
    seal_picture: Picture | None
    # One for each role.
    signatures: list[Picture | None]


Block = Heading | Title | Paragraph | Listing | Fields | Table | Plot | Signatures | End | Cover


def digits_wide(text: str) -> float:
    return sum(1.8 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
