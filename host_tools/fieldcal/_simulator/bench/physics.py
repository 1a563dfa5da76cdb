"""What real sensors do, from independent libraries and the text of ITS-90."""

import math
import re
from typing import Any

import thermocouple_its90
from rtd_sensor import catalog

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.formulas import Formula, formula, own_platinum

# fmt: off
_ITS90_BELOW_ZERO = (
    -2.13534729, 3.18324720, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322,
    0.28021362, 0.10715224, -0.29302865, 0.04459872, 0.11868632, -0.05248134,
)
_ITS90_ABOVE_ZERO = (
    2.78157254, 1.64650916, -0.13714390, -0.00649767, -0.00234444,
    0.00511868, 0.00187982, -0.00204472, -0.00046122, 0.00045724,
)
# fmt: on
_ZINC_ALUMINIUM_COPPER = {"zn": 419.527, "al": 660.323, "cu": 1084.62}
# Its reading at 0 °C, and its degrees in a kelvin.
_SCALES = {"degC": (0, 1), "°C": (0, 1), "degF": (32, 1.8), "°F": (32, 1.8), "K": (273.15, 1)}


class Thermocouple:
    unit = "mV"

    def __init__(self, letter: str) -> None:
        self._type = thermocouple_its90.get(letter)

    def signal(self, celsius: float) -> float:
        return self._type.emf(celsius)

    def temperature(self, signal: float) -> float:
        low, high = self._type.invertible_emf_range
        return self._type.temperature(min(max(signal, low), high))


class Rtd:
    unit = "ohm"

    def __init__(self, model: str, scale: float) -> None:
        self._model = catalog.get_model(model)
        info = catalog.model_info(model)
        self._scale = scale
        self._ends = [
            self.signal(end) for end in (info.minimum_temperature_c + 1e-6, info.maximum_temperature_c - 1e-6)
        ]

    def signal(self, celsius: float) -> float:
        return float(self._model.celsius_to_resistance(celsius)) * self._scale

    def temperature(self, signal: float) -> float:
        ohms = min(max(signal, self._ends[0]), self._ends[1])
        return float(self._model.resistance_to_celsius(ohms / self._scale))


class ByFormula:
    def __init__(self, published: Formula) -> None:
        self.unit, self.signal, self._low, self._high, _ = published

    def temperature(self, signal: float) -> float:
        """By halving, which a step in the curve does not upset. Beyond an end it is that end."""
        low, high = self._low, self._high
        while high - low > 1e-7:
            middle = (low + high) / 2
            low, high = (middle, high) if self.signal(middle) < signal else (low, middle)
        return low


def industrial_sensor(name: str | dict[str, Any]) -> Thermocouple | Rtd | ByFormula:
    """By its name, or by its own coefficients."""
    if isinstance(name, dict):
        return ByFormula(own_platinum(*(float(name.get(key, 0)) for key in ("r0", "a", "b", "c"))))
    if name in thermocouple_its90.letters():
        return Thermocouple(name)
    if platinum := re.fullmatch(r"Pt([\d.]+)(-385)?", name):
        return Rtd("pt100", float(platinum[1]) / 100)
    if name in ("Ni120", "Ni1000"):
        return Rtd(name.lower(), 1)
    if name == "Ni100":
        return Rtd("ni1000", 0.1)
    if published := formula(name):
        return ByFormula(published)
    raise FieldcalError(f"the bench has no model of a {name} sensor")


class Sprt:
    """Sub-range 4 below the triple point of water, and 8 above."""

    unit = "ohm"

    def __init__(self, certificate: dict[str, Any], rtp_drift: float) -> None:
        self.rtp = float(certificate["rtp"]) * (1 + rtp_drift)
        self._a4, self._b4, self._a8, self._b8 = (
            float(certificate.get(key, 0)) for key in ("a4", "b4", "a8", "b8")
        )

    def signal(self, celsius: float) -> float:
        kelvin = celsius + 273.15
        if kelvin < 273.16:
            x = (math.log(kelvin / 273.16) + 1.5) / 1.5
            reference = math.exp(sum(term * x**power for power, term in enumerate(_ITS90_BELOW_ZERO)))
        else:
            x = (kelvin - 754.15) / 481
            reference = sum(term * x**power for power, term in enumerate(_ITS90_ABOVE_ZERO))
        w = reference
        for _ in range(3):
            slope = self._a4 + self._b4 * math.log(w) if w < 1 else self._a8 + self._b8 * (w - 1)
            w = reference + slope * (w - 1)
        return w * self.rtp


class StandardTypeS:
    unit = "mV"

    def __init__(self, certificate: dict[str, Any]) -> None:
        self._type = Thermocouple("S")
        self._deviations = {
            celsius: float(certificate[key]) - self._type.signal(celsius)
            for key, celsius in _ZINC_ALUMINIUM_COPPER.items()
        }

    def signal(self, celsius: float) -> float:
        return self._type.signal(celsius) + sum(
            deviation
            * math.prod((celsius - other) / (own - other) for other in self._deviations if other != own)
            for own, deviation in self._deviations.items()
        )


def shown_in(scale: str, celsius: float, is_difference: bool = False) -> float:
    """`scale` is a stored task's name for it, or its symbol."""
    zero, degrees = _SCALES[scale]
    return celsius * degrees + (0 if is_difference else zero)


def celsius_from(scale: str, shown: float) -> float:
    zero, degrees = _SCALES[scale]
    return (shown - zero) / degrees
