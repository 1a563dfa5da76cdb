"""What the register answers with. Text that a record does not give is empty."""

import json
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Generic, Literal, NamedTuple, TypeVar

from fieldcal._lab.register.values import decimal_of

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Page(Generic[_Item]):
    items: list[_Item]
    # Of all pages.
    total: int


@dataclass(frozen=True)
class StoredRecord:
    id: int
    sha256: str
    # The record's own `id`, which two records may share.
    name: str
    # From the laboratory's folder.
    path: str
    day: date | None
    task: str
    procedure: str
    customer: str
    is_simulated: bool
    is_field_check: bool
    # To show its figures in: degC, degF or K. Points that are differences stay in °C.
    scale: str


@dataclass(frozen=True)
class Added:
    record: StoredRecord
    is_new: bool
    # What the user should be told, in English.
    notes: list[str]
    # Details that were not taken, and why, as the documents word it.
    ignored: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Instrument:
    id: int
    tag: str
    customer: str
    serial: str
    name: str
    model: str
    maker: str
    is_simulated: bool
    is_retired: bool
    # Without those that were replaced.
    calibration_count: int
    # In force: the one that was set for it, or else its last task's, or else 12.
    interval_months: int
    own_interval_months: int | None
    # Of the calibration that began the interval.
    last: date | None
    due: date | None
    # Of its newest calibration or field check.
    verdict: str | None


class PointError(NamedTuple):
    """A result in °C, whatever the unit's output and scale. A failure signal has no error and no U."""

    stage: str
    point: Decimal
    error: Decimal | None
    expanded_u: Decimal | None
    standard_u: Decimal | None
    tolerance: Decimal | None
    hysteresis: Decimal | None
    verdict: str | None

    @property
    def size(self) -> Decimal:
        """Of the worse stroke's error, which lies half the hysteresis from the mean."""
        return abs(self.error or Decimal(0)) + (self.hysteresis or Decimal(0)) / 2


@dataclass(frozen=True)
class Calibration:
    """One unit of one record."""

    id: int
    record: StoredRecord
    instrument_id: int
    tag: str
    serial: str
    # As `Outcome.verdict` gives it; None with no tolerance.
    verdict: str | None
    as_found_verdict: str | None
    is_adjusted: bool
    # Every point of its last stage was read.
    is_complete: bool
    # Its certificate was amended with another record, so it counts for no drift and no due date.
    is_replaced: bool
    stored_errors: str = field(repr=False)

    @cached_property
    def errors(self) -> list[PointError]:
        """By point. Read on use, since long lists do without them."""
        return [
            PointError._make((stage, Decimal(point), *map(decimal_of, sizes), verdict))
            for stage, point, *sizes, verdict in json.loads(self.stored_errors)
        ]


@dataclass(frozen=True)
class StandardCertificate:
    number: str
    issuer: str
    calibrated: date | None
    due: date | None
    first_used: date | None
    rtp_ohm: Decimal | None


@dataclass(frozen=True)
class Standard:
    id: int
    # Its ID in tasks.
    tag: str
    serial: str
    name: str
    model: str
    is_simulated: bool
    is_retired: bool
    # The oldest first. The last is in force.
    certificates: list[StandardCertificate]

    @property
    def due(self) -> date | None:
        return self.certificates[-1].due if self.certificates else None


@dataclass(frozen=True)
class RtpReading:
    day: date
    ohm: Decimal
    # On the certificate that the record states.
    certified_ohm: Decimal | None
    record_id: int


class Due(NamedTuple):
    kind: Literal["instrument", "standard"]
    # Of the instrument or the standard.
    id: int
    tag: str
    customer: str
    serial: str
    name: str
    last: date | None
    due: date | None
    is_overdue: bool
    is_simulated: bool
    verdict: str | None
    # Another serial number was calibrated under its tag since, so it may have been replaced.
    has_successor: bool


@dataclass(frozen=True)
class LogEntry:
    # ISO 8601, with the offset from UTC.
    time: str
    who: str
    what: str
