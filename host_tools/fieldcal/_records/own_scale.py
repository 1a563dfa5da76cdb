"""A record as it is printed: with its temperatures in the units' own scale. The result is no record."""

from typing import Any

from calibrator.language import symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, parse_counts, short_text
from calibrator.procedures.readings import PV
from calibrator.procedures.temperature_scale import TemperatureScale, task_scale
from calibrator.uncertainty.rounding import root_digits
from fieldcal._records.contents import STROKE_KEYS, deadband

Json = dict[str, Any]

# A figure that has more was converted from °F.
_WRITTEN_DECIMALS = 7
_FINDINGS_OF_DIFFERENCES = ("off-point", "changed-while-reading")


class OwnScale:
    def __init__(self, task: Json) -> None:
        self.of_points = task_scale(task)
        self.name = self.of_points.name
        self.symbol = symbol(self.name)
        self._absolute = TemperatureScale(self.name)
        self._digital = [one["tag"] for one in task.get("units", ()) if one["output"] in ("display", "hart")]

    def difference(self, kelvins: str, decimals: int = _WRITTEN_DECIMALS) -> str:
        if self.name != "degF" and parse_counts(kelvins)[1] <= decimals:
            return kelvins
        return short_text(parse(kelvins).over(self._absolute.degree), decimals)

    def record(self, record: Json) -> Json:
        shown: Json = record | {"task": self.task(record["task"])}
        for key in {"results", "earlier_results"} & record.keys() if "switches" in record else ():
            shown[key] = [one | {"deadband": own} if (own := deadband(one)) else one for one in record[key]]
        if self.of_points.converts:
            for key, convert in (
                ("results", self._result),
                ("earlier_results", self._result),
                ("readings", self._taken),
                ("deviations", self._finding),
                ("warnings", self._finding),
            ):
                shown[key] = [convert(one) for one in shown.get(key, ())]
        return shown

    def task(self, task: Json) -> Json:
        shown = task | {"units": [self.unit(one) for one in task["units"]]}
        for key in {"standards", "heat_sources"} & task.keys():
            shown[key] = [self.equipment(one) for one in task[key]]
        if "differential_base" in task:
            shown["differential_base"] = self._absolute.text(task["differential_base"])
        return shown

    def unit(self, unit: Json) -> Json:
        shown = unit | {"range": [self.of_points.text(end) for end in unit["range"]]}
        return shown | {"tolerance": self._tolerance(unit["tolerance"])} if "tolerance" in unit else shown

    def _tolerance(self, terms: Json) -> Json:
        """A share of the reading keeps the scale that it holds in."""
        shown = dict(terms)
        if terms["unit"] == "degC":
            own = OwnScale({"scale": terms.get("scale", "degC")}) if "of_reading" in terms else self
            shown["unit"] = own.name
            if "fixed" in terms:
                shown["fixed"] = own.difference(terms["fixed"])
        return shown | {"or": self._tolerance(terms["or"])} if "or" in terms else shown

    def equipment(self, item: Json) -> Json:
        shown = item | {key: self.difference(item[key]) for key in ("uniformity", "stability") if key in item}
        if "range" in item:
            shown["range"] = [self._absolute.text(end) for end in item["range"]]
        if "corrections" in item:
            rows = item["corrections"]
            shown["corrections"] = [[self._absolute.text(at), self.difference(add)] for at, add in rows]
        return shown

    def _result(self, result: Json) -> Json:
        """`actual`, `mean` and the keys that name °C stay as they are. `reported` has those to print."""
        reported, is_digital = result["reported"], result["error_unit"] == "degC"
        degree = self._absolute.degree
        of_error = degree if is_digital else Ratio(1)
        shown: Json = result | {
            "point": reported["point"],
            "tolerance": reported.get("tolerance"),
            "budget": [],
        }
        if is_digital:
            shown["error_unit"] = self.name
            shown |= {key: self.difference(result[key]) for key in ("error", *STROKE_KEYS) if key in result}
        shown |= {key: _digits(result[key], of_error, 6) for key in ("u_c", "U")}
        if "deadband" in result:
            shown["deadband"] = self._result(result["deadband"])
        if "correction" in result:
            shown["correction"] = self.difference(result["correction"], 4)
        for line in result["budget"]:
            of_line, unit = (degree, self.name) if line["unit"] == "degC" else (Ratio(1), line["unit"])
            divisors = {"u": of_line, "c": of_error.over(of_line), "cu": of_error}
            figures = {key: _digits(line[key], divisor, 4) for key, divisor in divisors.items()}
            shown["budget"].append(line | figures | {"unit": unit})
        return shown

    def _taken(self, taken: Json) -> Json:
        """What was typed stays as it was. A HART value, which is kept in °C, is converted."""
        tags = [tag for tag in taken["units"] if tag not in taken.get("scales", ())]
        digital = [tag + PV for tag in taken["units"]] + [tag for tag in tags if tag in self._digital]
        readings = [
            [channel, self.of_points.text(value) if channel in digital else value, *rest]
            for channel, value, *rest in taken["readings"]
        ]
        return taken | {"point": self.of_points.text(taken["point"]), "readings": readings}

    def _finding(self, finding: Json) -> Json:
        shown = finding | {"scale": self.symbol}
        if "point" in finding:
            shown["point"] = self.of_points.text(finding["point"])
        if "points" in finding:
            shown["points"] = [self.of_points.text(point) for point in finding["points"]]
        if finding["kind"] in _FINDINGS_OF_DIFFERENCES:
            shown |= {key: self._rounded_difference(finding[key]) for key in ("value", "limit")}
        return shown

    def _rounded_difference(self, kelvins: str) -> str:
        """Of one that was rounded to three decimals: 0.556 K was 1 °F, as likely as 1.001."""
        short = self.difference(kelvins, 2)
        fits = (parse(short) * self._absolute.degree).counts(3) == parse(kelvins).counts(3)
        return short if fits else self.difference(kelvins, 3)


def in_own_scale(record: Json) -> Json:
    return OwnScale(record["task"]).record(record)


def _digits(text: str, divisor: Ratio, digits: int) -> str:
    return root_digits(parse(text).over(divisor).squared(), digits).decode()
