import gzip
import random
import zlib

from hypothesis import example, given, settings
from hypothesis import strategies as st

from fieldcal import load_record
from support.stored_records import SAMPLE, compressed
from support.wasm import run_on_wasm

NOISE = random.Random(1).randbytes(5000)
# Repeated pieces at every distance, with every length of match.
pieces = st.lists(
    st.binary(max_size=20)
    | st.builds(lambda unit, times: unit * times, st.binary(max_size=4), st.integers(0, 600))
    | st.builds(lambda at, size: NOISE[at : at + size], st.integers(0, 300), st.integers(0, 4200)),
    max_size=8,
)

ROUND_TRIP = """
import io
from calibrator.storage.compressor import Compressor
for text in given:
    packed = io.BytesIO()
    compressor = Compressor(packed.write)
    compressor.write(bytes.fromhex(text))
    compressor.finish()
    print(json.dumps(packed.getvalue().hex()))
"""


def inflated_with_a_4k_window(packed):
    # A byte at a time, because zlib also looks back into the output of the same call.
    reader, text = zlib.decompressobj(16 + 12), bytearray()
    while not reader.eof:
        text += reader.decompress(packed, 1)
        packed = reader.unconsumed_tail
    return text


@settings(max_examples=60)
@given(pieces)
@example([])
@example([NOISE[:4096], NOISE[:300]])
@example([NOISE[:4097], NOISE[:300]])
@example([bytes(range(256)) * 2])
def test_zlib_reads_it_with_a_4k_window(pieces):
    assert inflated_with_a_4k_window(compressed(*pieces)) == b"".join(pieces)


@given(st.lists(st.binary(max_size=3000) | st.text('{}[],:"01', max_size=3000).map(str.encode), max_size=5))
def test_any_bytes_in_any_pieces_come_back_from_gzip(pieces):
    assert gzip.decompress(compressed(*pieces)) == b"".join(pieces)


def test_a_text_as_long_as_the_largest_record():
    text = gzip.decompress(SAMPLE.read_bytes())
    pieces = [text[start:] + NOISE[start:] for start in range(0, 5000, 150)]
    assert sum(map(len, pieces)) > 500_000
    assert gzip.decompress(compressed(*pieces)) == b"".join(pieces)


def test_every_length_of_match():
    text = b"".join(NOISE[:length] + bytes([length % 256]) for length in range(300))
    assert gzip.decompress(compressed(text)) == text


def test_the_farthest_match_is_found():
    assert len(compressed(NOISE[:4096] * 3)) < 4800


def test_the_sample_loads_and_takes_one_block():
    assert len(load_record(SAMPLE)["results"]) == 10
    assert len(compressed(gzip.decompress(SAMPLE.read_bytes()))) <= 4096


def test_both_interpreters_write_gzip(unix_port, compiled_firmware):
    texts = [gzip.decompress(SAMPLE.read_bytes()), NOISE, b"", "温度".encode() * 500]
    given = [text.hex() for text in texts]
    for lines in (unix_port(ROUND_TRIP, given), run_on_wasm(compiled_firmware, ROUND_TRIP, given)):
        assert [gzip.decompress(bytes.fromhex(line)) for line in lines] == texts


def test_code_and_buffers_take_at_most_14k_and_do_not_grow(unix_port):
    script = """
import gc
import calibrator.storage.files
def used():
    gc.collect()
    return gc.mem_alloc()
def measure(text):
    before = used()
    from calibrator.storage.compressor import Compressor
    compressor = Compressor(len)
    most = 0
    for at in range(0, len(text), 100):
        compressor.write(text[at : at + 100])
        most = max(most, used() - before)
    return most
print(measure(given.encode()))
"""
    (most,) = unix_port(script, gzip.decompress(SAMPLE.read_bytes()).decode(), heap="1M")
    assert 4096 < most <= 14 * 1024
