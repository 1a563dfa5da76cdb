"""The elements that both parts of a DCC are made of."""

import re
from xml.etree.ElementTree import Element, SubElement

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json


def add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Makes each element of the path; the last gets the text and attributes."""
    for name in path.split("/"):
        parent = SubElement(parent, name if ":" in name else "dcc:" + name)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def real_list(parent: Element, values: list[str], unit: str) -> Element:
    listed = add(parent, "si:realListXMLList")
    add(listed, "si:valueXMLList", " ".join(values))
    add(listed, "si:unitXMLList", unit)
    return listed


class Writer:
    def __init__(self, job: Calibration) -> None:
        self._job = job
        self._say = job.say

    def _text(self, parent: Element, name: str, *lines: str) -> None:
        # One content to a language: the Schematron rules allow no more.
        add(parent, name + "/content", "\n".join(lines), lang=self._say.language)

    def _named(self, parent: Element, path: str, name: str, **attributes: str) -> Element:
        element = add(parent, path, **attributes)
        self._text(element, "name", name)
        return element

    def _pairs(self, parent: Element, pairs: list[tuple[str, str]]) -> None:
        self._text(parent, "description", *(label + self._say("colon") + value for label, value in pairs))

    def _software(self, parent: Element, name: str, version: str, kind: str) -> None:
        software = self._named(parent, "software", name)
        # The Schematron rules take digits and points only.
        add(software, "release", "v" + re.split(r"\.?[^\d.]", version)[0])
        add(software, "type", kind)

    def _identification(self, parent: Element, issuer: str, value: str, word: str) -> None:
        identification = add(parent, "identification")
        add(identification, "issuer", issuer)
        add(identification, "value", value)
        self._text(identification, "name", self._say(word))

    def _make(self, parent: Element, item: Json) -> None:
        if item.get("maker"):
            self._named(parent, "manufacturer", item["maker"])
        if item.get("model"):
            add(parent, "model", item["model"])

    def _id(self, unit: Json) -> str:
        return f"item{self._job.units.index(unit) + 1}"
