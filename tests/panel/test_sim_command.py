import os
import signal
import subprocess

import pytest

from fieldcal._simulator.panel.stored_files import read_stored_files
from support.clicking import read_screen
from support.panel import FIELDCAL, until
from support.rig import SHORT_TASK


def descendants(sim):
    listed = subprocess.run(["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True)
    pairs = [map(int, line.split()) for line in listed.stdout.splitlines()]
    return [pid for pid, parent in pairs if parent == sim.process.pid]


def stop_cleanly(sim, number):
    (interpreter,) = descendants(sim)
    sim.process.send_signal(number)
    assert sim.process.wait(20) == 0
    assert "Traceback" not in sim.stop()
    with pytest.raises(ProcessLookupError):
        os.kill(interpreter, 0)


@pytest.mark.thorough
def test_a_run_and_its_record_outlast_the_simulator(start, tmp_path):
    state = tmp_path / "state"
    (tmp_path / "job.toml").write_text(SHORT_TASK)
    sim = start(tmp_path / "job.toml", "--state", state)
    sim.do("take_over")
    until(lambda: sim.view()["source"])
    second = subprocess.run(
        [*FIELDCAL, "sim", "--no-browser", "--state", state], capture_output=True, timeout=60
    )
    assert second.returncode == 1
    assert b"another simulator is using this state" in second.stderr
    stop_cleanly(sim, signal.SIGINT)

    sim = start("--state", state)
    assert sim.view()["task"] == "job"
    sim.do("take_over")
    until(lambda: "Is warm" in read_screen(sim.view()["pixels"]).soft_keys)
    sim.do("press", key="F1")
    sim.do("take_over")
    sim.do("set_speed", speed="max")
    until(lambda: not sim.view()["operator"])
    until(lambda: sim.view()["records"])
    stop_cleanly(sim, signal.SIGTERM)

    stored = read_stored_files((state / "flash.bin").read_bytes())
    (record,) = map(stored.record, stored.records)
    assert [result["point"] for result in record["results"]] == ["0", "100"]
    assert record["calibrator"]["serial"].lower() in (state / "calibrator.json").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["kettle"], "neither a task file"), (["--heap", "24K"], "heap of 24K is too small")],
)
def test_a_simulator_that_cannot_start_says_why(arguments, cause):
    done = subprocess.run(
        [*FIELDCAL, "sim", "--no-browser", *arguments],
        env=os.environ | {"FIELDCAL_EXACT_HEAP": "1"},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_the_heap_that_old_scripts_name_is_raised(start, monkeypatch):
    monkeypatch.delenv("FIELDCAL_EXACT_HEAP", raising=False)
    sim = start("--heap", "160K")
    until(lambda: "Tasks" in read_screen(sim.view()["pixels"]).soft_keys)
    assert "--heap 160K is raised to 320K" in sim.stop()
