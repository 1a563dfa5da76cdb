"""The kinds of value in a task file. Numbers become plain decimal text."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator

from fieldcal._inputs.user_files import plain, setting_number

Value = TypeVar("Value")

LONGEST_TEXT = 200
LONGEST_NAME = 32
MOST_POINTS = 24
_LARGEST_DEGC = 3000
# The firmware reads numbers of up to 48 characters.
_MOST_DIGITS = 48
# In lower case and without spaces.
SCALE_NAMES = {
    "degC": ("°c", "c", "degc", "摄氏度"),
    "degF": ("°f", "f", "degf", "华氏度"),
    "K": ("k", "°k"),
}


def number_text(value: object) -> str:
    """Without exponent or trailing zeros, so that equal numbers are equal text."""
    text = f"{setting_number(value).normalize() + 0:f}"
    if len(text) > _MOST_DIGITS:
        raise ValueError(f"{value} has more than {_MOST_DIGITS} digits when it is written out")
    return text


def split_scale(value: object) -> tuple[object, str | None]:
    """The number, and the scale that is written after it."""
    found = re.fullmatch(r"(.*[\d.])(\D+)", plain(str(value)))
    for scale, names in SCALE_NAMES.items():
        if found and found[2].lower().replace(" ", "") in names:
            return found[1], scale
    return value, None


def temperature_text(value: object) -> str:
    """In °C, to which `scales` has brought those of a task."""
    number, scale = split_scale(value)
    if scale not in (None, "degC"):
        raise ValueError(f"'{value}' must be in °C")
    text = number_text(str(number))
    if abs(Decimal(text)) > _LARGEST_DEGC or len(text.partition(".")[2]) > 5:
        raise ValueError(f"{text} is no temperature in °C: at most {_LARGEST_DEGC}, with 5 decimals")
    return text


def _positive(value: object) -> str:
    if setting_number(value) <= 0:
        raise ValueError("must be above zero")
    return number_text(value)


def _text(value: object) -> str:
    if isinstance(value, (list, dict, bool)):
        raise ValueError("must be text, in quotes")
    text = " ".join(line.strip() for line in str(value).replace("\t", " ").strip().splitlines())
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Cn") for letter in text):
        raise ValueError("holds a control character")
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"longer than {LONGEST_TEXT} characters")
    return text


def short_name(value: object) -> str:
    text = _text(value)
    if not 0 < len(text) <= LONGEST_NAME:
        raise ValueError(f"must have 1 to {LONGEST_NAME} characters")
    return text


def _date(value: object) -> str:
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    found = re.fullmatch(r"(\d{4}) *[-/.年] *(\d\d?) *[-/.月] *(\d\d?) *日?", plain(str(value)))
    if not found:
        raise ValueError(f"'{value}' is not a date; write it as 2031-04-30")
    return date(*map(int, found.groups())).isoformat()


def range_ends(value: object) -> list[Any]:
    """As they are written. Empty unless there are two."""
    if isinstance(value, str):
        value = re.split(
            r"\s*(?:~|\.\.+|to|至|(?<=[\dCcFfKk])\s*-)\s*", re.sub(r"[()]", "", plain(value)), maxsplit=1
        )
    return value if isinstance(value, list) and len(value) == 2 else []


def _ends(value: object) -> list[str]:
    ends = [temperature_text(end) for end in range_ends(value)]
    if not ends:
        raise ValueError("must be two temperatures, as [0, 100]")
    if ends[0] == ends[1]:
        raise ValueError("the lower limit must come first, and be below the upper one")
    return ends


def _range(value: object) -> list[str]:
    ends = _ends(value)
    if Decimal(ends[0]) > Decimal(ends[1]):
        raise ValueError("the lower limit must come first, and be below the upper one")
    return ends


def _points(value: object) -> list[str]:
    if not isinstance(value, list) or not 0 < len(value) <= MOST_POINTS:
        raise ValueError(f"must list 1 to {MOST_POINTS} temperatures, as [0, 50, 100]")
    points = sorted(map(temperature_text, value), key=Decimal)
    for point in points:
        if points.count(point) > 1:
            raise ValueError(f"{point} is listed twice")
    return points


def _key(text: object) -> str:
    return re.sub(r"(?<=\d) ?(ma|v)(?= ?[-~〜至])|[\s_~()〜至-]|\.\.+|dc", "", plain(str(text)).lower())


def one_of(*choices: str) -> BeforeValidator:
    """In any letter case, and with any dash, tilde or space between its words: also `(4~20) mA DC`."""

    def chosen(value: object) -> str:
        for choice in choices:
            if _key(choice) == _key(value):
                return choice
        raise ValueError(f"'{str(value)[:40]}' is not one of {', '.join(choices)}")

    return BeforeValidator(chosen)


def listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _checked(check: Callable[[object], object]) -> BeforeValidator:
    return BeforeValidator(check)


Number = Annotated[str, _checked(number_text)]
Positive = Annotated[str, _checked(_positive)]
Temperature = Annotated[str, _checked(temperature_text)]
Text = Annotated[str, _checked(_text)]
Name = Annotated[str, _checked(short_name)]
Names = Annotated[list[Name], _checked(listed)]
Date = Annotated[str, _checked(_date)]
Range = Annotated[list[str], _checked(_range)]
RangeEitherWay = Annotated[list[str], _checked(_ends)]
Points = Annotated[list[str], _checked(_points)]


@contextmanager
def at(place: str, joint: str = ": ") -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}{joint}{error}") from None


def named(table: dict[str, Value], name: str, what: str) -> tuple[str, Value]:
    for key in sorted(table, key=lambda key: key != name):
        if plain(key).lower() == plain(name).lower():
            return key, table[key]
    raise ValueError(f"there is no [{what}.{name}]; there is {', '.join(table) or 'none'}")
