"""The reference functions of copper and nickel resistance thermometers, as R over R0."""

from calibrator import const
from calibrator.sensors.fitting.pieces import ONE, polynomial

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.sensors.fitting.pieces import Span

# The name, with {} for R0. The lower end in °C, the bits of a piece's width, and each span's upper end and
# polynomial. One constant, so that its strings take none of MicroPython's names.
_CURVES = (
    # 1 + αt + βt(t − 100) + γt²(t − 100) multiplied out, with α = 4.28e-3, β = −9.31e-8 and γ = 1.23e-9.
    ("Cu{}", -50, 21, ((150, "1 4.28931e-3 -2.161e-7 1.23e-9"),)),
    # Only its straight middle stretch.
    ("Cu10", -50, 22, ((150, "1 4.274e-3"),)),
    # DIN 43760.
    ("Ni{}", -60, 20, ((250, "1 5.485e-3 6.650e-6 0 2.805e-11 0 -2.000e-17"),)),
    # GOST 6651. Below 0 °C it adds Bt(t + 6.7) + Ct³, with B = −6.2032e-7.
    ("{}M-428", -180, 20, ((0, "1 4.275843856e-3 -6.2032e-7 8.5154e-10"), (200, "1 4.28e-3"))),
    ("{}M-426", -50, 22, ((200, "1 4.26e-3"),)),
    # GOST 6651. Above 100 °C it adds C(t − 100)t².
    ("{}N", -60, 20, ((100, "1 5.4963e-3 6.7556e-6"), (180, "1 5.4963e-3 5.83556e-6 9.2004e-9"))),
    # Minco's curve NA.
    ("Ni120", -80, 20, (
        (-60, "9.980384367e-1 5.779005438e-3 4.519218356e-6 1.883007648e-8"),
        (-30, "9.995545058e-1 5.854808892e-3 5.782609262e-6 2.584891485e-8"),
        (0, "1 5.899358312e-3 7.267589932e-6 4.234870007e-8"),
        (30, "1 5.899358312e-3 7.267589932e-6 1.154640832e-8"),
        (60, "1.000118847 5.887473643e-3 7.663745572e-6 7.144678985e-9"),
        (90, "1.002329124 5.776959768e-3 9.50564349e-6 -3.088087226e-9"),
        (120, "9.940315172e-1 6.053466667e-3 6.432455728e-6 8.294089672e-9"),
        (150, "1.007022904 5.728761999e-3 9.138994624e-6 7.7592607e-10"),
        (180, "8.91859209e-1 8.032035898e-3 -6.216164699e-6 3.489850234e-8"),
        (210, "9.060247382e-1 7.795943744e-3 -4.904541625e-6 3.246957072e-8"),
        (240, "1.103473241 4.975250849e-3 8.527329303e-6 1.114941068e-8"),
        (260, "1.437355995 8.017164189e-4 2.59170561e-5 -1.300325764e-8"),
    )),
)  # fmt: skip


def curve(names: tuple[str, str]) -> "tuple[int, list[Span]] | None":
    """The lower end and the spans of the first of these names that has any."""
    for name in names:
        for known, low, bits, spans in _CURVES:
            if name == known:
                return low * ONE, [(polynomial(terms), upper * ONE, 1 << bits) for upper, terms in spans]
    return None
