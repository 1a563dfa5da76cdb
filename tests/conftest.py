import json
import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import settings

from fieldcal._build.firmware_files import compiled_modules, data_files
from fieldcal._simulator.interpreter import find_micropython

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    if not os.environ.get("FIELDCAL_THOROUGH"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("thorough")])
        items[:] = [item for item in items if not item.get_closest_marker("thorough")]


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("FIELDCAL_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("FIELDCAL_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder)


@pytest.fixture(scope="session")
def compiled_firmware(tmp_path_factory):
    """A folder with the compiled modules, unpacked, and the data files."""
    folder = tmp_path_factory.mktemp("firmware")
    for name, contents in (compiled_modules() | data_files()).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents)
    return folder


@pytest.fixture(scope="session")
def unix_port(compiled_firmware):
    """Runs a script on real MicroPython, with `given` defined. Returns its printed lines, read as JSON."""

    def run(script, given=None, heap="16M"):
        done = subprocess.run(
            [
                find_micropython(),
                "-X",
                f"heapsize={heap}",
                "-c",
                "import json, sys\ngiven = json.load(sys.stdin)\n" + script,
            ],
            input=json.dumps(given, ensure_ascii=False),
            env={"MICROPYPATH": str(compiled_firmware)},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr
        return [json.loads(line) for line in done.stdout.split("\n") if line]

    return run
