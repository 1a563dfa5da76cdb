"""A tolerance as a data sheet prints it: amounts, digits, a class or grade, or the greater of two."""

import re
from typing import Any

from calibrator.procedures.outputs import output_ends
from calibrator.sensors.tolerance import classes, find_class
from fieldcal._inputs.tasks.amounts import DIGITS, Amounts, formula, split_terms
from fieldcal._inputs.tasks.values import number_text
from fieldcal._inputs.user_files import setting_number

Json = dict[str, Any]

# Words that change nothing, before and after.
_TRIMMINGS = re.compile(
    r"^(?:(?:mpe|最大允许误差|允许误差|允差) ?[:=]?|max\.? ?(?=[±\d])|<=?|[≤≦ ]|优于|不超过|不大于)+"
    r"|(?:max|以内|以下|[. ])+$"
)
_STANDARD = re.compile(
    r"\(?(?:(?:per|to|acc\. to|according to) )?"
    r"(?:(?:din|bs|en|iec) ?)+(?:60)?(?:751|584(?:-[12])?)(?::\d{4})?\)?,?"
)
_GREATER = re.compile(
    r"whichever (?:value )?is (?:the )?(?:greater|larger|higher|bigger|greatest|largest)"
    r"|(?:the )?(?:greater|larger) (?:of(?: the two)?|value(?: applies| is valid)?|applies)"
    r"|max(?:imum)?(?: ?(?=\()| of)"
    r"|(?:[两二]者)?(?:之?[中间])?[取以]?其?(?:[两二]者)?中?的?[较最]?大(?:[者值的](?:为准)?|(?<=[取其较]大))|^取"
)
_AT_LEAST = re.compile(
    r",? ?(?:but )?(?:at least|not less than|\bmin(?:imum|\.)?|但?(?:不小于|最小|至少))(?= ?[±\d])"
)
_OR = re.compile(r"(?<![a-z])(?:or|and)(?![a-z])|或者?|[与和;、]|(?<!\d),|,(?!\d)")
_CLASS = re.compile(
    r"(?:tolerance|允差)?(?:class|klasse|[ck]l(?!ass)\.?|等级):?(?P<named>.+)"
    r"|(?P<name>.+?)(?:级|class)(?P<element>.*)|(?P<letters>aa|[abc]|[wf]0\.\d+)"
)
_GRADE = re.compile(r"(?:accuracy(?:class|grade)|(?:准确度|精确?度)(?:等级)?):?([\d.,]+)级?")
# The longer first, where one begins another.
_CLASS_WORDS = {
    "iii": "3", "ii": "2", "i": "1", "三": "3", "二": "2", "一": "1",
    "film": "film", "thinfilm": "film", "thin-film": "film", "薄膜": "film", "膜式": "film",
    "wire-wound": "", "wirewound": "", "绕线": "", "线绕": "",
}  # fmt: skip
_CLASS_WORD = re.compile("|".join(_CLASS_WORDS))
# The accuracy grades of industrial instruments: per cent of span.
_GRADES = ("0.01", "0.02", "0.05", "0.1", "0.2", "0.25", "0.3", "0.5", "1", "1.5", "2", "2.5", "4", "5")


def stored_tolerance(written: str, unit: Json, scale: str = "degC") -> Json:
    """The terms that add up. Under "or" is a second such sum, where the greater applies."""
    # In a budget, "of range" may be a meter's range. Here it can only be the unit's.
    text = re.sub("(?:measuring )?range", "span", _TRIMMINGS.sub("", formula(written)))
    text, names_standard = _STANDARD.subn(" ", text)
    sums = [_Sum(one, written, unit, bool(names_standard), scale) for one in _alternatives(text, written)]
    # "1.5 °C or 0.4 %reading" says its unit once.
    stated = next((one.amounts.unit for one in sums if one.amounts.unit), "")
    scales = set().union(*(one.amounts.scales for one in sums))
    first, *second = [one.stored(stated, scales) for one in sums]
    return first | {"or": second[0]} if second else first


def _alternatives(text: str, written: str) -> list[str]:
    """What stands outside the choice belongs to both: (a or b) + c is a + c, or b + c."""
    text, is_floor = _AT_LEAST.subn(" or ", text)
    text = re.sub(r"\( *\0 *\)|[,;]? *\0[ ,:]*", "\0", _GREATER.sub("\0", text))
    if not is_floor and "\0" not in text:
        if re.search(r"\bor\b|或|whichever|\bmin\b", text):
            raise ValueError(f"'{written}': of two, only the greater can apply; add 'whichever is greater'")
        return [text]
    # Beside decimal points, a comma between digits is no decimal mark.
    marks = list(_OR.finditer(text)) or list(re.finditer(",", text) if "." in text else ())
    if len(marks) != 1:
        raise ValueError(f"cannot read '{written}'; write it as 0.2 °C or 0.1 %span, whichever is greater")
    before, after = text[: marks[0].start()], text[marks[0].end() :]
    start, end = len(before) - _reach(before[::-1], ")", "("), _reach(after, "(", ")")
    return [
        (before[:start] + choice + after[end:]).replace("\0", "") for choice in (before[start:], after[:end])
    ]


def _reach(text: str, opening: str, closing: str) -> int:
    """How far a choice goes: to the bracket that holds it, or to the words that ask for the greater."""
    depth = 0
    for index, letter in enumerate(text):
        depth += (letter == opening) - (letter == closing)
        if depth < 0 or (letter == "\0" and not depth):
            return index
    return len(text)


class _Sum:
    def __init__(self, text: str, written: str, unit: Json, names_standard: bool, scale: str) -> None:
        self._written, self._unit, self._names_standard = written, unit, names_standard
        self._others: Json = {}
        self._terms = [term for term in map(self._take, split_terms(text, written)) if term is not None]
        self.amounts = Amounts(own_scale=scale)
        self._sums = self.amounts.sums(self._terms, written)

    def stored(self, stated_unit: str, stated_scales: set[str]) -> Json:
        own = output_ends(self._unit["output"])[2]
        if self.amounts.needs_unit and not self.amounts.unit:
            self.amounts.unit = stated_unit
        self.amounts.scales = self.amounts.scales or stated_scales
        found = self.amounts.settled_unit(own != "degC")
        figures = self.amounts.stored(self._sums, self._written)
        if (found, own) == ("mV", "V"):
            figures, found = Amounts("V").total(self._terms, self._written), "V"
        if found not in (own, "degC"):
            raise ValueError(f"{found} is neither °C nor the unit of the output")
        if not self._others and not any(self._sums.values()):
            raise ValueError("must be above zero")
        return figures | {"unit": found} | self._others

    def _take(self, term: str) -> str | None:
        """Keeps digits or a class. Anything else is returned as an amount."""
        if digits := DIGITS.fullmatch(term):
            if "resolution" not in self._unit:
                raise ValueError(f"'{self._written}' counts digits, which needs the unit's `resolution`")
            self._keep("digits", number_text(digits[1]))
            return None
        if grade := _GRADE.fullmatch(term):
            return self._grade(grade[1])
        found = _CLASS.fullmatch(term)
        if not found:
            return term
        name = found["named"] or found["letters"] or found["name"] + found["element"]
        name = name.replace(",", ".") if name[0].isdigit() else name.replace(",", "")
        if self._is_grade(name.removesuffix("级"), "级" in term):
            return self._grade(name.removesuffix("级"))
        if "sensor" not in self._unit:
            raise ValueError("a class needs the unit's `sensor`")
        if "probe" in self._unit:
            raise ValueError(
                "a class is for a sensor on the standard's curve, and this one has its own coefficients: "
                "write the limit out, as 0.15 + 0.002|t|"
            )
        name = _CLASS_WORD.sub(lambda word: _CLASS_WORDS[word[0]], name.removesuffix("级"))
        self._keep("class", find_class(self._unit["sensor"], name.upper()))
        return None

    def _keep(self, key: str, value: str) -> None:
        if key in self._others or value == "0":
            raise ValueError(f"'{self._written}': give the {key} once, and not as zero")
        self._others[key] = value

    def _is_grade(self, name: str, is_chinese: bool) -> bool:
        """0.5级 and 1.0级 are grades. 1级 and 2级 are also classes of a thermocouple."""
        if self._names_standard or not re.fullmatch(r"\d+(\.\d+)?", name):
            return False
        if "." in name or not is_chinese or name not in _GRADES:
            return "." in name
        if "sensor" in self._unit and name not in classes(self._unit["sensor"]):
            return True
        raise ValueError(
            f"'{name}级' may be a thermocouple's class or an accuracy grade: "
            f"write 'class {name}', or '{name}.0级' for {name} %span"
        )

    def _grade(self, figure: str) -> str:
        if number_text(figure) not in _GRADES:
            raise ValueError(
                f"{figure} is no usual accuracy grade; write {setting_number(figure)} %span if meant"
            )
        return figure + "%span"
