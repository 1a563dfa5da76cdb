"""Advice on an instrument's interval: the shortest that its drift and its as-found results allow."""

import itertools
import statistics
from dataclasses import dataclass
from typing import NamedTuple

from fieldcal._lab.history.drift import (
    CONFIDENCE,
    DAYS_IN_MONTH,
    DAYS_IN_YEAR,
    FEWEST_DAYS,
    FEWEST_DRIFTS,
    PointDrift,
    measured,
)
from fieldcal._lab.history.statistics import interval_test
from fieldcal._lab.history.words import Words
from fieldcal._lab.register import MOST_MONTHS, Calibration

_PERCENT = round(100 * CONFIDENCE)
_FAILED = ("fail", "conditional-fail")
# ILAC-G24, method 1: of the tolerance.
_NEAR = 0.8
_STEP_DOWN = 0.75
_STEP_UP = 1.5
# Intervals that differ by less are tested together.
_ALIKE = 0.25


@dataclass(frozen=True)
class Advice:
    interval_months: int
    # What decided: too-few, no-tolerance, drift, stable, no-margin, found-out, found-near or left-out.
    basis: str
    reason: str


class _Span(NamedTuple):
    days: int
    ended_by: Calibration


def advise(
    calibrations: list[Calibration],
    points: list[PointDrift],
    weakest: PointDrift | None,
    months: int,
    say: Words,
) -> Advice:
    """`months` is in force. Steps are taken from the intervals observed, so that advice does not compound."""
    dated = [one for one in calibrations if one.record.day and one.errors]
    spans = _spans([one for one in dated if not one.record.is_field_check])
    if dated and not any(error.tolerance for error in dated[-1].errors):
        grounds = [Advice(months, "no-tolerance", say("no-tolerance"))]
    elif weakest and weakest.left.tolerance:
        grounds = [_by_drift(weakest, months, say), *_by_failures(spans, months, say)]
        if new := [one.point for one in points if not one.fit and one.left_on == dated[-1].record.day]:
            grounds.append(Advice(months, "too-few", say("too-few-at", ", ".join(map(say.point, new)))))
    else:
        count = max((len(one.drifts) + 1 for one in points), default=0)
        too_few = Advice(months, "too-few", say("too-few", FEWEST_DRIFTS + 1, FEWEST_DAYS, count))
        grounds = [too_few, *(_by_failures(spans, months, say) or _by_nearness(spans, say))]
    if dated and dated[-1].verdict in _FAILED:
        grounds.append(Advice(months, "left-out", say("left-out")))
    decisive = min(grounds, key=lambda one: one.interval_months)
    advised = decisive.interval_months
    step = "keep" if advised == months else "shorten" if advised < months else "lengthen"
    sentences = [say(step, say.months(advised)), decisive.reason]
    sentences += [one.reason for one in grounds if one is not decisive and one.basis != "stable"]
    return Advice(advised, decisive.basis, say.sentences(sentences))


def _spans(calibrations: list[Calibration]) -> list[_Span]:
    """Those that began within tolerance and ended with a verdict. A quick repeat counts only if it failed."""
    spans = [
        _Span(days, after)
        for before, after in itertools.pairwise(calibrations)
        if before.record.day and after.record.day and before.verdict not in _FAILED and after.as_found_verdict
        if (days := (after.record.day - before.record.day).days)
    ]
    return [one for one in spans if one.days >= FEWEST_DAYS or one.ended_by.as_found_verdict in _FAILED]


def _whole_months(days: float) -> int:
    # A calendar year of 365 days is twelve.
    return max(1, int((days + 1) / DAYS_IN_MONTH))


def _by_drift(weakest: PointDrift, months: int, say: Words) -> Advice:
    assert weakest.fit
    facts = (say.point(weakest.point), say.difference(weakest.fit.at(DAYS_IN_YEAR)), _PERCENT)
    observed = statistics.median(one.days for one in weakest.drifts)
    assured = int(weakest.days_in_tolerance() / DAYS_IN_MONTH)
    if not assured:
        rate, error = weakest.fit.at(1), float(weakest.left.error or 0)
        room = weakest.limit - (error if rate > 0 else -error)
        days = min(observed / 2, room / abs(rate)) if rate else observed / 2
        return Advice(min(months, _whole_months(days)), "no-margin", say("no-margin", *facts))
    longest = min(MOST_MONTHS, max(months, _whole_months(_STEP_UP * observed)))
    if assured > longest:
        return Advice(longest, "stable", say("stable", *facts))
    return Advice(assured, "drift", say("drift", *facts, say.months(assured)))


def _by_failures(spans: list[_Span], months: int, say: Words) -> list[Advice]:
    alike = [one for one in spans if abs(one.days / spans[-1].days - 1) <= _ALIKE]
    failed = sum(one.ended_by.as_found_verdict in _FAILED for one in alike)
    if not failed:
        return []
    _, factor = interval_test(len(alike) - failed, len(alike), CONFIDENCE)
    days = statistics.mean(one.days for one in alike)
    after = say.months(max(1, round(days / DAYS_IN_MONTH)))
    reason = say("found-out", failed, len(alike), after, _PERCENT)
    # Too few failures to shorten the interval still keep it from growing.
    return [Advice(min(months, _whole_months(days * factor)) if factor < 1 else months, "found-out", reason)]


def _by_nearness(spans: list[_Span], say: Words) -> list[Advice]:
    found = measured(spans[-1].ended_by, "as-found").values() if spans else ()
    shares = [(float(one.size / one.tolerance), one.point) for one in found if one.tolerance]
    if not shares or max(shares)[0] <= _NEAR:
        return []
    (share, point), days = max(shares), spans[-1].days
    after = say.months(max(1, round(days / DAYS_IN_MONTH)))
    reason = say("found-near", round(100 * share), say.point(point), after)
    return [Advice(_whole_months(days * _STEP_DOWN), "found-near", reason)]
