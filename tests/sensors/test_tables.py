"""What a sensor costs in heap, and where its tables come from."""

import pytest

from fieldcal._build.generators import thermocouple_tables
from sensors.heap import HEAP_KEPT
from sensors.samples import CVD, SAMPLES, STANDARD_S, sprt

LOADED = """
import builtins
opened, real_open = [], open
def spy(path, mode):
    opened.append(path.split("/")[-1])
    return real_open(path, mode)
builtins.open = spy
from calibrator.sensors.loading import load
load(given)
print(json.dumps([name.split(".")[2] for name in sys.modules if name.startswith("calibrator.sensors.")]))
print(json.dumps(opened))
"""


def test_the_committed_tables_are_what_the_generator_writes():
    committed = thermocouple_tables.PATH.read_bytes()
    assert committed == thermocouple_tables.table_file(), f"run python -m {thermocouple_tables.__name__}"


def test_no_sensor_keeps_more_than_6_kb(unix_port):
    sizes = dict(zip(SAMPLES, unix_port(HEAP_KEPT, list(SAMPLES.values())), strict=True))
    assert {name: size for name, size in sizes.items() if not 500 < size <= 6144} == {}


@pytest.mark.parametrize(
    ("description", "modules", "files"),
    [
        ("K", "thermocouple", ["thermocouples.bin"] * 2),
        ("Pt100", "rtd certificate fitting", []),
        ("Cu50", "rtd base_metals certificate fitting", []),
        (CVD, "rtd certificate fitting", []),
        (sprt(8), "its90 certificate fitting", []),
        (STANDARD_S, "type_s thermocouple certificate fitting", ["thermocouples.bin"]),
    ],
)
def test_only_the_sensor_in_use_is_loaded(unix_port, description, modules, files):
    imported, opened = unix_port(LOADED, description)
    assert set(imported) == {"curve", *modules.split()}
    assert opened == files


def test_every_sensor_loads_in_a_small_heap(unix_port):
    script = "from calibrator.sensors.loading import load\nprint(load(given).decimals)"
    for description in SAMPLES.values():
        assert unix_port(script, description, heap="64K")
