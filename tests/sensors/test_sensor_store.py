"""The calibrator reads its sensors from flash, and keeps there the tables that it has fitted."""

import pytest

from calibrator.sensors import tables
from sensors.samples import CVD, STANDARD_S, sprt
from storage.board_flash import Board, fill

# `use` loads a sensor as the calibrator does. It tells whether that was fitted, and whether it is right.
STORE = """
from calibrator import features
from calibrator.instrument.sensor_store import fit_ahead, load_sensor

fits = []

class CountedFitting:
    def __init__(self, feature):
        self.feature = feature

    def __enter__(self):
        fits.append(1)
        return self.feature.load()

    def __exit__(self, *error):
        self.feature.unload()

features.FITTING = {family: CountedFitting(one) for family, one in features.FITTING.items()}

def facts(sensor):
    junction = sensor.junction_emf(2345678) if sensor.unit == "mV" else None
    words = [bytes(curve.table) for curve in (sensor.forward, sensor.inverse)]
    return [sensor.name, sensor.unit, sensor.decimals, junction, words]

def fitted_facts(description):
    with features.Feature("sensors.loading") as loading:
        return facts(loading.load(description))

def use(description, expected=None):
    before = len(fits)
    found = facts(load_sensor(description))
    how = "fitted" if len(fits) > before else "read"
    return how if found == (expected or fitted_facts(description)) else "wrong"
"""
USE_EACH = "for description in given['sensors']: say(use(description))"


@pytest.fixture
def board(unix_port, tmp_path):
    return Board(unix_port, tmp_path / "flash", STORE)


def test_a_probe_is_fitted_once_and_reads_back_word_for_word(board):
    sensors = [sprt(8), STANDARD_S, CVD, "Pt25.5"]
    assert board.run(USE_EACH, sensors=sensors) == ["fitted"] * 4
    assert board.run(USE_EACH, sensors=sensors) == ["read"] * 4


def test_a_new_certificate_or_other_firmware_is_fitted_anew(board):
    sensors = [sprt(8), sprt(8, rtp="25.50124"), sprt(8)]
    assert board.run(USE_EACH, sensors=sensors) == ["fitted", "fitted", "read"]
    upgrade = "sys.modules['calibrator.instrument.sensor_store'].VERSION = '99'\n"
    assert board.run(upgrade + USE_EACH, sensors=sensors[:1]) == ["fitted"]


def test_a_listed_sensor_is_never_fitted_and_fitting_leaves_no_code_behind(board):
    script = """
for name in given["names"]:
    load_sensor(name)
say([len(fits), files.exists("fitted")])
load_sensor(given["probe"])
say(sorted(name.split(".")[2] for name in sys.modules if name.startswith("calibrator.sensors.")))
"""
    names = [*tables.THERMOCOUPLES, *tables.resistance_thermometers(), "k", "PT 100"]
    assert board.run(script, names=names, probe=sprt(8)) == [[0, False], ["curve", "tables"]]


def test_damaged_tables_are_never_used_and_are_made_anew(board):
    # A small probe, since it is fitted for every byte of the first line.
    probe = CVD | {"range": ["0", "20"]}
    board.run(USE_EACH, sensors=[probe])
    ((name, good),) = board.folder("fitted").items()
    line = good.index(b"\n") + 1
    flipped = [
        good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :]
        for at in (*range(line), *range(line, len(good), 29), len(good) - 1)
    ]
    bad = [*flipped, b"", good[:20], good[:line], good[:-4], b"7\n", b"\xff" * 5000]
    script = """
expected = fitted_facts(given["probe"])
for contents in given["bad"]:
    with open(given["path"], "wb") as file:
        file.write(bytes.fromhex(contents))
    say([use(given["probe"], expected), use(given["probe"], expected)])
"""
    found = board.run(script, probe=probe, path=f"fitted/{name}", bad=[one.hex() for one in bad])
    assert found == [["fitted", "read"]] * len(bad)


# No room for the folder, and none for the file.
@pytest.mark.parametrize("free_blocks", [0, 2])
def test_on_a_full_flash_a_probe_is_fitted_each_time(board, free_blocks):
    fill(board.flash, free_blocks)
    assert board.run(USE_EACH, sensors=[sprt(8)] * 2) == ["fitted"] * 2
    assert board.run("os.remove('filler')\n" + USE_EACH, sensors=[sprt(8)] * 2) == ["fitted", "read"]


def test_four_are_kept_unless_a_run_needs_more(board):
    sensors = [f"Pt{ohms}" for ohms in range(101, 107)]
    board.run(USE_EACH, sensors=sensors)
    assert len(board.folder("fitted")) == 4
    assert board.run("fit_ahead(given['sensors'])\n" + USE_EACH, sensors=sensors) == ["read"] * 6


def test_damage_to_the_listed_tables_is_a_fault_that_names_the_sensor(board):
    script = """
from calibrator.sensors import tables
with open(tables.data_path("sensors.bin"), "rb") as file:
    good = file.read()
tables.data_path = lambda name: name
for bad in (good[:-1], good.replace(b'"decimals":6', b'"decimals":5'), good[1:]):
    with open("sensors.bin", "wb") as file:
        file.write(bad)
    say(fault_of(load_sensor, given["name"]))
"""
    assert board.run(script, name="100N") == ["The tables of 100N are damaged"] * 3
