"""What a sensor costs in heap, and where its tables come from."""

from fieldcal._build.generators import sensor_tables
from sensors.heap import HEAP_KEPT
from sensors.samples import SAMPLES


def test_the_committed_tables_are_what_the_generator_writes():
    committed = sensor_tables.PATH.read_bytes()
    assert committed == sensor_tables.table_file(), f"run python -m {sensor_tables.__name__}"


def test_no_sensor_keeps_more_than_6_kb(unix_port):
    sizes = dict(zip(SAMPLES, unix_port(HEAP_KEPT, list(SAMPLES.values())), strict=True))
    assert {name: size for name, size in sizes.items() if not 500 < size <= 6144} == {}


def test_every_sensor_loads_in_a_small_heap(unix_port):
    script = "from calibrator.sensors.loading import load\nprint(load(given).decimals)"
    for description in SAMPLES.values():
        assert unix_port(script, description, heap="104K")
