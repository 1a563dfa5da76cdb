"""The logger on real MicroPython and a Pico's file system, with readings that the test makes up."""

import csv
import io
import struct
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrator.procedures.parsing import parsed_task
from calibrator.storage import logs
from calibrator.storage.space import bytes_for_run
from fieldcal import FieldcalError
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._records.loading import NewerFormatError
from fieldcal._records.logs import log_csv
from fieldcal._records.sealing import sealed_bytes
from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from fieldcal._simulator.flash_image import mounted
from storage.board_flash import Board, fill
from support.largest import largest_task
from support.rig import SHORT_TASK, task_from
from support.stored_records import SAMPLE
from support.wasm import run_on_wasm

SAMPLE_LOG = Path(__file__).parents[1] / "samples/log-1.log"
# Stands in for the instrument, its board and its clocks. Each reading jumps by up to 8,000 last digits.
STAND_IN = """
from calibrator.instrument.manual import log as logging
from calibrator.instrument.manual.inputs import Input

class StandIn:
    serial_number, junction_mode, log, now = "5E", "internal", None, 0
    logged, log_fault, has_logger = 0, None, False

    def __init__(self):
        self.clock = self.i2c = self
        self.inputs = (Input(), Input())
        self.inputs[0].configure("mA", None, 4, "")
        self.inputs[1].configure("ohm", None, 3, "")
        self.count = 0
        self.step()

    def ticks_ms(self):
        return self.now

    def ticks_diff(self, later, earlier):
        return later - earlier

    def readfrom_mem_into(self, address, register, answer):
        answer[:] = b"\\0" if register else b"\\x09\\x05\\x13\\x01\\x30\\x04\\x31"

    def step(self):
        self.inputs[0].take(120_000 + self.count * 4999 % 8000, 4, 0)
        self.inputs[1].take(1_000_000 - self.count * 3571 % 8000, 4, 0)

    def run(self, readings):
        while self.log and self.logged < readings:
            self.count = self.logged
            self.step()
            self.now += 1000
            self.log.step()

    restart = sleep_ms = need_no_log = lambda *_: None

bench = StandIn()
"""


def expected(count):
    return [f"{12 + count * 4999 % 8000 / 1e4:.4f}", f"{100 - count * 3571 % 8000 / 1e4:.4f}"]


def rows_of(data):
    return list(csv.reader(io.StringIO(log_csv(data, "log").decode("utf-8-sig"))))[1:]


def the_log(board):
    (data,) = (data for name, data in board.folder("logs").items() if name.endswith(".log"))
    return data


@pytest.fixture
def board(unix_port, tmp_path):
    return Board(unix_port, tmp_path / "flash", STAND_IN)


def test_100000_readings_of_both_inputs_fit_beside_20_records_and_leave_room_for_a_run(board):
    fill(board.flash, free_blocks=(1408 - 700) * 1024 // BLOCK_BYTES)
    board.write({f"records/{number}.json.gz": SAMPLE.read_bytes() for number in range(20)})
    board.write({"tasks/job.json": sealed_bytes(task_from(SHORT_TASK))})
    (least, usual), levels, (count, fault) = board.run("""
say(logging.forecast(bench, 1))
logging.start(bench, bench, 1)
levels = [0] * 4
for place in range(4):
    bench.run(1000 + 33_000 * place)
    gc.collect()
    levels[place] = gc.mem_alloc()
say(levels)
bench.run(10**6)
say([bench.logged, str(bench.log_fault)])
""")
    print(f"\n{count} readings; forecast {least} and {usual}; heap {levels}")
    assert count >= 100_000 and fault == "The log has ended: its room is used up"
    assert least < count == pytest.approx(usual, rel=0.01)
    assert max(levels) - min(levels) < 200
    with mounted(board.flash) as files:
        assert (files.block_count - files.used_block_count) * BLOCK_BYTES >= bytes_for_run(60)
    rows = rows_of(the_log(board))
    assert [row[2:4] for row in rows] == [expected(number) for number in range(count)]
    assert rows[100_000][:2] == ["2031-05-01 16:51:49", "100000"]
    assert "kept for a run" in rows[-1][-1]


def test_the_forecast_holds_for_the_wildest_signals(board):
    fill(board.flash, free_blocks=bytes_for_run(60) // BLOCK_BYTES + 7)
    (least, _), count = board.run("""
def wild():
    for channel in bench.inputs:
        channel.take(39_000_000 * (1 - bench.count % 2 * 2), 4, 0)
bench.step = wild
say(logging.forecast(bench, 1))
logging.start(bench, bench, 1)
bench.run(10**6)
say(bench.logged)
""")
    assert count == least > 500
    assert {row[2] for row in rows_of(the_log(board))} == {"3900.0000", "-3900.0000"}


@pytest.mark.parametrize("path", ["tasks/large.json", "run/task.json"])
def test_a_stored_or_paused_task_keeps_its_room(board, path):
    board.write({path: sealed_bytes(largest_task("transmitter")), "tasks/torn.json": b"{"})
    fill(board.flash, free_blocks=bytes_for_run(400, 16) // BLOCK_BYTES)
    script = "try: logging.start(bench, bench, 1)\nexcept ValueError as error: say(str(error))"
    assert board.run(script) == ["The free flash is kept for a run"]


@pytest.mark.parametrize("name", ["transmitter", "transmitter-strokes", "thermometer", "wbgt", "online"])
def test_the_room_kept_is_no_less_than_the_engine_asks_for(name):
    stored = read_task(example_task(name))
    task = parsed_task(stored, None)
    asked = bytes_for_run(2 * task.results_in_a_stage() * task.passes, task.most_components())
    assert asked <= logs._needed(stored) < 2 * asked


@pytest.mark.parametrize(("seconds", "readings", "most_lost"), [(1, 190, 60), (7, 20, 8), (90, 3, 1)])
def test_a_power_cut_at_any_write_loses_at_most_a_minute_or_one_reading(board, seconds, readings, most_lost):
    first = bytes(board.flash.image)
    script = """
flash.after_write = lambda block, data, offset: say(
    [block * 4096 + offset, bytes(data).hex(), bench.logged]
)
logging.start(bench, bench, given["seconds"])
bench.run(given["readings"])
bench.log.stop()
"""
    writes, image, found = board.run(script, seconds=seconds, readings=readings), bytearray(first), set()
    for address, digits, taken in writes:
        data = bytes.fromhex(digits)
        image[address : address + len(data) // 2] = data[: len(data) // 2]
        with mounted(Flash(image)) as files:
            names = files.listdir("logs") if "logs" in files.listdir() else ()
            kept = [files.open("logs/" + name, "rb").read() for name in names if name.endswith(".log")]
        rows = rows_of(kept[0]) if kept else []
        assert taken - most_lost <= len(rows) <= max(taken, 1)
        assert [row[2:4] for row in rows] == [expected(number) for number in range(len(rows))]
        assert len(rows) in (0, readings) or "cut off" in rows[-1][-1]
        found.add(len(rows))
        image[address : address + len(data)] = data
    assert len(found) >= 3
    assert [row[-1] for row in rows_of(the_log(board))] == [""] * readings


def test_readings_that_long_work_has_missed_are_gaps_and_later_times_stay_true(board):
    board.run("""
logging.start(bench, bench, 1)
bench.run(3)
bench.now += 200_000
bench.run(210)
bench.log.stop()
""")
    rows = rows_of(the_log(board))
    assert [int(row[1]) for row in rows if row[2]] == [0, 1, 2, *range(205, 210)]
    assert rows[3][2:] == ["", "", "Input 1: No new reading; Input 2: No new reading"]


def test_a_failing_flash_ends_the_log_and_says_so(board):
    assert board.run("""
logging.start(bench, bench, 1)
bench.run(70)
flash.after_write = lambda *_: -5
bench.run(200)
say([bool(bench.log), bench.logged, str(bench.log_fault)])
""") == [[False, 60, "The flash reports error 5"]]
    assert len(rows_of(the_log(board))) == 60


def test_a_reading_allocates_nothing_on_the_32_bit_build(compiled_firmware):
    script = """
import micropython, os
os.chdir("/tmp")
bench.log = logging.Log(bench, bench, 1, 10_000)
bench.run(5)
def locked():
    micropython.heap_lock()
    try:
        bench.run(59)
    finally:
        micropython.heap_unlock()
locked()
print(bench.logged)
"""
    assert run_on_wasm(compiled_firmware, STAND_IN + script) == [59]


@settings(max_examples=25)
@given(st.lists(st.none() | st.integers(-40_200_000, 40_200_000), max_size=60))
def test_any_readings_come_back(tmp_path_factory, values):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("flash"))
        column = {"number": 2, "name": "ohm", "unit": "ohm", "decimals": 4}
        writer = logs.Writer("a", {"started": "2031-04-30T13:05:09", "seconds": 5, "inputs": [column]}, 240)
        for value in values:
            writer.put(2) if value is None else writer.add(0, value)
        writer.save(len(values), 1)
        rows = rows_of(Path("logs/a.log").read_bytes())
    assert writer.room >= 0
    assert [row[2:] for row in rows] == [
        ["", "Input 2: Open sensor"] if value is None else [f"{value / 1e4:.4f}", ""] for value in values
    ]


def test_the_sample_opens():
    """It was put together by hand, after docs/formats.md."""
    assert log_csv(SAMPLE_LOG.read_bytes(), "sample").decode() == (
        "\ufeffTime,Elapsed (s),Input 1 K junction internal (°C),Input 2 (mA),Note\r\n"
        "2031-12-31 23:59:40,0,-0.05,12.0000,\r\n"
        "2031-12-31 23:59:50,10,,12.0001,Input 1: Open sensor\r\n"
        "2032-01-01 00:00:00,20,0.10,11.9999,\r\n"
    )


def test_every_flipped_bit_and_every_shortening_is_noticed():
    data = SAMPLE_LOG.read_bytes()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :]):
            with pytest.raises(FieldcalError, match=r"^logs/a.log: "):
                log_csv(damaged, "logs/a.log")


def test_a_newer_format_is_refused_by_name():
    data = SAMPLE_LOG.read_bytes()[:-4].replace(b'"format":1', b'"format":2')
    with pytest.raises(NewerFormatError, match="log format 2"):
        log_csv(data + struct.pack("<I", zlib.crc32(data)), "a")
