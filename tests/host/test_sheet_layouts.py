"""The same readings in the layouts of laboratories, forms and loggers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.sheets import BATH, LOOP, TWO_IN_A_BATH, errors, read, refused, run, workbook

# 4 mA at 0 °C, and 20 mA at 400 °C.
STAGES = "0:0.05 400:0.07 left 0:0.01 left 400:0.02"
FOUND, LEFT = "0,4.05|400,20.07", "0,4.01|400,20.02"
WAYS_OF_STAGES = {
    "a column": "point,when,TT-7|0,Pre-adjustment,4.05|400,,20.07|0,Post adj.,4.01|400,,20.02",
    "common words": "point,TT-7,remark|0,4.05,initial|400,20.07,|0,4.01,final|400,20.02,",
    "chinese": "状态,校准点,TT-7|调修前,0,4.05|,400,20.07|调 修 后,0,4.01|,400,20.02",
    "headings": f"point,TT-7|As received|{FOUND}|After repair of the input board|{LEFT}",
    "titles": f"Loop 7: as found|point,TT-7|{FOUND}||Loop 7: as left|point,TT-7|{LEFT}",
    "a title for both": f"As found / as left record|As found|point,TT-7|{FOUND}|As left|point,TT-7|{LEFT}",
    "side by side": "Input (°C),Before,After|0,4.05,4.01|400,20.07,20.02",
    "beside the tag": "point,TT-7,TT-7 AsLeft (mA)|0,4.05,4.01|400,20.07,20.02",
    "over results": "point,As found,,As left,|,mA,Error,mA,Error|"
    "0,4.05,0.05,4.01,0.01|400,20.07,0.07,20.02,0.02",
    "above the header": ",调整前,调整后|被校点/℃,实际输出值/mA,实际输出值/mA|0,4.05,4.01|400,20.07,20.02",
    "tables side by side": "As found,,,As left,|point,TT-7,,point,TT-7|0,4.05,,0,4.01|400,20.07,,400,20.02",
    "points across": "Set point,0,400|Ideal,4,20|As found,4.05,20.07|As left,4.01,20.02|Date,2031-04-30",
    "across, under headings": "point,0,400|As found|TT-7,4.05,20.07|As left|TT-7,4.01,20.02",
    "across, twice": "As found|point,0,400|TT-7,4.05,20.07|As left|point,0,400|TT-7,4.01,20.02",
    "sheets": workbook(
        {"Cover": "Made for,Plant 2", "Before": f"point,TT-7|{FOUND}", "After": f"point,TT-7|{LEFT}"}
    ),
}


@pytest.mark.parametrize("way", WAYS_OF_STAGES)
def test_stages(tmp_path, way):
    assert errors(tmp_path, LOOP, WAYS_OF_STAGES[way]) == STAGES


# The reference's mean is 40.02, and the unit's 40.3.
PLAIN = "40,40.01,40.2|40,40.03,40.4"
BENCHLINK = (
    "Name:,Data 1|Acquisition Date:,4/30/2031 9:15:00 AM|Total Channels:,2|"
    "Channel,Name,Function,Range,Resolution,Input|"
    "101,Ref,Temp (4-Wire RTD),None,C,0|102,TI-8,Temp (Type K),None,C,0|"
    "Scan Control:,Start Action:,Immediately|"
    "Scan,Time,101 <Ref> (C),Alarm 101,102 <TI-8> (C),Alarm 102,103 (VDC),Alarm 103|"
    "1,4/30/2031 09:15:00:031,+3.50000000E+01,0,+3.41000000E+01,0,24.01,0|"
    "2,4/30/2031 09:25:00:012,+4.00100000E+01,0,+4.02000000E+01,0,24.01,0|"
    "3,4/30/2031 09:26:00:012,+4.00300000E+01,0,+4.04000000E+01,0,24.02,0"
)
RECORDER = (
    "Model,GX20|Sampling Interval,1,s|Ch.,,,CH0001,CH0002|Tag,,,{}|Unit,,,°F,°F|Date,Time,sec,,|"
    "2031/04/30,09:15:00,0.000,104.018,104.36|2031/04/30,09:15:01,0.000,104.054,104.72"
)
LAYOUTS = {
    "usual headers": f"SetPoint,RefTemp,UUT Reading|{PLAIN}",
    "chinese headers": f"校准温度/℃,标准器示值/℃,被测仪器示值/℃|{PLAIN}",
    "mean under the point": f"point,reference,TI-8|{PLAIN}|温度平均值,40.02,40.3|误差,—,0.28|结论,,合格",
    "mean in a remark": f"point,reference,TI-8,note|{PLAIN}|40,40.02,40.3,Avg.|,,0.14,Std dev|,,40.4,max",
    "mean under no header": f"point,reference,TI-8|{PLAIN}|,40.02,40.6,mean",
    "mean beside the point": f"point,reference,TI-8|{PLAIN}|40 °C mean,40.02,40.6",
    "mean under the reference": f"point,reference,TI-8|{PLAIN}|,平均值,40.6|,误差,0.28",
    "mean as a state": "point,state,ref,TI-8|40,Limit,40.02,40.3|40,mean,40.02,40.6",
    "only a mean": "point,kind,reference,TI-8|40,average,40.02,40.3",
    "results in columns": "point,Ref 1,Ref 2,Ref mean,TI-8 #1,TI-8 #2,Mean,Error,U (k=2)|"
    "40,40.01,40.03,40,40.2,40.4,40,0.3,0.1",
    "numbered below": "校准点,标准器示值,,,被校示值,,|,1,2,平均值,第一次,第二次,平均值|"
    "40,40.01,40.03,40,40.2,40.4,40",
    "the form of JJF 1183": "被校点/℃,,40|标准温度计读数,1,40.01|,2,40.03|,平均值,40|"
    "变送器输出值,1,40.2|,2,40.4|,平均值,40|误差,,0.3|校准员：,,核验员：",
    "a row for each channel": "point,channel,value|40,Ref,40.01|40,TI-8,40.2|40,TI-8,40.4|40,Ref,40.03",
    "numbered points": "Point,Reading,Nominal,Actual,Indicated|1,1,40,40.01,40.2|1,2,40,40.03,40.4",
    "an index with no header": ",point,reference,TI-8|0,40,40.01,40.2|1,40,40.03,40.4",
    "a void row": f"point,reference,TI-8,备注|{PLAIN}|40,40.02,41.0,作废",
    "remarks": "point,reference,TI-8,note,operator|40,40.01,40.2,after 5 min,Li|40,40.03,40.4,final,Wu",
    "a remark like a result": "point,reference,TI-8,note|40,40.01,40.2,max|40,40.03,40.4,10 min",
    "results below": f"point,reference,TI-8|{PLAIN}||point,error,U|40,0.3,0.1|Room,21.5 °C",
    "signal and temperature": "校准点,标准器测得实际电阻值/Ω,标准器测得实际温度值/℃,被测示值/℃|"
    "40,29.51,40.02,40.3",
    "fahrenheit in a title": "All temperatures in deg F|point,reference,TI-8|104,104.036,104.54",
    "fahrenheit beside a key": "Units:,F|point,reference,TI-8|104,104.036,104.54",
    "fahrenheit below": "point,reference,TI-8|104,104.036,104.54|Readings are in °F",
    "fahrenheit in one header": "point,reference,TI-8 (°F)|40,40.02,104.54",
    "fahrenheit in two headers": "point,reference [degF],TI-8_F|104,104.036,104.54",
    "a unit for each": "point,reference,unit,TI-8,unit|40,313.17,K,104.54,F",
    "units by name": "point,reference,TI-8,Ref unit,TI-8 unit|40,40.02,104.54,C,F",
    "units in cells": "point,reference,TI-8|104°F,313.17 K,40.3 C",
    "the room in fahrenheit": f"Ambient (°F),72|Lab at 72 °F|Sensor type,K|point,reference,TI-8|{PLAIN}",
    "per cent": "Point (% span),reference,TI-8|40,40.02,40.3",
    "a vague header": "Bath,Standard,TI-8|40,40.02,40.3",
    "a ramp through a point": "Scan,Ref,TI-8|1,41,42|2,40.1,41|3,39,40|4,40.01,40.2|5,40.03,40.4",
    "benchlink": BENCHLINK,
    "a recorder": RECORDER.format("REF,TI-8"),
}


@pytest.mark.parametrize("way", LAYOUTS)
def test_layouts(tmp_path, way):
    assert errors(tmp_path, "points = [40]\n" + BATH, LAYOUTS[way]) == "40:0.28"


SCANNER = "Record #,Time,Ch 101 (C),Ch 102 (F),Ch 103 (C)|1,04/30/2031 09:15:00,40.02,104.54,22.1"


@pytest.mark.parametrize(
    ("sheet", "columns"),
    [
        (SCANNER, ["Ch 101=reference", "ch 102 (F)=TI-8"]),
        (SCANNER, ["C=reference", "D=TI-8"]),
        (BENCHLINK.replace(" <Ref>", ""), ["C=reference"]),
        (RECORDER.format("Bath,Probe 2"), ["CH0001=reference", "CH0002=TI-8"]),
        (f"Soll,Normal,Prüfling|{PLAIN}", ["Soll=point", "Normal=reference", "Prüfling=TI-8"]),
        ("point,reference,TI-8,TI-8|40,40.02,104.54,7", ["C=TI-8 °F", "D=ignore"]),
    ],
)
def test_mapped_columns(tmp_path, sheet, columns):
    options = [word for column in columns for word in ("--column", column)]
    assert errors(tmp_path, "points = [40]\n" + BATH, sheet, *options) == "40:0.28"


@pytest.mark.parametrize(
    ("option", "cause"), [("TI-8=TI-80", "write HEADER=MEANING"), ("Ch 9=ignore", "no table has a column")]
)
def test_a_mapping_that_does_nothing_is_refused(tmp_path, option, cause):
    assert cause in refused(tmp_path, BATH, f"point,reference,TI-8|{PLAIN}", "--column", option)


@pytest.mark.parametrize(
    "sheet",
    [
        "Check of TI-8 and its spare|point,ref,TI-8,TI-9|40,40.02,40.3,39.9",
        "point,tag,reference,reading|40,TI-8,40.02,40.3|40,TI-9,40.12,40.0",
        "point,TI-8,,TI-9,|,standard,reading,standard,reading|40,40.02,40.3,40.12,40.0",
        workbook({"TI-8": "point,ref,reading|40,40.02,40.3", "TI-9": "point,ref,reading|40,40.12,40.0"}),
    ],
    ids=["shared", "rows", "columns", "sheets"],
)
def test_each_unit_keeps_its_own_references(tmp_path, sheet):
    assert errors(tmp_path, TWO_IN_A_BATH, sheet) == "40:0.28 40:-0.12"


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("point,reference,as found,as left|40,40.02,40.3,40.1", "40:0.28 left 40:0.08"),
        ("point,ref,TI-8,ref as left,TI-8 as left|40,40.02,40.3,40.06,40.1", "40:0.28 left 40:0.04"),
    ],
)
def test_a_stage_keeps_its_own_references(tmp_path, sheet, expected):
    assert errors(tmp_path, BATH, sheet) == expected


@pytest.mark.parametrize(
    "sheet",
    [
        "point,TT-7|25%,8.01",
        "% of span,Output (µA)|25,8010",
        "Point (%),Input (°C),Input (Ω),Nominal output,Actual (mA),Output (%)|25,100,138.51,8,8.01,25.06",
        "温度/℃,理论输出值/mA,实际输出值/mA|100,8.000,8.01",
        "Setpoint (°F),TT-7 (ADC)|212,+8.01000000E-03",
        "Final test|point,TT-7|100,8.01",
        "Source,Calibrator|Limits|0,400|Reference:,SPRT|point,TT-7|100,8.01",
        "环境温度：21℃,相对湿度：50%|测量点,TT-7|100,8.01",
        "As left: not needed|point,TT-7|100,8.01",
        workbook({"Final": "point,TT-7|100,8.01"}),
    ],
    ids=range(10),
)
def test_a_quarter_of_a_loop(tmp_path, sheet):
    assert errors(tmp_path, LOOP, sheet) == "100:0.01"


def test_wbgt_thermometers_by_their_names(tmp_path):
    task = 'procedure = "wbgt"\n' + "".join(
        f'[[unit]]\ntag = "{tag}"\nrole = "{role}"\nresolution = 0.1\n'
        for tag, role in (("A", "wet"), ("B", "globe"))
    )
    record, _ = read(tmp_path, task, "校准点,标准器示值,黑球温度计示值,自然湿球温度计示值|30,30,30.2,29.9")
    assert [(one["unit"], one["error"]) for one in record["results"]] == [("A", "-0.1"), ("B", "0.2")]


def test_the_account_names_what_was_left_out(tmp_path):
    _, said = read(tmp_path, "points = [40]\n" + BATH, BENCHLINK)
    assert said.splitlines()[:4] == [
        "Read the columns: '101 <Ref> (C)' as reference °C; '102 <TI-8> (C)' as TI-8 °C; "
        "the task's points, found by the reference",
        "Counted: TI-8 as found, 2 readings at 1 point",
        "Left out, the reference is at no point of the task: row 9",
        "Left out, columns: 'Scan'; 'Time'; 'Alarm 101'; 'Alarm 102'; '103 (VDC)'; 'Alarm 103'",
    ]


HEAD = "point,reference,TI-8"
DOUBTS = [
    (LOOP, "point,Lage,TT-7|0,vorher,4.05|0,nachher,4.01", "B3", "'nachher' is not understood"),
    (LOOP, "point,stage,TT-7|0,halfway,4.05", "B2", "neither as-found nor as-left"),
    (LOOP, "point,TT-7,note|0,4.05,|0,4.01,steady after adjustment", "C3", "may name the row's stage"),
    (LOOP, f"As found and as left|point,TT-7|{FOUND}|{LEFT}", "B5", "leaves the stage open"),
    (LOOP, f"point,TT-7|{FOUND}|Nach Abgleich|point,TT-7|{LEFT}", "B6", "two tables hold"),
    (LOOP, f"point,TT-7|{FOUND}|Nach Abgleich|{LEFT}", "A4", "is not a number"),
    (LOOP, "stage,point,as found|as left,0,4.01", "C2", "its column says as-found"),
    (LOOP, "point,TT-7,TT-7 again|0,4.05,4.01", "C1", "Say what it is with --column C="),
    (LOOP, "point,TT-7,unit|0,4.05,V", "B2", "is not in mA"),
    (LOOP, "point,TT-7,unit|0,4.05,psi", "C2", "no known unit"),
    (LOOP, "point,TT-7|200,12|200,3.6", "B3", "failure signal"),
    (LOOP, "point,TT-7|0,4|50,12|100,20", "B4", "as a share of the span"),
    (LOOP, "point,TT-7|0,4|0.5,12", "B3", "as a share of the span"),
    (LOOP, "point,As found (V),As left (mA)|0,1,4", "B2", "is not in mA"),
    (LOOP, "point,TT-7|n/a,4|200,12", "A2", "is not a number"),
    (LOOP, "point,TT-7|25,8|50%,12", "A2", "among points in %"),
    (LOOP, "point,0,400|Ist,4,20", "A2", "--column 'Ist'=MEANING"),
    (LOOP, "point,TT-7,note|0,4.05,|0,4.01,after the zero was set", "C3", "may name the row's stage"),
    (LOOP, "point,state,TT-7|0,as found,4.05|0,mended,4.01", "B3", "may name the row's stage"),
    (BATH, f"{HEAD},note|41,41,41.7,display shows °F", "D2", "may name the row's unit"),
    (LOOP, "point,TT-7|400,22.0", "B2", "failure signal"),
    (LOOP, "point,TT-7|200,+9.90000000E+37", "B2", "logger's code"),
    (BATH, f"{HEAD}|40,40,-999.9", "C2", "logger's code"),
    (BATH, f"{HEAD}|40,3276.7,40", "B2", "logger's code"),
    (BATH, f"{HEAD}|40,40,40|40,Error,40", "B3", "marks a fault"),
    (BATH, f"{HEAD}|40,40,+OVER", "C2", "logger's code"),
    (BATH, f"{HEAD}|40,40,#N/A", "C2", "is not a number"),
    (BATH, f"{HEAD}|40,40,-300", "C2", "below absolute zero"),
    (BATH, f"{HEAD}|40,40,850.0", "C2", "far from the expected"),
    (BATH, f"{HEAD},status|40,40,40.1,OK|40,40,40.3,Burnout", "D3", "in doubt"),
    (BATH, f"{HEAD},status|40,40,40.1,OK|40,40,40.3,ERROR", "D3", "marks a fault"),
    (BATH, f"{HEAD},gültig|40,40,40.1,1|40,40,40.3,0", "D3", "'0' is not understood"),
    (BATH, f"{HEAD},excluded|40,40,40.1,|40,40,40.3,x", "D3", "in doubt"),
    (BATH, f"{HEAD},note|40,40,40.1,|40,40,40.3,lid open - ignore", "D3", "in doubt"),
    (BATH, f"No.,{HEAD}|1,40,40,40.1|Mittel,40,40,40.1", "A3", "no known word"),
    (BATH, f"{HEAD},note|40,40,40.1,|40,40,40.1,mean of those above", "D3", "may mark a mean"),
    (BATH, f"{HEAD},标准器修正值|40,40,40.1,0.03", "D1", "would not be applied"),
    (BATH, f"{HEAD} (°C)|40,40,104.2 °F", "C2", "is not in °C"),
    (BATH, f"{HEAD} (°F)|40,40,70", "B2", "no unit is stated"),
    (BATH, f"Range: 32 to 212 °F|{HEAD}|40,40,40.1", "B3", "leaves it open"),
    (TWO_IN_A_BATH, "point,reference,reading|40,40,40.1", "C2", "which unit"),
    (TWO_IN_A_BATH, f"{HEAD},Tl-9|40,40,40.1,40.2", "D1", "is not point, stage"),
]


@pytest.mark.parametrize(("task", "sheet", "cell", "cause"), DOUBTS, ids=range(len(DOUBTS)))
def test_a_doubt_names_its_cell(tmp_path, task, sheet, cell, cause):
    text = refused(tmp_path, task, sheet)
    assert f"cell {cell} " in text
    assert cause in text


WORDS = (
    "point,reference,TI-8,as left,up,down,mean,error,unit,°F,%,cycle,tag,note,rtp,Ω,x,/,,1,2,0,40,40.1,40 °F"
)
CELLS = st.sampled_from(WORDS.split(","))


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), CELLS), max_size=8), st.booleans())
def test_any_words_anywhere_are_read_or_refused(tmp_path_factory, changes, is_turned):
    rows = [line.split(",") for line in f",,,,|{HEAD},,|0,0,0.1,,|40,40,40.1,,|,40,40.2,,".split("|")]
    for row, column, text in changes:
        rows[row][column] = text
    sheet = "|".join(map(",".join, zip(*rows, strict=True) if is_turned else rows))
    done = run(tmp_path_factory.getbasetemp() / "words", BATH, sheet)
    assert done.exit_code == 0 or (isinstance(done.exception, SystemExit) and "readings.csv: " in done.stderr)
