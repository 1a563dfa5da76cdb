"""Industrial resistance thermometers: platinum, copper and nickel."""

import json

from calibrator import const
from calibrator.sensors import Sensor
from calibrator.sensors.fitting.base_metals import curve
from calibrator.sensors.fitting.certificate import allow_keys, figure, stated_range
from calibrator.sensors.fitting.pieces import BITS, ONE, fixed, polynomial, resistance_sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors.fitting.certificate import Probe
    from calibrator.sensors.fitting.pieces import Span

# The name, with {} for R0. A, B, C and the upper end in °C.
_PLATINUM = (
    # IEC 60751.
    (("Pt{}", "Pt{}-385"), "3.9083e-3", "-5.775e-7", "-4.183e-12", 850),
    # The US industrial curve.
    (("Pt{}-3911",), "3.9692e-3", "-5.8495e-7", "-4.2325e-12", 850),
    # JIS C 1604's JPt100.
    (("Pt{}-3916",), "3.9739e-3", "-5.870e-7", "-4.4e-12", 640),
    (("Pt{}-3926",), "3.9848e-3", "-5.870e-7", "-4.0e-12", 630),
    # GOST 6651.
    (("{}P",), "3.9690e-3", "-5.841e-7", "-4.330e-12", 850),
)
# It has 10 Ω at 25 °C.
_CU10_R0 = const(9035)  # in mΩ


def _callendar_van_dusen(a: str, b: str, c: str) -> "list[Span]":
    above = polynomial(f"1 {a} {b}")
    cubic = polynomial(f"0 0 0 {c}")
    return [
        (lambda t: above(t) + (cubic(t) * (t - 100 * ONE) >> BITS), 0, 1 << 20),
        (above, 850 * ONE, 1 << 22),
    ]


def _sensor(name: str, r0: int, low: int, high: int, spans: "list[Span]") -> Sensor:
    # Tables print a Pt100 to 0.01 Ω or finer, and other sizes in proportion.
    printed = sum(r0 < ohms * ONE for ohms in (5, 50, 500, 5000))
    return resistance_sensor(name, r0, low, high, spans, printed)


def fit(description: "str | Probe") -> Sensor:
    """A certificate may also come as JSON."""
    if isinstance(description, str) and description.startswith("{"):
        description = json.loads(description)
    return by_name(description) if isinstance(description, str) else _from_certificate(description)


def by_name(name: str) -> Sensor:
    """As `spelling` gives it, and as tasks and records hold it."""
    size = name.split("-")[0].strip("CuNiPtM")
    form = name.replace(size, "{}", 1)
    if size and not size.strip("0123456789.") and ONE <= fixed(size) <= 10000 * ONE:
        r0 = _CU10_R0 * ONE // 1000 if name.encode() == b"Cu10" else fixed(size)
        for forms, a, b, c, high in _PLATINUM:
            if form in forms:
                return _sensor(name, r0, -200 * ONE, high * ONE, _callendar_van_dusen(a, b, c))
        if found := curve((name, form)):
            low, spans = found
            return _sensor(name, r0, low, spans[-1][1], spans)
    raise ValueError(f"unknown sensor '{name[:40]}'")


def _from_certificate(probe: "Probe") -> Sensor:
    allow_keys(probe, "r0 a b c range")
    r0 = figure(probe, "r0", "1", "10100")
    figure(probe, "a", "3.7e-3", "4.1e-3")
    figure(probe, "b", "-1e-6", "-2e-7")
    low, high = stated_range(probe, (-200 * ONE, 850 * ONE), -200, 850)
    if low < 0 and "c" not in probe:
        raise ValueError("'c' is missing; a probe used only from 0 °C up needs a range, such as [0, 420]")
    if "c" in probe:
        figure(probe, "c", "-4e-11", "4e-11")
    return _sensor("PRT", r0, low, high, _callendar_van_dusen(probe["a"], probe["b"], probe.get("c", "0")))
