"""Finds the calibrator's serial port: a board on USB, or a running simulator."""

import contextlib
import os
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path

from serial.tools import list_ports

from fieldcal._errors import FieldcalError

if sys.platform != "win32":
    import fcntl

# MicroPython on a Raspberry Pi Pico. Other devices must never be sent Ctrl-C on a guess.
_PICO_USB_ID = (0x2E8A, 0x0005)


def _announcements() -> Path:
    return Path(os.environ.get("FIELDCAL_SIMULATORS") or Path.home() / ".cache/fieldcal/simulators")


@contextlib.contextmanager
def announce(port: str) -> Iterator[None]:
    """Lets other commands find a simulator's port. The lock on the file ends with the process."""
    with contextlib.ExitStack() as stack:
        # With no folder to write in, the simulator still serves those who name its port.
        with contextlib.suppress(OSError):
            _announcements().mkdir(parents=True, exist_ok=True)
            path = _announcements() / uuid.uuid4().hex
            file = stack.enter_context(path.open("w", encoding="utf-8"))
            fcntl.flock(file, fcntl.LOCK_EX)
            file.write(port)
            file.flush()
            announcement = path.rename(path.with_suffix(".port"))
            stack.callback(announcement.unlink, missing_ok=True)
        yield


def _simulators() -> Iterator[str]:
    if sys.platform == "win32":
        return
    for path in sorted(_announcements().glob("*.port")):
        with contextlib.suppress(OSError), path.open(encoding="utf-8") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                yield file.read()
            else:
                # Its simulator was killed, and the port may be somebody's terminal by now.
                path.unlink()


def find_port() -> str:
    found: dict[str, str] = {
        port.device: f"board {port.serial_number or ''}".strip()
        for port in list_ports.comports()
        if (port.vid, port.pid) == _PICO_USB_ID
    }
    found |= dict.fromkeys(_simulators(), "simulator")
    if not found:
        raise FieldcalError(
            "no calibrator found: plug one in, start `fieldcal sim`, or name the port with --port"
        )
    if len(found) > 1:
        choices = ", ".join(f"{port} ({what})" for port, what in sorted(found.items()))
        raise FieldcalError(f"several calibrators found; choose one with --port: {choices}")
    return next(iter(found))
