"""PC tool and simulator of the fieldcal calibrator. Modules that start with `_` are private.

with fieldcal.connect() as calibrator:
    calibrator.push("task.toml")
    paths = calibrator.pull("records").new
pdf = fieldcal.render(fieldcal.load_record(paths[0]), "pdf", "en")
"""

import importlib
from typing import TYPE_CHECKING

from calibrator import VERSION as __version__
from fieldcal._errors import FieldcalError

if TYPE_CHECKING:
    from fieldcal._device.connection import Calibrator, Contents, connect
    from fieldcal._device.pull import Pulled
    from fieldcal._documents import missing_details, render
    from fieldcal._records.loading import load_record

__all__ = [
    "Calibrator",
    "Contents",
    "FieldcalError",
    "Pulled",
    "__version__",
    "connect",
    "load_record",
    "missing_details",
    "render",
]

# Imported on first use, so that every command starts fast.
_MODULES = {
    "Calibrator": "_device.connection",
    "Contents": "_device.connection",
    "connect": "_device.connection",
    "Pulled": "_device.pull",
    "load_record": "_records.loading",
    "missing_details": "_documents",
    "render": "_documents",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'fieldcal' has no attribute '{name}'")
        return getattr(importlib.import_module(f"fieldcal.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
