"""The few lines that say how a file was read, and what was left out."""

import re
from collections.abc import Iterable

_MOST_LISTED = 12


class Account:
    def __init__(self) -> None:
        self._said: dict[str, dict[str, None]] = {}

    def say(self, heading: str, item: str) -> None:
        self._said.setdefault(heading, {})[item] = None

    def leave_out(self, reason: str, item: str) -> None:
        self.say(f"Left out, {reason}", item)

    def lines(self) -> list[str]:
        headings = sorted(self._said, key=lambda one: (not one.startswith("Read"), one.startswith("Left")))
        return [f"{heading}: {listed(self._said[heading])}" for heading in headings]


def listed(items: Iterable[str]) -> str:
    found = sorted(items, key=_row)
    more = [f"and {len(found) - _MOST_LISTED} more"] * (len(found) > _MOST_LISTED)
    return "; ".join(found[:_MOST_LISTED] + more)


def _row(item: str) -> int:
    """Rows go in their order, and all else stays as it came."""
    found = re.fullmatch(r"row (\d+)", item)
    return int(found[1]) if found else 0
