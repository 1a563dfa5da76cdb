"""Tolerances and uncertainties as data sheets write them: "0.5 %span", "±(0.02 %reading + 1 µA)"."""

import re
from decimal import ROUND_DOWN, ROUND_UP, Decimal

from calibrator.language import symbol
from fieldcal._inputs.tasks.values import LONGEST_TEXT, SCALE_NAMES, number_text
from fieldcal._inputs.user_files import plain, setting_number, with_exponents

# As written, in lower case: the firmware's unit, and the power of ten that leads to it.
_UNITS = {
    "degC": dict.fromkeys(SCALE_NAMES["degC"] + SCALE_NAMES["K"], 0) | {"mk": -3},
    "degF": dict.fromkeys(SCALE_NAMES["degF"], 0),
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
_TEMPERATURE = re.compile(r"(?:\|t\||abst|t)(°c|°f)?")
_FAHRENHEITS_IN_A_KELVIN = Decimal("1.8")
# A figure in °F is stored in °C to this step, far below any digit of a result.
_FINEST_KELVINS = Decimal("1e-10")
_LARGEST = 10**9
# 满量程的 ±0.5 %
_BASE_FIRST = re.compile(rf"({'|'.join(map(re.escape, sum(_BASES.values(), ())))})[的×*]?±?{_NUMBER}%")
_SIGNS = str.maketrans("[]{}【】〔〕∣│丨", "()()()()|||")
DIGITS = re.compile(r"([\d.,]+)(?:个?数?字|d|dgts?\.?|digits?|lsds?|counts?|cts?)")


def formula(written: object) -> str:
    """In lower case, with one way to write each sign."""
    if len(str(written)) > LONGEST_TEXT:
        raise ValueError(f"longer than {LONGEST_TEXT} characters")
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
    raise ValueError(f"unknown unit '{written}'; use °C, °F, mK, mA, µA, V, mV, µV, Ω or mΩ")


class Amounts:
    """Reads the amounts of one component or tolerance. All must come to one unit: °C for temperatures.

    `stated` is the unit that the task gives beside them; numbers without one are in it.
    `own_scale` is given for a tolerance, whose readings and bare numbers are in its unit's own scale.
    """

    def __init__(self, stated: str | None = None, own_scale: str | None = None) -> None:
        self.unit, self._bare_power = unit_named(stated) if stated else ("", 0)
        self.needs_unit = False
        self._own_scale = own_scale
        self._stated = self.unit
        # Whether degC, degF or both were written.
        self.scales: set[str] = set()
        if self.unit in ("degC", "degF"):
            self.scales, self.unit = {self.unit}, "degC"

    def terms(self, written: object) -> dict[str, str]:
        """A floor, and fractions of the reading and of the span."""
        return self.total(split_terms(formula(written), written), written)

    def total(self, terms: list[str], written: object) -> dict[str, str]:
        return self.stored(self.sums(terms, written), written)

    def sums(self, terms: list[str], written: object) -> dict[str, Decimal]:
        """Of each kind of term. Those in °F, bare numbers and those of |t| are still apart."""
        sums: dict[str, Decimal] = {}
        for term in terms:
            key, value = self._term(term, written)
            if value < 0:
                raise ValueError(f"'{written}' is negative")
            sums[key] = sums.get(key, Decimal(0)) + value
        return sums

    def stored(self, sums: dict[str, Decimal], written: object) -> dict[str, str]:
        """Bare numbers and |t| take their scale from the whole sum."""
        if any(abs(value) > _LARGEST for value in sums.values()):
            raise ValueError(f"'{written}' is too large")
        scales = set()
        if self.unit in ("", "degC"):
            if "bare" in sums and (self._stated or self._written_scale(written)) == "degF":
                sums["degF"] = sums.get("degF", 0) + sums.pop("bare")
            if "of_reading" in sums:
                scales.add(self._own_scale or self._written_scale(written))
            if "t" in sums:
                if not self.scales and self._own_scale not in (None, "degC"):
                    raise ValueError(f"'{written}': say whether t is in °C, as in (0.3 + 0.005|t|) °C")
                scales.add(self._written_scale(written))
        if len(scales) > 1:
            raise ValueError(f"'{written}' has readings in two scales")
        if "degF" in sums:
            # So that a limit is never narrowed, nor a stated uncertainty rounded up to its next digit.
            rounding = ROUND_UP if self._own_scale else ROUND_DOWN
            sums["degF"] = (sums["degF"] / _FAHRENHEITS_IN_A_KELVIN).quantize(_FINEST_KELVINS, rounding)
        totals: dict[str, Decimal] = {}
        for part, value in sums.items():
            key = {"bare": "fixed", "degF": "fixed", "t": "of_reading"}.get(part, part)
            totals[key] = totals.get(key, 0) + value
        stored = {key: number_text(value) for key, value in totals.items()}
        return stored | {"scale": scales.pop()} if scales - {"degC"} else stored

    def _written_scale(self, written: object) -> str:
        if len(self.scales) > 1:
            raise ValueError(f"'{written}' mixes °C and °F, so that its other terms may be in either")
        return next(iter(self.scales), self._own_scale or "degC")

    def fixed(self, written: object) -> str:
        """One number, which may be negative."""
        key, value = self._term(formula(written).replace(" ", ""), written)
        if key not in ("fixed", "bare", "degF"):
            raise ValueError(f"'{written}' must be a number with its unit")
        return self.stored({key: value}, written)["fixed"]

    def _term(self, term: str, written: object) -> tuple[str, Decimal]:
        found = _TERM.fullmatch(term)
        if not found or DIGITS.fullmatch(term):
            raise ValueError(f"cannot read '{written}'; write it as 0.5 %span, or 0.02 %reading + 1 µA")
        value, share, rest = setting_number(found[1]), found[2], found[3]
        fraction = value.scaleb(_SHARES.get(share, 0))
        if of_temperature := _TEMPERATURE.fullmatch(rest):
            # The reading is then the temperature, whatever the output.
            if of_temperature[1]:
                self._in_unit(fraction, of_temperature[1])
            self._come_to("degC")
            return "t", fraction
        if not share:
            return self._in_unit(value, rest)
        for key, names in _BASES.items():
            if rest in names:
                self.needs_unit |= key == "of_reading"
                return key, fraction
        if whole := re.fullmatch(_NUMBER + r"(\D.*)", rest):
            return self._in_unit(fraction * setting_number(whole[1]), whole[2])
        raise ValueError(f"'{written}' does not say of what: write {share}span or {share}reading")

    def _in_unit(self, value: Decimal, written: str) -> tuple[str, Decimal]:
        if not written:
            self.needs_unit = True
            return "bare", value.scaleb(self._bare_power)
        unit, power = unit_named(written)
        if {unit, self.unit} == {"V", "mV"}:
            return "fixed", value.scaleb(power + (3 if unit == "V" else -3))
        if unit in ("degC", "degF"):
            self.scales.add(unit)
        self._come_to("degC" if unit == "degF" else unit)
        return "degF" if unit == "degF" else "fixed", value.scaleb(power)

    def _come_to(self, unit: str) -> None:
        if self.unit not in ("", unit):
            raise ValueError(f"mixes {self.unit} and {unit}; give each its own component")
        self.unit = unit

    def settled_unit(self, has_analogue_output: bool) -> str:
        """°C where none was written, unless that could as well have meant the output's unit."""
        if not self.unit and self.needs_unit and has_analogue_output:
            sign = symbol(self._own_scale or "degC")
            raise ValueError(
                f"could be in {sign} or in the output's unit; write the unit, as 0.3 {sign} or 5 µA"
            )
        return self.unit or "degC"


def kelvins(written: str, may_be_negative: bool = False) -> str:
    """One figure in °C, °F, K or mK."""
    text = plain(written) if may_be_negative else re.sub(r"^(±|\+/?-)", "", plain(written))
    value = Amounts("°C").fixed(text)
    if Decimal(value) < 0 and not may_be_negative:
        raise ValueError(f"'{written}' is negative")
    return value
