"""The results of one unit and stage, with their method, equipment and conditions."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from fieldcal._documents import coverage, decisions, results, standards, switches
from fieldcal._documents.dcc.elements import Writer, add, real_list
from fieldcal._documents.dcc.quantities import in_si, values_in
from fieldcal._documents.details import Json
from fieldcal._documents.method import method_fields
from fieldcal._records.contents import STROKE_KEYS, has_strokes

_CONDITIONAL = {"conditional-pass": "conditionalPass", "conditional-fail": "conditionalFail"}


class MeasurementWriter(Writer):
    def measurement(self, parent: Element, unit: Json, stage: str, found: list[Json]) -> None:
        job, say = self._job, self._say
        measurement = self._named(
            parent, "measurementResult", job.unit_title(unit, found[0]), refId=self._id(unit)
        )
        if reservations := decisions.incomplete(job, found[0]) + decisions.not_read_as_left(job, unit):
            self._text(measurement, "description", *reservations)
        method = self._named(measurement, "usedMethods/usedMethod", job.specification())
        self._pairs(method, method_fields(job))
        # Not an edition that the task merely names: a program would take it for the one followed.
        for index, named in enumerate(job.norms()):
            add(method, "reference" if index else "norm", named)
        used = add(measurement, "usedSoftware")
        for version in job.firmware:
            self._software(used, "fieldcal", version, "firmware")
        if job.standards or job.heat_sources:
            self._equipment(add(measurement, "measuringEquipments"))
        self._conditions(add(measurement, "influenceConditions"), stage)
        # A list has no place for a value that is absent, so what only some points have is a list of its own.
        listed = add(measurement, "results")
        if job.is_switch:
            self._switch(listed, unit, found[0])
            return
        for word, write, among in (
            ("results", self._errors, [one for one in found if not one.get("failure_signal")]),
            ("hysteresis", self._strokes, [one for one in found if has_strokes([one])]),
            ("failure-signal", self._failures, [one for one in found if one.get("failure_signal")]),
        ):
            if among:
                write(add(self._named(listed, "result", say(word)), "data/list"), among)

    def _equipment(self, parent: Element) -> None:
        job = self._job
        listed = [
            (one, standards.standard_fields(job, one), {"refType": "basic_normalUsed"})
            for one in job.standards
        ]
        listed += [(one, standards.heat_source_fields(job, one), {}) for one in job.heat_sources]
        for one, fields, attributes in listed:
            equipment = self._named(parent, "measuringEquipment", standards.name(one), **attributes)
            self._pairs(equipment, fields)
            self._make(equipment, one)
            if one.get("serial"):
                self._identification(
                    add(equipment, "identifications"), "manufacturer", one["serial"], "serial"
                )

    def _conditions(self, parent: Element, stage: str) -> None:
        job, say = self._job, self._say
        for key, kind in (("temperature", "basic_temperature"), ("humidity", "basic_humidityRelative")):
            if key in job.conditions:
                quantity = add(
                    self._named(parent, "influenceCondition", say(key), refType=kind), "data/quantity"
                )
                if key == "temperature":
                    values_in(quantity, [job.conditions[key]], "degC")
                else:
                    real_list(quantity, [f"{Decimal(job.conditions[key]).scaleb(-2):f}"], r"\one")
        condition = self._named(parent, "influenceCondition", say("stage"))
        add(condition, "status", "afterAdjustment" if stage == "as-left" else "beforeAdjustment")
        self._text(condition, "data/text", say(stage))

    def _values(self, table: Element, found: list[Json]) -> Element:
        """Returns the last quantity, which is the unit's output."""
        say, unit = self._say, found[0]["error_unit"]
        columns = {key: cells for key, (_, cells) in results.columns(self._job, found).items()}
        scale = self._job.scale.of_points
        is_analogue = unit != scale.name
        for key, word, kind in (
            ("point", "point", "basic_nominalValue"),
            ("actual", "actual", "basic_referenceValue"),
            ("ideal", "ideal", ""),
            ("mean", "mean-output" if is_analogue else "mean-indication", "basic_measuredValue"),
        ):
            if key in columns:
                quantity = self._named(table, "quantity", say(word), **({"refType": kind} if kind else {}))
                its_unit = unit if key in ("ideal", "mean") else scale.name
                values_in(quantity, columns[key], its_unit, scale.is_difference)
        return quantity

    def _errors(self, table: Element, found: list[Json]) -> None:
        say, error_unit, scale = self._say, found[0]["error_unit"], self._job.scale.name
        self._values(table, found)
        error = self._named(table, "quantity", say("measurement-error"), refType="basic_measurementError")
        pairs = [(say("dof"), " ".join(map(results.degrees, found)))]
        self._pairs(error, pairs + [(say("mean-error"), say("worse-stroke"))] * has_strokes(found))
        self._with_uncertainty(error, found, "", error_unit)
        if all(result["verdict"] for result in found):
            self._conformity(error, found, error_unit)
        if error_unit != scale:
            as_temperature = self._named(table, "quantity", say("error-as-temperature"))
            self._with_uncertainty(as_temperature, found, "_" + scale, scale)

    def _switch(self, parent: Element, unit: Json, result: Json) -> None:
        job, say, scale = self._job, self._say, self._job.scale.name
        table = add(self._named(parent, "result", say("results")), "data/list")
        point = self._named(table, "quantity", say("point"), refType="basic_nominalValue")
        values_in(point, [result["point"]], scale)
        if conclusions := switches.conclusions(job, result):
            data = add(point, "measurementMetaData/metaData", refType="basic_conformity")
            self._text(data, "declaration", *conclusions)
            if "fault" in result["switch"] and result["verdict"] == "fail":
                add(data, "conformityXMLList", "fail")
        if result.get("failure_signal"):
            return
        trip = self._named(table, "quantity", say("trip"), refType="basic_measuredValue")
        values_in(trip, [result["reported"]["mean"]], scale)
        error = self._named(table, "quantity", say("measurement-error"), refType="basic_measurementError")
        self._pairs(error, [(say("dof"), results.degrees(result))])
        self._with_uncertainty(error, [result], "", scale)
        if result["verdict"]:
            self._conformity(error, [switches.of_set_point(result)], scale)
        if deadband := result.get("deadband"):
            values_in(self._named(table, "quantity", say("reset")), [result["reported"]["reset"]], scale)
            self._deadband(self._named(table, "quantity", say("deadband")), unit, deadband)

    def _deadband(self, quantity: Element, unit: Json, deadband: Json) -> None:
        shown, scale = deadband["reported"], self._job.scale.name
        self._pairs(quantity, [(self._say("dof"), results.degrees(deadband))])
        self._with_uncertainty(
            quantity, [deadband | {"reported": shown | {"error": shown["mean"]}}], "", scale
        )
        if deadband["verdict"]:
            least, most = map(Decimal, unit["switch"]["deadband"])
            from_middle = {
                "error": Decimal(deadband["mean"]) - (least + most) / 2,
                "tolerance": (most - least) / 2,
            }
            limits = [[limit] for limit in switches.deadband_limits(self._job, unit)]
            self._conformity(quantity, [deadband | from_middle], scale, limits)

    def _strokes(self, table: Element, found: list[Json]) -> None:
        say, scale = self._say, self._job.scale.of_points
        points = self._named(table, "quantity", say("point"), refType="basic_nominalValue")
        values_in(points, [one["point"] for one in found], scale.name, scale.is_difference)
        for key in STROKE_KEYS:
            values = [one["reported"][key] for one in found]
            values_in(self._named(table, "quantity", say(key)), values, found[0]["error_unit"], True)

    def _failures(self, table: Element, found: list[Json]) -> None:
        data = add(self._values(table, found), "measurementMetaData/metaData", refType="basic_conformity")
        points = ", ".join(one["point"] for one in found)
        self._text(data, "declaration", self._say("overall-failure-signal", points))
        if all(result["verdict"] for result in found):
            add(data, "conformityXMLList", " ".join(map(_conformity, found)))

    def _with_uncertainty(self, quantity: Element, found: list[Json], suffix: str, unit: str) -> None:
        errors, expanded = ([one["reported"][key + suffix] for one in found] for key in ("error", "U"))
        probabilities = [f"0.{coverage.percent(self._job, one)}" for one in found]
        lists = values_in(quantity, errors, unit, True)
        for values, its_u in zip(lists, (in_si(expanded, unit, True), expanded), strict=False):
            listed = add(values, "si:measurementUncertaintyUnivariateXMLList/si:expandedMUXMLList")
            add(listed, "si:valueExpandedMUXMLList", " ".join(its_u))
            add(listed, "si:coverageFactorXMLList", _one_or_each([one["k"] for one in found]))
            add(listed, "si:coverageProbabilityXMLList", _one_or_each(probabilities))

    def _conformity(
        self, error: Element, found: list[Json], unit: str, limits: list[list[str]] | None = None
    ) -> None:
        """The lower and the upper `limits` are the tolerance either way, unless they are given."""
        limits = limits or [[sign + result["tolerance"] for result in found] for sign in ("-", "")]
        data = add(error, "measurementMetaData/metaData", refType="basic_conformity")
        self._text(data, "declaration", decisions.rule_note(self._job))
        add(data, "conformityXMLList", " ".join(map(_conformity, found)))
        listed = add(data, "data")
        for values, kind in zip(
            limits, ("basic_toleranceLimitLower", "basic_toleranceLimitUpper"), strict=True
        ):
            values_in(
                self._named(listed, "quantity", self._say("tolerance"), refType=kind), values, unit, True
            )


def _one_or_each(values: list[str]) -> str:
    """In D-SI a list of one holds for every value."""
    return values[0] if len(set(values)) == 1 else " ".join(values)


def _conformity(result: Json) -> str:
    """The DCC has no "undetermined", but divides it as ILAC-G8 does, by the side of the limit."""
    if result["verdict"] != "undetermined":
        return str(_CONDITIONAL.get(result["verdict"], result["verdict"]))
    worst = max(abs(Decimal(result[key])) for key in ("error", "error_up", "error_down") if key in result)
    return "conditionalPass" if worst <= Decimal(result["tolerance"]) else "conditionalFail"
