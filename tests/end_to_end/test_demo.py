"""The `demo` command as a user runs it, and stock mpremote on the simulator."""

import json
import os
import subprocess
import sys
import uuid
from pathlib import Path

import pytest
from pypdf import PdfReader

from fieldcal import FieldcalError
from fieldcal._build.firmware_files import PACK, compile_module, compiled_modules, pack
from fieldcal._simulator import simulator
from fieldcal._simulator.flash_image import write_files
from support.rig import EXAMPLES_HEAP, Rig

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parents[2]
TASK = 'procedure = "transmitter"\n[[unit]]\ntag = "TT-1"\nsensor = "K"\nrange = [0, 200]\n'
EXACT = {"FIELDCAL_EXACT_HEAP": "1"}


def demo(folder, *arguments, command=BIN / "fieldcal", **environment):
    """Also checks that no process is left: all of them inherit a mark."""
    mark = uuid.uuid4().hex
    done = subprocess.run(
        [command, "demo", *arguments],
        cwd=folder,
        env=os.environ | environment | {"FIELDCAL_TEST_MARK": mark},
        capture_output=True,
        text=True,
        timeout=300,
    )
    for process in Path("/proc").glob("[0-9]*/environ"):
        try:
            assert mark.encode() not in process.read_bytes()
        except OSError:
            continue
    assert "Traceback" not in done.stderr
    return done


def assert_complete(done, out):
    assert done.returncode == 0, done.stderr
    (path,) = out.glob("records/*.json")
    results = json.loads(path.read_text("utf-8"))["results"]
    assert [result["point"] for result in results] == ["0", "100", "200", "300", "400", "500"]
    texts = ["".join(page.extract_text() for page in PdfReader(pdf).pages) for pdf in out.glob("*.pdf")]
    assert sorted("simulated" in text.lower() and "校准证书" not in text for text in texts) == [False, True]
    for text in (done.stdout, *texts):
        for result in results:
            assert result["reported"]["error"] in text.replace("−", "-")


@pytest.mark.parametrize(("source", "heap", "exact"), [("wheel", EXAMPLES_HEAP, "1"), ("git", "160K", "")])
def test_installed_outside_the_checkout(tmp_path, source, heap, exact):
    """Only the package is installed anew; its dependencies are this environment's.

    One demo has the least heap that an example may need. The other has an old script's, which is raised.
    """
    if (
        subprocess.run(["git", "-C", ROOT, "rev-parse", "HEAD"], capture_output=True).returncode
        and source == "git"
    ):
        pytest.skip("this copy is no git repository")
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    wanted = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, ROOT], check=True)
        (wanted,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    subprocess.run(
        [*pip, "install", "--no-deps", "--no-build-isolation", "--target", site, wanted], check=True
    )
    where = "import fieldcal._build.firmware_files as f; print(f.BOARDS, f.PACKAGE)"
    paths = subprocess.check_output(
        [sys.executable, "-c", where], env={"PYTHONPATH": str(site)}, text=True, cwd=tmp_path
    )
    assert paths.count(str(site)) == 2
    environment = {"PYTHONPATH": str(site), "FIELDCAL_EXACT_HEAP": exact}
    done = demo(tmp_path, "--heap", heap, command=site / "bin/fieldcal", **environment)
    assert_complete(done, tmp_path / "out")
    assert (f"--heap {heap} is raised to 320K" in done.stderr) == (not exact)


@pytest.mark.parametrize(
    ("arguments", "environment", "message"),
    [
        (["--heap", "1K"], EXACT, "a heap of 1K is too small"),
        (["--heap", "48K"], EXACT, "a heap of 48K is too small"),
        (["--heap", "100K"], EXACT, "a heap of 100K is too small"),
        (["--heap", "lots"], {}, "'lots' is not a size"),
        ([], {"FIELDCAL_MICROPYTHON": "absent"}, "no MicroPython interpreter found"),
        ([], {"FIELDCAL_MICROPYTHON": "false"}, "ended with status 1"),
        (["bad.toml"], {}, "bad.toml: unit 1.sensr: unknown key"),
        (["nothing"], {}, "neither a task file nor one of the examples"),
    ],
)
def test_failures_are_named(tmp_path, arguments, environment, message):
    (tmp_path / "bad.toml").write_text(TASK.replace("sensor", "sensr"))
    done = demo(tmp_path, *arguments, **environment)
    assert done.returncode != 0
    assert message in done.stderr


@pytest.mark.parametrize(
    ("code", "message"),
    [("{}['broken']", "crashed: KeyError: broken"), ("while True: pass", "hangs|watchdog")],
)
def test_a_firmware_that_crashes_or_hangs_in_mid_run(tmp_path, monkeypatch, code, message):
    monkeypatch.setattr(simulator, "_LONGEST_SILENCE_S", 3)
    (tmp_path / "review.py").write_text(code)
    rig = Rig(TASK)
    broken = {"calibrator/procedures/run/review.mpy": compile_module(tmp_path / "review.py", "r")}
    write_files(rig.circuit.flash, {PACK: pack(compiled_modules() | broken)})
    with pytest.raises(FieldcalError, match=message):
        rig.run()
    assert rig.circuit.front_end.outputs_are_off or "hangs" in message


def test_stock_mpremote_while_the_application_runs(tmp_path):
    (tmp_path / "sent.bin").write_bytes(bytes(range(256)) * 4)
    with simulator.Simulator(Rig(TASK).circuit) as running:

        def mpremote(*arguments):
            command = [BIN / "mpremote", "connect", running.port, *arguments]
            return subprocess.run(
                command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=True
            ).stdout

        assert {"boot.py", "main.py", "calibrator/", "tasks/"} <= set(mpremote("ls").split())
        mpremote("cp", "sent.bin", ":kept.bin")
        mpremote("reset")
        mpremote("cp", ":kept.bin", "back.bin")
        assert mpremote("exec", "import sys; print(sys.implementation.name)").split() == ["micropython"]
    assert (tmp_path / "back.bin").read_bytes() == (tmp_path / "sent.bin").read_bytes()
