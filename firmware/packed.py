"""Lets MicroPython import from one file of compiled modules. Apart, each would take whole 4 KiB blocks.

The pack begins with the size of its index. The index has the CRC of each module's and folder's path, followed
by where the module starts, or by zero. These numbers have four bytes each. The modules follow, each
after a line with the names of those that it imports, in which ~ stands for "calibrator".
"""

import io
import sys
from binascii import crc32

import vfs
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable

PACK = "/calibrator/modules.pack"
_MOUNT_POINT = "/packed"
_FILE = const(0x8000)
_FOLDER = const(0x4000)
_NO_SUCH_FILE = const(2)
_MODULES_ON_END = const(10)


class _Module(io.IOBase):
    """The pack from a module's place on. The importer reads no further than the module ends."""

    def __init__(self, file: "io.BufferedReader") -> None:
        self.readinto = file.readinto

    def ioctl(self, request: int, argument: int) -> int:
        """The request to close it is ignored."""
        return 0


class Pack:
    """As much of a file system as `import` needs."""

    def __init__(self) -> None:
        # It stays open: finding a file is slow, and each that is opened takes a buffer of 1 KiB.
        self._file = open(PACK, "rb")  # noqa: SIM115
        self._index = self._file.read(int.from_bytes(self._file.read(4), "big"))
        # The path that /module.mpy stands for.
        self._path = ""

    def load(self, name: str, attend: "Callable[[], None] | None" = None) -> None:
        """Imports a module, and first all that it imports.

        `import` would nest them on a small stack, and keep the path of each among its names for good.
        Here each is imported by itself as /module.mpy, and then given its own name.
        `attend` is called now and then between two.
        """
        waiting, count = [name], 0
        while waiting:
            name = waiting[-1]
            if name in sys.modules:
                waiting.pop()
                continue
            self._path = "/" + name.replace(".", "/") + ".mpy"
            if not (start := self._start(self._path)):
                # A package.
                __import__(name)
            elif missing := [one for one in self._imports(start).split() if one not in sys.modules]:
                waiting += missing
            else:
                try:
                    sys.modules[name] = __import__("module")
                finally:
                    sys.modules.pop("module", None)
                count += 1
                if attend and not count % _MODULES_ON_END:
                    attend()

    def stat(self, path: str) -> tuple[int, ...]:
        start = self._start(path)
        if start is None:
            raise OSError(_NO_SUCH_FILE)
        return (_FILE if start else _FOLDER, 0, 0, 0, 0, 0, 0, 0, 0, 0)

    def open(self, path: str, mode: str) -> object:
        start = self._start(path)
        if not start:
            # The data files lie beside the pack. A folder of their own would take two blocks.
            return open(path.replace("/data/", "/"), mode)
        self._imports(start)
        return _Module(self._file)

    def _imports(self, start: int) -> str:
        """Leaves the file at the module itself."""
        self._file.seek(start)
        return self._file.readline().decode().replace("~", "calibrator")

    def _start(self, path: str) -> "int | None":
        path = self._path if path == "/module.mpy" else path
        at = self._index.find(crc32(path.encode()).to_bytes(4, "big"))
        return None if at < 0 else int.from_bytes(self._index[at + 4 : at + 8], "big")

    def mount(self, is_read_only: bool, may_format: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def ilistdir(self, path: str) -> object:
        """Empty, so that mpremote copies the pack and not its modules."""
        return iter(())

    def statvfs(self, path: str) -> tuple[int, ...]:
        return (0, 0, 0, 0, 0, 0, 0, 0, 0, 0)


pack: Pack


def mount() -> None:
    global pack
    pack = Pack()
    vfs.mount(pack, _MOUNT_POINT)
    sys.path.insert(0, _MOUNT_POINT)
