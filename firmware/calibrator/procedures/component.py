"""A component of a task's uncertainty budget, and the amounts that components and tolerances are made of."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.uncertainty import variances

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json, Sequence


def optional_number(table: "Json", key: str) -> "Ratio | None":
    return parse(table[key]) if key in table else None


def parsed_rows(rows: "Sequence[list[str]]") -> list[list[Ratio]]:
    return [[parse(text) for text in row] for row in rows]


class Amount:
    """A floor, plus fractions of the reading and of the span. A term that is not stated is None."""

    fixed = Ratio(0)
    of_reading: "Ratio | None" = None
    of_span: "Ratio | None" = None
    # That of the reading, if it is a temperature and not in °C.
    scale: "str | None" = None

    def __init__(self, terms: "Json") -> None:
        for key, text in terms.items():
            if key in ("fixed", "of_reading", "of_span", "scale"):
                setattr(self, key, text if key == "scale" else parse(text))


class Component:
    """It is evaluated in one of five ways, and the attributes of the others are None.

    amount         a half-width or an expanded uncertainty; its square over `divisor` is the variance
    rows           the same, by temperature
    known          the variance of one reading, from an earlier study
    method         "bessel" or "range": from the readings at the point
    fixed_points   of a standard type S couple, with the variance of its `stability`
    """

    amount: "Amount | None" = None
    rows: "list[list[Ratio]] | None" = None
    known: "Ratio | None" = None
    # Its degrees of freedom, where they are known and do not depend on the point's readings.
    dof: "int | None" = None
    mean_of: "int | None" = None
    above: "Ratio | None" = None
    up_to: "Ratio | None" = None
    is_expanded = False
    divisor = Ratio(variances.DISTRIBUTIONS["rectangular"])
    method: "str | None" = None
    fixed_points: "list[Ratio] | None" = None

    def __init__(self, stored: "Json") -> None:
        self.name: str = stored["name"]
        self.of_unit: bool = stored["of"] == "unit"
        # None for that of the readings.
        self.unit: str | None = stored.get("unit")
        if "above" in stored or "up_to" in stored:
            self.above, self.up_to = optional_number(stored, "above"), optional_number(stored, "up_to")
        # The effects that it stands for, as docs/budgets.md names them.
        self.covers: Sequence[str] = stored.get("covers", ())
        if "dof" in stored or "mean_of" in stored:
            self.dof, self.mean_of = stored.get("dof"), stored.get("mean_of")
        if "readings" in stored:
            self.method = stored["readings"]
        elif "study" in stored:
            self.known = variances.bessel([parse(value) for value in stored["study"]])
            self.dof = len(stored["study"]) - 1
        elif "s" in stored:
            self.known = variances.pooled([parse(value) for value in stored["s"]])
        elif "fixed_points" in stored:
            self.fixed_points = [parse(value) for value in stored["fixed_points"]]
            self.stability = parse(stored.get("stability", "0")).squared()
        elif "half_width" in stored:
            self.amount = Amount(stored["half_width"])
            if "distribution" in stored:
                self.divisor = Ratio(variances.DISTRIBUTIONS[stored["distribution"]])
        else:
            self.divisor, self.is_expanded = parse(stored["k"]).squared(), True
            if "rows" in stored:
                self.rows = parsed_rows(stored["rows"])
            else:
                self.amount = Amount(stored["expanded"])

    @property
    def is_type_a(self) -> bool:
        return bool(self.method or self.known)

    def holds_at(self, degc: Ratio) -> bool:
        return not (self.above and degc <= self.above) and not (self.up_to and degc > self.up_to)
