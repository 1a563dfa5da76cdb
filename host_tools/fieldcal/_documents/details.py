"""Details that are supplied after a calibration. They describe it, and never change a result."""

import copy
import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from calibrator.language import symbol
from calibrator.procedures.specifications.description import check_room
from fieldcal._documents import own_entry
from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks import schema
from fieldcal._inputs.tasks.equipment import stored_uncertainty
from fieldcal._inputs.tasks.loading import load_tables, validated
from fieldcal._inputs.tasks.values import Date, Name, Names, Number, Temperature, at, listed, one_of
from fieldcal._inputs.user_files import plain
from fieldcal._records import contents

Json = dict[str, Any]
Details = Path | str | Json | None

USUAL_RULE = "jjf1094"

_ITEM = ("name", "model", "maker", "serial")
_TEXTS = ("protection_tube", "thermal_cycling", "tolerance_source", "accuracy_class", "condition")
_OF_UNIT = (*_ITEM, "resolution", "supply", *_TEXTS)
_OF_STANDARD = (*_ITEM, "accuracy", "certificate", "issuer", "due")
_FIGURES = ("uncertainty", "drift", "corrections")
_CHOICES = {"decision_rule": USUAL_RULE, "coverage": "k=2"}
_TOO_LATE = "the results were computed without it, and details never change them"


def _possible(name: str) -> AfterValidator:
    def checked(value: str) -> str:
        check_room(name, value)
        return value

    return AfterValidator(checked)


def _country(value: object) -> str:
    code = plain(str(value)).upper()
    if not re.fullmatch("[A-Z]{2}", code):
        raise ValueError("must be two letters of ISO 3166, as CN or DE")
    return code


class _Calibration(BaseModel):
    model_config = ConfigDict(extra="forbid")
    date: Date | None = None
    temperature: Annotated[Temperature, _possible("temperature")] | None = None
    humidity: Annotated[Number, _possible("humidity")] | None = None


class _Dcc(BaseModel):
    model_config = ConfigDict(extra="forbid")
    country: Annotated[str, BeforeValidator(_country)] | None = None
    location: Annotated[str, one_of("laboratory", "customer", "other")] | None = None


class _DetailsFile(BaseModel):
    model_config = ConfigDict(extra="forbid")
    format: Annotated[int, Field(ge=1, le=1)] = 1
    laboratory: schema.Party = schema.Party()
    customer: schema.Party = schema.Party()
    certificate: schema.Certificate = schema.Certificate()
    calibration: _Calibration = _Calibration()
    dcc: _Dcc = _Dcc()
    # Read only to say that they come too late.
    decision_rule: Name | None = None
    coverage: Name | None = None
    cmc: Annotated[list[schema.Cmc], BeforeValidator(listed)] = []
    heat_sources: dict[Name, schema.HeatSource] = {}
    reference: Names = []
    equipment: Names = []
    standards: dict[Name, schema.Standard] = {}
    unit: Annotated[list[schema.Unit], BeforeValidator(listed)] = []


class Completed:
    """A record's descriptive parts, with the gaps filled. `ignored` says what was not taken, and why."""

    def __init__(self, record: Json, details: Details) -> None:
        task = copy.deepcopy(record["task"])
        self.units: list[Json] = task["units"]
        self.standards: list[Json] = task.get("standards", [])
        self.ignored: list[str] = []
        # The calibrator among the standards, if it measured or sourced.
        self.own_entry: Json | None = None
        self._record = record
        self._serial: str | None = record["calibrator"]["serial"] if own_entry.took_part(record) else None
        try:
            given = _read(details, task.get("scale", "degC"))
            self.tables: dict[str, Json] = {
                name: task.get("details", {}).get(name, {}) | {k: v for k, v in given[name].items() if v}
                for name in ("laboratory", "customer", "certificate", "dcc")
            }
            self.calibration = dict(record.get("room") or {}, date=(record.get("started") or "")[:10])
            self._fill(
                self.calibration, given["calibration"], ("date", "temperature", "humidity"), "calibration"
            )
            self._fill_units(given["unit"])
            self._fill_standards(given)
            self.stated_issue_day: str = self.tables["certificate"].get("issued", "")
            self._check_dates()
            self._note_unused_figures(given)
        except ValueError as error:
            source = details if isinstance(details, (str, Path)) else "details"
            raise FieldcalError(f"{source}: {error}") from error

    def _fill(self, known: Json, given: Json, keys: tuple[str, ...], place: str) -> None:
        differing = [key for key in keys if known.get(key) and given.get(key) and known[key] != given[key]]
        for key in differing:
            self.ignored.append(f"{place}.{key}: the record's '{known[key]}' is kept, not '{given[key]}'")
        # Another serial number or certificate: the rest describes that one too.
        if not {"serial", "certificate"} & set(differing):
            known.update({key: given[key] for key in keys if given.get(key) and not known.get(key)})

    def _fill_units(self, units: list[Json]) -> None:
        by_tag = {unit["tag"]: unit for unit in self.units}
        for given in units:
            tag = given["tag"]
            if tag not in by_tag:
                raise ValueError(f"unit {tag}: not in the record, which has {', '.join(by_tag)}")
            if isinstance(given.get("resolution"), list):
                del given["resolution"]
                if "resolutions" not in by_tag[tag]:
                    self.ignored.append(f"unit {tag}.resolution: {_TOO_LATE}")
            used = resolution_used(self._record, tag)
            if used and "resolution" not in by_tag[tag] and Decimal(given.get("resolution", used)) != used:
                sign = symbol(self._record["task"].get("scale", "degC"))
                raise ValueError(
                    f"unit {tag}: resolution: U was computed with {used:f} {sign}, "
                    f"not {given['resolution']} {sign}. "
                    "Put the resolution in the task, and run `fieldcal evaluate` on the readings"
                )
            self._fill(by_tag[tag], given, _OF_UNIT, f"unit {tag}")

    def _fill_standards(self, given: Json) -> None:
        offered = {name.lower(): dict(one, id=name) for name, one in given["standards"].items()}
        named = [name.lower() for name in given["reference"] + given["equipment"]]
        for name in named:
            if name not in offered:
                raise ValueError(f"equipment: there is no [standards.{name}]")
        if not named and not self.standards:
            # Of several probes, nothing says which one was used.
            is_sourced = contents.is_sourced(self._record["task"])
            probes = [name for name in offered if "probe" in offered[name]]
            if is_sourced or len(probes) < 2:
                named = [name for name in offered if not (is_sourced and name in probes)]
        for name, one in offered.items():
            known = next((found for found in self.standards if found["id"].lower() == name), None)
            if known is None and name in named:
                self.standards.append(known := {"id": one["id"]})
            if known is not None:
                self._fill_standard(known, one)
        if self._serial:
            self._list_calibrator(self._serial, list(offered.values()))

    def _fill_standard(self, known: Json, given: Json) -> None:
        place = f"standards.{given['id']}"
        serial = self._serial
        # Details that put the calibrator's serial number right do not describe another instrument.
        if serial and own_entry.has_serial(given, serial) and own_entry.described([known], serial):
            known["serial"] = given["serial"]
        amounts = given.get("uncertainty")
        if amounts and isinstance(amounts[0], str) and not {"uncertainty", "accuracy"} & known.keys():
            # Too late to enter U, but it describes the standard, and the budget is held against it.
            with at(f"{place}.uncertainty"):
                stored = stored_uncertainty(given["id"], amounts, given.get("k", "2"))
            given = {"accuracy": stored["uncertainty_text"]} | given
        # A probe's range in the record is cut to what its coefficients cover, and so may differ.
        self._fill(known, given, _OF_STANDARD if "probe" in known else (*_OF_STANDARD, "range"), place)
        self.ignored += [
            f"{place}.{key}: {_TOO_LATE}" for key in _FIGURES if key in given and key not in known
        ]

    def _list_calibrator(self, serial: str, offered: list[Json]) -> None:
        listed = {one["id"].lower() for one in self.standards}
        every = self.standards + [one for one in offered if one["id"].lower() not in listed]
        entry = own_entry.described(every, serial) or own_entry.blank(every, serial)
        if entry["id"].lower() not in listed:
            given, entry = entry, {"id": entry["id"]}
            self.standards.append(entry)
            self._fill_standard(entry, given)
        self.ignored += own_entry.identify(entry, serial)
        self.own_entry = entry

    def _note_unused_figures(self, given: Json) -> None:
        task, procedure = self._record["task"], self._record["procedure"]
        differs = {
            key: key in given and plain(given[key]).lower() != task.get(key, usual)
            for key, usual in _CHOICES.items()
        }
        differs["cmc"] = "cmc" not in task and any(procedure in row["procedure"] for row in given["cmc"])
        differs["heat_sources"] = (
            "heat_sources" not in task and not contents.is_sourced(task) and given["heat_sources"]
        )
        self.ignored += [f"{key}: {_TOO_LATE}" for key in differs if differs[key]]

    def _check_dates(self) -> None:
        day, certificate = self.calibration["date"], self.tables["certificate"]
        if day and certificate.get("issued", day) < day:
            self.ignored.append(f"certificate.issued: {certificate.pop('issued')} is before the calibration")
        if day and certificate.get("received", day) > day:
            self.ignored.append(
                f"certificate.received: {certificate.pop('received')} is after the calibration"
            )


def _read(details: Details, scale: str) -> Json:
    tables = load_tables(Path(details), scale) if isinstance(details, (str, Path)) else details or {}
    # So that a task file serves: what only steers a run is passed over.
    of_a_run = set(schema.TaskFile.model_fields) - set(_DetailsFile.model_fields)
    file = validated(_DetailsFile, {key: value for key, value in tables.items() if key not in of_a_run})
    return file.model_dump(exclude_none=True)


def resolution_used(record: Json, tag: str) -> Decimal | None:
    """Where the task states none, the device takes the finest digit that was typed in for the unit."""
    unit = next(unit for unit in record["task"]["units"] if unit["tag"] == tag)
    if unit["output"] not in ("display", "hart"):
        return None
    exponents = [
        -len(value.partition(".")[2])
        for taken in record["readings"]
        if not taken.get("discarded") and tag not in taken.get("measured", ())
        for channel, value, *_ in taken["readings"]
        if channel == tag
    ]
    return Decimal(1).scaleb(min(exponents)) if exponents else None
