"""The published formulas, in floats, of the sensors that the bench's libraries lack."""

import re
from collections.abc import Callable
from typing import NamedTuple

# fmt: off
# The lower end in °C, and by each span's upper end its series in µV, from the constant term up.
_THERMOCOUPLES: dict[str, tuple[float, dict[float, tuple[float, ...]]]] = {
    "C": (0, {
        630.615: (0, 1.3406032e1, 1.1924992e-2, -7.9806354e-6, -5.0787515e-9, 1.3164197e-11,
            -7.9197332e-15),
        2315: (4.0528823e2, 1.1509355e1, 1.5696453e-2, -1.3704412e-5, 5.2290873e-9, -9.2082758e-13,
            4.5245112e-17),
    }),
    "D": (0, {
        783: (0, 9.5685256, 2.0592621e-2, -1.8464573e-5, 7.9498033e-9, -1.4240735e-12),
        2320: (0, 9.9109462, 1.8666488e-2, -1.4935266e-5, 5.3743821e-9, -7.9026726e-13),
    }),
    "G": (0, {
        630.615: (0, 1.2792201, 2.1634754e-2, -1.1393234e-5, 4.3850022e-9, -1.7089202e-12),
        2315: (-1.1064412e3, 9.4962455, -3.6467516e-3, 3.114133e-5, -3.8615222e-8, 2.4455012e-11,
            -8.9888053e-15, 1.8120237e-18, -1.5534591e-22),
    }),
    "XK": (-200, {
        -1e-9: (-5.8952244e-2, 6.3391502e1, 6.7592964e-2, 2.0672566e-4, 5.5720884e-6, 5.7133860e-8,
            3.2995593e-10, 9.9232420e-13, 1.2079584e-15),
        800: (-1.8656953e-2, 6.3310975e1, 6.0153091e-2, -8.0073134e-5, 9.6946071e-8, -3.6047289e-11,
            -2.4694775e-13, 4.2880341e-16, -2.0725297e-19),
    }),
    "A-1": (0, {
        2500: (7.1564735e-1, 1.1951905e1, 1.6672625e-2, -2.8287807e-5, 2.8397839e-8, -1.8505007e-11,
            7.3632123e-15, -1.6148878e-18, 1.4901679e-22),
    }),
    "Au/Pt": (0, {
        1000: (0, 6.03619861, 1.93672974e-2, -2.22998614e-5, 3.28711859e-8, -4.24206193e-11, 4.56927038e-14,
            -3.39430259e-17, 1.4298159e-20, -2.51672787e-24),
    }),
    "Pt/Pd": (0, {
        660.323: (0, 5.296958, 4.610494e-3, -9.602271e-6, 2.992243e-8, -2.012523e-11, -1.268514e-14,
            2.257823e-17, -8.510068e-21),
        1500: (-4.977137e2, 1.0182545e1, -1.5793515e-2, 3.63617e-5, -2.6901509e-8, 9.5627366e-12,
            -1.3570737e-15),
    }),
}
# fmt: on


class Formula(NamedTuple):
    unit: str
    signal: Callable[[float], float]
    low: float
    high: float
    joins: tuple[float, ...] = ()


def _platinum(a: float, b: float, c: float, high: float) -> Formula:
    return Formula("ohm", lambda t: 1 + a * t + b * t**2 + (t < 0) * c * (t - 100) * t**3, -200, high, (0,))


def own_platinum(r0: float, a: float, b: float, c: float) -> Formula:
    ratio = _platinum(a, b, c, 850)
    return ratio._replace(signal=lambda t: r0 * ratio.signal(t))


def _gost_copper(t: float) -> float:
    return 1 + 4.28e-3 * t + (t < 0) * (-6.2032e-7 * t * (t + 6.7) + 8.5154e-10 * t**3)


def _gost_nickel(t: float) -> float:
    return 1 + 5.4963e-3 * t + 6.7556e-6 * t**2 + (t > 100) * 9.2004e-9 * (t - 100) * t**2


def _chinese_copper(t: float) -> float:
    return 1 + 4.28e-3 * t - 9.31e-8 * t * (t - 100) + 1.23e-9 * t**2 * (t - 100)


# R over the ohms in the name, which stand in the place of #.
_RATIOS = {
    "Pt#-3911": _platinum(3.9692e-3, -5.8495e-7, -4.2325e-12, 850),
    "Pt#-3916": _platinum(3.9739e-3, -5.870e-7, -4.4e-12, 640),
    "Pt#-3926": _platinum(3.9848e-3, -5.870e-7, -4e-12, 630),
    "#P": _platinum(3.9690e-3, -5.841e-7, -4.330e-12, 850),
    "#M-428": Formula("ohm", _gost_copper, -180, 200, (0,)),
    "#M-426": Formula("ohm", lambda t: 1 + 4.26e-3 * t, -50, 200),
    "#N": Formula("ohm", _gost_nickel, -60, 180, (100,)),
    "Cu#": Formula("ohm", _chinese_copper, -50, 150),
}


def _thermocouple(low: float, spans: dict[float, tuple[float, ...]]) -> Formula:
    *joins, high = spans

    def millivolts(t: float) -> float:
        terms = spans[next((join for join in joins if t <= join), high)]
        return sum(term * t**power for power, term in enumerate(terms)) / 1000

    return Formula("mV", millivolts, low, high, tuple(joins))


def formula(name: str) -> Formula | None:
    if name in _THERMOCOUPLES:
        return _thermocouple(*_THERMOCOUPLES[name])
    if name == "Cu10":
        return Formula("ohm", lambda t: 9.035 * (1 + 4.274e-3 * t), -50, 150)
    size = re.search(r"\d[\d.]*", name)
    if not (size and (ratio := _RATIOS.get(name.replace(size[0], "#", 1)))):
        return None
    ohms = float(size[0])
    return ratio._replace(signal=lambda t: ohms * ratio.signal(t))
