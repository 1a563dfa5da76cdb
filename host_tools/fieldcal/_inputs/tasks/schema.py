"""Every key of a task file. docs/tasks.md describes them."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool

from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.sensors.loading import load as load_sensor
from calibrator.uncertainty.variances import DISTRIBUTIONS
from fieldcal._inputs.probes import check_probe
from fieldcal._inputs.tasks.values import (
    Date,
    Name,
    Names,
    Points,
    Positive,
    Range,
    Temperature,
    Text,
    listed,
    one_of,
)
from fieldcal._inputs.user_files import plain

MOST_UNITS = 10
MOST_COMPONENTS = 16
_MOST_VALUES = 50


def _sensor_name(value: object) -> str:
    return load_sensor(plain(str(value))).name


def _probe(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError("must be a table of the certificate's values, or the name of a probe file")
    return check_probe(value)


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Item(_Table):
    name: Text | None = None
    model: Text | None = None
    maker: Text | None = None
    serial: Text | None = None


class Unit(_Item):
    tag: Name
    sensor: Annotated[str, BeforeValidator(_sensor_name)] | None = None
    range: Range | None = None
    points: Points | None = None
    output: Annotated[str, one_of("4-20mA", "1-5V", "hart", "display")] | None = None
    typed: StrictBool | None = None
    hart: StrictBool | None = None
    polling_address: Annotated[int, Field(ge=0, le=63)] | None = None
    resolution: Temperature | None = None
    tolerance: Text | None = None
    role: Annotated[str, one_of("wet", "globe", "dry")] | None = None
    wiring: Annotated[str, one_of("two-wire", "four-wire")] | None = None
    isolated: StrictBool | None = None
    battery: StrictBool | None = None
    supply: Positive | None = None
    protection_tube: Text | None = None
    thermal_cycling: Text | None = None


class Standard(_Item):
    accuracy: Text | None = None
    certificate: Text | None = None
    issuer: Text | None = None
    due: Date | None = None
    probe: Annotated[dict[str, Any], BeforeValidator(_probe)] | None = None
    range: Range | None = None
    typed: StrictBool | None = None


class Component(_Table):
    name: Text
    of: Annotated[str, one_of("unit", "reference")] | None = None
    unit: Text | None = None
    above: Temperature | None = None
    up_to: Temperature | None = None
    half_width: Text | None = None
    distribution: Annotated[str, one_of(*DISTRIBUTIONS)] | None = None
    expanded: Text | None = None
    k: Positive | None = None
    standard: Text | None = None
    s: Annotated[list[Text], BeforeValidator(listed), Field(min_length=1, max_length=_MOST_VALUES)] | None = (
        None
    )
    study: Annotated[list[Text], Field(min_length=2, max_length=_MOST_VALUES)] | None = None
    readings: Annotated[str, one_of("bessel", "range")] | None = None
    mean_of: Annotated[int, Field(ge=1, le=1000)] | None = None
    fixed_points: Annotated[list[Text], Field(min_length=3, max_length=3)] | None = None
    stability: Text | None = None


class Cable(_Table):
    correction: Text
    method: Annotated[str, one_of("result", "source")] = "result"


class Rounding(_Table):
    digits: Annotated[int, Field(ge=1, le=2)] = 2
    up: StrictBool = False


class Party(_Table):
    name: Text | None = None
    address: Text | None = None
    contact: Text | None = None


class Certificate(_Table):
    number: Text | None = None
    place: Text | None = None
    received: Date | None = None
    issued: Date | None = None
    calibrated_by: Text | None = None
    checked_by: Text | None = None
    approved_by: Text | None = None
    sampling: Text | None = None
    interval_months: Annotated[int, Field(ge=1, le=12)] | None = None
    remarks: Text | None = None


class TaskFile(_Table):
    format: Annotated[int, Field(ge=1, le=1)] = 1
    name: Name | None = None
    procedure: Annotated[str, one_of(*PROCEDURES)]
    specification: Text | None = None
    points: Points | None = None
    junction: Annotated[str, one_of("internal", "ice", "none")] | None = None
    cable: Cable | None = None
    differential_base: Temperature | None = None
    heat_source: Annotated[str, one_of("bath", "furnace", "chamber", "dry-block")] | None = None
    reference: Names | None = None
    equipment: Names = []
    standards: dict[Name, Standard] = {}
    budget: Names = []
    budgets: dict[Name, list[Component]] = {}
    component: list[Component] = []
    calibrator_accuracy: StrictBool | None = None
    rounding: Rounding | None = None
    laboratory: Party | None = None
    customer: Party | None = None
    certificate: Certificate | None = None
    unit: Annotated[list[Unit], BeforeValidator(listed), Field(min_length=1, max_length=MOST_UNITS)]
