"""`fieldcal convert`, and probe files as people save them."""

import re
import select
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from fieldcal._cli import cli
from support.sensor_oracles import oracle_for

SPRT = 'kind = "its90"  # 标准铂电阻\nrtp = 25.319871\na8 = -1.2134e-4\nb8 = -9.9190e-6\n'
# IEC 60751 at 0, 100 and −100 °C.
OHMS = "100\n138.5055\n60.25584\n"
DEGREES = "0.00000\n100.00000\n-100.00000\n"


def convert(words, *more, stdin=None):
    return CliRunner().invoke(
        cli, ["convert", *map(str, more), *words.split()], stdin, catch_exceptions=False
    )


def numbers(result):
    assert (result.exit_code, result.stderr) == (0, "")
    return [float(line) for line in result.stdout.splitlines()]


def assert_refused(result, *parts):
    assert result.exit_code != 0
    assert all(part in result.stderr for part in parts), result.stderr


@pytest.fixture
def probe_file(tmp_path):
    def write(contents):
        path = tmp_path / "probe.toml"
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    return write


def test_bare_numbers_at_full_resolution():
    assert convert("pt100 --to signal 0 100 -100").stdout == "100.000000\n138.505500\n60.255840\n"
    assert convert("PT100 --to temperature " + OHMS).stdout == DEGREES
    assert re.fullmatch(r"4\.096\d{3}\n", convert("k --to signal 100").stdout)


@pytest.mark.parametrize("junction", [23.5, -10])
def test_junction_in_both_directions(junction):
    emf = oracle_for("K").signal
    at_terminals = emf(500) - emf(junction)
    found = numbers(convert(f"K --to signal --junction {junction} 500"))
    assert found == pytest.approx([at_terminals], abs=2e-6)
    found = numbers(convert(f"K --to temperature --junction {junction} {at_terminals:.9f}"))
    assert found == pytest.approx([500], abs=1e-4)


def test_a_spelling_names_a_sensor_unless_a_probe_file_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert numbers(convert("--to signal 100", "JPt 100")) == pytest.approx([139.16], abs=0.01)
    assert numbers(convert("Pt/Pd --to signal 961.78")) == pytest.approx([10.81309], abs=1e-5)
    assert numbers(convert("type-s --to signal 660.323")) == pytest.approx([5.860], abs=5e-4)
    Path("type-s").write_text('kind = "type-s"\nzn = 3.4441\nal = 5.8563\ncu = 10.5689')
    assert numbers(convert("type-s --to signal 660.323")) == pytest.approx([5.8563], abs=2e-6)


def test_a_value_out_of_range_keeps_its_line_and_sets_the_status():
    result = convert("K --to temperature -6.459 -6.458 1e99 0")
    assert result.stdout == "out of range\n-270.00000\nout of range\n0.00000\n"
    assert result.exit_code == 1
    assert re.search(r"-6\.459 is under range for K\n.* is over range", result.stderr)


@pytest.mark.parametrize(
    "stdin",
    [
        OHMS.encode(),
        OHMS.strip().encode(),
        OHMS.replace("\n", ",\n").encode(),
        OHMS.replace("\n", "\r\n").encode("utf-8-sig"),
        OHMS.replace("\n", "\r").encode(),
        OHMS.replace("\n", "\r\n").encode("utf-16"),
        OHMS.encode("utf-16-le"),
        OHMS.encode("utf-16-be"),
        '\n "100" \n\n１３８．５０５５\t\n+6.025584E1\n\n'.encode(),
    ],
)
def test_standard_input_as_programs_and_people_write_it(stdin):
    result = convert("Pt100 --to temperature", stdin=stdin)
    assert (result.stdout, result.exit_code) == (DEGREES, 0)


def test_the_installed_command_answers_each_line_as_it_comes():
    command = [Path(sys.prefix, "bin/fieldcal"), "convert", "Pt100", "--to", "temperature"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
    ) as process:
        for ohms, answer in (("138.5055", "100.00000"), ("400", "out of range")):
            process.stdin.write(ohms + "\n")
            assert select.select([process.stdout], [], [], 60)[0], "no answer before the input ended"
            assert process.stdout.readline() == answer + "\n"
    assert process.returncode == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("Q --to signal 1", "unknown sensor 'Q'"),
        ("absent.toml --to signal 1", "absent.toml: No such file"),
        ("K --to signal 1 abc", "value 2: 'abc' is not a number"),
        ("K --to signal nan", "'nan' is not a number"),
        ("K --to signal 1,5", "write the decimal mark as a point"),
        ("K --to signal --junction warm 1", "--junction: 'warm' is not a number"),
        ("B --to signal --junction -5 900", "--junction: -5 °C is under range"),
        ("Au/Pt --to signal --junction -5 900", "whose junction must be at 0 to 1000 °C"),
        ("PT3920 --to signal 100", "For R0 write Pt3920-385; for alpha Pt100-385"),
        ("L --to signal 100", "DIN 43710"),
        ("/K --to signal 100", "/K: No such file"),
        ("Pt100 --to signal --junction 20 1", "--junction is for thermocouples"),
        ("K --to signal --juntcion 20 1", "--juntcion"),
        ("K 100", "--to"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_printed(words, message):
    result = convert(words)
    assert_refused(result, message)
    assert result.stdout == ""


def test_a_bad_line_of_input_is_named():
    assert_refused(convert("K --to signal", stdin="1\n\n12 3\n"), "standard input, line 3: '12 3'")


@pytest.mark.parametrize(
    "contents",
    [
        SPRT,
        SPRT.replace("\n", "\r\n").encode("utf-8-sig"),
        SPRT.encode("utf-16"),
        SPRT.encode("gbk"),
        'Kind ＝ “ITS90”\nRtp = "25.319871"\nA8 = −1.2134E-04\nB8 = -0.0000099190\n',
    ],
)
def test_an_sprt_certificate_however_it_is_saved(probe_file, contents):
    # The tin and zinc points of IPQ certificate 501.20/1241312.
    found = numbers(convert("--to temperature 47.922451 65.039218", probe_file(contents)))
    assert found == pytest.approx([231.928, 419.527], abs=1e-4)


@pytest.mark.parametrize(
    ("contents", "signal", "celsius"),
    [
        ('kind = "cvd"\nr0 = 100\na = 3.9083e-3\nb = -5.775e-7\nc = -4.183e-12', 60.25584, -100),
        ('kind = "type-s"\nzn = 3.4441\nal = 5.8563\ncu = 10.5689', 5.8563, 660.323),
        ('kind = "its90-table"\nrtp = 25\nrows = [[100, 1.3927, 0.003868]]', 25 * (1.3927 + 0.003868), 101),
        ('kind = "type-s-table"\nrows = [[600, 5.241, 0.0102]]', 5.241 - 0.0204, 598),
    ],
)
def test_the_other_kinds_of_probe(probe_file, contents, signal, celsius):
    path = probe_file(contents)
    assert numbers(convert(f"--to temperature {signal}", path)) == pytest.approx([celsius], abs=1e-4)
    assert numbers(convert(f"--to signal {celsius}", path)) == pytest.approx([signal], abs=2e-6)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "'kind' must be"),
        (SPRT.replace("b8 = -9.9190e-6", ""), "'b8' is missing"),
        (SPRT.replace("e-4", ""), "'a8' = -1.2134 is implausible"),
        (SPRT.replace("25.319871", "nan"), "'rtp'"),
        (SPRT.replace("25.319871", "true"), "'rtp'"),
        (SPRT.replace("25.319871", "25 319871"), "line 2"),
        (SPRT + "Rtp = 25.5", "'rtp' is given twice"),
        (SPRT + "a88 = 0", "'a88' is not a key"),
    ],
)
def test_a_bad_probe_file_is_refused_with_its_name_and_the_cause(probe_file, contents, message):
    path = probe_file(contents)
    assert_refused(convert("--to signal 100", path), str(path), message)
