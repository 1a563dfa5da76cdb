"""Records as they lie on a calibrator's flash."""

import gzip
import io
import json
from pathlib import Path

from calibrator.storage.compressor import Compressor
from fieldcal._records.sealing import sealed_bytes

# Two thermometers at five points, simulated.
SAMPLE = Path(__file__).parents[1] / "samples/record-1.json.gz"


def sample_record(**changes):
    record = json.loads(gzip.decompress(SAMPLE.read_bytes()))
    del record["sha256"]
    return record | changes


def compressed(*pieces):
    packed = io.BytesIO()
    compressor = Compressor(packed.write)
    for piece in pieces:
        compressor.write(piece)
    compressor.finish()
    return packed.getvalue()


def record_texts(count, serial="0000000012345678"):
    """Sealed text by name, the oldest first."""
    names = [f"{serial}-20310430-{number // 60:02}{number % 60:02}00" for number in range(count)]
    return {name: sealed_bytes(sample_record(id=name)) for name in names}


def on_flash(texts):
    return {f"records/{name}.json.gz": compressed(text) for name, text in texts.items()}


def judged(task, verdicts, **changes):
    """The sample as sealed text, of another task, and with these verdicts by tag."""
    record = sample_record(**changes)
    unit, result = record["task"]["units"][0], record["results"][0]
    units = [unit | {"tag": tag, "tolerance": {"fixed": "1", "unit": "degC"}} for tag in verdicts]
    record["task"] |= {"name": task, "units": units}
    record["results"] = [result | {"unit": tag, "verdict": verdict} for tag, verdict in verdicts.items()]
    return sealed_bytes(record)
