"""Compresses a record onto the flash as it is worked out."""

import os

from calibrator import const
from calibrator.errors import Fault
from calibrator.storage.compressor import Compressor
from calibrator.storage.files import RECORDS, make_folder_for, remove_if_there
from calibrator.storage.records import intact_format
from calibrator.storage.sealed import write_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

_DRAFT = const("records/draft.gz")
# Firmware 0.1.0 wrote the plain text first, and a reset could leave that behind.
_PLAIN_DRAFT = const("records/draft")


def save_record(name: str, document: "Json") -> None:
    """The file appears whole or not at all."""
    make_folder_for(_DRAFT)
    remove_if_there(_PLAIN_DRAFT)
    try:
        with open(_DRAFT, "wb") as file:
            compressor = Compressor(file.write)
            write_sealed(document, compressor.write)
            compressor.finish()
        # Unpacking needs its window's place.
        compressor = None  # type: ignore[assignment]
        # The journal is about to be deleted.
        if not intact_format(_DRAFT):
            raise Fault("The record does not read back from the flash")
        os.rename(_DRAFT, RECORDS.path(name))
    finally:
        remove_if_there(_DRAFT)
