"""An SPRT's resistance at the triple point of water, over time."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fieldcal._lab.history.statistics import STRAIGHT_LINE, Fit
from fieldcal._lab.register import RtpReading

# The slope of ITS-90's reference function at 273.16 K.
_W_PER_MK = Decimal("3.98853e-6")


@dataclass(frozen=True)
class RtpHistory:
    """Of at least one reading."""

    readings: list[RtpReading]

    @property
    def base_ohm(self) -> Decimal:
        return self.readings[0].certified_ohm or self.readings[0].ohm

    def mk(self, ohm: Decimal) -> float:
        """From the base, as a change of temperature."""
        return float((ohm / self.base_ohm - 1) / _W_PER_MK)

    def days(self, day: date) -> int:
        return (day - self.readings[0].day).days

    def trend(self) -> Fit | None:
        """In mK against days. It takes readings on three days."""
        days = [self.days(one.day) for one in self.readings]
        if len(set(days)) < 3:
            return None
        return Fit(days, [self.mk(one.ohm) for one in self.readings], STRAIGHT_LINE)
