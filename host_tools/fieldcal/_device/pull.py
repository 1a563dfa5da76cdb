"""Downloads records and logs. No file is overwritten, and nothing is deleted before its copy is safe."""

import contextlib
import hashlib
import os
import re
import struct
import sys
import uuid
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import TypeVar

from calibrator.storage import outcomes
from calibrator.storage.files import DAMAGED, RECORDS
from calibrator.storage.logs import LOGS
from fieldcal._device.link import BoardError, Link
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._records.loading import LARGEST_RECORD, NewerFormatError, load_record, parse_record, record_text
from fieldcal._records.logs import count_in, log_csv

# What is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], object]
RECORD_ENDINGS = (".json.gz", ".json")
LOG_ENDING = ".log"
# A flash full of readings, each with a note.
LARGEST_LOG_CSV = 128 << 20

_Found = TypeVar("_Found")


@dataclass
class Pulled:
    """What a download did."""

    new: list[Path] = field(default_factory=list)
    already_there: list[Path] = field(default_factory=list)
    # Those of `new` and `new_logs` that took another name, because a different file had theirs.
    renamed: list[Path] = field(default_factory=list)
    deleted: int = 0
    # Records and logs that could not be downloaded, each with its cause. They stay on the calibrator.
    problems: list[str] = field(default_factory=list)
    # The same for logs, which are saved as CSV in the folder `logs`.
    new_logs: list[Path] = field(default_factory=list)
    logs_already_there: list[Path] = field(default_factory=list)
    deleted_logs: int = 0


def pull(link: Link, folder: Path, delete: bool = False, progress: Progress | None = None) -> Pulled:
    _make_folder(folder)
    pulled = Pulled()
    tails = link.files(RECORDS.name, detail="tail(path, size)")
    sources = sorted(path for path in tails if path.endswith(RECORD_ENDINGS))
    for done, source in enumerate(sources):
        path = folder / _local_name(source.removesuffix(".gz"))
        if progress:
            progress(path.name, done, len(sources))
        # Gzip ends with the CRC and size of its text. That saves a download, but is no ground for deleting.
        if not delete and (text := _contents(path)) and _gzip_tail(text) == tails[source]:
            pulled.already_there.append(path)
        elif _download(link, source, path, pulled) and delete:
            if not pulled.deleted and link.exists(outcomes.PATH):
                # The calibrator makes it anew for any record that stays.
                link.remove(outcomes.PATH)
            link.remove(source)
            pulled.deleted += 1
    _pull_logs(link, folder / LOGS.name, delete, progress, pulled)
    return pulled


def stored_logs(link: Link) -> dict[str, int]:
    """By name, the count of readings."""
    tails = link.files(LOGS.name, detail="tail(path, size)")
    return {
        path[len(LOGS.name) + 1 : -len(LOG_ENDING)]: count_in(tail)
        for path, tail in sorted(tails.items())
        if path.endswith(LOG_ENDING)
    }


def _pull_logs(link: Link, folder: Path, delete: bool, progress: Progress | None, pulled: Pulled) -> None:
    counts = stored_logs(link)
    if counts:
        _make_folder(folder)
    for done, (name, count) in enumerate(counts.items()):
        source, path = LOGS.path(name), folder / _local_name(name + ".csv")
        if progress:
            progress(path.name, done, len(counts))
        # A log never changes once it can be pulled. That saves a download, but is no ground for deleting.
        if not delete and (text := _contents(path)) and text.count(b"\n") == count + 1:
            pulled.logs_already_there.append(path)
        elif _download_log(link, source, path, pulled) and delete:
            link.remove(source)
            pulled.deleted_logs += 1


def _download_log(link: Link, source: str, path: Path, pulled: Pulled) -> bool:
    """Whether a verified copy is on the PC."""
    if not (found := _read(link, source, path, pulled, lambda data: log_csv(data, source))):
        return False
    copy, is_new = _keep(path, found, lambda other: False)
    (pulled.new_logs if is_new else pulled.logs_already_there).append(copy)
    if is_new and copy != path:
        pulled.renamed.append(copy)
    return True


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise FieldcalError(f"{folder}: cannot be the folder for records: {cause}") from error


def _read(
    link: Link, source: str, path: Path, pulled: Pulled, verified: Callable[[bytes], _Found]
) -> _Found | None:
    """What `verified` makes of a file. One that it refuses is set aside, and copied beside `path`."""
    try:
        data = link.read(source)
    except BoardError as error:
        pulled.problems.append(f"{source}: cannot be read: {error}")
        return None
    try:
        return verified(data)
    except NewerFormatError as error:
        pulled.problems.append(str(error))
    except FieldcalError as error:
        copy, _ = _keep(path.with_name(_local_name(source) + DAMAGED), data, lambda other: False)
        kept = link.rename(source, source, DAMAGED)
        pulled.problems.append(f"{error}. It is set aside as {kept}, and copied to {copy}")
    return None


def _download(link: Link, source: str, path: Path, pulled: Pulled) -> bool:
    """Whether a verified copy is on the PC."""

    def verified(data: bytes) -> tuple[bytes, str]:
        text = record_text(data, source)
        return text, parse_record(text, source)["sha256"]

    if not (found := _read(link, source, path, pulled, verified)):
        return False
    text, checksum = found

    def is_the_same_record(other: Path) -> bool:
        with contextlib.suppress(FieldcalError):
            return bool(load_record(other)["sha256"] == checksum)
        return False

    copy, is_new = _keep(path, text, is_the_same_record)
    (pulled.new if is_new else pulled.already_there).append(copy)
    if is_new and copy != path:
        pulled.renamed.append(copy)
    return True


def _keep(path: Path, data: bytes, is_as_good: Callable[[Path], bool]) -> tuple[Path, bool]:
    """Where the data is, and whether it had to be written."""
    wanted, mark = path, hashlib.sha256(data).hexdigest()[:8]
    number = 0
    while os.path.lexists(path):
        if _contents(path) == data or is_as_good(path):
            return path, False
        number += 1
        path = wanted.with_stem(f"{wanted.stem}-{mark}" + f"-{number}" * (number > 1))
    _write_durably(path, data)
    return path, True


def _write_durably(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if draft.read_bytes() != data:
            raise FieldcalError(f"{path}: reads back differently; choose another disk")
        draft.rename(path)
    except OSError as error:
        raise FieldcalError(f"{path}: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    if sys.platform != "win32":
        # The name must be on the disk too. Some network drives cannot say.
        with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
            folder = os.open(path.parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            os.fsync(folder)


def _contents(path: Path) -> bytes | None:
    with contextlib.suppress(FieldcalError):
        return user_files.read_bytes(path, LARGEST_LOG_CSV if path.suffix == ".csv" else LARGEST_RECORD)
    return None


def _gzip_tail(text: bytes) -> bytes:
    return struct.pack("<II", zlib.crc32(text), len(text))


def _local_name(source: str) -> str:
    """The firmware's names are safe as they are; a file that someone copied there may not be."""
    name = re.sub(r'[\\:*?"<>|\x00-\x1f]', "-", PurePosixPath(source).name)
    return re.sub(r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d)\.)", "_", name)
