"""Tasks and equipment in forms. What a form gives is held against what the task file gives."""

import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldcal._examples import example_names, example_task
from fieldcal._inputs.tasks import read_task, schema
from fieldcal._lab import register
from fieldcal._lab.page.forms import layout, notation
from fieldcal._lab.page.forms.task_form import TaskForm
from fieldcal._lab.tasks import sources, store
from fieldcal._lab.tasks.checking import compiled
from fieldcal._lab.tasks.written_form import written_task
from support.issuing import one_unit
from support.lab_page import Visitor, files_in
from support.rig import task_from

SAMPLE = Path(__file__).parents[1] / "samples" / "page-1"
SAVE = "Check and save"
TRANSMITTER = {"name": "T", "unit.0.tag": "TT-1", "unit.0.sensor": "Pt100", "unit.0.range": "0 ~ 100"}
STANDARD = {"id": "DIG", "serial": "7", "certificate": "A-1", "due": "2040-01-31", "uncertainty": "0.05 °C"}
UNUSUAL = [
    """procedure = "transmitter"
    points = [32, 100.5]
    [[unit]]
    tag = "F"
    sensor = "K"
    range = "300 to 0 °F"
    output = "0-10V"
    tolerance = "1 °F or 0.2 %span, whichever is greater"
    """,
    """procedure = "transmitter"
    [[unit]]
    tag = "own"
    sensor = { r0 = 100.021, a = 3.9102e-3, b = -5.81e-7 }
    range = [0, 100]
    tolerance = "(0.15 + 0.002|t|) °C"
    """,
    """procedure = "thermometer"
    coverage = "student"
    rounding = { digits = 1, up = true }
    cmc = [{ range = [0, 400], uncertainty = "0.08 °C" }]
    [standards.DIG]
    uncertainty = [[0, 0.02], [400, 0.05]]
    corrections = [[0, 0.02], [400, -0.05]]
    drift = "0.01 %reading + 5 mK"
    [[unit]]
    tag = "steps"
    range = [0, 400]
    resolution = [[199.9, 0.1], [1000, 1]]
    tolerance = "0.5%FS + 1 digit"
    """,
]


@pytest.fixture
def visitor(tmp_path):
    return Visitor(tmp_path / "lab")


def stored(visitor, name):
    with register.Laboratory(visitor.folder) as lab:
        return store.stored_task(lab, name)


def list_standard(visitor, **changes):
    page = visitor.get("/equipment")
    page = page if "Standard 1" in page.text else page.press("Add a standard")
    return page.press(SAVE, {f"standards.0.{key}": text for key, text in (STANDARD | changes).items()})


def through_the_form(task):
    return compiled(TaskForm({}).take_tables(written_task(task)).tables(), {})


@pytest.mark.parametrize("name", example_names())
def test_an_example_comes_back_from_the_form_unchanged(name):
    task = read_task(example_task("wbgt").parents[1] / name / "task.toml")
    assert through_the_form(task) == task


@pytest.mark.parametrize("text", UNUSUAL)
def test_an_unusual_task_comes_back_unchanged(text):
    task = task_from(text)
    assert through_the_form(task) == task


def test_the_form_has_every_key_of_a_task_file():
    def keys(*sections):
        return {one.key.partition(".")[0] for section in sections for one in section.fields}

    chosen_otherwise = {"format", "scale", "reference", "equipment", "heat_sources_used", "budget", "budgets"}
    own = keys(layout.GENERAL, layout.JOB) | {one.name for one in layout.TASK} | chosen_otherwise
    for model, offered in (
        (schema.TaskFile, own),
        (schema.Unit, keys(layout.UNITS)),
        (schema.Standard, keys(layout.STANDARDS) | {"scale"}),
        (schema.HeatSource, keys(layout.HEAT_SOURCES)),
        (schema.Component, keys(layout.COMPONENTS) | set(layout.WAYS)),
    ):
        assert not model.model_fields.keys() - offered


@pytest.mark.parametrize(
    ("typed", "points"),
    [
        ("0,50,100", ["0", "50", "100"]),
        ("０，５０，１００", ["0", "50", "100"]),
        ("0、50、100 ℃", ["0", "50", "100"]),
        ("0 50 100", ["0", "50", "100"]),
        ("0\t50\t100", ["0", "50", "100"]),
        ("0; 37,5; 100", ["0", "37.5", "100"]),
        ("0 37,5 100", ["0", "37.5", "100"]),
    ],
)
def test_points_as_people_type_them(visitor, typed, points):
    visitor.get("/task/edit").press(SAVE, TRANSMITTER | {"points": typed})
    assert stored(visitor, "T")["points"] == points


@given(
    st.lists(st.decimals(-200, 1300, places=2), min_size=1, max_size=8), st.sampled_from([", ", "，", "; "])
)
@settings(max_examples=30)
def test_a_list_of_points_is_read_as_it_is_written(points, mark):
    texts = [str(point) for point in points]
    assert notation.POINTS.read(mark.join(texts)) == texts
    assert notation.POINTS.read(notation.POINTS.write(texts)) == texts


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"unit.0.range": "warm"}, "must be two temperatures, as 0 ~ 100"),
        ({"unit.0.tolerance": "0.5 %"}, "does not say of what"),
        ({"unit.0.sensor": ""}, "must know what to source"),
        ({"points": "0, 150"}, "outside the range of every unit"),
        ({"points": "0, 50,100"}, "may be 50.100 or 50100"),
        ({"cycles": "9"}, "must be at most 5"),
        ({"name": "con"}, "Windows cannot store"),
        ({"certificate.received": "yesterday", "unit.0.output": "4-20", "unit.0.tag": "x" * 33}, ""),
    ],
)
def test_errors_stand_beside_their_fields_and_nothing_is_lost(visitor, wrong, cause):
    before = files_in(visitor.folder)
    page = visitor.get("/task/edit").press(SAVE, TRANSMITTER | wrong)
    assert (page.status, page.errors.keys()) == (400, wrong.keys())
    assert all(cause in text for text in page.errors.values())
    assert all(page.value(name) == text for name, text in (TRANSMITTER | wrong).items())
    assert files_in(visitor.folder) == before


def test_rows_are_copied_and_removed_and_the_language_changed_with_nothing_lost(visitor):
    page = visitor.get("/task/edit").press("Copy", TRANSMITTER | {"unit.0.serial": "1"})
    assert [page.value(f"unit.1.{key}") for key in ("tag", "serial", "sensor")] == ["", "", "Pt100"]
    page = page.press("中文", {"unit.1.tag": "TT-1"}).press("检查并保存")
    assert page.errors == {"unit.1.tag": "“TT-1”已被使用"}
    page.press("移除", {"unit.1.tag": "TT-2"}).press("检查并保存")
    assert [unit["tag"] for unit in stored(visitor, "T")["units"]] == ["TT-2"]


_ROWS = {
    "unit": [{"tag": "a", "range": "0~100"}],
    "standards": {"S": {}},
    "heat_sources": {"H": {"kind": "bath"}},
}
_ROWS |= {"component": [{"name": "c", "half_width": "1 mK"}], "cmc": [{"range": "0~9", "uncertainty": "1"}]}
_ODD = [
    "0",
    "-1",
    "1e999",
    "nan",
    "1: 2",
    "1; 2",
    "a = 1",
    "1 2\n3 4",
    "r0 = 0",
    "1 °F",
    "|t|",
    ";",
    "\0",
    "温",
]


@given(
    st.sampled_from([(one, field.key) for one in layout.TASK for field in one.fields]), st.sampled_from(_ODD)
)
@settings(max_examples=150)
def test_any_text_in_any_field_gives_a_task_or_an_error_that_is_shown(place, text):
    form = TaskForm({}).take_tables({"procedure": "thermometer"} | _ROWS)
    form.rows[place[0].name][0].texts[place[1]] = text
    try:
        compiled(form.tables(), {})
    except ValueError as error:
        form.place_errors(str(error))
        assert form.has_errors


def test_a_task_is_copied_renamed_and_deleted_and_never_replaces_another(visitor):
    task = visitor.get("/task/edit").press(SAVE, TRANSMITTER)
    copy = task.follow("Copy")
    assert copy.value("name") == "T-2"
    assert "already" in copy.press(SAVE, {"name": "t"}).errors["name"]
    copy.press(SAVE).follow("Change").press(SAVE, {"name": "../炉 1"})
    task.press("Delete")
    assert [path.name for path in visitor.folder.rglob("*.json")] == ["-炉 1.json"]
    assert "deleted task T" in visitor.get("/log").text


def test_a_renewed_certificate_reaches_the_tasks_and_the_due_list(visitor):
    list_standard(visitor)
    typed = {"procedure": "thermometer", "points": "50", "unit.0.sensor": "", "standards:DIG": "reference"}
    task = visitor.get("/task/edit").press(SAVE, TRANSMITTER | typed)
    assert "uniformity" in task.text
    sheet = {"readings": ("r.csv", b"point,reference,TT-1\n50,50.0,50.1\n"), "day": "2020-01-01"}
    task.follow("Upload readings").press("Read the sheet", sheet).press("Store as a record")
    soon = str(date.today() + timedelta(5))
    list_standard(visitor, certificate="A-2", due=soon)
    assert [(one["certificate"], one["due"]) for one in stored(visitor, "T")["standards"]] == [("A-2", soon)]
    assert visitor.get("/").text.count(soon + " in 5 d") == 1
    copy = visitor.get("/").follow("New task")
    assert "Taken from today's equipment, not from the record: DIG" in copy.text
    copy.press(SAVE)
    assert stored(visitor, "T-2") == stored(visitor, "T") | {"name": "T-2"}

    visitor.get("/equipment").press("Remove").press(SAVE)
    assert "DIG is not in the laboratory's equipment" in visitor.get("/task?name=T").text


def test_wrong_equipment_is_refused_beside_its_field(visitor):
    page = list_standard(visitor, due="2031-02-30", corrections="0 0.1")
    assert page.errors.keys() == {"standards.0.due", "standards.0.corrections"}
    assert not (visitor.folder / "equipment.json").exists()


def test_a_copy_of_a_records_task_leaves_out_that_jobs_people_and_dates():
    tables = written_task(one_unit()["task"])
    tables["certificate"] = {"place": "Here", "checked_by": "B", "issued": "2031-05-01", "remarks": "Dented"}
    copy, findings = sources.for_another_job(tables)
    assert (copy["certificate"], findings) == ({"place": "Here", "remarks": "Dented"}, ["remarks"])


def test_with_no_calibrator_the_page_says_what_to_do(visitor, tmp_path):
    task = visitor.get("/task/edit").press(SAVE, TRANSMITTER)
    page = task.press("Send to the calibrator", {"port": str(tmp_path / "absent")})
    assert (page.status, "cannot open the port" in page.text) == (400, True)
    assert "sent task" not in visitor.get("/log").text


def test_the_files_of_format_1_open_and_newer_or_damaged_ones_are_named(tmp_path):
    visitor = Visitor(shutil.copytree(SAMPLE, tmp_path / "lab"))
    task = stored(visitor, "TI-1")
    assert (task["points"], task["references"], task["standards"][0]["due"]) == (
        ["0", "100"],
        ["DIG"],
        "2040-01-31",
    )
    with register.Laboratory(visitor.folder) as lab:
        assert store.details(lab, "0123456789abcdef" * 4)["unit"] == [{"tag": "TI-1", "serial": "00123"}]
    (visitor.folder / "tasks/newer.json").write_text(json.dumps({"format": 2}))
    (visitor.folder / "tasks/cut.json").write_text('{"format": 1, "unit')
    text = visitor.get("/tasks").text
    assert all(part in text for part in ("newer.json: format 2 is newer", "cut.json: damaged", "TI-1"))
