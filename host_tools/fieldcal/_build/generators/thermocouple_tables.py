"""Makes a thermocouple's tables from its reference function.

Each piece is made as wide as the limits below allow, and is fitted by the firmware's own `fitting`.
All arithmetic is decimal or integer, so every machine writes the same bytes.
"""

from array import array
from collections.abc import Callable
from decimal import Decimal, localcontext
from functools import partial

from calibrator import sensors
from calibrator.sensors import Thermocouple
from calibrator.sensors.curve import Curve
from calibrator.sensors.fitting import pieces as fitting
from calibrator.sensors.fitting.pieces import BITS, ONE
from fieldcal._build.generators.thermocouple_functions import SEGMENTS, Segment

_PER_KELVIN = 10**sensors.TEMPERATURE_DECIMALS
_EMF_DECIMALS = 6
_PRINTED_DECIMALS = 3
# The error a piece may have before its result is rounded to a count.
_EMF_LIMIT_NV = Decimal("0.2")
_TEMPERATURE_LIMIT_COUNTS = Decimal("1.5")
_SLOPE_LIMIT_NV_PER_K = Decimal("0.3")
_CHECKS_PER_PIECE = 12
# Knots lie on multiples of 0.1 K.
_KNOT_STEP = _PER_KELVIN // 10
_WIDEST_STEPS = 1600
# Type B falls until 21 °C and is back at 0 mV at 42 °C. It is too flat to read below 250 °C.
_B_RISES_FROM = 21 * _PER_KELVIN
_B_READS_FROM = 250 * _PER_KELVIN


def _points(segment: Segment, inverse: bool, start: int, end: int) -> list[tuple[int, int]]:
    points = fitting.sample(lambda t: int(segment.emf_mv(Decimal(t) / ONE) * ONE), start, end, _EMF_DECIMALS)
    return [(y, x) for x, y in points] if inverse else points


def _emf_nv(segment: Segment, temperature: Decimal | int) -> Decimal:
    return segment.emf_mv(Decimal(temperature) / _PER_KELVIN).scaleb(_EMF_DECIMALS)


def _unrounded(piece: list[int], x: Decimal) -> Decimal:
    start, shifts, whole, fraction, c1, c2, c3 = piece
    u: Decimal = (x - start) * 2 ** (shifts >> 5) / 2**24 - 1
    return whole - Decimal("0.5") + (fraction - 1 + u * (c1 + u * (c2 + u * c3))) / (1 << (shifts & 31))


def _fits(segment: Segment, inverse: bool, falls: bool, start: int, end: int) -> bool:
    points = _points(segment, inverse, start, end)
    try:
        piece = fitting.cubic_piece(points, points[0][0] >> BITS, points[3][0] >> BITS)
    except ValueError:
        # Too bent to leave any guard bits.
        return False
    if not (falls or fitting.never_falls(piece)):
        return False
    truncation = Decimal(2 + (abs(piece[6]) >> 12)) / (1 << (piece[1] & 31))
    for check in range(_CHECKS_PER_PIECE + 1):
        t = start + Decimal(end - start) * check / _CHECKS_PER_PIECE
        emf = _emf_nv(segment, t)
        nv_per_count = _emf_nv(segment, t + 1) - emf
        if inverse:
            limit = max(_TEMPERATURE_LIMIT_COUNTS, _EMF_LIMIT_NV / nv_per_count)
            good = abs(_unrounded(piece, emf) - t) + truncation <= limit
        else:
            slope_error = (_unrounded(piece, t + 1) - _unrounded(piece, t) - nv_per_count) * _PER_KELVIN
            good = abs(_unrounded(piece, t) - emf) + truncation <= _EMF_LIMIT_NV
            good = good and abs(slope_error) <= _SLOPE_LIMIT_NV_PER_K
        if not good:
            return False
    return True


def _farthest_end(fits: Callable[[int], bool], start: int, stop: int) -> int:
    good, bad = 0, _WIDEST_STEPS
    while bad - good > 1:
        steps = (good + bad) // 2
        good, bad = (steps, bad) if fits(min(start + steps * _KNOT_STEP, stop)) else (good, steps)
    if not good:
        raise ArithmeticError(f"no piece from {start / _PER_KELVIN} °C meets the limits")
    return min(start + good * _KNOT_STEP, stop)


def _table(name: str, inverse: bool) -> "array[int]":
    segments = SEGMENTS[name]
    start = _B_READS_FROM if name == "B" and inverse else int(Decimal(segments[0].low_c) * _PER_KELVIN)
    highest = int(Decimal(segments[-1].high_c) * _PER_KELVIN)
    bottom, top = int(_emf_nv(segments[0], start) * ONE), int(_emf_nv(segments[-1], highest) * ONE)
    first_nv, last_nv = fitting.accepted_ends(bottom, top, _EMF_DECIMALS, _PRINTED_DECIMALS)
    table = fitting.Table(first_nv if inverse else start)
    for segment in segments:
        stop = int(Decimal(segment.high_c) * _PER_KELVIN)
        while start < stop:
            falls = name == "B" and start < _B_RISES_FROM
            end = _farthest_end(partial(_fits, segment, inverse, falls, start), start, stop)
            table.add(_points(segment, inverse, start, end))
            start = end
    if inverse:
        table.hold(highest, last_nv)
    return table.finish()


def thermocouple(name: str) -> Thermocouple:
    with localcontext(prec=40):
        return Thermocouple(name, Curve(_table(name, False)), Curve(_table(name, True)))
