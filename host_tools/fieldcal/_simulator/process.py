"""One life of the interpreter, from a reset to the next."""

import contextlib
import os
import signal
import subprocess
import tempfile
import termios
import tty
from pathlib import Path

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash

_LOCAL_MODES = 3


class Process:
    def __init__(
        self, interpreter: str, heap: str, modules: Path, scripts: tuple[str, ...], flash: Flash
    ) -> None:
        self._flash = flash
        self._flash_copy = tempfile.TemporaryFile()  # noqa: SIM115
        self._copied_edits = -1
        self.copy_flash_if_edited()
        self.console, self._terminal = os.openpty()
        self.requests, to_bench = os.pipe()
        from_bench, self.replies = os.pipe()
        os.set_blocking(self.console, False)
        tty.setraw(self._terminal)
        # A marker: the REPL clears it while it reads, and puts it back while a program runs. It sends
        # no signal, since this is nobody's controlling terminal.
        modes = termios.tcgetattr(self._terminal)
        modes[_LOCAL_MODES] |= termios.ISIG
        modes[-1][termios.VINTR] = modes[-1][termios.VQUIT] = modes[-1][termios.VSUSP] = b"\0"
        termios.tcsetattr(self._terminal, termios.TCSANOW, modes)
        descriptors = (to_bench, from_bench, self._flash_copy.fileno())
        start = f"__import__('start').run(*{descriptors}, {scripts!r}, globals())"
        try:
            self._child = subprocess.Popen(
                [interpreter, "-X", f"heapsize={heap}", "-i", "-c", start],
                stdin=self._terminal,
                stdout=self._terminal,
                stderr=self._terminal,
                pass_fds=descriptors,
                cwd=modules,
                env=os.environ | {"MICROPYPATH": str(modules), "HOME": str(modules)},
                start_new_session=True,
            )
        except OSError as error:
            self._close()
            raise FieldcalError(f"cannot run the interpreter {interpreter}: {error.strerror}") from error
        finally:
            os.close(to_bench)
            os.close(from_bench)

    def copy_flash_if_edited(self) -> None:
        if self._copied_edits != self._flash.edits:
            self._copied_edits = self._flash.edits
            os.pwrite(self._flash_copy.fileno(), self._flash.image, 0)

    def copy_flash_block(self, address: int) -> None:
        start = address - address % BLOCK_BYTES
        os.pwrite(self._flash_copy.fileno(), self._flash.read(start, BLOCK_BYTES), start)

    def is_running_a_program(self) -> bool:
        return bool(termios.tcgetattr(self._terminal)[_LOCAL_MODES] & termios.ISIG)

    def interrupt(self) -> None:
        self._child.send_signal(signal.SIGINT)

    def exit_status(self) -> int | None:
        """For a process that has closed its pipe. None if it lingers."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            return self._child.wait(2)
        return None

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()
        self._close()

    def _close(self) -> None:
        self._flash_copy.close()
        for descriptor in (self.console, self._terminal, self.requests, self.replies):
            os.close(descriptor)
