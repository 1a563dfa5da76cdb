"""Names and days as the database holds them."""

import calendar
from datetime import date
from decimal import Decimal

from fieldcal._inputs.user_files import plain


def key(name: str) -> str:
    """Case, spacing and full-width letters do not make another name."""
    # An argument in another encoding has letters that SQLite refuses.
    return " ".join(plain(name.encode(errors="replace").decode()).casefold().split())


def search_key(*names: str) -> str:
    return "\n".join(map(key, names))


def containing(text: str) -> tuple[str, list[str]]:
    """A condition, and its values: the row has every word of the text."""
    words = key(text).split()[:20]
    return " AND ".join(["instr(search_key, ?)"] * len(words)) or "1", words


def day_of(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None


def decimal_of(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the last of a shorter month."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if year > date.max.year:
        return date.max
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
