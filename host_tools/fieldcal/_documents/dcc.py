"""The certificate as a PTB Digital Calibration Certificate 3.3.0, with quantities in D-SI."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fieldcal import __version__
from fieldcal._documents import results, sections
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.details import Json

_ROOT = {
    "xmlns:dcc": "https://ptb.de/dcc",
    "xmlns:si": "https://ptb.de/si",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd",
    "schemaVersion": "3.3.0",
}
_UNITS = {"degC": r"\degreecelsius", "mA": r"\milli\ampere", "V": r"\volt"}
_KELVIN_AT_ZERO = Decimal("273.15")
# The schema demands a date even of a draft that has none. Nobody can take this for a real one.
_NO_DATE = "0001-01-01"
_USUAL_COUNTRY = "CN"


def dcc(job: Calibration) -> bytes:
    root = Element("dcc:digitalCalibrationCertificate", _ROOT)
    writer = _Writer(job)
    writer.administrative_data(_add(root, "administrativeData"))
    listed = _add(root, "measurementResults")
    for unit, stage, found in job.series():
        writer.measurement(listed, unit, stage, found)
    indent(root)
    data: bytes = tostring(root, "utf-8", xml_declaration=True)
    return data + b"\n"


def _add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Makes each element of the path; the last gets the text and attributes."""
    for name in path.split("/"):
        parent = SubElement(parent, name if ":" in name else "dcc:" + name)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def _real_list(parent: Element, values: list[str], unit: str) -> Element:
    listed = _add(parent, "si:realListXMLList")
    _add(listed, "si:valueXMLList", " ".join(values))
    _add(listed, "si:unitXMLList", unit)
    return listed


class _Writer:
    def __init__(self, job: Calibration) -> None:
        self._job = job
        self._say = job.say

    def _text(self, parent: Element, name: str, *lines: str) -> None:
        # One content to a language: the Schematron rules allow no more.
        _add(parent, name + "/content", "\n".join(lines), lang=self._say.language)

    def _named(self, parent: Element, path: str, name: str, **attributes: str) -> Element:
        element = _add(parent, path, **attributes)
        self._text(element, "name", name)
        return element

    def _pairs(self, parent: Element, pairs: list[tuple[str, str]]) -> None:
        self._text(parent, "description", *(label + self._say("colon") + value for label, value in pairs))

    def _software(self, parent: Element, name: str, version: str, kind: str) -> None:
        software = self._named(parent, "software", name)
        # The Schematron rules take digits and points only.
        _add(software, "release", "v" + re.split(r"\.?[^\d.]", version)[0])
        _add(software, "type", kind)

    def _identification(self, parent: Element, issuer: str, value: str, word: str) -> None:
        identification = _add(parent, "identification")
        _add(identification, "issuer", issuer)
        _add(identification, "value", value)
        self._text(identification, "name", self._say(word))

    def _party(self, parent: Element, path: str, party: Json) -> None:
        contact = self._named(parent, path, self._job.required(party, "name"))
        lines = filter(None, (self._job.required(party, "address"), party.get("contact")))
        self._text(contact, "location/further", *lines)

    def _make(self, parent: Element, item: Json) -> None:
        if item.get("maker"):
            self._named(parent, "manufacturer", item["maker"])
        if item.get("model"):
            _add(parent, "model", item["model"])

    def administrative_data(self, data: Element) -> None:
        job = self._job
        self._software(_add(data, "dccSoftware"), "fieldcal", __version__, "application")
        self._core(_add(data, "coreData"))
        items = _add(data, "items")
        for unit in job.units:
            item = self._named(items, "item", job.unit_name(unit))
            if any(job.results(unit, stage) for stage in job.stages):
                item.set("id", self._id(unit))
            self._pairs(item, sections.unit_fields(job, unit))
            self._make(item, unit)
            identifications = _add(item, "identifications")
            if unit.get("serial"):
                self._identification(identifications, "manufacturer", unit["serial"], "serial")
            self._identification(identifications, "customer", unit["tag"], "tag")
        self._party(data, "calibrationLaboratory/contact", job.laboratory)
        persons = _add(data, "respPersons")
        for key, (role, name) in zip(sections.ROLES, sections.roles(job), strict=True):
            person = _add(persons, "respPerson")
            self._named(person, "person", name or sections.ABSENT)
            _add(person, "role", role)
            if key == "approved_by":
                _add(person, "mainSigner", "true")
        self._party(data, "customer", job.customer)
        self._statements(_add(data, "statements"))

    def _id(self, unit: Json) -> str:
        return f"item{self._job.units.index(unit) + 1}"

    def _core(self, core: Element) -> None:
        job = self._job
        _add(core, "countryCodeISO3166_1", job.dcc.get("country", _USUAL_COUNTRY))
        _add(core, "usedLangCodeISO639_1", self._say.language)
        _add(core, "mandatoryLangCodeISO639_1", self._say.language)
        _add(core, "uniqueIdentifier", job.certificate.get("number") or job.record["id"])
        identifications = _add(core, "identifications")
        self._identification(identifications, "calibrationLaboratory", job.record["id"], "record")
        self._identification(identifications, "calibrationLaboratory", job.record["sha256"], "checksum")
        if "received" in job.certificate:
            _add(core, "receiptDate", job.certificate["received"])
        _add(core, "beginPerformanceDate", job.first_day or _NO_DATE)
        _add(core, "endPerformanceDate", job.last_day or _NO_DATE)
        _add(core, "performanceLocation", job.dcc.get("location") or self._location())
        if "issued" in job.certificate:
            _add(core, "issueDate", job.certificate["issued"])

    def _location(self) -> str:
        job, place = self._job, self._job.certificate.get("place", "")
        if place == job.laboratory.get("address") or re.match(
            "本实验室|this laboratory", place, re.IGNORECASE
        ):
            return "laboratory"
        on_site = place == job.customer.get("address") or re.search("现场|customer's site", place)
        return "customer" if on_site else "other"

    def _statements(self, statements: Element) -> None:
        job, say = self._job, self._say
        stated = [(say("status"), note) for note in job.marks("-note")]
        stated += [
            (say("missing"), sections.missing_text(job)),
            (say("place"), job.required(job.certificate, "place")),
        ]
        stated += [(say("deviations"), text) for text in job.deviations() or [say("none")]]
        stated += [(say("warnings"), text) for text in job.warnings()]
        stated += [(say("checks"), " | ".join(filter(None, row))) for row in sections.check_rows(job)]
        stated += [
            (say("notes"), text)
            for text in (*sections.notes(job), say("only-this-item"), say("no-partial-copy"))
        ]
        stated.append((say("remarks"), job.certificate.get("remarks", "")))
        for name, text in stated:
            if text:
                self._text(self._named(statements, "statement", name), "declaration", text)

    def measurement(self, parent: Element, unit: Json, stage: str, found: list[Json]) -> None:
        job, say = self._job, self._say
        measurement = self._named(
            parent, "measurementResult", job.unit_title(unit, stage), refId=self._id(unit)
        )
        method = self._named(measurement, "usedMethods/usedMethod", job.specification())
        self._pairs(method, sections.method_fields(job))
        _add(method, "norm", job.record["specification"])
        used = _add(measurement, "usedSoftware")
        for version in job.firmware:
            self._software(used, "fieldcal", version, "firmware")
        if job.standards:
            self._equipment(_add(measurement, "measuringEquipments"))
        self._conditions(_add(measurement, "influenceConditions"), stage)
        result = self._named(measurement, "results/result", say("results"))
        self._table(_add(result, "data/list"), found)

    def _equipment(self, parent: Element) -> None:
        job = self._job
        labels = {
            "accuracy": "accuracy",
            "certificate": "standard-certificate",
            "issuer": "issuer",
            "due": "due",
        }
        for one in job.standards:
            equipment = self._named(
                parent, "measuringEquipment", one.get("name") or one["id"], refType="basic_normalUsed"
            )
            self._pairs(
                equipment, [(self._say(word), job.required(one, key)) for key, word in labels.items()]
            )
            self._make(equipment, one)
            if one.get("serial"):
                self._identification(
                    _add(equipment, "identifications"), "manufacturer", one["serial"], "serial"
                )

    def _conditions(self, parent: Element, stage: str) -> None:
        job, say = self._job, self._say
        for key, kind in (("temperature", "basic_temperature"), ("humidity", "basic_humidityRelative")):
            if key in job.conditions:
                quantity = _add(
                    self._named(parent, "influenceCondition", say(key), refType=kind), "data/quantity"
                )
                if key == "temperature":
                    self._temperatures(quantity, [job.conditions[key]], is_difference=False)
                else:
                    _real_list(quantity, [f"{Decimal(job.conditions[key]).scaleb(-2):f}"], r"\one")
        condition = self._named(parent, "influenceCondition", say("stage"))
        _add(condition, "status", "afterAdjustment" if stage == "as-left" else "beforeAdjustment")
        self._text(condition, "data/text", say(stage))

    def _temperatures(self, quantity: Element, values: list[str], is_difference: bool) -> None:
        if is_difference:
            _real_list(quantity, values, r"\kelvin")
            return
        hybrid = _add(quantity, "si:hybrid")
        _real_list(hybrid, [f"{Decimal(value) + _KELVIN_AT_ZERO:f}" for value in values], r"\kelvin")
        _real_list(hybrid, values, _UNITS["degC"])

    def _table(self, table: Element, found: list[Json]) -> None:
        say, unit = self._say, found[0]["error_unit"]
        columns = {key: cells for key, (_, cells) in results.columns(self._job, found).items()}
        is_analogue = unit != "degC"
        for key, word, kind in (
            ("point", "point", "basic_nominalValue"),
            ("actual", "actual", "basic_referenceValue"),
            ("ideal", "ideal", ""),
            ("mean", "mean-output" if is_analogue else "mean-indication", "basic_measuredValue"),
        ):
            if key in columns:
                quantity = self._named(table, "quantity", say(word), **({"refType": kind} if kind else {}))
                if is_analogue and key in ("ideal", "mean"):
                    _real_list(quantity, columns[key], _UNITS[unit])
                else:
                    self._temperatures(quantity, columns[key], "differential_base" in self._job.task)

        error_unit = _UNITS[unit] if is_analogue else r"\kelvin"
        error = self._named(table, "quantity", say("measurement-error"), refType="basic_measurementError")
        _with_uncertainty(error, columns["error"], columns["U"], error_unit)
        if all(result["verdict"] for result in found):
            self._conformity(error, found, error_unit)
        if is_analogue:
            as_temperature = self._named(table, "quantity", say("error-as-temperature"))
            _with_uncertainty(as_temperature, columns["error_degC"], columns["U_degC"], r"\kelvin")

    def _conformity(self, error: Element, found: list[Json], unit: str) -> None:
        data = _add(error, "measurementMetaData/metaData", refType="basic_conformity")
        self._text(data, "declaration", self._say("decision-note"))
        _add(data, "conformityXMLList", " ".join(map(_conformity, found)))
        limits = _add(data, "data")
        for sign, kind in (("-", "basic_toleranceLimitLower"), ("", "basic_toleranceLimitUpper")):
            limit = self._named(limits, "quantity", self._say("tolerance"), refType=kind)
            _real_list(limit, [sign + result["tolerance"] for result in found], unit)


def _with_uncertainty(quantity: Element, values: list[str], expanded: list[str], unit: str) -> None:
    listed = _add(
        _real_list(quantity, values, unit), "si:measurementUncertaintyUnivariateXMLList/si:expandedMUXMLList"
    )
    _add(listed, "si:valueExpandedMUXMLList", " ".join(expanded))
    _add(listed, "si:coverageFactorXMLList", "2")
    _add(listed, "si:coverageProbabilityXMLList", "0.95")


def _conformity(result: Json) -> str:
    """The DCC has no "undetermined", but divides it as ILAC-G8 does, by the side of the limit."""
    if result["verdict"] != "undetermined":
        return str(result["verdict"])
    return (
        "conditionalPass"
        if abs(Decimal(result["error"])) <= Decimal(result["tolerance"])
        else "conditionalFail"
    )
