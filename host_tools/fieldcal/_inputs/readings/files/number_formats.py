"""A number as its cell's format shows it."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

# Quoted text, an escaped letter, a bracket, or a space as wide as a letter.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_DIGITS = re.compile(r"general|@|[0#?][0#?,]*(?:\.([0#?]*))?(e[-+]0+)?|\.([0#?]+)", re.IGNORECASE)
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def shown(value: float, number_format: str) -> tuple[str, str]:
    """The text, and the same with all its digits if the format hides some. Both end in the format's unit."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format) or [""]
    section = sections[1] if value < 0 and len(sections) > 1 else sections[0]
    pattern = _LITERAL.sub("", section)
    words = "".join("".join(found) for found in _LITERAL.findall(section)) + _DIGITS.sub("", pattern)
    unit = re.sub(r"[-+(),.?/\s]+", " ", words).strip()
    # A spreadsheet shows 15 digits at most.
    held = Decimal(f"{value:.15g}").scaleb(2 * pattern.count("%"))
    number, digits = held, _DIGITS.search(pattern)
    if digits and digits[0].lower() not in ("general", "@") and not digits[2] and "/" not in pattern:
        decimals = digits[1] or digits[3] or ""
        number = _EXACT.quantize(held, Decimal(1).scaleb(-len(decimals)))
        needed = max(decimals.count("0"), len(f"{number.normalize():f}".partition(".")[2]))
        number = _EXACT.quantize(number, Decimal(1).scaleb(-needed))
    return _text(number, unit), _text(held, unit) if number != held else ""


def _text(number: Decimal, unit: str) -> str:
    return f"{number:{'f' if abs(number.adjusted()) < 20 else 'E'}} {unit}".strip()
