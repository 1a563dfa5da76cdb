"""Works out a record on the PC, with the modules that the calibrator loads in turn."""

from typing import Any

from calibrator.procedures.history import History
from calibrator.procedures.results import findings, result_lists
from calibrator.procedures.results.outline import outline
from calibrator.procedures.switches import result_lists as switch_lists
from calibrator.procedures.task import Task

Json = dict[str, Any]


def built_record(task: Task, entries: list[Json], stored_task: Json | None) -> Json:
    """From a journal's entries, to be sealed once. Its long lists are functions that generate them."""
    history = History(task, lambda *_: entries)
    lists = (switch_lists if task.units[0].switch else result_lists).result_lists(task, history)
    lists["deviations"] = lambda: findings.in_run(task, history)
    return outline(task, history, stored_task, lambda key: lists[key]())
