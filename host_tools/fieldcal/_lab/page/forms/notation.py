"""Between what is typed in a field and the value of its key. Nothing is judged here."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from fieldcal._inputs.user_files import plain


class Notation(NamedTuple):
    # Raises ValueError only for text that has no value of this shape.
    read: Callable[[str], Any]
    write: Callable[[Any], str]


def _items(text: str) -> list[str]:
    """A comma parts items only before a space, or where it is Chinese: otherwise it is a decimal mark."""
    mark = r"[;；\n]" if re.search(r"[;；\n]", text) else r",\s|[，、]"
    return [item.strip() for item in re.split(mark, text) if item.strip()]


def _points(text: str) -> list[str]:
    items = _items(text)
    if len(items) == 1 and re.fullmatch(r"[-+\d.,\s]+", bare := plain(text)):
        return bare.split() if re.search(r"\s", bare) else bare.rstrip(",").split(",")
    return items


def _rows(text: str) -> list[list[str]]:
    """As `0: 0.02; 100: -0.05`, or two columns from a spreadsheet."""
    lines = [line.strip() for line in re.split(r"[;；\n]", text) if line.strip()]
    rows = [re.split(r"\s*[:：\t]\s*", line) for line in lines]
    if any(len(row) != 2 for row in rows):
        raise ValueError("write each row as a temperature, a colon and its figure")
    return rows


def _amounts(text: str) -> Any:
    if re.search("[:：\t]", text):
        return _rows(text)
    items = _items(text)
    return items[0] if len(items) == 1 else items


def _coefficients(text: str) -> dict[str, Any]:
    """A line is `name = value`, or a row of the certificate's table."""
    table: dict[str, Any] = {}
    for line in filter(None, map(str.strip, plain(text).splitlines())):
        name, sign, value = (part.strip() for part in line.replace(":", "=").partition("="))
        if not sign:
            table.setdefault("rows", []).append(re.split(r"\s*;\s*|,?\s+", line))
        elif name in table or name == "rows":
            raise ValueError(f"'{name}' is given twice")
        else:
            table[name] = re.split(r"\s*(?:~|to|至)\s*", value) if name.lower() == "range" else value
    return table


def _written(value: Any, between: str = "; ") -> str:
    if not isinstance(value, list):
        return str(value)
    return between.join(_written(item, ": ") for item in value)


def _written_coefficients(table: dict[str, Any]) -> str:
    lines = [f"{name} = {_written(value, ' ~ ')}" for name, value in table.items() if name != "rows"]
    return "\n".join(lines + [_written(row, "  ") for row in table.get("rows", ())])


TEXT = Notation(str, _written)
WHOLE = Notation(plain, str)
YES_NO = Notation(lambda text: {"yes": True, "no": False}.get(text, text), lambda on: "yes" if on else "no")
RANGE = Notation(str, lambda value: _written(value, " ~ "))
POINTS = Notation(_points, lambda value: _written(value, "; " if "," in _written(value) else ", "))
LIST = Notation(_items, _written)
AMOUNTS = Notation(_amounts, _written)
ROWS = Notation(_rows, lambda value: _written(value, "\n"))
COEFFICIENTS = Notation(_coefficients, _written_coefficients)
