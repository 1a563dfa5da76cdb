"""Tasks, probes and readings as people type them: the clean file's results, or a refusal with the cause."""

import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._examples import example_task
from fieldcal._inputs.probes import read_probe
from fieldcal._inputs.readings.evaluation import evaluate
from fieldcal._inputs.tasks import read_task
from support.evaluating import record_of, refusal, run_evaluate, save

TRANSMITTER = """procedure = "transmitter"
points = [0, 50, 100]
[[unit]]
tag = "T"
sensor = "Pt100"
range = [0, 100]
output = "4-20mA"
tolerance = "0.5 %span"
supply = 24.5
"""
THERMOMETER = 'procedure = "thermometer"\n[[unit]]\ntag = "T"\nrange = [-20, 1000]\n'
PROBE = 'kind = "its90"\nrtp = 25.319871\na8 = -1.2134e-4\nb8 = -9.9190e-6\n'
READINGS = "point,reference,T\n-20,-20.03,-20.0\n-20,-20.02,-19.9\n100,99.97,100.2\n"
COMMAS = READINGS.replace(",", ";").replace(".", ",")
WIDE = str.maketrans("0123456789.-,;", "０１２３４５６７８９．－，；")


def workbook_with_merged_cells():
    book = openpyxl.Workbook()
    for row in (["记录"], ["校 准 点\n℃", "标准", "示值"], [None, None, "T"]):
        book.active.append(row)
    for line in READINGS.split()[1:]:
        book.active.append(line.split(","))
    for cells in ("A1:C1", "A2:A3", "B2:B3", "A4:A5"):
        book.active.merge_cells(cells)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("0.5 %span", "０，５ ％span"),
        ("24.5", "24,5"),
        ("4-20mA", "（4～20）mA DC"),
        ("4-20mA", "4 mA~20 mA"),
        ('"Pt100"', "‘Pt100’"),
        ("[0, 50, 100]", "【0、50、100】"),
        ("[0, 50, 100]", "[0,50, 100]"),
        ("procedure", "温度变送器校准任务\n\nprocedure"),
    ],
)
def test_a_task_typed_another_way(tmp_path, clean, typed):
    texts = (TRANSMITTER, TRANSMITTER.replace(clean, typed).encode("gbk"))
    one, other = (read_task(save(tmp_path, text, "") / "task.toml") for text in texts)
    assert other == one


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        (".", ","),
        ("25.319871", '"２５，３１９８７１"'),
        ("its90", "ITS-90"),
        ("e-4", "×10⁻⁴"),
        ("e-6", " x 10^-6"),
    ],
)
def test_a_probe_typed_another_way(tmp_path, clean, typed):
    texts = (PROBE, PROBE.replace(clean, typed))
    one, other = (read_probe(save(tmp_path, text, "") / "task.toml") for text in texts)
    assert other == one


SAVED = {
    "all at once": ("记录，第1页\r\n\r\n" + COMMAS.replace("point", "校准点").translate(WIDE)).encode("gbk"),
    "a title like a header": "Bench 2, point, Tuesday\n" + COMMAS.replace(";", "\t"),
    "a row of units": READINGS.replace("T\n", "T\n°C,(℃),ºC\n"),
    "units without brackets": READINGS.replace("point,reference", "Point ℃,Reference °C"),
    "header repeated, and signatures": READINGS.replace("100,", "point,reference,T\n100,") + "校准员：张三\n",
    "cells struck out": READINGS + "100,/,—\n",
    "western letters": ("Größe\n" + READINGS.replace("reference", "reference (°C)")).encode("cp1252"),
    "comma and exponent": COMMAS.replace("99,97", "9,997E+01"),
    "merged cells": workbook_with_merged_cells(),
}


@pytest.mark.parametrize("way", SAVED)
def test_readings_saved_another_way(tmp_path, way):
    one, other = (record_of(save(tmp_path, THERMOMETER, text)) for text in (READINGS, SAVED[way]))
    assert other == one


@pytest.mark.parametrize(
    ("task", "readings", "message"),
    [
        (THERMOMETER, READINGS.replace("99.97", "99.97²"), "'99.97²' is not a number"),
        (THERMOMETER, READINGS.replace("100.2", "100.2①"), "'100.2①' is not a number"),
        (THERMOMETER, 'point,reference,T\n1000,999,"1,002"\n', "may group thousands"),
        (THERMOMETER, "point,reference,T,note\n100,100,100,2\n", "Decimal commas need `;`"),
        (THERMOMETER, READINGS + "100,OL,OL\n", "'OL' is not a number"),
        (THERMOMETER, READINGS.replace("T", "T" + ",x" * 20000) + "0,0,0\n" * 4000, "limit of 64 columns"),
        (TRANSMITTER, "point,T\n50,50.1\n", "50.1 mA is no transmitter's output"),
        (TRANSMITTER.replace("50,", "37,5,"), "", "seems to have decimal commas"),
        (TRANSMITTER.replace("24.5", "1,000"), "", "may be 1.000 or 1000"),
        ("junction ice\n" + TRANSMITTER, "", "line 1"),
        (TRANSMITTER + '"\\' * 100_000, "", "not valid TOML"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_could_be_misread_is_refused(tmp_path, task, readings, message):
    assert message in refusal(save(tmp_path, task, readings))


def test_a_voltage_output_in_millivolts(tmp_path):
    folder = save(tmp_path, TRANSMITTER.replace("4-20mA", "1-5V"), "point,T (mV)\n50,3002\n")
    assert record_of(folder)["results"][0]["error"] == "0.002"


@pytest.mark.parametrize("form", ["pdf", "xlsx", "csv", "dcc"])
def test_a_single_reading_makes_a_certificate(tmp_path, form):
    record, out = tmp_path / "record.json", tmp_path / f"out.{form}"
    record.write_bytes(
        run_evaluate(save(tmp_path, TRANSMITTER, "point,T\n50,12.013\n"), "--json").stdout_bytes
    )
    done = CliRunner().invoke(cli, ["certificate", str(record), "--format", form, "--out", str(out)])
    assert done.exit_code == 0, done.output
    assert out.stat().st_size


def test_the_wbgt_example_counts_one_heat_source_at_each_point(tmp_path):
    stored = read_task(example_task("wbgt"))
    readings = save(tmp_path, "", "point,reference,GLOBE\n60,60,60.1\n120,120,120.1\n") / "readings.csv"
    found = [
        {line["name"].split()[-1] for line in result["budget"]} & {"BATH-1", "CHAMBER-1"}
        for result in json.loads(evaluate(stored, readings).sealed)["results"]
    ]
    assert found == [{"CHAMBER-1"}, {"BATH-1"}]


@pytest.mark.parametrize(
    "readings",
    [
        "phase,point,T\nas found,0,4.2\nas left,0,4\n",
        "point,T,备注\n0,4.2,\n0,4,调整后\n",
        "stage,point,T\nas-found,,\n,0,4.2\nas-left,,\n,0,4\n",
    ],
)
def test_stages_are_never_averaged(tmp_path, readings):
    results = record_of(save(tmp_path, TRANSMITTER, readings))["results"]
    assert [(one["stage"], one["error"]) for one in results] == [("as-found", "0.2"), ("as-left", "0")]


@pytest.mark.parametrize("tag", ["Loop V", "温 度", "T℃", "A/V"])
def test_a_tag_that_looks_like_a_header_with_its_unit(tmp_path, tag):
    folder = save(tmp_path, TRANSMITTER.replace('"T"', f'"{tag}"'), f"point,{tag}\n0,4\n")
    assert record_of(folder)["results"][0]["unit"] == tag
