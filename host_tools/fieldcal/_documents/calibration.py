"""A record with its details, in one language: what every document is written from."""

import re
from decimal import Decimal

from calibrator.procedures.specifications.known import PROCEDURES
from fieldcal._documents.blocks import Alert
from fieldcal._documents.details import Completed, Details, Json
from fieldcal._documents.issue import Issue
from fieldcal._documents.required import GAP_KEY, Missing, absent_details
from fieldcal._documents.words import Words
from fieldcal._errors import FieldcalError
from fieldcal._records import contents
from fieldcal._records.findings import finding_texts
from fieldcal._records.own_scale import OwnScale
from fieldcal._records.review import reviewed

SYMBOLS = {"degC": "°C", "degF": "°F", "K": "K", "ohm": "Ω", "mV": "mV", "mA": "mA", "V": "V"}
STAGES = ("as-found", "as-left")
_GAP = "incomplete-budget"


def _with_accuracies(record: Json, completed: list[Json]) -> Json:
    """An accuracy that details supply may be more than the budget allows for, so the review must see it."""
    stored = {one["id"]: one for one in record["task"].get("standards", ())}
    supplied = {
        one["id"]: stored.get(one["id"], {"id": one["id"]}) | {"accuracy": one["accuracy"]}
        for one in completed
        if "accuracy" in one and "accuracy" not in stored.get(one["id"], ())
    }
    return record | {"task": record["task"] | {"standards": list((stored | supplied).values())}}


def turn(result: Json) -> tuple[bool, int, bool]:
    """Sorts as found first, and then round by round."""
    return result["stage"] == "as-left", result.get("round", 0), "superseded" not in result


def pass_of(taken: Json) -> tuple[int, bool]:
    """Sorts the passes as they are taken."""
    return taken.get("cycle", 1), taken.get("stroke") == "down"


class Calibration:
    def __init__(self, record: Json, language: str, details: Details) -> None:
        self.issue = Issue()
        self.scale = OwnScale(record["task"])
        # For the firmware's modules. All else here is in the units' own scale.
        self.stored_task: Json = record["task"]
        self.procedure: str = record["procedure"]
        if self.procedure not in PROCEDURES:
            raise FieldcalError(f"this fieldcal does not know the procedure '{self.procedure}'; upgrade it")
        completed = Completed(record, details)
        record = self.record = self.scale.record(reviewed(_with_accuracies(record, completed.standards)))
        self.task: Json = self.scale.task(self.stored_task)
        self.is_transmitter = self.procedure.startswith("transmitter")
        self.is_switch = self.procedure == "switch"
        self.is_sourced = contents.is_sourced(self.stored_task)
        self.is_simulated = record["calibrator"]["platform"] in ("linux", "darwin")
        self.is_evaluated = record["calibrator"]["platform"] == "pc"
        # Two versions, if the calibrator was upgraded while the run was paused.
        versions = map(record["calibrator"].get, ("firmware", "firmware_at_end"))
        self.firmware: list[str] = [version for version in versions if version]
        self.is_field_check = bool(record.get("field_check"))
        self.has_passes = contents.has_passes(record)
        self.say = Words(language, self.is_field_check, self.scale.symbol, self.is_switch)
        self.adjustments: list[Json] = record.get("adjustments", [])
        self.rounds = contents.rounds(record)
        self.earlier: list[Json] = [one | {"superseded": True} for one in record.get("earlier_results", ())]
        self.kept: list[Json] = [taken for taken in record["readings"] if not taken.get("discarded")]
        used = {taken.get("heat_source_id") for taken in self.kept}
        self.heat_sources: list[Json] = [
            one for one in self.task.get("heat_sources", ()) if one["id"] in used
        ]
        self.is_k_2 = all(
            Decimal(one["k"]) == 2 for one in contents.with_deadbands(record["results"] + self.earlier)
        )
        self.u_heading = self.say("expanded" if self.is_k_2 else "expanded-any")

        self.ignored = completed.ignored
        self.laboratory = completed.tables["laboratory"]
        self.customer = completed.tables["customer"]
        self.certificate = completed.tables["certificate"]
        self.dcc = completed.tables["dcc"]
        self.conditions = completed.calibration
        self.first_day: str = self.conditions["date"]
        self.last_day: str = max(self.first_day, (record.get("finished") or "")[:10])
        self.units = [self.scale.unit(one) for one in completed.units]
        self.standards = [self.scale.equipment(one) for one in completed.standards if self._was_used(one)]
        for one in self.standards:
            if "uncertainty_text" in one:
                one.setdefault("accuracy", one["uncertainty_text"])
        own_id = completed.own_entry and completed.own_entry["id"]
        self.own_entry = next((one for one in self.standards if one["id"] == own_id), completed.own_entry)
        if self.own_entry:
            self.own_entry.setdefault("name", self.say("own-name"))
            self.own_entry.setdefault("accuracy", self.say("own-accuracy"))
        self.stages = [stage for stage in STAGES if any(one["stage"] == stage for one in record["results"])]
        self.gaps = [one for one in self.record["warnings"] if one["kind"] == _GAP]
        self.absent = absent_details(self)
        self.missing = self.absent + [Missing(GAP_KEY, text) for text in self.gap_texts()]

    def _was_used(self, standard: Json) -> bool:
        """A task may offer a reference that no point called for."""
        read = {taken.get("reference") for taken in self.record["readings"]} - {None}
        return (
            standard["id"] in read
            or standard["id"] not in self.task.get("references", ())
            or not read
            or "differential_base" in self.task
        )

    def required(self, table: Json, key: str, suffix: str = "") -> str:
        return table[key] + suffix if table.get(key) else Alert(self.say("not-given"))

    def marks(self, suffix: str = "") -> list[str]:
        """What every page must say: in a word, or with the suffix `-note` in a sentence."""
        draft = "draft" if not self.gaps else "draft-both" if self.absent else "draft-gap"
        states = (
            ("simulated", self.is_simulated),
            (draft if suffix else "draft", self.missing),
            ("preview", self.issue.is_preview and not self.missing),
        )
        return [self.say(name + suffix) for name, holds in states if holds]

    def status(self, suffix: str = "") -> list[str]:
        """The marks, for a document or a sheet that has no title to say that it is a field check."""
        return self.marks(suffix) + [self.say("field-check" + suffix)] * self.is_field_check

    def required_of_a_calibration(self, table: Json, key: str, suffix: str = "") -> str:
        """What a specification asks for, and a field check does not."""
        if self.is_field_check and not table.get(key):
            return self.say("not-recorded")
        return self.required(table, key, suffix)

    def was_adjusted(self, unit: Json) -> bool:
        """Or begun to be. Before there were rounds, the calibrator's one adjustment was of all units."""
        if self.results(unit, "as-left"):
            return True
        if self.adjustments or self.is_evaluated:
            return any(unit["tag"] in one["units"] for one in self.adjustments)
        return bool(self.record.get("adjustment"))

    def results(self, unit: Json, stage: str) -> list[Json]:
        found = [one for one in self.record["results"] if (one["unit"], one["stage"]) == (unit["tag"], stage)]
        return sorted(found, key=lambda one: Decimal(one["point"]))

    def series(self) -> list[tuple[Json, str, list[Json]]]:
        """Each unit and stage that has results, with them."""
        every = ((unit, stage, self.results(unit, stage)) for unit in self.units for stage in self.stages)
        return [one for one in every if one[2]]

    def all_series(self) -> list[tuple[Json, str, list[Json]]]:
        """With the rounds that a later adjustment superseded, each in its turn."""
        earlier: dict[tuple[str, int], list[Json]] = {}
        for one in sorted(self.earlier, key=lambda one: Decimal(one["point"])):
            earlier.setdefault((one["unit"], one["round"]), []).append(one)
        units = {unit["tag"]: unit for unit in self.units}
        every = self.series() + [(units[tag], "as-left", found) for (tag, _), found in earlier.items()]
        return sorted(every, key=lambda one: (self.units.index(one[0]), turn(one[2][0])))

    def takes(self, result: Json) -> list[Json]:
        """The entries of `readings` that a result was computed from, one for each pass."""
        tag, place = result["unit"], (result["stage"], result["point"], result.get("round"))
        return [
            taken
            for taken in self.record["readings"]
            if (taken["stage"], taken["point"], taken.get("round")) == place
            and tag in taken["units"]
            and (tag in taken.get("superseded", ()) if "superseded" in result else not taken.get("discarded"))
        ]

    def supply_check(self, unit: Json) -> Json:
        checks = self.record["checks"]
        return next((one for one in checks if (one["check"], one.get("unit")) == ("supply", unit["tag"])), {})

    def unit_name(self, unit: Json) -> str:
        return str(unit.get("name") or self.say("item-" + self.procedure))

    def unit_title(self, unit: Json, result: Json | None = None) -> str:
        """With the stage of one of its results, unless it was never adjusted."""
        title = self.say("brackets", self.say(unit["role"]), unit["tag"]) if "role" in unit else unit["tag"]
        stage = self.stage_name(result) if result and self.was_adjusted(unit) else ""
        quantity = self.say(result["quantity"]) if result and "quantity" in result else ""
        return self.say.joined("colon", title, stage, quantity)

    def stage_name(self, entry: Json) -> str:
        """Of a result or of readings, with the round if there were several."""
        say = self.say
        name = say(entry["stage"])
        if "round" in entry and self.rounds > 1:
            name = say("in-round", name, entry["round"])
        return say("brackets", name, say("superseded-round")) if entry.get("superseded") is True else name

    def points(self, entries: list[Json]) -> str:
        return ", ".join(sorted({one["point"] for one in entries}, key=Decimal)) + " " + self.scale.symbol

    def places(self, results: list[Json]) -> str:
        """Names some of the results by unit, stage and point."""
        named = []
        for unit, stage, found in self.series():
            if among := [one for one in found if one in results]:
                when = self.say(stage) if self.was_adjusted(unit) else ""
                named.append(
                    self.say("brackets", unit["tag"], self.say.joined("colon", when, self.points(among)))
                )
        return self.say.joined("list", *named)

    def norms(self) -> list[str]:
        """The code of the text that was followed, and then any other that the task names."""
        if self.is_field_check or self.is_switch:
            return []
        followed, stated = PROCEDURES[self.procedure].code, str(self.record["specification"])
        is_same = stated.replace(" ", "").replace("—", "-") == followed.replace(" ", "")
        return [followed] if is_same else [followed, stated]

    def specification(self) -> str:
        if self.is_field_check or self.is_switch:
            return self.say("no-specification")
        followed, *stated = map(self._cited, self.norms())
        return self.say("other-text", *stated, followed) if stated else followed

    def _cited(self, stated: str) -> str:
        """Its code and name. A task's own text gets our name only if it is a bare code of the same text."""
        say = self.say
        family = re.split(r" \(|-\d{4}| \d+-\d{4}", PROCEDURES[self.procedure].code)[0]
        code = re.escape(family).replace(r"\ ", " ?")
        found = re.fullmatch(rf"({code}(?: ?\d+(?=[-—]))?(?:[-—]\d{{4}})?)(?: \((\w+ draft)\))?", stated)
        if not found:
            return stated
        title = say("title-" + self.procedure.removesuffix("-with-sensor"))
        return say("cited", found[1], say("brackets", title, say.name(found[2])) if found[2] else title)

    def deviations(self) -> list[str]:
        found = contents.deviations(self.record)
        is_supplied = not self.record.get("room") and {"temperature", "humidity"} <= set(self.conditions)
        if is_supplied and not self.is_field_check:
            found += PROCEDURES[self.procedure].room_deviations(self.conditions)
        return finding_texts(found, self.say.language)

    def gap_texts(self) -> list[str]:
        return finding_texts(self.gaps, self.say.language)

    def warnings(self) -> list[str]:
        """Without the gaps, which have a place of their own."""
        return finding_texts(self._warnings(), self.say.language)

    def breaks_in_traceability(self, language: str) -> list[str]:
        kinds = [
            "standard-overdue",
            *(("calibrator-unadjusted", "calibrator-overdue") if self.own_entry else ()),
        ]
        return finding_texts([one for one in self._warnings() if one["kind"] in kinds], language)

    def _warnings(self) -> list[Json]:
        found = [one for one in self.record["warnings"] if one["kind"] != _GAP]
        if not self.first_day:
            return found
        # Anew, since the date or a standard's expiry may have been supplied afterwards.
        return [one for one in found if one["kind"] != "standard-overdue"] + [
            {"kind": "standard-overdue", "standard": one.get("name", one["id"]), "due": one["due"]}
            for one in self.standards
            if one.get("due", self.last_day) < self.last_day
        ]
