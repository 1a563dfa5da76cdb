"""A record with its details, in one language: what every document is written from."""

import re
from decimal import Decimal
from typing import NamedTuple

from calibrator.procedures.specifications.known import PROCEDURES
from fieldcal._documents.blocks import Alert
from fieldcal._documents.details import Completed, Details, Json, resolution_used
from fieldcal._documents.words import Words
from fieldcal._errors import FieldcalError
from fieldcal._records.findings import finding_texts

SYMBOLS = {"degC": "°C", "ohm": "Ω", "mV": "mV", "mA": "mA", "V": "V"}
STAGES = ("as-found", "as-left")


class Missing(NamedTuple):
    """`key` is its place in a details file."""

    key: str
    text: str


class Calibration:
    def __init__(self, record: Json, language: str, details: Details) -> None:
        self.record = record
        self.task: Json = record["task"]
        self.procedure: str = record["procedure"]
        if self.procedure not in PROCEDURES:
            raise FieldcalError(f"this fieldcal does not know the procedure '{self.procedure}'; upgrade it")
        self.is_transmitter = self.procedure.startswith("transmitter")
        self.is_simulated = record["calibrator"]["platform"] in ("linux", "darwin")
        self.is_evaluated = record["calibrator"]["platform"] == "pc"
        # Two versions, if the calibrator was upgraded while the run was paused.
        versions = map(record["calibrator"].get, ("firmware", "firmware_at_end"))
        self.firmware: list[str] = [version for version in versions if version]
        self.say = Words(language)
        self.kept: list[Json] = [taken for taken in record["readings"] if not taken.get("discarded")]

        completed = Completed(record, details)
        self.ignored = completed.ignored
        self.laboratory = completed.tables["laboratory"]
        self.customer = completed.tables["customer"]
        self.certificate = completed.tables["certificate"]
        self.dcc = completed.tables["dcc"]
        self.conditions = completed.calibration
        self.first_day: str = self.conditions["date"]
        self.last_day: str = max(self.first_day, (record.get("finished") or "")[:10])
        self.units = completed.units
        self.standards = [one for one in completed.standards if self._was_used(one)]
        self.stages = [stage for stage in STAGES if any(one["stage"] == stage for one in record["results"])]
        self.missing = self._missing()

    def _was_used(self, standard: Json) -> bool:
        """A task may offer a reference that no point called for."""
        read = {taken.get("reference") for taken in self.record["readings"]} - {None}
        return (
            standard["id"] in read
            or standard["id"] not in self.task.get("references", ())
            or not read
            or "differential_base" in self.task
        )

    def _missing(self) -> list[Missing]:
        say = self.say
        wanted = [
            ("laboratory", self.laboratory, "", {"name": "laboratory", "address": "laboratory-address"}),
            ("customer", self.customer, "", {"name": "customer", "address": "customer-address"}),
            ("certificate", self.certificate, "", {"number": "number", "place": "place"}),
            ("calibration", self.conditions, "", {key: key for key in ("date", "temperature", "humidity")}),
        ]
        for unit in self.units:
            keys = ["model", "maker", "serial"]
            if resolution_used(self.record, unit["tag"]):
                keys.append("resolution")
            if self.is_transmitter and not self.supply_check(unit):
                keys.append("supply")
            if self.procedure == "transmitter-with-sensor":
                keys.append("protection_tube")
            wanted.append((f"unit {unit['tag']}", unit, unit["tag"], {key: key for key in keys}))
        for one in self.standards:
            labels = {
                "accuracy": "accuracy",
                "certificate": "standard-certificate",
                "issuer": "issuer",
                "due": "due",
            }
            wanted.append((f"standards.{one['id']}", one, one["id"], labels))
        missing = [
            Missing(f"{place}.{key}", say.joined("colon", owner, say(label)))
            for place, table, owner, labels in wanted
            for key, label in labels.items()
            if not table.get(key)
        ]
        return missing if self.standards else [*missing, Missing("standards, equipment", say("standards"))]

    def required(self, table: Json, key: str, suffix: str = "") -> str:
        return table[key] + suffix if table.get(key) else Alert(self.say("not-given"))

    def marks(self, suffix: str = "") -> list[str]:
        """What every page must say: in a word, or with the suffix `-note` in a sentence."""
        states = (("simulated", self.is_simulated), ("draft", self.missing))
        return [self.say(name + suffix) for name, holds in states if holds]

    def results(self, unit: Json, stage: str) -> list[Json]:
        found = [one for one in self.record["results"] if (one["unit"], one["stage"]) == (unit["tag"], stage)]
        return sorted(found, key=lambda one: Decimal(one["point"]))

    def series(self) -> list[tuple[Json, str, list[Json]]]:
        """Each unit and stage that has results, with them."""
        every = ((unit, stage, self.results(unit, stage)) for unit in self.units for stage in self.stages)
        return [one for one in every if one[2]]

    def supply_check(self, unit: Json) -> Json:
        checks = self.record["checks"]
        return next((one for one in checks if (one["check"], one.get("unit")) == ("supply", unit["tag"])), {})

    def unit_name(self, unit: Json) -> str:
        return str(unit.get("name") or self.say("item-" + self.procedure))

    def unit_title(self, unit: Json, stage: str = "") -> str:
        title = self.say("brackets", self.say(unit["role"]), unit["tag"]) if "role" in unit else unit["tag"]
        return self.say.joined("colon", title, self.say(stage) if stage and "as-left" in self.stages else "")

    def specification(self) -> str:
        """Its code and name. A task's own text gets our name only if it is a bare code of the same text."""
        say, stated = self.say, str(self.record["specification"])
        family = re.split(r" \(|-\d{4}| \d+-\d{4}", PROCEDURES[self.procedure].code)[0]
        code = re.escape(family).replace(r"\ ", " ?")
        found = re.fullmatch(rf"({code}(?: ?\d+(?=[-—]))?(?:[-—]\d{{4}})?)(?: \((\w+ draft)\))?", stated)
        if not found:
            return stated
        title = say("title-" + self.procedure.removesuffix("-with-sensor"))
        return say("cited", found[1], say("brackets", title, say.name(found[2])) if found[2] else title)

    def deviations(self) -> list[str]:
        found = list(self.record["deviations"])
        if not self.record.get("room") and {"temperature", "humidity"} <= set(self.conditions):
            found += PROCEDURES[self.procedure].room_deviations(self.conditions)
        return finding_texts(found, self.say.language)

    def warnings(self) -> list[str]:
        found = list(self.record["warnings"])
        if self.first_day:
            # Anew, since the date or a standard's expiry may have been supplied afterwards.
            found = [one for one in found if one["kind"] != "standard-overdue"] + [
                {"kind": "standard-overdue", "standard": one.get("name", one["id"]), "due": one["due"]}
                for one in self.standards
                if one.get("due", self.last_day) < self.last_day
            ]
        return finding_texts(found, self.say.language)
