"""Lists of values in D-SI, which wants an SI unit first wherever another is used."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from calibrator.numeric.text import fixed_text, parse, parse_counts
from calibrator.procedures.temperature_scale import TemperatureScale
from fieldcal._documents.dcc.elements import add, real_list

# D-SI has no name for the degree Fahrenheit, and allows any beside the SI value of a hybrid.
_UNITS = {"degC": r"\degreecelsius", "degF": "°F", "K": r"\kelvin", "mA": r"\milli\ampere", "V": r"\volt"}
# So that what is converted from °F keeps the order of errors and limits.
_MORE_DECIMALS = 2


def values_in(quantity: Element, values: list[str], unit: str, is_difference: bool = False) -> list[Element]:
    """The list in the SI unit, and then any other."""
    if unit not in ("degC", "degF") or (unit == "degC" and is_difference):
        return [real_list(quantity, values, _UNITS["K" if unit == "degC" else unit])]
    hybrid = add(quantity, "si:hybrid")
    return [
        real_list(hybrid, in_si(values, unit, is_difference), _UNITS["K"]),
        real_list(hybrid, values, _UNITS[unit]),
    ]


def in_si(values: list[str], unit: str, is_difference: bool) -> list[str]:
    if unit == "degF":
        scale = TemperatureScale(unit, is_difference)
        decimals = max(2, *(parse_counts(one)[1] for one in values)) + _MORE_DECIMALS
        values = [fixed_text(scale.to_celsius(parse(one)), decimals) for one in values]
    if is_difference or unit not in ("degC", "degF"):
        return values
    return [f"{Decimal(value) + Decimal('273.15'):f}" for value in values]
