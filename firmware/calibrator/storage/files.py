"""Folders of documents on flash. They are listed in memory that does not grow with their number."""

import os

from calibrator import const
from calibrator.errors import Fault
from calibrator.storage.sealed import read_sealed, write_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json

# The newest that can be read.
TASK_FORMAT = const(3)
RECORD_FORMAT = const(3)
DAMAGED = ".damaged"
# It is there while a heat source may be at a setting of ours.
HEAT_NOTE = "heat-source.json"
FLASH_IS_FULL = "The flash is full. Download records and delete them"
_NO_SPACE = const(28)  # ENOSPC


def exists(path: str) -> bool:
    try:
        return bool(os.stat(path))
    except OSError:
        return False


def remove_if_there(path: str) -> None:
    if exists(path):
        os.remove(path)


def make_folder_for(path: str) -> None:
    folder = path.rpartition("/")[0]
    if folder and not exists(folder):
        os.mkdir(folder)


def save(path: str, document: "Json") -> None:
    """The file appears whole or not at all."""
    make_folder_for(path)
    draft = path[: path.rfind("/") + 1] + "draft"
    try:
        with open(draft, "wb") as file:
            write_sealed(document, file.write)
        os.rename(draft, path)
    finally:
        remove_if_there(draft)


def as_fault(error: Exception) -> Fault:
    """Also a plain copy of a fault, so that it keeps no feature's code in memory."""
    if not isinstance(error, OSError):
        return Fault(*error.args)
    if error.errno == _NO_SPACE:
        return Fault(FLASH_IS_FULL)
    return Fault("The flash reports error {}", error.errno)


class Folder:
    def __init__(self, name: str, ending: str, newest_first: bool = False) -> None:
        self.name = name
        self._ending = ending
        self._newest_first = newest_first

    def path(self, name: str) -> str:
        return self.name + "/" + name + self._ending

    def has(self, name: str) -> bool:
        return "/" not in name and exists(self.path(name))

    def names(self) -> list[str]:
        # Not by `_each_name`, which takes more stack: the PC may ask for them amid any work.
        try:
            found = os.listdir(self.name)
        except OSError:
            return []
        return sorted([name[: -len(self._ending)] for name in found if name.endswith(self._ending)])

    def count(self) -> int:
        return sum(1 for _ in self._each_name())

    def page(self, first: int, rows: int) -> list[str]:
        """Up to `rows` names from place `first` on."""
        if self._newest_first:
            first = self.count() - first - rows
        found = [name for place, name in enumerate(self._each_name()) if first <= place < first + rows]
        return found[::-1] if self._newest_first else found

    def delete(self, name: str) -> None:
        os.remove(self.path(name))

    def set_aside(self, name: str) -> str:
        """Keeps a damaged file out of the lists, and returns its new path."""
        path = self.path(name)
        kept, number = path + DAMAGED, 1
        while exists(kept):
            number += 1
            kept = f"{path}-{number}{DAMAGED}"
        os.rename(path, kept)
        return kept

    def _each_name(self) -> "Iterator[str]":
        """LittleFS keeps a folder in the order of its names, and a record's name ends with its time."""
        try:
            entries = os.ilistdir(self.name)  # type: ignore[attr-defined]
        except OSError:
            # There is no such folder yet.
            return
        for entry in entries:
            if entry[0].endswith(self._ending):
                yield entry[0][: -len(self._ending)]


TASKS = Folder("tasks", ".json")
PROBES = Folder("probes", ".json")
RECORDS = Folder("records", ".json.gz", newest_first=True)


def load_task(name: str) -> "Json":
    return read_sealed(TASKS.path(name), TASK_FORMAT)
