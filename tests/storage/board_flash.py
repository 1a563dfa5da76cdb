"""Scripts for the unix port that give it a Pico's file system, in memory."""

from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from fieldcal._simulator.flash_image import mounted, write_files

# `given["image"]` names a file that holds the flash. `flash.writes_left` cuts the power.
ON_FLASH = """
import gc, os, sys, vfs

class Flash:
    writes_left = -1

    def __init__(self):
        self.file = open(given["image"], "r+b")
        self.after_read = self.after_write = lambda *_: None

    def readblocks(self, block, answer, offset=0):
        self.file.seek(block * 4096 + offset)
        self.file.readinto(answer)
        self.after_read(offset)

    def writeblocks(self, block, data, offset=0):
        if not self.writes_left:
            return
        self.file.seek(block * 4096 + offset)
        self.writes_left -= 1
        self.file.write(data if self.writes_left else data[: len(data) // 2])
        return self.after_write(block, data, offset)

    def ioctl(self, operation, block):
        if operation == 6:
            self.writeblocks(block, ERASED)
        return {4: 352, 5: 4096}.get(operation, 0)

ERASED = b"\\xff" * 4096
flash = Flash()
vfs.umount("/")
vfs.mount(vfs.VfsPosix(sys.path[-1]), "/firmware")
sys.path[:] = ["/firmware"]
vfs.mount(vfs.VfsLfs2(flash, progsize=256, mtime=False), "/")

from calibrator.errors import Fault
from calibrator.storage import files

def say(value):
    print(json.dumps(value))

def fault_of(function, *arguments):
    try:
        function(*arguments)
    except Fault as fault:
        return str(fault)
"""


def fill(flash, free_blocks):
    with mounted(flash) as files:
        blocks = files.block_count - files.used_block_count - free_blocks
    write_files(flash, {"filler": bytes(blocks * (BLOCK_BYTES - 8))})


class Board:
    def __init__(self, unix_port, image, imports=""):
        self._unix_port, self._image, self._opening = unix_port, image, ON_FLASH + imports
        self.flash = Flash()
        self.write({})

    def write(self, contents):
        write_files(self.flash, contents)

    def run(self, script, **given):
        self._image.write_bytes(self.flash.image)
        lines = self._unix_port(self._opening + script, given | {"image": str(self._image)}, heap="1M")
        self.flash = Flash(self._image.read_bytes())
        return lines

    def folder(self, name):
        with mounted(self.flash) as files:
            return {one: files.open(f"{name}/{one}", "rb").read() for one in files.listdir(name)}
