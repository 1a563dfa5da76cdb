"""Tasks and records, read from a copy of the flash so that the firmware is never interrupted.

LittleFS survives a power cut at any moment, so a copy taken at any moment is a sound file system.
"""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from littlefs import LittleFS, LittleFSError

from calibrator.storage import journal
from calibrator.storage.files import RECORDS, TASKS
from fieldcal._errors import FieldcalError
from fieldcal._records.loading import parse_record
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.flash_image import mounted


@dataclass(frozen=True)
class StoredFiles:
    tasks: dict[str, bytes] = field(default_factory=dict)
    records: dict[str, bytes] = field(default_factory=dict)
    # The task of the run that is under way or paused.
    running: dict[str, Any] | None = None

    def record(self, name: str) -> dict[str, Any]:
        if name not in self.records:
            raise FieldcalError(f"the calibrator has no record {name}")
        return parse_record(self.records[name], name)


def read_stored_files(image: bytes) -> StoredFiles:
    # Whoever wipes the flash through the serial port has no files.
    with suppress(LittleFSError), mounted(Flash(image)) as files:
        run = _documents(files, journal.FOLDER)
        running = parse_task(run["task"]) if "task" in run else None
        return StoredFiles(_documents(files, TASKS.name), _documents(files, RECORDS.name), running)
    return StoredFiles()


def parse_task(data: bytes) -> dict[str, Any] | None:
    """None if it is damaged: the firmware will say so."""
    with suppress(ValueError, RecursionError):
        task = json.loads(data)
        if isinstance(task, dict) and isinstance(task.get("name"), str):
            return {key: value for key, value in task.items() if key != "sha256"}
    return None


def _documents(files: LittleFS, folder: str) -> dict[str, bytes]:
    found = {}
    for entry in files.scandir(folder) if folder in files.listdir() else ():
        name, ending, rest = entry.name.rpartition(".json")
        if ending and rest in ("", ".gz") and entry.type == entry.TYPE_REG:
            with files.open(f"{folder}/{entry.name}", "rb") as file:
                found[name] = file.read()
    return found
