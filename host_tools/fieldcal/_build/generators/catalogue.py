"""Writes the firmware's catalogue.bin from its catalogue. `calibrator.language` gives the form.

python -m fieldcal._build.generators.catalogue
"""

import struct
import zlib
from itertools import accumulate

from calibrator.language import LISTS
from fieldcal._build.firmware_files import DATA
from fieldcal._simulator.bench.catalogue import entries

PATH = DATA / "catalogue.bin"


def catalogue() -> bytes:
    lists = [b""] * LISTS
    for entry in entries():
        english = "" if entry.key == entry.english else entry.english
        lists[zlib.crc32(entry.key.encode()) % LISTS] += f"\0{entry.key}\v{english}\v{entry.chinese}".encode()
    offsets = accumulate(map(len, lists), initial=2 * (LISTS + 1))
    return struct.pack(f">{LISTS + 1}H", *offsets) + b"".join(lists)


if __name__ == "__main__":
    PATH.write_bytes(catalogue())
