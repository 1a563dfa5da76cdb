import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldcal import FieldcalError
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._inputs.tasks.checks import parsed_task
from support.rig import task_from

SMALLEST = """procedure = "transmitter"
points = [0, 50, 100]

[[unit]]
tag = "TT-101"
sensor = "Pt100"
range = [0, 100]
output = "4-20mA"
tolerance = "0.5 %span"
"""
SPRT = '[standards.{}]\nprobe = {{ kind = "its90", rtp = 25.5, a8 = -1e-4, b8 = -1e-5 }}\n'


def test_the_smallest_task():
    assert task_from(SMALLEST)["units"] == [
        {
            "tag": "TT-101",
            "sensor": "Pt100",
            "range": ["0", "100"],
            "output": "4-20mA",
            "tolerance": {"of_span": "0.005", "unit": "degC"},
        }
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("4-20mA", "4~20 mA"),
        ("4-20mA", "４～２０ｍＡ"),
        ("Pt100", "PT100"),
        ("[0, 100]", '"0～100℃"'),
        ("[0, 100]", '"(0 ~ 100) °C"'),
        ("[0, 100]", "［０，１００．０］"),
        ("[0, 50, 100]", "[100, 0, 5e1]"),
        ("0.5 %span", "±0.5% FS"),
        ('"TT-101"', "“TT-101”"),
        ("procedure", "Procedure"),
        ("[[unit]]", "[UNIT]"),
        ("\n", "\r\n"),
    ],
)
def test_written_another_way(old, new):
    assert task_from(SMALLEST.replace(old, new)) == task_from(SMALLEST)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk", "utf-16", "utf-16-be"])
def test_saved_in_another_encoding(tmp_path, encoding):
    text = SMALLEST.replace("TT-101", "锅炉温度")
    (tmp_path / "job.toml").write_bytes(text.encode(encoding))
    assert read_task(tmp_path / "job.toml") == task_from(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tolerance", "tolerence", "unit 1.tolerence: unknown key; did you mean 'tolerance'"),
        ('output = "4-20mA"', 'junction = "ice"', "unit 1.junction: unknown key here"),
        ('procedure = "transmitter"', "", "procedure: missing"),
        ('"transmitter"', '"transmiter"', "procedure: 'transmiter' is not one of transmitter,"),
        ('sensor = "Pt100"', "", "unit 1.sensor: missing"),
        ("Pt100", "Q", "unit 1.sensor: unknown sensor 'Q'"),
        ("[0, 100]", "[100, 100]", "unit 1.range: the lower limit must come first"),
        ("[0, 100]", "[0, 900]", "unit 1.range: 900 °C is outside the range of a Pt100"),
        ("[0, 100]", "[0, nan]", "unit 1.range: 'NaN' is not a number"),
        ("50, 100]", "50, 150]", "points: 150 °C is outside the range"),
        ("50, 100]", "50, 50.0]", "points: 50 is listed twice"),
        ("[0, 50, 100]", str(list(range(30))), "points: must list 1 to 24"),
        ("0.5 %span", "0.5 %", "unit 1.tolerance: '0.5 %' does not say of what"),
        ("0.5 %span", "0.5", "unit 1.tolerance: could be in °C or in the output's unit"),
        ("0.5 %span", "-1 °C", "is negative"),
        ("0.5 %span", "0 °C", "must be above zero"),
        ("0.5 %span", "0.1 V", "neither °C nor the unit of the output"),
        ("0.5 %span", "class Z", "has no class"),
        ("TT-101", "Reference", "unit 1.tag: 'Reference' is already in use"),
        ("TT-101", "T\\u0003", "unit 1.tag: holds a control character"),
        ("points", 'junction = "ice"\npoints', "junction: applies only where"),
        ("points", 'budget = "lab"\npoints', "budget: there is no [budgets.lab]"),
        ("points", 'include = "absent.toml"\npoints', "absent.toml: No such file"),
        ("points", "format = 2\npoints", "format: "),
        ("points", 'strokes = "down"\npoints', "strokes: 'down' is not one of up, up-down"),
        ("points", "cycles = 0\npoints", "cycles: Input should be greater than or equal to 1"),
        ("points", "cycles = 6\npoints", "cycles: Input should be less than or equal to 5"),
        ("points", "cycles = true\npoints", "cycles: must be a whole number"),
        ("points", 'field_check = "yes"\npoints', "field_check: must be true or false"),
        ("range", "wires = 1\nrange", "unit 1.wires: Input should be greater than or equal to 2"),
        ("range", "wires = 5\nrange", "unit 1.wires: Input should be less than or equal to 4"),
        ('"Pt100"', '"K"\nwires = 3', "unit 1.wires: applies only where the calibrator sources a resistance"),
        ("[[unit]]", "[[unit]", "not valid TOML"),
        (
            "[[unit]]",
            '[[component]]\nname = "x"\nhalf_width = "1 µV"\n[[unit]]',
            "no output, sensor or reference",
        ),
        ("[[unit]]", '[[component]]\nname = "x"\nexpanded = "1 °C"\n[[unit]]', "component 1 (x): k: missing"),
        ("[[unit]]", '[[component]]\nname = "x"\n[[unit]]', "component 1 (x): give exactly one of"),
        ("[[unit]]", "[standards.A]\ndue = 'soon'\n[[unit]]", "standards.A.due: 'soon' is not a date"),
        ("[[unit]]", "[standards.A]\nprobe = {kind='its90'}\n[[unit]]", "standards.A.probe: "),
    ],
)
def test_a_bad_task_names_its_key_and_cause(old, new, message):
    with pytest.raises(FieldcalError, match=r"job\.toml: ") as refused:
        task_from(SMALLEST.replace(old, new))
    assert message in str(refused.value)


def test_limits_of_size():
    units = [f'[[unit]]\ntag = "T{number}"\nrange = [0, 100]\n' for number in range(11)]
    assert len(task_from('procedure = "online"\n' + "".join(units[:10]))["units"]) == 10
    with pytest.raises(FieldcalError, match="at most 10"):
        task_from('procedure = "online"\n' + "".join(units))
    with pytest.raises(FieldcalError, match="the limit is 8192"):
        task_from(
            'procedure = "online"\n' + f'name = "{"名" * 200}"\nmodel = "{"名" * 200}"\n'.join(units[:10])
        )
    with pytest.raises(FieldcalError, match="210 together; the limit is 200"):
        task_from(f'procedure = "online"\npoints = {list(range(21))}\n' + "".join(units[:10]))
    with pytest.raises(FieldcalError, match="limit of 256 KiB"):
        task_from(SMALLEST + "#" * 300_000)


def test_strokes_and_cycles_count_towards_the_limit():
    task = 'strokes = "up-down"\ncycles = 5\n' + SMALLEST
    stored = task_from(task.replace("[0, 50, 100]", str(list(range(20)))))
    assert (stored["strokes"], stored["cycles"], stored["format"]) == ("up-down", 5, 3)
    with pytest.raises(FieldcalError, match="make 210 points of all units; the limit is 200"):
        task_from(task.replace("[0, 50, 100]", str(list(range(21)))))


def test_a_task_prevails_over_what_it_includes(tmp_path):
    (tmp_path / "lab.toml").write_text('points = [0, 100]\n[certificate]\nplace = "Lab"\nnumber = "1"\n')
    (tmp_path / "job.toml").write_text(f'include = "lab.toml"\n{SMALLEST}[certificate]\nnumber = "2"\n')
    task = read_task(tmp_path / "job.toml")
    assert task["points"] == ["0", "50", "100"]
    assert task["details"]["certificate"] == {"place": "Lab", "number": "2"}


def test_only_the_named_standards_and_budgets_are_stored():
    task = read_task(example_task("online"))
    assert [standard["id"] for standard in task["standards"]] == ["SPRT-1", "calibrator"]
    assert [source["id"] for source in task["heat_sources"]] == ["BLOCK-1"]
    budgets = "".join(
        f'[[budgets.{name}]]\nname = "{name}"\nhalf_width = 0.1\n' for name in ("bath", "furnace")
    )
    task = task_from(
        f'procedure = "online"\nbudget = "bath"\n[[unit]]\ntag = "T"\nrange = [1, 100]\n{budgets}'
    )
    assert [component["name"] for component in task["budget"]] == ["bath"]


def test_two_sprts_need_a_choice():
    task = 'procedure = "online"\n[[unit]]\ntag = "T"\nrange = [1, 100]\n' + SPRT.format("A")
    assert task_from(task)["references"] == ["A"]
    with pytest.raises(FieldcalError, match="say which of A, B"):
        task_from(task + SPRT.format("B"))
    with pytest.raises(FieldcalError, match="the range of none covers -20 °C"):
        task_from(task.replace("[1, 100]", "[-20, 100]"))


@pytest.mark.parametrize(
    ("procedure", "keys", "points"),
    [
        ("thermometer", "range = [-40, 200]", "-40 20 80 140 200"),
        ("online", "range = [-30, 130]", "-30 0 10 50 90 130"),
        ("wbgt", 'role = "globe"', "20 40 60 120"),
        ("wbgt", "range = [5, 40]", "5 10 20 40"),
    ],
)
def test_usual_points(procedure, keys, points):
    task = parsed_task(task_from(f'procedure = "{procedure}"\n[[unit]]\ntag = "T"\n{keys}\n'))
    assert task.units[0].points == points.split()


VALUES = [
    "0",
    "-1",
    "1e99",
    "inf",
    "true",
    '""',
    '"x"',
    '"1 mV"',
    '"1e99 %span"',
    "[]",
    "[[]]",
    "[1, 2]",
    "{}",
    "2030-01-01",
]
FULL = (
    example_task("transmitter")
    .parent.with_name("spec-transmitter-k")
    .joinpath("task.toml")
    .read_text("utf-8")
)


@given(st.data())
def test_any_value_in_any_place_is_taken_or_refused_clearly(data):
    lines = FULL.splitlines()
    place = data.draw(st.sampled_from([index for index, line in enumerate(lines) if " = " in line]))
    key = data.draw(
        st.sampled_from([lines[place].partition(" = ")[0], "unit", "standards", "include", "points"])
    )
    lines[place] = f"{key} = {data.draw(st.sampled_from(VALUES))}"
    try:
        assert task_from("\n".join(lines))["units"]
    except FieldcalError as error:
        assert "job.toml: " in str(error)
