"""Industrial resistance thermometers: platinum, copper and nickel."""

from calibrator import const
from calibrator.numeric.text import parse, short_text
from calibrator.sensors import Sensor
from calibrator.sensors.fitting.base_metals import curve
from calibrator.sensors.fitting.certificate import allow_keys, figure, stated_range
from calibrator.sensors.fitting.pieces import BITS, ONE, fixed, polynomial, resistance_sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors.fitting.certificate import Probe
    from calibrator.sensors.fitting.pieces import Span

# By alpha: A, B, C and the upper end in °C. IEC 60751; the US industrial curve; JIS C 1604's JPt100.
_PLATINUM = {
    "385": ("3.9083e-3", "-5.775e-7", "-4.183e-12", 850),
    "3911": ("3.9692e-3", "-5.8495e-7", "-4.2325e-12", 850),
    "3916": ("3.9739e-3", "-5.870e-7", "-4.4e-12", 640),
}
_CHOICES = const(
    "B, C, E, J, K, N, R, S, T; Pt100 or any other R0 from Pt1 to Pt10000; Pt100-3911, Pt100-3916; "
    "Cu50, Cu100; Ni100, Ni120, Ni1000"
)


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
    return by_name(description) if isinstance(description, str) else _from_certificate(description)


def by_name(given: str) -> Sensor:
    name = given.upper().replace(" ", "")
    if name in ("CU50", "CU100", "NI100", "NI120", "NI1000"):
        low, spans = curve(name)
        return _sensor(name[0] + name[1:].lower(), int(name[2:]) * ONE, low, spans[-1][1], spans)
    size, alpha = (name[2:].split("-", 1) + ["385"])[:2]
    if name in ("PT3911", "PT3916"):
        size, alpha = "100", size
    digits = size.replace(".", "", 1)
    known = (
        name[:2] == "PT" and alpha in _PLATINUM and 0 < len(digits) < 12 and not digits.strip("0123456789")
    )
    # Pt385 and its like name an alpha, not an R0.
    if not known or size in ("385", "391", "392", "3850", "3851") or not ONE <= fixed(size) <= 10000 * ONE:
        raise ValueError(f"unknown sensor '{given[:40]}'; choose from {_CHOICES}")
    a, b, c, high = _PLATINUM[alpha]
    name = "Pt" + short_text(parse(size), 10) + ("" if alpha == "385" else "-" + alpha)
    return _sensor(name, fixed(size), -200 * ONE, high * ONE, _callendar_van_dusen(a, b, c))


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
