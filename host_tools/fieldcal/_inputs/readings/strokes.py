"""The stroke and cycle of a unit's readings in one stage: as named, or as the order of points shows."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise

from calibrator.procedures.readings import DOWN, UP
from fieldcal._inputs.readings.values.reading import Reading, in_order, split

# Readings of one point, one after the other.
Stay = list[Reading]


def with_strokes(readings: list[Reading]) -> list[Reading]:
    """Those of a cycle that names none get theirs from the order, if it has a way down."""
    found: list[Reading] = []
    for series in split(readings, lambda one: (one.cycle, bool(one.stroke))):
        stays = _stays(series)
        strokes = [] if series[0].stroke else _strokes([Decimal(stay[0].point) for stay in stays])
        for index, stay in enumerate(stays):
            if not strokes:
                found += stay
                continue
            # At the bottom, one cycle ends and the next begins.
            lines = sorted({one.line for one in stay})
            is_turn = strokes[index : index + 2] == [DOWN, UP] and len(lines) > 1 and not len(lines) % 2
            later = lines[len(lines) // 2 :] if is_turn else []
            found += [replace(one, stroke=UP if one.line in later else strokes[index]) for one in stay]
    return in_order(found)


def with_cycles(readings: list[Reading], are_series_cycles: bool) -> list[Reading]:
    """Where none is named, each return to a point on the same stroke is the next cycle."""
    found: list[Reading] = []
    for column in split(readings, lambda one: (one.table, one.position)):
        stays: Counter[tuple[str, str]] = Counter()
        for (point, stroke), stay in groupby(column, lambda one: (one.point, one.stroke or UP)):
            stays[point, stroke] += 1
            cycle = str(stays[point, stroke] if are_series_cycles else 1)
            found += [replace(one, stroke=stroke, cycle=one.cycle or cycle) for one in stay]
    return in_order(found)


def _stays(readings: list[Reading]) -> list[Stay]:
    return [list(stay) for _, stay in groupby(readings, lambda one: one.point)]


def _strokes(points: list[Decimal]) -> list[str]:
    """Empty unless a way down passes a point that a way up passes too. A jump to the start is none."""
    strokes = [UP if last < point else DOWN for last, point in pairwise(points)]
    strokes[:0] = strokes[:1]
    risen = {point for point, stroke in zip(points, strokes, strict=False) if stroke == UP}
    goes_down = False
    for index in range(1, len(points)):
        point, after = points[index], strokes[index + 1 : index + 2]
        is_next_lower = not any(point < other < points[index - 1] for other in points)
        if strokes[index] == DOWN and point in risen:
            goes_down |= after == [DOWN] or (not after and is_next_lower and point > min(points))
    return strokes if goes_down else []
