"""A task's standards, heat sources and CMC in their stored form."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any

from calibrator import sensors
from calibrator.language import symbol
from calibrator.procedures.specifications.description import Specification
from calibrator.procedures.temperature_scale import TemperatureScale
from calibrator.sensors.loading import load as load_sensor
from fieldcal._inputs.tasks import schema
from fieldcal._inputs.tasks.amounts import Amounts, kelvins
from fieldcal._inputs.tasks.values import at, named, number_text, split_scale

Json = dict[str, Any]

# A certificate's rows are at what was read, near the round points. So a table reaches this far past its ends.
TABLE_MARGIN_DEGC = Decimal(2)
_LARGEST_CORRECTION_DEGC = 20


def stored_standards(file: schema.TaskFile, spec: Specification) -> Json:
    """Those that the task names. If it names none: all, but thermometers only by a heat source."""
    if file.reference and not spec.heat_sources:
        raise ValueError(
            "reference: the calibrator is this procedure's reference; list others in `equipment`"
        )
    with at("reference"):
        references = dict(named(file.standards, name, "standards") for name in file.reference or ())
    with at("equipment"):
        used = references | dict(named(file.standards, name, "standards") for name in file.equipment)
    if not used:
        used = {
            name: one
            for name, one in file.standards.items()
            if spec.heat_sources or not (one.probe or one.corrections)
        }
    stored = {name: _standard(name, standard) for name, standard in used.items()}
    names = list(references)
    if file.reference is None and spec.heat_sources:
        names = _usual_references(stored, is_listed=bool(file.equipment))
    for name in names:
        if not used[name].probe and used[name].scale not in (None, file.scale or "degC"):
            stored[name]["scale"] = used[name].scale
    for name, standard in stored.items():
        if "corrections" in standard and name not in names:
            raise ValueError(
                f"standards.{name}.corrections: only a `reference` is corrected, and this is not one"
            )
    return {"standards": list(stored.values()), "references": names}


def _usual_references(standards: dict[str, Json], is_listed: bool) -> list[str]:
    """The probes, and a thermometer with figures in °C. Listed beside a probe, that is its readout."""
    kinds = {name: one["unit"] for name, one in standards.items() if "probe" in one}
    if not (kinds and is_listed):
        for name, one in standards.items():
            if "corrections" in one or any(line["unit"] == "degC" for line in one.get("uncertainty", ())):
                kinds.setdefault(name, "degC")
    if len(set(kinds.values())) < len(kinds):
        raise ValueError(f"reference: missing; say which of {', '.join(kinds)} is used")
    return list(kinds)


def _standard(name: str, standard: schema.Standard) -> Json:
    stored = {"id": name} | standard.model_dump(exclude_none=True, exclude={"k", "scale"})
    if standard.probe:
        probe = load_sensor(standard.probe)
        ends = [Decimal(end).scaleb(-sensors.TEMPERATURE_DECIMALS) for end in (probe.lowest, probe.highest)]
        low, high = map(Decimal, standard.range or ends)
        step = Decimal("0.001")
        low, high = (
            max(low, ends[0]).quantize(step, ROUND_CEILING),
            min(high, ends[1]).quantize(step, ROUND_FLOOR),
        )
        stored |= {"unit": probe.unit, "range": [number_text(low), number_text(high)]}
    if standard.k and not standard.uncertainty:
        raise ValueError(f"standards.{name}.k: goes with `uncertainty`, which is missing")
    if standard.uncertainty:
        with at(f"standards.{name}.uncertainty"):
            stored |= stored_uncertainty(name, standard.uncertainty, standard.k or "2")
    with at(f"standards.{name}.drift"):
        if standard.drift:
            stored["drift"] = [_line("Drift: " + name, "half_width", amount) for amount in standard.drift]
    with at(f"standards.{name}.corrections"):
        if standard.corrections:
            stored["corrections"] = [[degc, _correction(amount)] for degc, amount in standard.corrections]
    return stored


def _correction(written: str) -> str:
    value = kelvins(written, may_be_negative=True)
    if abs(Decimal(value)) > _LARGEST_CORRECTION_DEGC:
        raise ValueError(f"{value} °C is no correction: a row is [its reading, what to add]")
    return value


def stored_uncertainty(name: str, written: list[Any], k: str) -> Json:
    name = "Certificate: " + name
    if isinstance(written[0], str):
        lines: list[Json] = [_line(name, "expanded", amount) | {"k": k} for amount in written]
        figures = [
            Decimal(line["expanded"][key]) for line in lines for key in line["expanded"] if key != "scale"
        ]
        text = "; ".join(_as_printed(amount, line) for amount, line in zip(written, lines, strict=True))
    else:
        rows = [[degc, kelvins(amount)] for degc, amount in written]
        above, up_to = Decimal(rows[0][0]) - TABLE_MARGIN_DEGC, Decimal(rows[-1][0]) + TABLE_MARGIN_DEGC
        lines = [{"name": name, "of": "reference", "unit": "degC", "rows": rows, "k": k}]
        lines[0] |= {"above": number_text(above), "up_to": number_text(up_to)}
        figures = [min(Decimal(row[1]) for row in rows)]
        scale = TemperatureScale(
            "degF" if any(split_scale(row[1])[1] == "degF" for row in written) else "degC", True
        )
        ends = [end((row[1] for row in rows), key=Decimal) for end in (min, max)]
        text = "…".join(dict.fromkeys(map(scale.text, ends))) + " " + symbol(scale.name)
    if not any(figures):
        raise ValueError("must be above zero")
    return {"uncertainty": lines, "uncertainty_text": f"U = {text} (k={k})"}


def _as_printed(written: str, line: Json) -> str:
    return f"{written} {symbol(line['unit'])}" if written[-1].isdigit() else written


def _line(name: str, way: str, written: str) -> Json:
    amounts = Amounts()
    terms = amounts.terms(written)
    return {"name": name, "of": "reference", way: terms, "unit": amounts.unit or "degC"}


def stored_heat_sources(file: schema.TaskFile, spec: Specification) -> list[Json]:
    if file.heat_sources_used and not spec.heat_sources:
        raise ValueError(
            "heat_sources_used: this procedure has no heat source; the sensor's signal is sourced"
        )
    names = list(file.heat_sources) if file.heat_sources_used is None else file.heat_sources_used
    with at("heat_sources_used"):
        used = dict(named(file.heat_sources, name, "heat_sources") for name in names)
    stored = []
    for name, source in used.items() if spec.heat_sources else ():
        table = {"id": name} | source.model_dump(exclude_none=True)
        for key in ("uniformity", "stability"):
            if key in table:
                with at(f"heat_sources.{name}.{key}"):
                    table[key] = kelvins(table[key])
        with at(f"heat_sources.{name}", "."):
            _check_link(source)
        stored.append(table)
    return stored


def _check_link(source: schema.HeatSource) -> None:
    for key in ("baud", "address", "safe_temperature"):
        if getattr(source, key) is not None and not source.protocol:
            raise ValueError(f"{key}: is for a heat source with a protocol")
    if source.address and not str(source.protocol).endswith("modbus"):
        raise ValueError(f"address: {source.protocol} has none")
    if source.protocol and not source.range:
        raise ValueError("range: is needed with a protocol, so that no setting leaves it")
    if (
        source.safe_temperature
        and source.range
        and Decimal(source.safe_temperature) > Decimal(source.range[1])
    ):
        raise ValueError("safe_temperature: is above the heat source's range")


def stored_cmc(file: schema.TaskFile) -> list[Json]:
    stored = []
    for place, row in enumerate(file.cmc, 1):
        with at(f"cmc {place}.uncertainty"):
            uncertainty = kelvins(row.uncertainty)
        if file.procedure in row.procedure:
            stored.append({"range": row.range, "uncertainty": uncertainty})
    return stored
