"""Evaluates a task and its readings, given as text: by the command, or on the unix port."""

import json

from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._inputs.readings.events import run_events
from fieldcal._inputs.readings.slips import Slips
from fieldcal._inputs.tasks import read_task

_BUILD = """
from calibrator.procedures.history import History
from calibrator.procedures.parsing import parsed_task
from calibrator.procedures.results.findings import in_run
from calibrator.procedures.results.outline import outline
from calibrator.procedures.results.result_lists import result_lists
from calibrator.sensors.loading import load
from calibrator.storage.sealed import write_sealed
for stored, events in given:
    events["start"] = [{"id": "test", "time": "2030-01-01", "calibrator": {"board": None}}]
    events["end"] = [{"time": None}]
    entries = [dict(entry, event=event) for event in events for entry in events[event]]
    task = parsed_task(stored, load)
    history = History(task, lambda *_: entries)
    lists = dict(result_lists(task, history), deviations=lambda: in_run(task, history))
    document = outline(task, history, stored, lambda key: lists[key]())
    write_sealed(document, sys.stdout.buffer.write)
"""


def save(folder, task, readings):
    folder.mkdir(exist_ok=True)
    for name, contents in (("task.toml", task), ("readings.csv", readings)):
        (folder / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return folder


def run_evaluate(folder, *options):
    return CliRunner().invoke(
        cli, ["evaluate", str(folder / "task.toml"), str(folder / "readings.csv"), *options]
    )


def record_of(folder, *options):
    done = run_evaluate(folder, "--json", *options)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def refusal(folder):
    done = run_evaluate(folder)
    assert isinstance(done.exception, SystemExit), done.exception or done.output
    assert done.exit_code == 1
    assert not done.stdout
    return done.stderr


def records_on_unix_port(unix_port, folders):
    return unix_port(
        _BUILD, [run_events(read_task(one / "task.toml"), one / "readings.csv", Slips()) for one in folders]
    )
