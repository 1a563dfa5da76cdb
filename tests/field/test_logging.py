"""Logging by SCPI on the simulated calibrator, and `pull`."""

import csv
import json
from datetime import datetime
from itertools import groupby

import pytest

from field.test_log_storage import SAMPLE_LOG
from fieldcal._simulator.bench import faults
from support.connected import connected, fieldcal

# IEC 60751.
PT100_AT_100 = 138.5055


def pulled(remote, folder, *options):
    """The rows of the only log. It leaves the calibrator."""
    done = fieldcal("pull", "--port", remote.simulator.port, "--out", folder, "--delete", *options)
    assert done.exit_code == 0, done.output
    remote.wait(3)
    remote.visa.flush(64)
    remote.until_home()
    (path,) = (folder / "logs").iterdir()
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_both_inputs_are_logged_at_their_times_and_a_fault_is_a_gap(remote, tmp_path):
    clock = remote.circuit.scene.clock
    remote.terminals.apply("ohm", PT100_AT_100)
    remote.terminals.apply("mA", lambda: 4 + clock.seconds / 100 % 16)
    remote.do("CONF1:TEMP Pt100;:CONF2:CURR")
    least, usual = map(int, remote.ask("LOG:CAP? 2").split(","))
    assert 200_000 < 2 * least <= usual
    began = datetime.fromisoformat(remote.ask("LOG:STAR 2;:SYST:CLOC?").strip('"'))
    assert remote.ask("LOG:STAT?;:STAT:OPER:COND?") == "1;1040"
    remote.wait(10)
    remote.inject("open-sensor")
    remote.wait(8)
    remote.simulator.call(lambda: faults.clear(remote.circuit, "open-sensor"))
    # The log keeps its unit, and polling one input does not starve the other.
    remote.do("UNIT:TEMP F")
    remote.wait(2)
    for _ in range(6):
        assert remote.number("READ1?") == pytest.approx(212, abs=0.3)
    for line in ("CONF1:TEMP K", "CONF2:OFF", "SENS:RJUN OFF", "LOG:STAR 1", "TASK:STAR job"):
        assert remote.refusal(line) == '-221,"Settings conflict;A log is running. Stop it first"'
    count = remote.ask("LOG:STOP;COUN?")
    remote.wait(3)
    assert remote.ask("LOG:COUN?;STAT?") == count + ";0"

    titles, *rows = pulled(remote, tmp_path)
    assert titles == ["Time", "Elapsed (s)", "Input 1 Pt100 4-wire (°C)", "Input 2 (mA)", "Note"]
    assert [int(row[1]) for row in rows] == list(range(0, 2 * int(count), 2))
    assert abs((datetime.fromisoformat(rows[0][0]) - began).total_seconds()) <= 1
    notes = [note for note, _ in groupby(row[4] for row in rows) if "No new" not in note]
    assert [note for note, _ in groupby(notes)] == ["", "Input 1: Open sensor", ""]
    currents = [float(row[3]) for row in rows]
    for row, current in zip(rows, currents, strict=True):
        assert row[2] == "" if row[4] else float(row[2]) == pytest.approx(100, abs=0.15)
        assert current - currents[0] == pytest.approx(int(row[1]) / 100, abs=0.015)


def test_the_pc_leaves_a_running_log_alone_and_by_force_loses_nothing(remote, tmp_path):
    remote.terminals.apply("V", 5)
    remote.do("CONF2:VOLT;:LOG:STAR 1")
    remote.wait(5)
    done = fieldcal("pull", "--port", remote.simulator.port, "--out", tmp_path)
    assert done.exit_code == 1 and "a log is running" in done.output
    count = int(remote.ask("LOG:COUN?"))
    titles, *rows = pulled(remote, tmp_path, "--force")
    assert titles[2:] == ["Input 2 (V)", "Note"]
    assert len(rows) >= count > 4 and rows[-1][3] == ""


def test_refusals_and_reset(remote):
    assert remote.refusal("LOG:STAR 1") == '-221,"Settings conflict;Both inputs are off"'
    remote.do("CONF:VOLT;:LOG:STOP")
    for seconds in ("0", "-1", "3601", "0.2"):
        assert "1 to 3600 s" in remote.refusal("LOG:STAR " + seconds)
    remote.inject("clock-stopped")
    assert "clock is not set" in remote.refusal("LOG:STAR 1")
    remote.do("SYST:CLOC 2031,1,1,0,0,0;:LOG:STAR MAX;*RST")
    assert remote.ask("LOG:STAT?;COUN?") == "0;1"


def test_pull_lists_keeps_and_sets_aside(tmp_path):
    good = SAMPLE_LOG.read_bytes()
    logs = {
        "a": good,
        "b": good[:-12] + b"\x11" + good[-11:],
        "c": good.replace(b'"format":1', b'"format":7'),
    }
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs/a.csv").write_text("mine")
    with connected({f"logs/{name}.log": data for name, data in logs.items()}) as board:
        assert json.loads(board.command("list", "--json").stdout)["logs"] == dict.fromkeys("abc", 3)
        done = board.command("pull", "--out", tmp_path, "--delete")
        assert done.exit_code == 1 and "Logs: 1 new, 0 already in" in done.output
        assert "logs/b.log: is damaged" in done.output and "needs a newer fieldcal" in done.output
        assert board.files("logs") == {"logs/b.log.damaged": logs["b"], "logs/c.log": logs["c"]}
    assert (tmp_path / "logs/a.csv").read_text() == "mine"
    assert (tmp_path / "logs/b.log.damaged").read_bytes() == logs["b"]
    (copy,) = (tmp_path / "logs").glob("a-*.csv")
    assert "11.9999" in copy.read_text("utf-8")
