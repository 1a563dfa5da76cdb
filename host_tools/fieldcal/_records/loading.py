"""Reading a record, and refusing one that is damaged or too new."""

import gzip
import io
import json
import zlib
from pathlib import Path
from typing import Any

from calibrator.storage.files import RECORD_FORMAT
from calibrator.storage.sealed import write_sealed
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files

LARGEST_RECORD = 4 * 1024 * 1024
_GZIP_MARK = b"\x1f\x8b"


class NewerFormatError(FieldcalError):
    """A record or log that may well be intact."""


def record_text(data: bytes, source: object) -> bytes:
    """The calibrator stores a record as gzip."""
    if not data.startswith(_GZIP_MARK):
        return data
    try:
        text = gzip.GzipFile(fileobj=io.BytesIO(data)).read(LARGEST_RECORD + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise FieldcalError(f"{source}: damaged: {error}") from error
    if len(text) > LARGEST_RECORD:
        raise FieldcalError(f"{source}: larger than the limit of {LARGEST_RECORD // 1024} KiB")
    return text


def parse_record(data: bytes, source: object) -> dict[str, Any]:
    """The checksum covers the contents, so another indentation, line end or encoding does no harm."""
    try:
        record = json.loads(user_files.decode(record_text(data, source), source), parse_float=str)
    except (ValueError, RecursionError) as error:
        raise FieldcalError(f"{source}: damaged, or not a record: {error}") from error
    if not isinstance(record, dict) or not isinstance(record.get("format"), int):
        raise FieldcalError(f"{source}: not a record")
    if record["format"] > RECORD_FORMAT:
        raise NewerFormatError(
            f"{source}: record format {record['format']} is newer than this fieldcal, "
            f"which reads up to {RECORD_FORMAT}; upgrade it"
        )
    contents = {key: value for key, value in record.items() if key != "sha256"}
    try:
        is_intact = write_sealed(contents, io.BytesIO().write) == record.get("sha256")
    except (TypeError, UnicodeError, RecursionError):
        is_intact = False
    if not is_intact:
        raise FieldcalError(f"{source}: the checksum does not match: the record is damaged or was edited")
    if "results" not in record:
        raise FieldcalError(f"{source}: not a record: it has no results")
    return record


def load_record(path: Path | str) -> dict[str, Any]:
    """Reads a record, .json or .json.gz. Raises FieldcalError if it is damaged or of a newer format."""
    return parse_record(user_files.read_bytes(Path(path), LARGEST_RECORD), path)
