"""Drift: each as-found error minus the error as it was left before, so that no adjustment hides it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fieldcal._lab.history.statistics import THROUGH_ORIGIN, Fit, time_to_limit
from fieldcal._lab.register import MOST_MONTHS, Calibration, PointError

CONFIDENCE = 0.95
FEWEST_DRIFTS = 3
# What changes in less is repeatability, and would understate the scatter of drift.
FEWEST_DAYS = 20
DAYS_IN_YEAR = 365.25
DAYS_IN_MONTH = DAYS_IN_YEAR / 12


class Drift(NamedTuple):
    found_on: date
    days: int
    degc: float


@dataclass(frozen=True)
class PointDrift:
    """Of one point, in °C and days."""

    point: Decimal
    drifts: list[Drift]
    left_on: date
    left: PointError
    # None with too few drifts.
    fit: Fit | None

    def predicted(self, days: float) -> tuple[float, float]:
        """The error so long after it was left, and the half-width of its prediction interval."""
        assert self.fit
        half_width = self.fit.half_width(days, CONFIDENCE, float(self.left.standard_u or 0))
        return float(self.left.error or 0) + self.fit.at(days), half_width

    @property
    def limit(self) -> float:
        """For the mean error. The worse stroke lies half the hysteresis from it."""
        return float((self.left.tolerance or 0) - (self.left.hysteresis or 0) / Decimal(2))

    def days_in_tolerance(self) -> float:
        """0 if the prediction interval begins outside."""
        assert self.fit
        start, u = float(self.left.error or 0), float(self.left.standard_u or 0)
        longest = (MOST_MONTHS + 1) * DAYS_IN_MONTH
        return time_to_limit(self.fit, start, u, (-self.limit, self.limit), CONFIDENCE, longest) or 0


def measured(calibration: Calibration, stage: str) -> dict[Decimal, PointError]:
    return {one.point: one for one in calibration.errors if one.stage == stage and one.error is not None}


def as_left(calibration: Calibration) -> dict[Decimal, PointError]:
    return measured(calibration, "as-left" if calibration.is_adjusted else "as-found")


def point_drifts(calibrations: list[Calibration]) -> list[PointDrift]:
    """Of the points whose present error is known. A field check counts only where it adjusted the unit."""
    left: dict[Decimal, tuple[date, PointError]] = {}
    drifts: dict[Decimal, list[Drift]] = {}
    for one in calibrations:
        day = one.record.day
        if not day or (one.record.is_field_check and not one.is_adjusted):
            continue
        for point, found in measured(one, "as-found").items():
            if point in left and (day - left[point][0]).days >= FEWEST_DAYS and not one.record.is_field_check:
                left_on, before = left[point]
                change = float((found.error or 0) - (before.error or 0))
                drifts.setdefault(point, []).append(Drift(day, (day - left_on).days, change))
        if one.is_adjusted:
            left.clear()
        left |= {point: (day, error) for point, error in as_left(one).items()}
    return [
        PointDrift(point, drifts.get(point, []), *left[point], fitted(drifts.get(point, [])))
        for point in sorted(left)
    ]


def fitted(drifts: list[Drift]) -> Fit | None:
    if len(drifts) < FEWEST_DRIFTS:
        return None
    return Fit([one.days for one in drifts], [one.degc for one in drifts], THROUGH_ORIGIN)


def weakest(points: list[PointDrift]) -> PointDrift | None:
    """The one that is predicted to leave its tolerance first, or with none, that drifts fastest."""

    def urgency(one: PointDrift) -> tuple[bool, float, float]:
        assert one.fit
        has_limit = bool(one.left.tolerance)
        return not has_limit, one.days_in_tolerance() if has_limit else 0, -abs(one.fit.at(1))

    return min((one for one in points if one.fit), key=urgency, default=None)
