"""What a text tells, wherever it stands: in a header, a title, a sheet's name or a row."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from calibrator.procedures.task import Task
from fieldcal._inputs.user_files import plain

KIND, STAGE, STROKE, CYCLE, NUMBER, UNIT, TAG = "kind", "stage", "stroke", "cycle", "number", "unit", "tag"
MEAN, TROUBLE, CHANNEL = "mean", "trouble", "channel"

_LONGEST = 300
_PUNCTUATION = " ()[]<>【】/,、:;.#_-'\"=&+"
_TABLES = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
_KINDS = list(_TABLES[KIND])
_JOINT = r"[\s_.-]*"
_INNER_CAPITAL = re.compile(r"(?<=[A-Za-z][a-z])(?=[A-Z][a-z])")
_ORDINALS = {
    word: str(number)
    for words in (("first", "second", "third", "fourth", "fifth", "sixth"), "一二三四五六七八九")
    for number, word in enumerate(words, 1)
}
_ORDINAL = re.compile(
    "|".join(rf"\b{word}\b" if word.isascii() else f"(?<=[第环]){word}" for word in _ORDINALS)
)


def _squeezed(text: str) -> str:
    return re.sub(_JOINT, "", text)


def _pattern(word: str) -> str:
    joined = _JOINT.join(map(re.escape, word.split()))
    return "(?<![a-z])" * ("a" <= word[0] <= "z") + joined + "(?![a-z])" * ("a" <= word[-1] <= "z")


_ENTRIES = [
    (word.strip(), facet, value)
    for facet, values in _TABLES.items()
    for value, words in values.items()
    for word in words.split(",")
]
_MEANINGS = {_squeezed(word.rstrip("?")): (facet, value, word[-1] != "?") for word, facet, value in _ENTRIES}
_WORD = re.compile(
    "|".join(map(_pattern, sorted((word.rstrip("?") for word, *_ in _ENTRIES), key=len, reverse=True)))
)
# What is taken out of a text, in this order. With no facet, the word's table gives it.
_STEPS = (
    (
        CYCLE,
        re.compile(r"(?:cycle|循环)[\s_#:-]*(\d\d?)(?!\d)|第?(\d)(?:st|nd|rd|th|次|个)? ?(?:cycle|循环|轮)"),
    ),
    (CHANNEL, re.compile(r"(?:(?<![a-z])ch(?:an|annel)?|通道)[\s_.-]*(\d+)|(?<![\w.-])(\d{3,4})(?![\d.])")),
    ("", _WORD),
    (NUMBER, re.compile(r"第?(?<![\d.])(\d\d?)(?![\d.])(?:st|nd|rd|th|次)?")),
)


@dataclass
class Label:
    # By facet, each value that is named.
    facts: dict[str, set[str]] = field(default_factory=dict)
    # The facets named by words that can mean nothing else.
    sure: set[str] = field(default_factory=set)
    # With unknown words, `facts` has only the sure ones.
    is_understood: bool = True

    def all(self, facet: str) -> set[str]:
        return self.facts.get(facet, set())

    def one(self, facet: str) -> str:
        values = self.all(facet)
        if len(values) > 1:
            raise ValueError(f"it names more than one {facet}: {' and '.join(sorted(values))}")
        return min(values, default="")

    @property
    def kind(self) -> str:
        return min(self.all(KIND), key=_KINDS.index, default="")


def joined(labels: Iterable[Label]) -> Label:
    whole = Label()
    for label in labels:
        for facet, values in label.facts.items():
            whole.facts[facet] = whole.all(facet) | values
    return whole


def simplified(text: str) -> str:
    """In lower case, on one line, and with no spaces among Chinese characters."""
    return re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", " ".join(plain(text).lower().split()))


class Labels:
    """Reads labels, with the tags of a task among the words."""

    def __init__(self, task: Task) -> None:
        self._tags = {simplified(unit.tag): unit.tag for unit in task.units}
        spelled = [
            "[ _-]?".join(map(re.escape, re.split("[ _-]", tag)))
            for tag in sorted(self._tags, key=len, reverse=True)
        ]
        self._tag = re.compile(rf"(?<![a-z\d°])(?:{'|'.join(spelled)})(?![a-z\d]|-\d)", re.IGNORECASE)
        self._roles = [(unit.role, unit.tag) for unit in task.units]
        self._read: dict[str, Label] = {}

    def __call__(self, text: str) -> Label:
        if text not in self._read:
            self._read[text] = self._label(text[:_LONGEST])
        return self._read[text]

    def _label(self, text: str) -> Label:
        rest = simplified(text)
        found = [(TAG, tag, True) for tag in self._tags_in(rest)]
        if found:
            rest = self._tag.sub(" ", rest, count=len(found))
        else:
            rest = simplified(_INNER_CAPITAL.sub(" ", text))
        rest = _ORDINAL.sub(lambda word: _ORDINALS[word[0]], rest)
        for facet, pattern in _STEPS:
            for match in pattern.finditer(rest):
                found.append(
                    (facet, str(int(match[match.lastindex or 0])), True) if facet else self._meaning(match[0])
                )
            rest = pattern.sub(" ", rest)
        label = Label(is_understood=not rest.strip(_PUNCTUATION))
        for facet, value, is_sure in found:
            if is_sure or label.is_understood:
                label.facts.setdefault(facet, set()).add(value)
            if is_sure:
                label.sure.add(facet)
        return label

    def _meaning(self, word: str) -> tuple[str, str, bool]:
        facet, value, is_sure = _MEANINGS[_squeezed(word)]
        if facet == "role":
            tags = [tag for role, tag in self._roles if role == value]
            return TAG, tags[0] if len(tags) == 1 else word, True
        return facet, value, is_sure

    def _tags_in(self, text: str) -> list[str]:
        """Each once, so that the second C of `C (C)` is left to be a unit."""
        found = []
        for written in dict.fromkeys(self._tag.findall(text)):
            alike = [tag for name, tag in self._tags.items() if _squeezed(name) == _squeezed(written)]
            found += [self._tags[written]] if written in self._tags else alike
        return found
