"""Puts a transmitter's damping and current back after a trim: at once, or when it is next connected.

A note on flash, written before anything is changed, outlasts a power cut.
"""

import os

from calibrator import const
from calibrator.hart import SHORT_REPLY, HartError
from calibrator.storage import files
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device

FORMAT = const(1)
_ZERO = const(b"\0\0\0\0")


def _note(device: "Device") -> str:
    return f"hart-{(device.identity[1:3] + device.identity[9:12]).hex()}.json"


def is_changed(device: "Device") -> bool:
    return files.exists(_note(device))


def minimise_damping(device: "Device") -> None:
    """JJF 1183 trims with the damping at its minimum. A device rounds 0 s up to that."""
    if not is_changed(device):
        damping = device.command(15)[11:15]
        if len(damping) < 4:
            raise HartError(15, SHORT_REPLY)
        files.save(_note(device), {"format": FORMAT, "damping": damping.hex()})
    device.command(34, _ZERO)


def put_back(device: "Device") -> None:
    if is_changed(device):
        device.command(34, bytes.fromhex(read_sealed(_note(device), FORMAT)["damping"]))
        device.command(40, _ZERO)
        os.remove(_note(device))
