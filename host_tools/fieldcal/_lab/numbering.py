"""Certificate numbers from a laboratory's pattern, and the names of their files."""

import re
from datetime import date

USUAL_PATTERN = "CAL-{year}-{count:4}"
_LONGEST_PATTERN = 60
_OF_THE_DATE = {"{year}": "%Y", "{yy}": "%y", "{month}": "%m", "{day}": "%d"}
_COUNT = re.compile(r"\{count(?::0?([1-9])d?)?\}")
_FIELD = re.compile(r"\{[^{}]*\}")
_UNFIT_FOR_A_FILE = re.compile(r'[\\/:*?"<>|]|^[.-]|[. ]$|^(?=(?:COM|LPT)\d(?:\.|$))', re.IGNORECASE)


def checked_pattern(text: str) -> str:
    """Raises ValueError with the cause."""
    pattern = re.sub(r"[{｛][^{}｛｝]*[}｝]", lambda field: _plain_field(field[0]), text)
    if len(pattern) > _LONGEST_PATTERN:
        raise ValueError(f"longer than {_LONGEST_PATTERN} characters")
    rest, counts = _COUNT.subn("", pattern)
    for field in re.findall(_FIELD.pattern + "|[{}]", rest):
        if field not in _OF_THE_DATE:
            raise ValueError(f"'{field}' is not one of {', '.join(_OF_THE_DATE)} and {{count:4}}")
    if counts != 1:
        raise ValueError(f"must have {{count}} exactly once, as in {USUAL_PATTERN}")
    return pattern


def _plain_field(field: str) -> str:
    return "{" + field[1:-1].replace("：", ":").replace(" ", "").lower() + "}"


class Series:
    """The numbers that a pattern gives on one day. The count starts again when their date changes."""

    def __init__(self, pattern: str, day: date) -> None:
        for field, code in _OF_THE_DATE.items():
            pattern = pattern.replace(field, day.strftime(code))
        self._before, digits, self._after = _COUNT.split(pattern)
        self._digits = int(digits or 1)
        self.name = f"{self._before}{{count}}{self._after}"

    def number(self, count: int) -> str:
        return f"{self._before}{count:0{self._digits}}{self._after}"

    def count_of(self, number: str) -> int:
        """0 for a number of another series."""
        found = re.fullmatch(f"{re.escape(self._before)}([0-9]{{1,12}}){re.escape(self._after)}", number)
        return int(found[1]) if found else 0


def fits(pattern: str, number: str) -> bool:
    """Whether the pattern gives this number on any day."""
    digits = {"{year}": "[0-9]{4}"} | dict.fromkeys(("{yy}", "{month}", "{day}"), "[0-9]{2}")
    parts = re.split(f"({_FIELD.pattern})", pattern)
    shape = (digits.get(part, "[0-9]{1,12}") if at % 2 else re.escape(part) for at, part in enumerate(parts))
    return bool(re.fullmatch("".join(shape), number))


def file_name(number: str) -> str:
    """One that Windows, macOS and Linux all take."""
    return _UNFIT_FOR_A_FILE.sub("_", number)
