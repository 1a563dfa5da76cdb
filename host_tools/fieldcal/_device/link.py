"""The connection to a calibrator, through mpremote's raw REPL."""

import ast
import base64
import contextlib
import hashlib
import io
import struct
from collections.abc import Callable, Collection, Iterator
from typing import Any, Self

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from fieldcal._device.activity import Activity, obstacle
from fieldcal._errors import FieldcalError

INCOMING = "incoming"

_SILENCE_S = 10
_CHUNK_BYTES = 1536

# Runs on the board. It needs no firmware, so that records can be saved from a board that has none.
_HELPERS = f"""
import os, binascii, hashlib
def chunks(path):
 with open(path, 'rb') as f:
  while b := f.read({_CHUNK_BYTES}): yield b
def digest(path):
 h = hashlib.sha256()
 for b in chunks(path): h.update(b)
 return h.digest().hex()
def exists(path):
 try: return bool(os.stat(path))
 except OSError: return False
def walk(path):
 if not exists(path): return
 if not os.stat(path)[0] & 0x4000: yield path, os.stat(path)[6]; return
 for e in os.ilistdir(path):
  if e[1] & 0x4000: yield from walk(path + '/' + e[0])
  else: yield path + '/' + e[0], e[3]
def folders(path):
 return sum(1 + folders(path + e[0] + '/') for e in os.ilistdir(path) if e[1] & 0x4000 and len(e) > 3)
def tail(path, size):
 with open(path, 'rb') as f:
  f.seek(max(0, size - 8))
  return f.read()
def begin(path):
 p = ''
 for d in path.split('/')[:-1]:
  p += '/' + d
  if not exists(p): os.mkdir(p)
 return open({INCOMING!r}, 'wb')
"""


class BoardError(FieldcalError):
    """The board answered, with an error."""


class Link:
    """Stops the application, which switches the outputs off, and starts it again on leaving.

    It asks first: it waits while a record is saved, and leaves alone a calibrator that does one of `unless`.
    """

    def __init__(self, port: str, unless: Collection[Activity] = ()) -> None:
        self.port = port
        self._unless = unless
        self._is_lost = False

    def __enter__(self) -> Self:
        try:
            self._transport = SerialTransport(self.port, timeout=1)
        except (TransportError, OSError, ValueError) as error:
            raise FieldcalError(
                f"{self.port}: cannot open the port: it is absent, in use, or not yours to open"
            ) from error
        with contextlib.ExitStack() as stack:
            stack.callback(self._transport.serial.close)
            self._transport.serial.write_timeout = _SILENCE_S
            with self._talking():
                activity = obstacle(self._transport.serial, self._unless)
            if activity:
                raise FieldcalError(f"{self.port}: {activity.value}")
            stack.push(self._leave)
            self.reset()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        self._stack.__exit__(kind, error, traceback)

    def reset(self) -> None:
        """A soft reset, after which only boot.py has run."""
        with self._talking():
            self._transport.enter_raw_repl(soft_reset=True, timeout_overall=_SILENCE_S)
        self.run(_HELPERS)

    def _leave(self, kind: object, error: object, traceback: object) -> None:
        wait_s = 1 if self._is_lost else _SILENCE_S
        with contextlib.suppress(FieldcalError) if error else contextlib.nullcontext(), self._talking():
            if error:
                self._transport.serial.write(b"\x03")
            self._transport.exit_raw_repl()
            self._transport.read_until(1, b">>> ", timeout_overall=wait_s)
            self._transport.serial.write(b"\x04")
            self._transport.read_until(1, b"soft reboot\r\n", timeout_overall=wait_s)

    @contextlib.contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            # mpremote prints what it could not understand.
            with contextlib.redirect_stdout(io.StringIO()):
                yield
        except TransportExecError as error:
            cause = error.error_output.strip().splitlines()[-1]
            if cause in ("OSError: 28", "OSError: [Errno 28] ENOSPC"):
                cause = "its flash is full; make room with `fieldcal pull --delete`"
            raise BoardError(f"{self.port}: the calibrator reports: {cause}") from error
        except (TransportError, OSError, struct.error, SyntaxError, ValueError) as error:
            self._is_lost = True
            raise FieldcalError(f"{self.port}: the calibrator does not answer; check the cable") from error

    def run(self, code: str) -> bytes:
        with self._talking():
            return bytes(self._transport.exec(code))

    def value(self, expression: str) -> Any:
        with self._talking():
            return self._transport.eval(expression)

    def files(self, *paths: str, detail: str = "size") -> dict[str, Any]:
        """By path, for each file at or under `paths`: an expression of its `path` and `size`."""
        lines = self.run(
            f"for top in {paths!r}:\n for path, size in walk(top): print(repr((path.encode(), {detail})))"
        )
        with self._talking():
            found = [ast.literal_eval(line) for line in lines.decode().splitlines()]
            return {path.decode(): value for path, value in found}

    def exists(self, path: str) -> bool:
        return bool(self.value(f"exists({path!r})"))

    def free_bytes(self) -> int:
        """As the firmware's `space.free_bytes`, which may not be there."""
        (_, block, total, _, free, *_), folders = self.value("(os.statvfs('/'), folders('/'))")
        return int(block * max(0, total - ((total - free) & 0xFFFFFF) + 2 * folders))

    def read(self, path: str) -> bytes:
        """Exactly what is on the flash: a byte lost on the way is a fault of the cable, not of the file."""
        answer = self.run(
            f"for b in chunks({path!r}): print(binascii.b2a_base64(b).decode())\nprint(digest({path!r}))"
        )
        with self._talking():
            *lines, checksum = answer.split()
            data = b"".join(map(base64.b64decode, lines))
            if hashlib.sha256(data).hexdigest().encode() != checksum:
                raise TransportError("garbled")
        return data

    def write(self, path: str, data: bytes, advance: Callable[[int], object] = lambda size: None) -> None:
        """The file appears whole and verified, or not at all. Its folder is made if need be."""
        code = f"f = begin({path!r})\n"
        for start in range(0, len(data), _CHUNK_BYTES):
            chunk = data[start : start + _CHUNK_BYTES]
            self.run(f"{code}f.write(binascii.a2b_base64({base64.b64encode(chunk)!r}))")
            code = ""
            advance(len(chunk))
        checksum = hashlib.sha256(data).hexdigest()
        if self.run(
            f"{code}f.close()\n"
            f"if digest({INCOMING!r}) == {checksum!r}: os.rename({INCOMING!r}, {path!r})\n"
            f"else: os.remove({INCOMING!r}); print('differs')"
        ):
            raise FieldcalError(f"{self.port}: {path} reads back differently; check the cable, and try again")

    def remove(self, path: str) -> None:
        self.run(f"os.remove({path!r})")

    def rename(self, path: str, wanted: str, ending: str = "") -> str:
        """To `wanted` and `ending`, with a number between them if that is taken."""
        new_path, number = wanted + ending, 1
        while self.exists(new_path):
            number += 1
            new_path = f"{wanted}-{number}{ending}"
        self.run(f"os.rename({path!r}, {new_path!r})")
        return new_path
