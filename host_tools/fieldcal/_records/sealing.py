"""Tasks and records as the bytes that the firmware writes and verifies."""

import io
from typing import Any

from calibrator.storage.sealed import write_sealed


def sealed_bytes(document: dict[str, Any]) -> bytes:
    text = io.BytesIO()
    write_sealed(document, text.write)
    return text.getvalue()
