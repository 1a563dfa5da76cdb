"""A unit's signals as a task stores them: a span such as "20-4mA" or "-10-10V", and a sensor's own curve."""

import json

from calibrator import const
from calibrator.numeric.text import parse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.numeric.ratio import Ratio
    from calibrator.procedures.unit import Unit

# A two-wire transmitter lives on its own output.
LEAST_TWO_WIRE_MA = const(4)


def output_ends(output: str) -> tuple[str, str, str]:
    """The values at the range's lower and upper limit, and their unit. A digital output has none."""
    unit = "mA" if output.endswith("mA") else "V" if output.endswith("V") else "degC"
    dash = output.find("-", 1)
    return ("", "", unit) if unit == "degC" else (output[:dash], output[dash + 1 : -len(unit)], unit)


def set_signals(units: "list[Unit]", tables: "list[Json]") -> None:
    """They stay in memory all through a run, so units share numbers, and coefficients are kept as text."""
    starts: dict[str, Ratio] = {}
    for unit, stored in zip(units, tables):
        _set_output(unit, stored, starts)
        if "probe" in stored:
            unit.sensor = json.dumps(stored["probe"])


def _set_output(unit: "Unit", stored: "Json", starts: "dict[str, Ratio]") -> None:
    first, last, unit.output_unit = output_ends(stored["output"])
    if not first:
        return
    start, end = starts.setdefault(first, parse(first)), parse(last)
    unit.start, unit.slope = start, (end - start).over(unit.span)
    unit.gain = unit.slope if end > start else unit.slope.magnitude()
    least, most = sorted([start.counts(6), end.counts(6)])
    if least * 20 >= most - least:
        unit.live_zero = least
    is_current = unit.output_unit == "mA"
    if least == (4_000_000 if is_current else 1_000_000) and most == 5 * least:
        unit.milliamps = 4_000_000 // least
    elif "wiring" not in stored and not (is_current and least >= LEAST_TWO_WIRE_MA * 1_000_000):
        unit.kinds[0] = "four-wire"
