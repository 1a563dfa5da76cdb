"""Every key of a task file. docs/tasks.md describes them."""

import itertools
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool, TypeAdapter
from pydantic.json_schema import SkipJsonSchema

from calibrator.features import PROTOCOLS
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.uncertainty.variances import DISTRIBUTIONS
from fieldcal._inputs.probes import check_probe, check_sensor
from fieldcal._inputs.sensor_names import sensor_name
from fieldcal._inputs.tasks.outputs import output_name
from fieldcal._inputs.tasks.values import (
    Date,
    Name,
    Names,
    Points,
    Positive,
    Range,
    RangeEitherWay,
    Temperature,
    Text,
    listed,
    one_of,
    range_ends,
    temperature_text,
)
from fieldcal._inputs.user_files import plain

MOST_UNITS = 10
MOST_COMPONENTS = 16
MOST_CYCLES = 5
_MOST_VALUES = 50
_MOST_ROWS = 20
EFFECTS = (
    "reference", "drift", "source", "heat-source", "uniformity", "stability", "meter",
    "junction", "cable", "other",
)  # fmt: skip
_CONTACTS = {
    "NO": "normally-open",
    "常开": "normally-open",
    "NC": "normally-closed",
    "常闭": "normally-closed",
}
_HeatSourceKind = Annotated[str, one_of("bath", "furnace", "chamber", "dry-block")]
# No key of a file: `scales` notes here what a range was written in.
_Scale = SkipJsonSchema[str | None]


def _count(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a whole number")
    return value


def _probe(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError("must be a table of the certificate's values, or the name of a probe file")
    return check_probe(value)


def _sensor(value: object) -> str | dict[str, Any]:
    return check_sensor(value) if isinstance(value, dict) else sensor_name(value)


def _rows(value: object) -> list[list[str]]:
    """Each is a temperature and an amount, which is read later. They come out rising."""
    is_table = isinstance(value, list) and all(isinstance(row, list) and len(row) == 2 for row in value)
    if not (isinstance(value, list) and is_table and 0 < len(value) <= _MOST_ROWS):
        raise ValueError(f"must be 1 to {_MOST_ROWS} rows of two numbers, as [[0, 0.02], [100, 0.05]]")
    rows = sorted(
        ([temperature_text(at), str(amount)] for at, amount in value), key=lambda row: Decimal(row[0])
    )
    for before, after in itertools.pairwise(rows):
        if before[0] == after[0]:
            raise ValueError(f"{after[0]} °C has two rows")
    return rows


def _has_rows(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(row, list) for row in value)


def _uncertainty(value: object) -> object:
    return _rows(value) if _has_rows(value) else _AMOUNTS.validate_python(value)


def _resolution(value: object) -> object:
    return _rows(value) if isinstance(value, list) else temperature_text(value)


def _contact(value: object) -> object:
    """Also as terminals are marked."""
    return _CONTACTS.get(plain(str(value)).upper().replace(".", ""), value)


def _deadband(value: object) -> object:
    if not range_ends(value):
        raise ValueError("must be its least and its greatest, as [1, 3]; the least may be 0")
    return range_ends(value)


_Amounts = Annotated[list[Text], BeforeValidator(listed), Field(min_length=1, max_length=4)]
_AMOUNTS: TypeAdapter[list[str]] = TypeAdapter(_Amounts)


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Item(_Table):
    name: Text | None = None
    model: Text | None = None
    maker: Text | None = None
    serial: Text | None = None


class Unit(_Item):
    tag: Name
    sensor: Annotated[Any, BeforeValidator(_sensor)] = None
    range: RangeEitherWay | None = None
    points: Points | None = None
    output: Annotated[str, BeforeValidator(output_name)] | None = None
    typed: StrictBool | None = None
    hart: StrictBool | None = None
    polling_address: Annotated[int, Field(ge=0, le=63)] | None = None
    resolution: Annotated[Any, BeforeValidator(_resolution)] = None
    tolerance: Text | None = None
    tolerance_source: Text | None = None
    accuracy_class: Text | None = None
    condition: Text | None = None
    role: Annotated[str, one_of("wet", "globe", "dry")] | None = None
    wiring: Annotated[str, one_of("two-wire", "four-wire")] | None = None
    wires: Annotated[int, Field(ge=2, le=4)] | None = None
    isolated: StrictBool | None = None
    battery: StrictBool | None = None
    supply: Positive | None = None
    protection_tube: Text | None = None
    thermal_cycling: Text | None = None
    set_point: Temperature | None = None
    action: Annotated[str, one_of("high", "low")] | None = None
    contact: Annotated[str, one_of("normally-open", "normally-closed"), BeforeValidator(_contact)] | None = (
        None
    )
    delay: Text | None = None
    rate: Text | None = None
    ramp: Range | None = None
    deadband: Annotated[list[Text], BeforeValidator(_deadband)] | None = None


class Standard(_Item):
    accuracy: Text | None = None
    certificate: Text | None = None
    issuer: Text | None = None
    due: Date | None = None
    probe: Annotated[dict[str, Any], BeforeValidator(_probe)] | None = None
    range: Range | None = None
    scale: _Scale = None
    typed: StrictBool | None = None
    # Amounts, or rows of them.
    uncertainty: Annotated[Any, BeforeValidator(_uncertainty)] = None
    k: Positive | None = None
    drift: _Amounts | None = None
    corrections: Annotated[list[list[str]], BeforeValidator(_rows)] | None = None


class HeatSource(_Item):
    kind: _HeatSourceKind
    range: Range | None = None
    uniformity: Text | None = None
    stability: Text | None = None
    protocol: Annotated[str, one_of(*PROTOCOLS)] | None = None
    baud: Annotated[int, Field(ge=1200, le=115_200)] | None = None
    address: Annotated[int, Field(ge=1, le=247)] | None = None
    safe_temperature: Temperature | None = None


class Cmc(_Table):
    range: Range
    uncertainty: Text
    procedure: Annotated[list[Annotated[str, one_of(*PROCEDURES)]], BeforeValidator(listed)] = list(
        PROCEDURES
    )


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
    covers: Annotated[list[Annotated[str, one_of(*EFFECTS)]], BeforeValidator(listed)] | None = None
    dof: Annotated[int, Field(ge=1, le=1000)] | None = None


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
    interval_months: Annotated[int, Field(ge=1, le=120)] | None = None
    remarks: Text | None = None


class TaskFile(_Table):
    format: Annotated[int, Field(ge=1, le=1)] = 1
    name: Name | None = None
    procedure: Annotated[str, one_of(*PROCEDURES)]
    scale: _Scale = None
    specification: Text | None = None
    points: Points | None = None
    strokes: Annotated[str, one_of("up", "up-down")] | None = None
    cycles: Annotated[int, Field(ge=1, le=MOST_CYCLES), BeforeValidator(_count)] | None = None
    field_check: StrictBool | None = None
    junction: Annotated[str, one_of("internal", "ice", "none")] | None = None
    cable: Cable | None = None
    differential_base: Temperature | None = None
    heat_source: _HeatSourceKind | None = None
    heat_sources: dict[Name, HeatSource] = {}
    heat_sources_used: Names | None = None
    cmc: Annotated[list[Cmc], BeforeValidator(listed), Field(max_length=_MOST_ROWS)] = []
    coverage: Annotated[str, one_of("k=2", "student")] | None = None
    decision_rule: Annotated[str, one_of("jjf1094", "simple", "guarded", "four-way")] | None = None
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
