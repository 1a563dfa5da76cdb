"""Who calibrated what for whom, and the statements."""

import re
from xml.etree.ElementTree import Element

from fieldcal import __version__
from fieldcal._documents import checks, sections, standards
from fieldcal._documents.blocks import ABSENT
from fieldcal._documents.dcc.elements import Writer, add
from fieldcal._documents.details import Json
from fieldcal._documents.items import unit_fields

# The schema demands a date even of a draft that has none. Nobody can take this for a real one.
_NO_DATE = "0001-01-01"
_USUAL_COUNTRY = "CN"


class AdministrativeWriter(Writer):
    def administrative_data(self, data: Element) -> None:
        job = self._job
        self._software(add(data, "dccSoftware"), "fieldcal", __version__, "application")
        self._core(add(data, "coreData"))
        items = add(data, "items")
        for unit in job.units:
            item = self._named(items, "item", job.unit_name(unit))
            if any(job.results(unit, stage) for stage in job.stages):
                item.set("id", self._id(unit))
            self._pairs(item, unit_fields(job, unit))
            self._make(item, unit)
            identifications = add(item, "identifications")
            if unit.get("serial"):
                self._identification(identifications, "manufacturer", unit["serial"], "serial")
            self._identification(identifications, "customer", unit["tag"], "tag")
        laboratory = add(data, "calibrationLaboratory")
        if job.issue.accreditation_number:
            add(laboratory, "calibrationLaboratoryCode", job.issue.accreditation_number)
        self._party(laboratory, "contact", job.laboratory)
        if job.issue.signer:
            add(laboratory, "cryptElectronicSignature", "true")
        persons = add(data, "respPersons")
        for key, (role, name) in zip(sections.ROLES, sections.roles(job), strict=True):
            person = add(persons, "respPerson")
            self._named(person, "person", name or ABSENT)
            add(person, "role", role)
            if key == "approved_by":
                add(person, "mainSigner", "true")
        self._party(data, "customer", job.customer)
        self._statements(add(data, "statements"))

    def _party(self, parent: Element, path: str, party: Json) -> None:
        contact = self._named(parent, path, self._job.required(party, "name"))
        lines = filter(None, (self._job.required(party, "address"), party.get("contact")))
        self._text(contact, "location/further", *lines)

    def _core(self, core: Element) -> None:
        job = self._job
        add(core, "countryCodeISO3166_1", job.dcc.get("country", _USUAL_COUNTRY))
        add(core, "usedLangCodeISO639_1", self._say.language)
        add(core, "mandatoryLangCodeISO639_1", self._say.language)
        add(core, "uniqueIdentifier", job.certificate.get("number") or job.record["id"])
        identifications = add(core, "identifications")
        self._identification(identifications, "calibrationLaboratory", job.record["id"], "record")
        self._identification(identifications, "calibrationLaboratory", job.record["sha256"], "checksum")
        if "received" in job.certificate:
            add(core, "receiptDate", job.certificate["received"])
        add(core, "beginPerformanceDate", job.first_day or _NO_DATE)
        add(core, "endPerformanceDate", job.last_day or _NO_DATE)
        add(core, "performanceLocation", job.dcc.get("location") or self._location())
        if "issued" in job.certificate:
            add(core, "issueDate", job.certificate["issued"])
        if replaced := job.issue.replaces:
            change = add(core, "reportAmendedSubstituted")
            add(change, "typeOfChange", "substituted")
            add(change, "replacedUniqueIdentifier", replaced.number)
            previous = add(core, "previousReport")
            self._text(previous, "referral", self._say("replaced"))
            add(previous, "referralID", replaced.number)
            add(previous, "procedure", "SHA256")
            add(previous, "value", replaced.dcc_sha256)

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
        stated = [(say("status"), note) for note in job.status("-note")]
        stated += [
            (say("amendment"), sections.amendment(job)),
            (say("missing"), sections.missing_text(job)),
            (say("place"), job.required(job.certificate, "place")),
        ]
        stated += [(say("gaps"), text) for text in job.gap_texts()]
        stated += [(say("standards"), text) for text in standards.traceability(job)]
        stated += [(say("deviations"), text) for text in job.deviations() + sections.beyond_deviations(job)]
        stated += [(say("warnings"), text) for text in job.warnings()]
        stated += [(say("checks"), " | ".join(filter(None, row))) for row in checks.check_rows(job)]
        stated += [
            (say("notes"), text)
            for text in (*sections.notes(job), say("only-this-item"), say("no-partial-copy"))
        ]
        stated.append((say("remarks"), job.certificate.get("remarks", "")))
        for name, text in stated:
            if text:
                self._text(self._named(statements, "statement", name), "declaration", text)
