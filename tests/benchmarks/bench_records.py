"""The flash that the firmware takes, the records that fit beside it, and the cost of pulling them."""

import gzip
import tempfile
import time
import tracemalloc
from pathlib import Path

import fieldcal
from calibrator.storage.space import bytes_for_run
from fieldcal._build.firmware_files import firmware_files
from fieldcal._simulator.bench.flash import BLOCK_BYTES, BLOCKS, Flash
from fieldcal._simulator.flash_image import mounted, write_files
from support.connected import connected
from support.stored_records import SAMPLE, compressed, on_flash, record_texts

RESULTS_IN_SAMPLE = 10


def free_bytes(flash):
    with mounted(flash) as files:
        return (BLOCKS - files.used_block_count) * BLOCK_BYTES


def flash_figures():
    flash, firmware = Flash(), firmware_files()
    record = compressed(gzip.decompress(SAMPLE.read_bytes()))
    write_files(flash, firmware)
    print(
        f"Firmware: {len(firmware)} files, {sum(map(len, firmware.values())) // 1024} KiB, taking "
        f"{(len(flash.image) - free_bytes(flash)) // 1024} of {len(flash.image) // 1024} KiB of flash"
    )
    count = 0
    while free_bytes(flash) >= bytes_for_run(RESULTS_IN_SAMPLE):
        write_files(flash, {f"records/0000000012345678-20310430-{count:06}.json.gz": record})
        count += 1
    print(f"Two units at five points: {len(gzip.decompress(record))} bytes, stored in {len(record)}")
    print(f"Records that fit before a run is refused: {count}")


def pull(port):
    with tempfile.TemporaryDirectory() as folder, fieldcal.connect(port) as calibrator:
        started = time.perf_counter()
        count = len(calibrator.pull(folder).new)
        first = time.perf_counter()
        calibrator.pull(folder)
        again = time.perf_counter()
        # Apart, because tracing is slow. The simulator's thread is traced too.
        tracemalloc.start()
        calibrator.pull(Path(folder, "traced"))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    print(f"{count:7} {first - started:8.2f} {again - first:15.2f} {peak // 1024:10}")


if __name__ == "__main__":
    flash_figures()
    print("\nFrom the simulator:\nrecords  pull, s  nothing new, s  peak, KiB")
    for count in (10, 30, 100):
        with connected(on_flash(record_texts(count))) as board:
            pull(board.port)
