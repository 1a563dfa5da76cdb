"""Seeded random edits by the form's own rows, on MicroPython, against the PC's checks."""

import copy
import re
from decimal import Decimal

import pytest

from fieldcal._inputs.tasks.checks import check_task
from fieldcal._records.sealing import sealed_bytes
from storage.board_flash import Board
from support.largest import largest_task
from support.rig import task_from
from ui.tours import example

UNIT = '[[unit]]\ntag = "{}"\nrange = [0, {}]\n{}\n'
WRITTEN = [
    'procedure = "transmitter"\njunction = "ice"\ncable = {correction = "12 µV"}\n'
    + UNIT.format("A", 300, 'sensor = "K"\ntolerance = "class 1"\npoints = [0, 70, 300]'),
    'procedure = "transmitter"\npoints = [0, 50, 100, 200]\ndifferential_base = 40\n'
    + UNIT.format("Ａ", 100, 'sensor = "Pt100"\ntolerance = "class AA"\nwires = 3\ntyped = true')
    + UNIT.format("B", 200, 'sensor = "Pt1000"\ntolerance = "0.02 mA"\nhart = true\npolling_address = 3')
    + UNIT.format("C", 200, 'sensor = "T"\noutput = "display"\nresolution = 0.1'),
    'procedure = "transmitter"\n[[component]]\nname = "Box"\nhalf_width = "5 mΩ"\nabove = 20\n'
    '[[component]]\nname = "Meter"\nhalf_width = "2 µA"\n' + UNIT.format("A", 100, 'sensor = "Pt100"'),
    'procedure = "thermometer"\nreference = "D"\n[standards.D]\nrange = [-30, 300]\nuncertainty = "0.05 °C"\n'
    "corrections = [[0, 0.02], [200, -0.05]]\n" + UNIT.format("A", 100, "") + UNIT.format("B", 200, ""),
    'procedure = "transmitter"\n'
    + UNIT.format("A", 100, 'sensor = "K"\ntolerance = "0.1 °C or class 2, whichever is greater"')
    + UNIT.format("B", 100, 'sensor = "K"\ntolerance = "0.1 °C or 9 µA, whichever is greater"'),
    'procedure = "transmitter"\n'
    + UNIT.format("job", 100, 'sensor = {r0 = 100.1, a = 3.9e-3, b = -6e-7}\nwiring = "two-wire"'),
    'procedure = "transmitter"\n'
    '[[unit]]\ntag = "F"\nrange = "0 to 300 °F"\nsensor = "Pt100"\ntolerance = "1 °F"',
]
_EDITING = """
import random
from calibrator.errors import Invalid
from calibrator.storage.task_format import task_format
from calibrator.ui.screens.tasks import checks, fields
from calibrator.ui.toolkit.panel import Panel

NUMBERS = "-300 -200 -40 0 0.002 0.5 2 3 5 19 20 24 25 50 100 200 300 420 900 1500 3001".split()
TEXTS = ("A", "b", "B PV", "Point", "TT-101", "NEW")

class Chance(Panel):
    def __init__(self): pass
    def say(self, text, *values): return ""
    def tell(self, *words): pass
    def choose(self, title, options, present=None): return random.choice(options)[1]
    def number(self, *words, **named): return random.choice(NUMBERS)

fields.spell = lambda panel, question, text, longest, *free: "字" * longest if free else random.choice(TEXTS)
random.seed(14)
for stored in given["tasks"]:
    for _ in range(given["rounds"]):
        task, labels = json.loads(stored), []
        for _ in range(random.randint(1, 4)):
            form = fields.Fields(Chance(), task, random.choice(task["units"]))
            row = random.choice(form.fields(True))
            form.change(row, "F1")
            labels.append(row[0])
        task["format"], refusal = task_format(task), None
        try:
            checks.check(task)
        except Invalid as error:
            refusal = error.args[0]
        say([labels, task, refusal])
"""
# The keys that a row may change: of the task, of a unit or of the certificate.
_CHANGES = {
    "Tag": "tag name",
    "Name of the task": "name",
    "Serial number": "serial",
    "Technician": "calibrated_by",
    "Note": "remarks",
    "Procedure": "procedure output hart polling_address wires sensor standards references",
    "Sensor": "sensor wires",
    "Range from": "range points",
    "Range to": "range points",
    "Output": "output hart polling_address",
    "Tolerance": "tolerance",
    "Points": "points",
    "Reference": "standards references",
    "Wires": "wires",
    "Field check": "field_check",
    "Strokes": "strokes",
    "Cycles": "cycles",
    "Temperature unit": "scale points",
}
ROUNDS = 45


def without(task, keys):
    task = copy.deepcopy(task)
    for table in (task, *task["units"], task["details"].setdefault("certificate", {})):
        for key in keys:
            table.pop(key, None)
    return task


def objection(task):
    """The PC's, with what its schema refuses before `check_task` is reached."""
    for unit in task["units"]:
        low, high = map(Decimal, unit["range"])
        points = unit.get("points") or task.get("points", [])
        if not -273 <= low < high <= 3000 or len(set(points)) < len(points):
            return "range"
        own = {"A": "mA", "V": "V"}.get(unit["output"][-1])
        terms = unit.get("tolerance", {})
        if {one.get("unit", "degC") for one in (terms, terms.get("or", {}))} - {"degC", own}:
            return "tolerance"
    try:
        check_task(task)
    except ValueError as error:
        return str(error)
    return None


def nearly_full():
    task = largest_task("online", 4)
    for unit in task["units"]:
        unit["condition"] = "x" * ((7900 - len(sealed_bytes(largest_task("online", 4)))) // 10 - 15)
    return task


@pytest.fixture(scope="module")
def edits(unix_port, tmp_path_factory):
    examples = ("transmitter-hart", "transmitter-with-sensor", "thermometer-furnace", "wbgt")
    tasks = [
        *map(task_from, WRITTEN),
        *map(example, examples),
        largest_task("transmitter", 19),
        nearly_full(),
    ]
    board = Board(unix_port, tmp_path_factory.mktemp("edits") / "flash")
    board.write({"tasks/a.json": sealed_bytes(example("thermometer"))})
    stored = [re.sub(r',"sha256":"\w+"', "", sealed_bytes(task).decode()) for task in tasks]
    lines = board.run(_EDITING, tasks=stored, rounds=ROUNDS)
    return [(tasks[place // ROUNDS], *line) for place, line in enumerate(lines)]


def test_the_form_refuses_what_the_pc_refuses_and_nothing_else(edits):
    for _, labels, task, refusal in edits:
        cause = objection(task)
        assert bool(refusal) == bool(cause), (labels, refusal, cause, task["units"])
    refusals = [refusal for *_, refusal in edits]
    assert refusals.count(None) > len(edits) / 2
    assert len(set(refusals)) > 14, set(refusals)


def test_a_row_changes_only_what_it_shows(edits):
    assert {label for _, labels, *_ in edits for label in labels} == set(_CHANGES)
    for before, labels, after, _ in edits:
        keys = ["format", *" ".join(_CHANGES[label] for label in labels).split()]
        assert without(after, keys) == without(before, keys), labels
        if len(before["units"]) > 1:
            shared = ("points", "procedure", "standards", "references")
            assert [after.get(key) for key in shared] == [before.get(key) for key in shared]
