"""A component of a task's uncertainty budget, and the amounts that components and tolerances are made of."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.uncertainty import variances

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json


def optional_number(table: "Json", key: str) -> "Ratio | None":
    return parse(table[key]) if key in table else None


class Amount:
    """A floor, plus fractions of the reading and of the span. A term that is not stated is None."""

    def __init__(self, terms: "Json") -> None:
        self.fixed = optional_number(terms, "fixed") or Ratio(0)
        self.of_reading = optional_number(terms, "of_reading")
        self.of_span = optional_number(terms, "of_span")


class Component:
    """It is evaluated in one of four ways, and the attributes of the other three are None.

    amount         a half-width or an expanded uncertainty; its square over `divisor` is the variance
    known          the variance of one reading, from an earlier study
    method         "bessel" or "range": from the readings at the point
    fixed_points   of a standard type S couple, with the variance of its `stability`
    """

    amount: "Amount | None" = None
    known: "Ratio | None" = None
    method: "str | None" = None
    fixed_points: "list[Ratio] | None" = None

    def __init__(self, stored: "Json") -> None:
        self.name: str = stored["name"]
        self.of_unit: bool = stored["of"] == "unit"
        # None for that of the readings.
        self.unit: str | None = stored.get("unit")
        self.above = optional_number(stored, "above")
        self.up_to = optional_number(stored, "up_to")
        self.mean_of: int | None = stored.get("mean_of")
        if "readings" in stored:
            self.method = stored["readings"]
        elif "study" in stored:
            self.known = variances.bessel([parse(value) for value in stored["study"]])
        elif "s" in stored:
            self.known = variances.pooled([parse(value) for value in stored["s"]])
        elif "fixed_points" in stored:
            self.fixed_points = [parse(value) for value in stored["fixed_points"]]
            self.stability = parse(stored.get("stability", "0")).squared()
        elif "half_width" in stored:
            self.amount = Amount(stored["half_width"])
            self.divisor = Ratio(variances.DISTRIBUTIONS[stored.get("distribution", "rectangular")])
        else:
            self.amount = Amount(stored["expanded"])
            self.divisor = parse(stored["k"]).squared()

    @property
    def is_type_a(self) -> bool:
        return bool(self.method or self.known)

    def holds_at(self, degc: Ratio) -> bool:
        return not (self.above and degc <= self.above) and not (self.up_to and degc > self.up_to)
