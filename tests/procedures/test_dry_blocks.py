"""A dry block in place of the heat source that a specification names first."""

import pytest

from fieldcal import FieldcalError
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from support.documents import compared
from support.rig import Rig

SPRT = """
[standards.SPRT]
uncertainty = "0.01 °C"
probe = { kind = "its90", rtp = 25.5, a8 = -1.2e-4, b8 = -1e-5 }
"""
BLOCK = '[heat_sources.DB]\nkind = "dry-block"\nuniformity = "0.02 °C"\n'
CHOSEN = 'heat_source = "dry-block"'


def task_text(procedure, top="", unit="range = [20, 400]", more=""):
    return f'procedure = "{procedure}"\n{top}\n[[unit]]\ntag = "T-1"\n{unit}\n{SPRT}\n{more}'


def stored(folder, text):
    (folder / "task.toml").write_text(text, encoding="utf-8")
    return read_task(folder / "task.toml")


@pytest.mark.parametrize(
    ("procedure", "unit", "usual"),
    [
        ("thermometer", "range = [20, 400]", {"300": "bath", "301": "furnace"}),
        ("transmitter-with-sensor", "range = [20, 400]", {"300": "bath", "301": "furnace"}),
        ("wbgt", 'role = "globe"', {"60": "chamber", "61": "bath"}),
        ("online", "range = [0, 160]", {"0": "bath", "160": "bath"}),
    ],
)
def test_it_has_the_gate_of_the_source_that_it_stands_for(tmp_path, procedure, unit, usual):
    block_first = BLOCK + "".join(
        f'[heat_sources.{kind}]\nkind = "{kind}"\n' for kind in dict.fromkeys(usual.values())
    )
    plain, chosen, among_others = (
        parsed_task(stored(tmp_path, task_text(procedure, top, unit, more)))
        for top, more in (("", ""), (CHOSEN, ""), ("", block_first))
    )
    for point, kind in usual.items():
        assert plain.heat_source(point).name == among_others.heat_source(point).name == kind
        assert vars(chosen.heat_source(point)) == vars(plain.heat_source(point)) | {"name": "dry-block"}


@pytest.mark.parametrize(
    ("procedure", "top", "unit", "more"),
    [
        ("thermometer", CHOSEN, "range = [40, 400]\npoints = [40, 400]", ""),
        ("transmitter-with-sensor", "", 'range = [0, 100]\npoints = [50]\nsensor = "Pt100"', BLOCK),
        ("wbgt", "", 'role = "globe"\npoints = [40]', BLOCK),
    ],
)
@pytest.mark.thorough
def test_a_run_in_it_meets_the_gate_and_has_no_deviation_for_it(procedure, top, unit, more):
    record = Rig(task_text(procedure, top, unit, more)).run().record()
    assert {(one["heat_source"], one["gate"]) for one in record["readings"]} == {("dry-block", "met")}
    assert {one["kind"] for one in record["deviations"]} <= {"too-few-points", "limit-not-a-point"}


def test_firmware_that_would_record_a_bath_refuses_the_task_by_its_format(tmp_path):
    formats = [
        stored(tmp_path, task_text(procedure, CHOSEN, "range = [0, 100]"))["format"]
        for procedure in ("thermometer", "online")
    ]
    assert formats == [3, 2]


def test_other_kinds_stay_a_refusal_or_a_deviation(tmp_path):
    with pytest.raises(FieldcalError, match="heat_source: the transmitter procedure uses none"):
        stored(tmp_path, task_text("transmitter", CHOSEN, 'range = [0, 100]\nsensor = "K"'))
    with pytest.raises(FieldcalError, match=r"uses bath, furnace, dry-block$"):
        stored(tmp_path, task_text("thermometer", 'heat_source = "chamber"'))
    record = compared(more=BLOCK.replace("dry-block", "chamber"))
    assert "other-heat-source" in [one["kind"] for one in record["deviations"]]
