"""Standard type S thermocouples: the reference function, corrected by a certificate."""

from calibrator import const
from calibrator.sensors import Sensor, Thermocouple
from calibrator.sensors.curve import Curve
from calibrator.sensors.fitting.certificate import allow_keys, figure, stated_range
from calibrator.sensors.fitting.certificate_table import TYPE_S, TableSpans
from calibrator.sensors.fitting.pieces import ONE, fixed, polynomial, tabulate
from calibrator.sensors.tables import read_listed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from calibrator.sensors.fitting.certificate import Probe
    from calibrator.sensors.fitting.pieces import Function, Span

# NIST Monograph 175: up to the gold point, and from there to 1664.5 °C.
BELOW_GOLD = (
    "0 5.40313308631e-3 1.2593428974e-5 -2.32477968689e-8 3.22028823036e-11 -3.31465196389e-14 "
    "2.55744251786e-17 -1.25068871393e-20 2.71443176145e-24"
)
ABOVE_GOLD = "1.32900444085 3.34509311344e-3 6.54805192818e-6 -1.64856259209e-9 1.29989605174e-14"
_GOLD = 106418 * ONE // 100
# Enough of type S for a junction up to 100 °C: all of it would take a long table past 6 KB.
_JUNCTION_PIECES = const(8)
# The freezing point in °C, and the plausible EMF in mV: the reference function's ± 0.05.
_FIXED_POINTS = (
    ("zn", "419.527", "3.397", "3.497"),
    ("al", "660.323", "5.810", "5.910"),
    ("cu", "1084.62", "10.525", "10.625"),
)


def _through_fixed_points(probe: "Probe", reference: "Function") -> "Function":
    points = [(fixed(t), figure(probe, key, least, most)) for key, t, least, most in _FIXED_POINTS]
    deviations = [(t, emf - reference(t)) for t, emf in points]

    def emf_mv(t: int) -> int:
        total = reference(t)
        for own, term in deviations:
            for other, _ in deviations:
                if other != own:
                    term = term * (t - other) // (own - other)
            total += term
        return total

    return emf_mv


def fit(probe: "Probe") -> Sensor:
    below, above = polynomial(BELOW_GOLD), polynomial(ABOVE_GOLD)

    def reference(t: int) -> int:
        return below(t) if t <= _GOLD else above(t)

    spans: Iterable[Span]
    if probe["kind"] == "type-s":
        allow_keys(probe, "zn al cu range")
        emf_mv = _through_fixed_points(probe, reference)
        # Certified from 300 to 1100 °C, which a furnace may miss by 5.
        low, high = stated_range(probe, (295 * ONE, 1105 * ONE), 200, 1300)
        spans = [(emf_mv, _GOLD, 1 << 22), (emf_mv, high, 1 << 22)]
    else:
        allow_keys(probe, "rows")
        spans = TableSpans(probe, reference, _GOLD, TYPE_S)
        low, high = spans.low, spans.high
    _, forward, inverse = tabulate(low, high, spans, ONE, 3, 6)
    # A certificate says nothing of room temperature, so the junction follows the reference function.
    at_junction = Curve(read_listed("S").forward.table[: 7 * _JUNCTION_PIECES + 1])
    return Thermocouple("standard S", forward, inverse, at_junction)
