"""The simulated flash, seen from the PC as a file system."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from littlefs import LittleFS
from littlefs.context import UserContext

from fieldcal._simulator.bench.flash import BLOCK_BYTES, BLOCKS, Flash


@contextmanager
def mounted(flash: Flash) -> Iterator[LittleFS]:
    """Formats an erased flash. The firmware must not write meanwhile."""
    is_erased = flash.image.count(0xFF) == len(flash.image)
    files = LittleFS(
        UserContext(buffer=flash.image),
        mount=False,
        block_size=BLOCK_BYTES,
        block_count=BLOCKS,
        read_size=32,
        prog_size=256,
        cache_size=1024,
    )
    if is_erased:
        files.format()
    files.mount()
    try:
        yield files
    finally:
        files.unmount()
        flash.edits += 1


def write_files(flash: Flash, contents: dict[str, bytes]) -> None:
    with mounted(flash) as files:
        for name, data in contents.items():
            if "/" in name:
                files.makedirs(str(PurePosixPath(name).parent), exist_ok=True)
            with files.open(name, "wb") as file:
                file.write(data)
