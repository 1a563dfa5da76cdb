"""Tolerances and uncertainties as data sheets write them: "0.5 %span", "±(0.02 %reading + 1 µA)"."""

import re
from decimal import Decimal

from fieldcal._inputs.tasks.values import number_text
from fieldcal._inputs.user_files import plain, setting_number, with_exponents

# As written, in lower case: the firmware's unit, and the power of ten that leads to it.
_UNITS = {
    "degC": {"°c": 0, "c": 0, "degc": 0, "k": 0, "mk": -3},
    "mA": {"ma": 0, "μa": -3, "ua": -3},
    "V": {"v": 0},
    "mV": {"mv": 0, "μv": -3, "uv": -3, "nv": -6},
    "ohm": {"ω": 0, "ohm": 0, "ohms": 0, "mω": -3, "mohm": -3},
}
# In lower case and without spaces.
_BASES = {
    "of_span": (
        "span", "setspan", "calibratedspan", "measuringspan", "fs", "f.s.", "f.s", "f·s",
        "fullscale", "full-scale", "量程", "满量程", "全量程", "满度",
    ),
    "of_reading": (
        "reading", "rdg", "rdg.", "rd", "o.r.", "o.r", "pv", "measuredvalue", "indicatedvalue",
        "displayedvalue", "读数", "读数值", "示值", "显示值", "指示值", "测量值",
    ),
}  # fmt: skip
_NUMBER = r"([+-]?[\d.,]+(?:e[+-]?\d+)?)"
_SHARES = {"%": -2, "‰": -3, "ppm": -6}
_TERM = re.compile(_NUMBER + r"(%|‰|ppm)?(?:of(?:the)?|[×*·⋅x](?=.))?(.*)")
_TEMPERATURE = re.compile(r"(?:\|t\||abst|t)(?:°c)?")
# 满量程的 ±0.5 %
_BASE_FIRST = re.compile(rf"({'|'.join(map(re.escape, sum(_BASES.values(), ())))})[的×*]?±?{_NUMBER}%")
_SIGNS = str.maketrans("[]{}【】〔〕∣│丨", "()()()()|||")
DIGITS = re.compile(r"([\d.,]+)(?:个?数?字|d|dgts?\.?|digits?|lsds?|counts?|cts?)")


def formula(written: object) -> str:
    """In lower case, with one way to write each sign."""
    text = with_exponents(plain(str(written))).lower().translate(_SIGNS)
    return re.sub(r"\+ ?/? ?-(?!$)", "±", " ".join(text.split()))


def split_terms(text: str, written: object) -> list[str]:
    """The terms of a formula that add up, without spaces, brackets or ±."""
    text = _BASE_FIRST.sub(r"\2%\1", text.replace(" ", ""))
    text = re.sub(r"((?:%|ppm)(?:of|[×*])?)\(([^()+±]*)\)", r"\1\2", text)
    # A factor before or after a bracket, or the same limit once more in other words.
    if re.search(r"[^(+±]\([^)]*\d|\d\(±|\)[\d.(]", text):
        raise ValueError(f"cannot read '{written}': only + may join a bracket's figures to others")
    text = re.sub(r"\(([^()]*)\)([^()+±]+)", _with_unit_inside, text)
    text = re.sub(r"^±+|(?<=\+)±+", "", re.sub(r"[()]", "", text))
    first, *rest = re.split(r"((?<!\de)\+|±)", text)
    terms = [first]
    for sign, term in zip(rest[::2], rest[1::2], strict=True):
        # Data sheets add with ±, as in ±0.5%FS±1字. But 100±0.5 and "class B ±0.3 °C" are no sums.
        if sign == "±" and not (DIGITS.fullmatch(term) or ("%" in terms[-1] and "%" not in term)):
            raise ValueError(f"cannot read '{written}': join the terms that add up with +")
        terms.append(term)
    return terms


def _with_unit_inside(found: re.Match[str]) -> str:
    """The unit after a bracket is that of the bare numbers in it: (2 + 0.01%reading) mK."""
    inside, after = found[1], found[2]
    if not any(after in names for names in _UNITS.values()):
        return inside + after
    return re.sub(rf"(?:^|(?<=[+±])){_NUMBER}(?=$|[+±])", lambda bare: bare[0] + after, inside)


def unit_named(written: str) -> tuple[str, int]:
    for unit, names in _UNITS.items():
        if (power := names.get(plain(written).lower().replace(" ", ""))) is not None:
            return unit, power
    raise ValueError(f"unknown unit '{written}'; use °C, mK, mA, µA, V, mV, µV, Ω or mΩ")


class Amounts:
    """Reads the amounts of one component or tolerance, which must all come to one unit.

    `stated` is the unit that the task gives beside them; numbers without one are in it.
    """

    def __init__(self, stated: str | None = None) -> None:
        self.unit, self._bare_power = unit_named(stated) if stated else ("", 0)
        self.needs_unit = False

    def terms(self, written: object) -> dict[str, str]:
        """A floor, and fractions of the reading and of the span."""
        return self.total(split_terms(formula(written), written), written)

    def total(self, terms: list[str], written: object) -> dict[str, str]:
        sums: dict[str, Decimal] = {}
        for term in terms:
            key, value = self._term(term, written)
            if value < 0:
                raise ValueError(f"'{written}' is negative")
            sums[key] = sums.get(key, Decimal(0)) + value
        return {key: number_text(value) for key, value in sums.items()}

    def fixed(self, written: object) -> str:
        """One number, which may be negative."""
        key, value = self._term(formula(written).replace(" ", ""), written)
        if key != "fixed":
            raise ValueError(f"'{written}' must be a number with its unit")
        return number_text(value)

    def _term(self, term: str, written: object) -> tuple[str, Decimal]:
        found = _TERM.fullmatch(term)
        if not found or DIGITS.fullmatch(term):
            raise ValueError(f"cannot read '{written}'; write it as 0.5 %span, or 0.02 %reading + 1 µA")
        value, share, rest = setting_number(found[1]), found[2], found[3]
        fraction = value.scaleb(_SHARES.get(share, 0))
        if _TEMPERATURE.fullmatch(rest):
            # The reading is then the temperature, whatever the output.
            return "of_reading", self._in_unit(fraction, "°C")
        if not share:
            return "fixed", self._in_unit(value, rest)
        for key, names in _BASES.items():
            if rest in names:
                self.needs_unit |= key == "of_reading"
                return key, fraction
        if whole := re.fullmatch(_NUMBER + r"(\D.*)", rest):
            return "fixed", fraction * self._in_unit(setting_number(whole[1]), whole[2])
        raise ValueError(f"'{written}' does not say of what: write {share}span or {share}reading")

    def _in_unit(self, value: Decimal, written: str) -> Decimal:
        if not written:
            self.needs_unit = True
            return value.scaleb(self._bare_power)
        unit, power = unit_named(written)
        if {unit, self.unit} == {"V", "mV"}:
            return value.scaleb(power + (3 if unit == "V" else -3))
        if self.unit not in ("", unit):
            raise ValueError(f"mixes {self.unit} and {unit}; give each its own component")
        self.unit = unit
        return value.scaleb(power)

    def settled_unit(self, has_analogue_output: bool) -> str:
        """°C where none was written, unless that could as well have meant the output's unit."""
        if not self.unit and self.needs_unit and has_analogue_output:
            raise ValueError("could be in °C or in the output's unit; write the unit, as 0.3 °C or 5 µA")
        return self.unit or "degC"


def kelvins(written: str, may_be_negative: bool = False) -> str:
    """One figure in °C, K or mK."""
    text = plain(written) if may_be_negative else re.sub(r"^(±|\+/?-)", "", plain(written))
    value = Amounts("°C").fixed(text)
    if Decimal(value) < 0 and not may_be_negative:
        raise ValueError(f"'{written}' is negative")
    return value
