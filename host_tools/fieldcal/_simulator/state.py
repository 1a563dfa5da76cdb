"""What `fieldcal sim --state DIR` keeps between runs: the flash, and the processor's unique id."""

import fcntl
import json
import os
from pathlib import Path
from typing import Self

from littlefs import LittleFSError

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.flash_image import mounted, write_files

FORMAT = 1
_IMAGE, _IDENTITY, _LOCK = "flash.bin", "calibrator.json", "lock"
_FIRMWARE_FOLDER = "calibrator"
_ID_BYTES = 8


class StateFolder:
    """Locked while it is in use, because two simulators would overwrite each other's records."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.image_path = folder / _IMAGE
        self._saved = b""

    def __enter__(self) -> Self:
        if self._folder.is_file():
            raise FieldcalError(f"{self._folder}: is a file, but the state needs a folder")
        self._folder.mkdir(parents=True, exist_ok=True)
        self._lock = (self._folder / _LOCK).open("w")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._lock.close()
            raise FieldcalError(f"{self._folder}: another simulator is using this state") from None
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.close()

    def unique_id(self) -> bytes:
        """Drawn at the first use, so that two folders are two calibrators."""
        path = self._folder / _IDENTITY
        if not path.exists():
            identity = {"format": FORMAT, "unique_id": (bytes(4) + os.urandom(4)).hex()}
            _replace(path, json.dumps(identity, indent=2).encode() + b"\n")
        try:
            identity = json.loads(path.read_bytes())
            if identity["format"] != FORMAT:
                raise FieldcalError(
                    f"{path}: has format {identity['format']}, but this fieldcal reads {FORMAT}; upgrade it"
                )
            unique_id = bytes.fromhex(str(identity["unique_id"]))
        except (ValueError, KeyError, TypeError):
            unique_id = b""
        if len(unique_id) != _ID_BYTES:
            raise FieldcalError(f"{path}: damaged. Delete it, and the calibrator gets a new serial number")
        return unique_id

    def flash(self) -> Flash:
        if not self.image_path.exists():
            return Flash()
        size, expected = self.image_path.stat().st_size, len(Flash().image)
        if size != expected:
            raise FieldcalError(f"{self.image_path}: has {size} bytes, but a flash image has {expected}")
        self._saved = self.image_path.read_bytes()
        return Flash(self._saved)

    def save(self, image: bytes) -> None:
        if image != self._saved:
            _replace(self.image_path, image)
            self._saved = image


def _replace(path: Path, contents: bytes) -> None:
    """Whenever the PC stops, the old file or the new one is there whole."""
    draft = path.with_name(f"{path.name}.new")
    with draft.open("wb") as file:
        file.write(contents)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def update_firmware(flash: Flash, firmware: dict[str, bytes], source: object) -> None:
    """Makes the firmware's files exactly these, and touches no other file."""
    try:
        with mounted(flash) as files:
            current = set()
            for folder, _, names in reversed(list(files.walk("/"))):
                for path in (f"{folder}/{name}".lstrip("/") for name in names):
                    if path in firmware or path.startswith(f"{_FIRMWARE_FOLDER}/"):
                        with files.open(path, "rb") as file:
                            is_current = file.read() == firmware.get(path)
                        # All the old files go first, so that the new ones find room on a full flash.
                        current.add(path) if is_current else files.remove(path)
                if folder.startswith(f"/{_FIRMWARE_FOLDER}/") and not files.listdir(folder):
                    files.remove(folder)
        write_files(flash, {path: data for path, data in firmware.items() if path not in current})
    except LittleFSError as error:
        cause = "is too full" if error.code == LittleFSError.Error.LFS_ERR_NOSPC else "is damaged"
        raise FieldcalError(f"{source}: cannot install the firmware: the flash {cause}") from error
