"""Opens the journal of a new run, and takes up the task that a journal has."""

import sys

from calibrator import VERSION, const
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Damaged, Fault
from calibrator.heartbeat import beat
from calibrator.instrument import adjustment
from calibrator.instrument.sensor_store import load_sensor
from calibrator.procedures.parsing import parsed_task
from calibrator.storage import files, journal
from calibrator.storage.files import RECORDS, TASKS
from calibrator.storage.space import require_room

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Json
    from calibrator.procedures.task import Task


def begin_run(task_name: str, board: "Board") -> "Task":
    try:
        task = parsed_task(files.load_task(task_name), load_sensor)
    except Damaged:
        TASKS.set_aside(task_name)
        raise Fault("The task {} is damaged, and has been set aside. Push it again", task_name)
    beat()
    require_room(task.results_in_a_stage() * task.passes, task.most_components())
    time = DS3231(board.i2c).now()
    name = board.serial_number + "-" + time.replace("-", "").replace(":", "").replace("T", "-")
    # A clock that was set back must not make one record replace another.
    while RECORDS.has(name):
        name += "+"
    calibrator = {
        "serial": board.serial_number,
        "board": board.name,
        "platform": sys.platform,
        "firmware": VERSION,
        "adjustment": adjustment.stored().dates(),
    }
    journal.begin(TASKS.path(task_name), {"id": name, "time": time, "calibrator": calibrator})
    return task


def resumed_task() -> "Task":
    return parsed_task(journal.task(), load_sensor)


def clock_behind(board: "Board", latest: str) -> "Json | None":
    """The facts, if the clock is earlier than that time, or with none than the newest record's start."""
    for name in () if latest else RECORDS.page(0, 1):
        digits = "".join(name.split("-")[-2:])
        if len(digits) >= 14 and digits[:14].isdigit():
            latest = "{}{}{}{}-{}{}-{}{}T{}{}:{}{}:{}{}".format(*digits)
    calendar = DS3231(board.i2c)
    time = calendar.now() if calendar.trusted() else latest
    return {"time": time, "latest": latest} if time < latest else None
