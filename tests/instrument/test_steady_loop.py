"""Measuring and sourcing allocate nothing, from the converter's SPI frames to the display's."""

from decimal import ROUND_HALF_EVEN, Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibrator.instrument.manual.inputs import Input
from calibrator.ui.toolkit.large_digits import write_digits
from support.wasm import run_on_wasm

SCRIPT = Path(__file__).with_name("steady_loop.py").read_text("utf-8")
SCRIPT += "\nfor set_up, readings in given:\n    print(json.dumps(report(set_up, readings)))"
# Two inputs with the first one's wires, the source, and the unit of temperature.
SET_UPS = [
    ("K", 4, "Pt100", "J", "degF"),
    ("Pt100", 4, "mA", "mA", "degC"),
    ("mA", 2, "mV", "Pt100", "K"),
    ("ohm", 2, "E", "Pt100", "degF"),
]


def test_with_the_heap_locked_on_the_32_bit_build(compiled_firmware):
    reports = run_on_wasm(compiled_firmware, SCRIPT, [(set_up, 300) for set_up in SET_UPS])
    assert [report["readings"] for report in reports] == [300] * len(SET_UPS)
    assert [float(text) for text in reports[1]["shown"][:2]] == pytest.approx([101.3, 12], abs=0.1)


@pytest.mark.thorough
def test_the_heap_is_level_after_100000_readings(unix_port):
    (report,) = unix_port(SCRIPT, [(("mA", 2, "K", "ohm", "degC"), 100_000)], heap="300K")
    assert (report["grown"], report["readings"]) == (0, 100_000)


@given(st.integers(-(2**29), 2**29), st.integers(0, 5))
def test_digits(counts, places):
    field = bytearray(11)
    write_digits(field, counts, places)
    rounded = Decimal(counts).scaleb(-5).quantize(Decimal(1).scaleb(-places), ROUND_HALF_EVEN)
    assert field.decode() == f"{rounded + 0:f}".rjust(11)


def test_no_value_shows_no_digits():
    field = bytearray(b"12345678901")
    write_digits(field, None, 3)
    assert field.strip() == b"-----"


@given(st.lists(st.integers(-(4 * 10**8), 4 * 10**8), min_size=1, max_size=40), st.integers(1, 16))
def test_the_filter_and_the_mean_do_not_drift(values, length):
    channel, shown = Input(), []
    channel.configure("ohm", None, 4, "degC")
    channel.set_filter(length)
    for count, value in enumerate(values, 1):
        channel.take(value, 5, 0)
        window = values[:count][-length:]
        assert abs(channel.value - sum(window) / len(window)) <= 0.5001
        shown.append(channel.value)
    assert abs(channel.mean - sum(shown) / len(shown)) <= 0.5001
    assert (channel.lowest, channel.highest, channel.count) == (min(shown), max(shown), len(values))
