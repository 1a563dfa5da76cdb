"""Standard platinum resistance thermometers on ITS-90 (section 3.3), sub-ranges 4 to 11."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.sensors import Sensor
from calibrator.sensors.fitting.certificate import allow_keys, figure, stated_range
from calibrator.sensors.fitting.certificate_table import SPRT, TableSpans
from calibrator.sensors.fitting.pieces import BITS, ONE, fixed, polynomial, resistance_sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from calibrator.sensors.fitting.certificate import Probe
    from calibrator.sensors.fitting.pieces import Function, Span

# ITS-90 table 4: the coefficients of equations 9a and 10a.
_A = const(
    "-2.13534729 3.18324720 -1.80143597 0.71727204 0.50344027 -0.61899395 -0.05332322 0.28021362 "
    "0.10715224 -0.29302865 0.04459872 0.11868632 -0.05248134"
)
_C = const(
    "2.78157254 1.64650916 -0.13714390 -0.00649767 -0.00234444 0.00511868 0.00187982 -0.00204472 "
    "-0.00046122 0.00045724"
)
_WATER = ONE // 100
_ALUMINIUM = 660323 * ONE // 1000
# The coefficients of each sub-range as certificates name them, and its ends in °C.
_SUB_RANGES = (
    ("a4 b4", "-189.3442", "0.01"),
    ("a5 b5", "-38.8344", "29.7646"),
    ("a6 b6 c6 d", "0", "961.78"),
    ("a7 b7 c7", "0", "660.323"),
    ("a8 b8", "0", "419.527"),
    ("a9 b9", "0", "231.928"),
    ("a10", "0", "156.5985"),
    ("a11", "0", "29.7646"),
)
# Wide enough for an industrial probe calibrated on ITS-90, whose a is about −0.02.
_LARGEST = {"a": "0.03", "b": "0.005", "c": "0.001", "d": "0.001"}
# How far a stated range may pass the sub-range, in kelvin: a bath at 0 °C is as often below as above.
_OVERREACH = const(5)


def _log(x: int) -> int:
    """2 artanh((x − 1) over (x + 1)), which converges for every positive x."""
    power = (abs(x - ONE) << BITS) // (x + ONE)
    square, total, odd = power * power >> BITS, 0, 1
    while power:
        total += power // odd
        power = power * square >> BITS
        odd += 2
    return 2 * total if x > ONE else -2 * total


def _exp(x: int) -> int:
    term, total, order = ONE, ONE, 1
    while abs(term) > 1:
        term = (term * x >> BITS) // order
        total += term
        order += 1
    return total


def _reference_function() -> "Function":
    below, above = polynomial(_A, 0), polynomial(_C, 0)

    def ratio(t: int) -> int:
        # The two equations miss each other by 1.3 µK, which would tilt the short piece from 0 to 0.01 °C.
        if t > _WATER:
            return above(t // 481 - ONE)
        return _exp(below(2 * _log((100 * t + 27315 * ONE) // 27316) // 3 + ONE))

    return ratio


def _deviated(reference: "Function", deviation: "Function") -> "Function":
    """Solves W = Wr + deviation(W). Plausible coefficients gain at least a digit a round."""

    def ratio(t: int) -> int:
        ideal = reference(t)
        previous, w = 0, ideal
        while abs(w - previous) > ONE >> 38:
            previous, w = w, ideal + deviation(w)
        return w

    return ratio


def _sub_range(probe: "Probe", keys: str, reference: "Function") -> "list[Function]":
    """W(t); for sub-range 6, one function up to the aluminium point and one above it."""
    given = {key[0]: figure(probe, key, "-" + _LARGEST[key[0]], _LARGEST[key[0]]) for key in keys.split()}
    a, b, c, d = [given.get(letter, 0) for letter in "abcd"]

    def deviation(w: int) -> int:
        x = w - ONE
        factor = _log(w) if "a4" in keys else x
        return x * (a + (factor * (b + (c * x >> BITS)) >> BITS)) >> BITS

    ratio = _deviated(reference, deviation)
    if not d:
        return [ratio, ratio]
    w660 = ratio(_ALUMINIUM)
    return [ratio, _deviated(reference, lambda w: deviation(w) + (d * (w - w660) ** 2 >> 2 * BITS))]


def _from_coefficients(probe: "Probe", reference: "Function") -> "tuple[int, int, list[Span]]":
    every_key = " ".join(keys for keys, _, _ in _SUB_RANGES)
    allow_keys(probe, "rtp range " + every_key)
    used = [entry for entry in _SUB_RANGES if any(key in probe for key in entry[0].split())]
    if not used:
        raise Invalid("the coefficients of a sub-range are missing, such as 'a8' and 'b8'")
    if len(used) > (1 if used[0][1] == "0" else 2):
        clash = ", ".join(f"'{key}'" for key in every_key.split() if key in probe)
        raise Invalid("{} overlap: give at most one sub-range on each side of 0.01 °C", clash)
    low, high = fixed(used[0][1]), fixed(used[-1][2])
    low, high = stated_range(probe, (low, high), -(-low >> BITS) - _OVERREACH, (high >> BITS) + _OVERREACH)
    below = _sub_range(probe, used[0][0], reference)[0]
    above, hottest = _sub_range(probe, used[-1][0], reference)
    spans = [
        (below, -150 * ONE, 1 << 19),
        (below, _WATER, 1 << 20),
        (above, _ALUMINIUM, 1 << 21),
        (hottest, 1000 * ONE, 1 << 22),
    ]
    return low, high, spans


def fit(probe: "Probe") -> Sensor:
    rtp = figure(probe, "rtp", "0.2", "1100")
    reference = _reference_function()
    spans: Iterable[Span]
    if probe["kind"] == "its90":
        low, high, spans = _from_coefficients(probe, reference)
    else:
        allow_keys(probe, "rtp rows")
        spans = TableSpans(probe, reference, _WATER, SPRT)
        low, high = spans.low, spans.high
    # Certificates print a 25 Ω thermometer to 0.0001 Ω or finer, and other sizes in proportion.
    return resistance_sensor(
        "SPRT", rtp, low, high, spans, 3 + sum(rtp < ohms * ONE for ohms in (2, 20, 200))
    )
