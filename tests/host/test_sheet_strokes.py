"""Strokes and cycles in a sheet, and the blank workbook that has them."""

import io

import openpyxl
import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from support.sheets import BATH, LOOP, TWO_IN_A_BATH, read, refused, workbook

# At 200 °C, 0.06 mA below and above 12 mA. The tolerance is 0.04 mA.
UP, DOWN = "0,4|200,11.94|400,20", "200,12.06|0,4"
ONE_CYCLE = {
    "the order": f"point,TT-7|{UP}|{DOWN}",
    "down first": "point,TT-7|400,20|200,12.06|0,4|0,4|200,11.94|400,20",
    "a column": "point,way,TT-7|0,rising,4|0,falling,4|200,rising,11.94|200,falling,12.06|400,rising,20",
    "arrows": "point,TT-7|0↑,4|200↑,11.94|400↑,20|200↓,12.06|0↓,4",
    "headings": f"point,TT-7|正行程|{UP}|反行程|0,4|200,12.06",
    "side by side": "校准点,TT-7,,回差|,上行程,下行程,|0,4,4,0|200,11.94,12.06,0.12|400,20,/,",
    "across": "point,0,200,400|Upscale,4,11.94,20|Downscale,4,12.06,",
    "sheets": workbook({"Up": f"point,TT-7|{UP}", "Down": f"point,TT-7|{DOWN}"}),
}
# The second cycle has 11.96 and 12.08.
TWO_CYCLES = {
    "the order": f"point,TT-7|{UP}|{DOWN}|0,4|200,11.96|400,20|200,12.08|0,4",
    "headings": f"point,TT-7|Cycle 1|{UP}|{DOWN}|Cycle 2|0,4|200,11.96|400,20|200,12.08|0,4",
    "a column": "cycle,point,up,down|1,0,4,4|,200,11.94,12.06|,400,20,|2,0,4,4|,200,11.96,12.08|,400,20,",
    "side by side": "校准点,第一次,,第二次,|,上行程,下行程,上行程,下行程|"
    "0,4,4,4,4|200,11.94,12.06,11.96,12.08|400,20,,20,",
}


def at_200(record):
    (result,) = [one for one in record["results"] if one["point"] == "200"]
    assert "points-not-taken" not in [one["kind"] for one in record["deviations"]]
    return [result[key] for key in ("error_up", "error_down", "hysteresis", "verdict")]


def passes(record):
    return record["task"].get("strokes"), record["task"].get("cycles"), record["format"]


@pytest.mark.parametrize("way", ONE_CYCLE)
def test_one_cycle(tmp_path, way):
    record, _ = read(tmp_path, LOOP, ONE_CYCLE[way])
    assert (at_200(record), passes(record)) == (["-0.06", "0.06", "0.12", "fail"], ("up-down", None, 3))


@pytest.mark.parametrize("way", TWO_CYCLES)
def test_two_cycles(tmp_path, way):
    record, _ = read(tmp_path, LOOP, TWO_CYCLES[way])
    assert (at_200(record), passes(record)) == (["-0.05", "0.07", "0.12", "fail"], ("up-down", 2, 3))


@pytest.mark.parametrize(
    "points",
    ["0 200 400 0 200 400", "400 200 0 400 200 0", "0 200 400 0", "0 100 200 300 400 100", "0 400 0 400"],
)
def test_series_with_no_way_down_are_repeats(tmp_path, points):
    rows = [f"{point},{4 + int(point) / 25}" for point in points.split()]
    assert passes(read(tmp_path, LOOP, "|".join(["point,TT-7", *rows]))[0]) == (None, None, 1)


def test_each_stroke_has_its_own_references(tmp_path):
    rows = "0,0,0|40,39.9,|,,39.8|,39.9,|80,80,80|40,40.1,|,,40.4|,40.1,|0,0,0"
    result = read(tmp_path, BATH, f"point,reference,TI-8|{rows}")[0]["results"][1]
    assert (result["error_up"], result["error_down"]) == ("-0.1", "0.3")


def test_the_record_states_what_was_done(tmp_path):
    task = 'strokes = "up-down"\ncycles = 3\n' + LOOP
    record, said = read(tmp_path, task, f"point,TT-7|{UP}")
    assert passes(record) == (None, None, 1)
    assert "one stroke, 1 cycle, where the task has up and down, 3 cycles" in said
    assert "cell B3 in row 3: the task asks for both strokes" in refused(
        tmp_path, task, "point,TT-7|0,4|0,4.1"
    )


def test_six_cycles_are_too_many(tmp_path):
    assert "limit of 5 cycles" in refused(tmp_path, LOOP, "point,TT-7" + f"|{UP}|{DOWN}" * 6)


def blank(folder, task, *options):
    (folder / "blank.toml").write_text(task, "utf-8")
    out = folder / "blank.xlsx"
    return CliRunner().invoke(cli, ["template", str(folder / "blank.toml"), "--out", str(out), *options]), out


DIFFERENTIAL = (
    'procedure = "transmitter-with-sensor"\ndifferential_base = 20\n[[unit]]\ntag = "=dT"\nrange = [0, 80]\n'
)
TASKS = {
    "strokes": 'strokes = "up-down"\ncycles = 2\n'
    + LOOP
    + LOOP.partition("\n")[2].replace("TT-7", "TT-8").replace("400", "80"),
    "bath": 'strokes = "up-down"\n' + TWO_IN_A_BATH + "points = [0, 40, 60]\n",
    "differential": DIFFERENTIAL,
}


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", TASKS)
def test_a_filled_template_is_a_whole_calibration(tmp_path, name, language):
    done, out = blank(tmp_path, TASKS[name], "--lang", language)
    assert done.exit_code == 0, done.output
    assert "no readings" in refused(tmp_path, TASKS[name], out.read_bytes())
    task, book = parsed_task(read_task(tmp_path / "blank.toml")), openpyxl.load_workbook(out)
    base = float(task.differential_base or 0)
    for sheet, error in zip(book, (0.2, 0.1), strict=True):
        headers = [cell.value.rpartition(" (")[0] for cell in sheet[2]]
        for row in sheet.iter_rows(min_row=3, max_col=len(headers) - 1):
            point = row[next(index for index, header in enumerate(headers) if header)].value
            for header, cell in zip(headers, row, strict=False):
                if cell.value is None:
                    value = base if header.endswith(" 2") else base + point
                    for unit in (unit for unit in task.units if unit.tag == header):
                        ideal = (
                            point if unit.output_unit == "degC" else 4 + 16 * point / float(unit.points[-1])
                        )
                        value = ideal + error
                    cell.value = f"{value:.1f}"
    book.save(filled := io.BytesIO())
    record, _ = read(tmp_path, TASKS[name], filled.getvalue())
    assert sorted(
        (one["stage"], one["unit"], one["point"], one["error"]) for one in record["results"]
    ) == sorted(
        (stage, unit.tag, point, error)
        for stage, error in (("as-found", "0.2"), ("as-left", "0.1"))
        for unit in task.units
        for point in unit.points
    )
    assert not {"too-few-readings", "points-not-taken"} & {one["kind"] for one in record["deviations"]}
    assert passes(record)[:2] == ("up-down" if task.goes_down else None, 2 if name == "strokes" else None)


def test_a_template_has_room_for_the_probes_signal_and_rtp(tmp_path):
    out = tmp_path / "blank.xlsx"
    CliRunner().invoke(cli, ["template", str(example_task("thermometer")), "--out", str(out)])
    sheet = openpyxl.load_workbook(out).worksheets[0]
    assert "Reference (Ω)" in [cell.value for cell in sheet[2]]
    assert sheet.cell(sheet.max_row, 2).value == "Rtp"


def test_a_template_never_replaces_readings_unasked(tmp_path):
    (tmp_path / "blank.xlsx").write_bytes(b"readings")
    done, out = blank(tmp_path, LOOP)
    assert (done.exit_code, out.read_bytes()) == (1, b"readings")
    assert blank(tmp_path, LOOP, "--force")[1].read_bytes().startswith(b"PK")
