"""Files from the browser. One that is too large is cut short as it arrives, and refused by name."""

import re
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from flask import Request
from werkzeug.datastructures import FileStorage

from fieldcal._errors import FieldcalError

LARGEST_REQUEST = 512 * 1024 * 1024
MOST_FILES = 500
# No kind of file may be larger.
_MOST_KEPT = 8 * 1024 * 1024
_IN_MEMORY = 256 * 1024
_LONGEST_NAME = 120


class _Capped(SpooledTemporaryFile[bytes]):
    def write(self, data: Any) -> int:
        return super().write(data) if self.tell() <= _MOST_KEPT else len(data)


class UploadRequest(Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        return _Capped(_IN_MEMORY)


def size_text(size: int) -> str:
    return f"{size >> 20} MiB" if size >= 1 << 20 else f"{size >> 10} KiB"


def file_name(written: str | None) -> str:
    """For messages only: nothing is stored under it."""
    return "".join(filter(str.isprintable, re.split(r"[\\/]", written or "")[-1]))[-_LONGEST_NAME:]


def contents(file: FileStorage, largest: int) -> bytes:
    assert largest <= _MOST_KEPT
    data = file.stream.read(largest + 1)
    if len(data) > largest:
        raise FieldcalError(f"{file_name(file.filename)}: larger than the limit of {size_text(largest)}")
    return data
