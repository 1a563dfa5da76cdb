"""Which keys each form has, and where. Their labels are in words.toml."""

from dataclasses import dataclass

from calibrator.features import PROTOCOLS
from calibrator.uncertainty.variances import DISTRIBUTIONS
from fieldcal._inputs.tasks import schema
from fieldcal._lab.page.forms import notation as n


@dataclass(frozen=True)
class Field:
    """`key` may lead into an inner table, as `cable.method`."""

    key: str
    notation: n.Notation = n.TEXT
    choices: tuple[str, ...] = ()
    example: str = ""
    # The kinds of task that it is shown for while it is empty: see lab.css.
    only: str = ""
    is_wide: bool = False
    # It has no blank choice.
    is_chosen: bool = False

    @property
    def has_lines(self) -> bool:
        return self.notation in (n.ROWS, n.COEFFICIENTS)


@dataclass(frozen=True)
class Section:
    """With `most`, the rows of the table `name`. Without, keys of the file itself."""

    name: str
    usual: tuple[Field, ...]
    more: tuple[Field, ...] = ()
    most: int = 0
    only: str = ""

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.usual + self.more

    @property
    def is_named(self) -> bool:
        return self.fields[0].key == "id"


def _yes_no(key: str, only: str = "") -> Field:
    return Field(key, n.YES_NO, ("yes", "no"), only=only)


def _texts(*keys: str) -> tuple[Field, ...]:
    return tuple(Field(key, is_wide=key.endswith(("name", "address", "remarks"))) for key in keys)


def _date(key: str) -> Field:
    return Field(key, example="2031-04-30")


PROCEDURES = ("transmitter", "transmitter-with-sensor", "thermometer", "wbgt", "online", "switch")
WAYS = ("half_width", "expanded", "standard", "s", "study", "readings", "fixed_points")
_KINDS = ("bath", "furnace", "chamber", "dry-block")
_MOST_EQUIPMENT = 100
_ITEM = _texts("name", "model", "maker", "serial")
_RANGE = Field("range", n.RANGE, example="0 ~ 100 °C")

GENERAL = Section(
    "general",
    (
        Field("name", example="TT-101"),
        Field("procedure", choices=PROCEDURES, is_wide=True, is_chosen=True),
        Field("points", n.POINTS, example="0, 50, 100"),
        Field("strokes", choices=("up", "up-down")),
        Field("cycles", n.WHOLE, example="1"),
    ),
    (
        _yes_no("field_check"),
        Field("decision_rule", choices=("jjf1094", "simple", "guarded", "four-way")),
        Field("coverage", choices=("k=2", "student")),
        Field("rounding.digits", n.WHOLE, ("1", "2")),
        _yes_no("rounding.up"),
        _yes_no("calibrator_accuracy"),
        Field("heat_source", choices=_KINDS, only="heated"),
        Field("junction", choices=("internal", "ice", "none"), only="sourced"),
        Field("cable.correction", example="0.008 mV", only="sourced"),
        Field("cable.method", choices=("result", "source"), only="sourced"),
        Field("differential_base", only="transmitter"),
        Field("specification", is_wide=True),
    ),
)
UNITS = Section(
    "unit",
    (
        Field("tag"),
        Field("role", choices=("wet", "globe", "dry"), only="wbgt"),
        _RANGE,
        Field("sensor", example="Pt100, K"),
        Field("output", example="4-20mA, hart", only="transmitter"),
        Field("resolution", n.AMOUNTS, example="0.1"),
        Field("tolerance", example="0.5 %span"),
        Field("set_point", example="80", only="switch"),
        Field("action", choices=("high", "low"), only="switch"),
        Field("contact", choices=("normally-open", "normally-closed"), only="switch"),
        Field("deadband", n.RANGE, example="1 ~ 3 °C", only="switch"),
        Field("delay", example="2 s", only="switch"),
        Field("ramp", n.RANGE, example="70 ~ 90 °C", only="switch"),
        Field("rate", example="1 °C/min", only="switch"),
        *_ITEM,
    ),
    (
        Field("points", n.POINTS),
        _yes_no("hart", "transmitter"),
        Field("polling_address", n.WHOLE, only="transmitter"),
        _yes_no("typed", "transmitter"),
        Field("wiring", choices=("two-wire", "four-wire"), only="transmitter"),
        Field("wires", n.WHOLE, ("2", "3", "4"), only="sourced"),
        Field("supply", example="24", only="transmitter"),
        _yes_no("isolated"),
        _yes_no("battery"),
        *_texts("accuracy_class", "tolerance_source", "condition", "protection_tube", "thermal_cycling"),
        Field("coefficients", n.COEFFICIENTS, example="r0 = 100.021\na = 3.9102e-3", is_wide=True),
    ),
    schema.MOST_UNITS,
)
_STANDARD = (
    *_ITEM,
    *_texts("certificate", "issuer"),
    _date("due"),
    Field("uncertainty", n.AMOUNTS, example="0.05 °C"),
    Field("k", example="2"),
    Field("drift", n.AMOUNTS, example="0.02 °C"),
)
_MORE_OF_A_STANDARD = (
    Field("accuracy", is_wide=True),
    _RANGE,
    _yes_no("typed"),
    Field("probe.kind", choices=("its90", "cvd", "type-s", "its90-table", "type-s-table"), is_wide=True),
    Field("probe", n.COEFFICIENTS, example="rtp = 25.319871\na8 = -1.2134e-4", is_wide=True),
    Field("corrections", n.ROWS, example="0: 0.02\n100: -0.05", is_wide=True),
)
USES = ("equipment", "reference")
STANDARDS = Section("standards", (Field("id"), *_STANDARD), _MORE_OF_A_STANDARD, _MOST_EQUIPMENT)
OWN_STANDARDS = Section(
    "standards",
    (Field("id"), Field("use", choices=USES, is_chosen=True), *_STANDARD),
    _MORE_OF_A_STANDARD,
    _MOST_EQUIPMENT,
)
HEAT_SOURCES = Section(
    "heat_sources",
    (
        Field("id"),
        Field("kind", choices=_KINDS),
        _RANGE,
        Field("uniformity", example="0.01 °C"),
        Field("stability", example="0.01 °C"),
    ),
    (
        *_ITEM,
        Field("protocol", choices=tuple(PROTOCOLS)),
        Field("baud", n.WHOLE, example="9600"),
        Field("address", n.WHOLE, example="1"),
        Field("safe_temperature", example="25 °C"),
    ),
    _MOST_EQUIPMENT,
    only="heated",
)
COMPONENTS = Section(
    "component",
    (
        Field("name", is_wide=True),
        Field("way", choices=WAYS, is_chosen=True),
        Field("amount", example="0.01 °C"),
        Field("distribution", choices=tuple(DISTRIBUTIONS)),
        Field("k"),
    ),
    (
        Field("covers", n.LIST, example="reference; drift"),
        Field("of", choices=("unit", "reference")),
        *_texts("unit", "above", "up_to", "stability"),
        Field("mean_of", n.WHOLE),
        Field("dof", n.WHOLE),
    ),
    schema.MOST_COMPONENTS,
)
CMC = Section(
    "cmc",
    (_RANGE, Field("uncertainty", example="0.08 °C"), Field("procedure", n.LIST, is_wide=True)),
    most=20,
)
JOB = Section(
    "job",
    _texts("customer.name", "customer.address", "customer.contact", "certificate.place"),
    (
        _date("certificate.received"),
        *_texts("certificate.calibrated_by", "certificate.checked_by", "certificate.approved_by"),
        _date("certificate.issued"),
        *_texts("certificate.number", "certificate.remarks", "certificate.sampling"),
        Field("certificate.interval_months", n.WHOLE),
        *_texts("laboratory.name", "laboratory.address", "laboratory.contact"),
    ),
)

TASK = (GENERAL, UNITS, OWN_STANDARDS, HEAT_SOURCES, COMPONENTS, CMC, JOB)
EQUIPMENT = (STANDARDS, HEAT_SOURCES, CMC)
