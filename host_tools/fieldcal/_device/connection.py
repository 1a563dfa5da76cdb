"""A calibrator's tasks, records and clock, from the PC."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from calibrator.storage import journal
from calibrator.storage.files import DAMAGED, RECORDS, TASKS
from calibrator.storage.logs import LOGS
from fieldcal._device import verdicts
from fieldcal._device.activity import Activity
from fieldcal._device.link import BoardError, Link
from fieldcal._device.ports import find_port
from fieldcal._device.pull import RECORD_ENDINGS, Progress, Pulled, pull, stored_logs
from fieldcal._errors import FieldcalError
from fieldcal._records.sealing import sealed_bytes

# The last file that an install writes: without it, the firmware does not start.
MAIN = "main.py"
BUSY = (Activity.RUNNING, Activity.LOGGING, Activity.SILENT)
# Firmware 0.1.0 has no pack.
_SERVICE_FILES = ("calibrator/modules.pack", "calibrator/service.mpy")
_SERVICE = "import board, calibrator.service as service"


@dataclass(frozen=True)
class Contents:
    """What a calibrator holds. Without firmware, the first three are None."""

    serial_number: str | None
    firmware: str | None
    clock: datetime | None
    free_bytes: int
    tasks: list[str]
    records: list[str]
    has_unfinished_run: bool
    set_aside: list[str]
    # By name. A task has those of its newest record, if it has one.
    task_verdicts: dict[str, verdicts.Verdicts] = field(default_factory=dict)
    record_verdicts: dict[str, verdicts.Verdicts | None] = field(default_factory=dict)
    # By name, the count of readings.
    logs: dict[str, int] = field(default_factory=dict)


class Calibrator:
    """Made by `connect`."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self.port = link.port

    def push(self, *task_files: Path | str) -> list[str]:
        """Checks every file, then sends them. Returns the tasks' names. One of the same name is replaced."""
        tasks = read_tasks([Path(path) for path in task_files])
        for task in tasks:
            push_task(self._link, task)
        return [task["name"] for task in tasks]

    def pull(self, folder: Path | str, *, delete: bool = False, progress: Progress | None = None) -> Pulled:
        """Downloads and verifies new records and logs. With `delete`, safe ones leave the calibrator."""
        return pull(self._link, Path(folder), delete, progress)

    def contents(self, *, with_verdicts: bool = True) -> Contents:
        """A record whose verdicts the calibrator has not noted is downloaded for them."""
        link = self._link
        serial_number = firmware = clock = None
        if _has_firmware(link):
            # Damaged firmware counts as none: the records can still be listed.
            with contextlib.suppress(BoardError):
                link.run(_SERVICE)
                serial_number, firmware, clock = link.value("service.identity(board.Board())")
        sizes = link.files(TASKS.name, RECORDS.name, LOGS.name, journal.PATH)
        runs = [name for name in link.value("os.listdir()") if name.startswith(journal.FOLDER + "-")]

        def names(folder: str, endings: tuple[str, ...]) -> list[str]:
            paths = (path for path in sizes if path.startswith(folder + "/") and path.endswith(endings))
            return sorted(path[len(folder) + 1 :].rpartition(".json")[0] for path in paths)

        tasks = names(TASKS.name, (".json",))
        of_records = verdicts.of_records(link) if with_verdicts else {}
        return Contents(
            serial_number=serial_number,
            firmware=firmware,
            clock=_time_or_none(clock),
            free_bytes=link.free_bytes(),
            tasks=tasks,
            records=names(RECORDS.name, RECORD_ENDINGS),
            has_unfinished_run=bool(sizes.get(journal.PATH)),
            set_aside=sorted(runs + [path for path in sizes if path.endswith(DAMAGED)]),
            task_verdicts=verdicts.of_tasks(tasks, of_records),
            record_verdicts=of_records,
            logs=stored_logs(link),
        )


@contextlib.contextmanager
def connect(port: str | None = None, *, force: bool = False) -> Iterator[Calibrator]:
    """Stops the calibrator's application, and starts it again at the end of the `with` block.

    With no `port`, the one board or simulator is found. A running calibration or log is refused, unless
    `force`. The saving of a record is waited for.
    """
    with open_link(port, force) as link:
        yield Calibrator(link)


def open_link(port: str | None, force: bool, unless: tuple[Activity, ...] = BUSY) -> Link:
    return Link(port or find_port(), () if force else unless)


def read_tasks(paths: list[Path]) -> list[dict[str, Any]]:
    # Slow to import, and only `push` needs it.
    from fieldcal._inputs.tasks import read_task

    tasks: dict[str, tuple[Path, dict[str, Any]]] = {}
    for path in paths:
        task = read_task(path / "task.toml" if path.is_dir() else path)
        earlier, other = tasks.setdefault(task["name"], (path, task))
        if other != task:
            raise FieldcalError(f"{path}: its task is named '{task['name']}', like that of {earlier}")
    return [task for _, task in tasks.values()]


def push_task(link: Link, task: dict[str, Any]) -> None:
    if not _has_firmware(link):
        raise FieldcalError(f"{link.port}: the firmware is missing or incomplete: run `fieldcal install`")
    link.write(TASKS.path(task["name"]), sealed_bytes(task))
    set_clock(link, only_if_untrusted=True)


def pull_records(link: Link, folder: Path) -> list[Path]:
    """The copies of all the calibrator's records, the newest last."""
    pulled = pull(link, folder)
    if pulled.problems:
        raise FieldcalError(pulled.problems[0])
    return sorted(pulled.already_there + pulled.new)


def set_clock(link: Link, only_if_untrusted: bool) -> None:
    link.run(_SERVICE)
    now = datetime.now().isoformat(timespec="seconds")
    link.run(f"service.set_clock(board.Board(), {now!r}, {only_if_untrusted})")


def _has_firmware(link: Link) -> bool:
    return link.exists(MAIN) and any(map(link.exists, _SERVICE_FILES))


def _time_or_none(text: str | None) -> datetime | None:
    with contextlib.suppress(ValueError):
        return datetime.fromisoformat(text or "")
    return None
