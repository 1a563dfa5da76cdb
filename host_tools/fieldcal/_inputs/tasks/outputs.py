"""A unit's output as data sheets print it. It is stored as "4-20mA", "20-4mA" or "-10-10V"."""

import re
from decimal import Decimal

from calibrator.procedures.outputs import output_ends
from fieldcal._inputs.tasks.values import number_text
from fieldcal._inputs.user_files import plain

_DIGITAL = ("hart", "display")
_LARGEST = 1000
_DECIMALS = 4
_END = r"(\d+(?:[.,]\d+)?|\.\d+)"
_SPAN = re.compile(rf"([-+]?){_END}(ma|v)?(?:-|~|〜|\.\.+|to|至|到|_| )([-+]?){_END}(ma|v)")
_BIPOLAR = re.compile(rf"^(?:±|\+/?-){_END}(?=ma$|v$)")


def output_name(written: object) -> str:
    text = re.sub(r"[()\[\]]|d\.?c\.?|直流", " ", plain(str(written)).lower())
    # A space counts only where nothing else parts the two ends.
    text = re.sub(r"(?<![\dav]) | (?!\d)", "", " ".join(text.split()))
    if text in _DIGITAL:
        return text
    found = _SPAN.fullmatch(_BIPOLAR.sub(r"-\1~\1", re.sub("[\u2010-\u2015]", "-", text)))
    if not found or found[3] not in (None, found[6]):
        raise ValueError(
            f"'{str(written)[:40]}' is not hart, display, or a span in mA or V such as 4-20mA or 0-10V"
        )
    ends = [number_text(found[1] + found[2]), number_text(found[4] + found[5])]
    if ends[0] == ends[1]:
        raise ValueError(f"'{written}' has no span")
    if any(abs(Decimal(end)) > _LARGEST or len(end.partition(".")[2]) > _DECIMALS for end in ends):
        raise ValueError(f"'{written}': an end is at most {_LARGEST}, with {_DECIMALS} decimals")
    return "-".join(ends) + ("V" if found[6] == "v" else "mA")


def reversed_output(output: str) -> str:
    start, end, unit = output_ends(output)
    if unit == "degC":
        raise ValueError("the lower limit must come first, unless the output is in mA or V")
    return f"{end}-{start}{unit}"
