"""A calibrator's log: its stored form (docs/formats.md), and the CSV that `pull` makes of it."""

import csv
import io
import json
import struct
import zlib
from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from calibrator.instrument.manual.log import CAUSES
from calibrator.language import symbol
from calibrator.storage.logs import FORMAT
from fieldcal._errors import FieldcalError
from fieldcal._records.loading import NewerFormatError

_END = struct.Struct("<BII")
_FIRST_CHANGE = 16
_ENDINGS = {
    0: "The log was cut off: up to a minute of later readings may be lost",
    2: "The log ended: the rest of the flash is kept for a run",
}


def count_in(tail: bytes) -> int:
    """The readings that a log's last eight bytes state, unverified."""
    return int.from_bytes(tail[-8:-4], "little")


def log_csv(data: bytes, source: str) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    try:
        line, _, body = data.partition(b"\n")
        header = json.loads(line)
        is_intact = zlib.crc32(data[:-4]).to_bytes(4, "little") == data[-4:]
        # A newer format may be sealed in another way, so it is never taken for damaged.
        if header["format"] > FORMAT:
            raise NewerFormatError(
                f"{source}: has log format {header['format']}, which needs a newer fieldcal"
            )
        if not is_intact:
            raise FieldcalError(f"{source}: is damaged: its checksum is wrong")
        ending, count, _ = _END.unpack(body[-_END.size :])
        rows = list(_rows(header, body[: -_END.size]))
        if len(rows) != count:
            raise ValueError(count)
        titles = ["Time", "Elapsed (s)", *map(_title, header["inputs"]), "Note"]
    except (ValueError, LookupError, TypeError, ArithmeticError, struct.error) as error:
        raise FieldcalError(f"{source}: is damaged, or no log") from error
    if rows and ending in _ENDINGS:
        rows[-1][-1] = "; ".join(filter(None, (rows[-1][-1], _ENDINGS[ending])))
    text = io.StringIO()
    csv.writer(text).writerows([titles, *rows])
    return text.getvalue().encode("utf-8-sig")


def _title(column: dict[str, Any]) -> str:
    """It begins with our own words, so a probe's name cannot become a formula."""
    words = [f"Input {column['number']}"]
    if column["name"] != column["unit"] or "junction" in column:
        words.append(column["name"].lstrip("/"))
    if "wires" in column:
        words.append(f"{column['wires']}-wire")
    if "junction" in column:
        words.append(f"junction {column['junction']}")
    return f"{' '.join(words)} ({symbol(column['unit'])})"


def _rows(header: dict[str, Any], body: bytes) -> Iterator[list[str]]:
    started, columns = datetime.fromisoformat(header["started"]), header["inputs"]
    digits = [0] * len(columns)
    for count, numbers in enumerate(zip(*[_numbers(body)] * len(columns), strict=True)):
        cells, notes = [], []
        for place, (column, number) in enumerate(zip(columns, numbers, strict=True)):
            if number < _FIRST_CHANGE:
                cells.append("")
                notes.append(f"Input {column['number']}: {CAUSES[number if number < len(CAUSES) else 0]}")
            else:
                size, is_fall = divmod(number - _FIRST_CHANGE, 2)
                digits[place] += -size - 1 if is_fall else size
                cells.append(f"{Decimal(digits[place]).scaleb(-column['decimals']):f}")
        elapsed = count * header["seconds"]
        yield [str(started + timedelta(seconds=elapsed)), str(elapsed), *cells, "; ".join(notes)]


def _numbers(body: bytes) -> Iterator[int]:
    number = shift = 0
    for byte in body:
        number |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            yield number
            number = shift = 0
