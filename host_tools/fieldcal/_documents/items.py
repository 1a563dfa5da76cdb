"""The description of an item that was calibrated."""

from decimal import Decimal

from calibrator.procedures.outputs import output_ends
from fieldcal._documents import switches
from fieldcal._documents.blocks import ABSENT
from fieldcal._documents.calibration import SYMBOLS, Calibration
from fieldcal._documents.details import Json, resolution_used
from fieldcal._records.contents import wires


def unit_fields(job: Calibration, unit: Json, as_form: bool = False) -> list[tuple[str, str]]:
    """`as_form` keeps the places that the specification's form has, even if they are empty."""
    say = job.say
    fields = {"tag": job.unit_title(unit), "name": job.unit_name(unit)}
    fields |= {key: job.required(unit, key) for key in ("model", "serial", "maker")}
    fields["range"] = say("span", *unit["range"])
    if "probe" in unit:
        fields["sensor"] = say("own-sensor")
        fields["coefficients"] = _coefficients(job, unit["probe"])
    elif "sensor" in unit:
        fields["sensor"] = unit["sensor"]
    if connection := wires_text(job, unit):
        fields["wires"] = connection
    if "resolutions" in unit:
        fields["resolution"] = _resolutions(job, unit["resolutions"])
    elif "resolution" in unit or resolution_used(job.record, unit["tag"]):
        fields["resolution"] = job.required(unit, "resolution", " " + job.scale.symbol)
    # JJF 1183, annex C, and JJF 1407, annex A.
    for key, is_on_form in (("accuracy_class", job.is_transmitter), ("condition", job.procedure == "wbgt")):
        if key in unit or (as_form and is_on_form):
            fields[key] = unit.get(key) or say("none-recorded")
    if "tolerance" in unit:
        fields["tolerance"] = _tolerance(job, unit["tolerance"])
    if job.is_switch:
        fields |= switches.item_fields(job, unit)
    if job.is_transmitter:
        fields["output"] = _output(job, unit["output"])
        fields["supply"] = _supply(job, unit)
        fields |= _hart(job, unit)
    if job.procedure == "transmitter-with-sensor":
        fields["protection_tube"] = job.required_of_a_calibration(unit, "protection_tube")
        fields["thermal_cycling"] = unit.get("thermal_cycling") or say("none-recorded")
    return [(say(key), value) for key, value in fields.items()]


def wires_text(job: Calibration, unit: Json) -> str:
    return job.say.joined("comma", *(job.say(f"wires-{count}") for count in wires(job.record, unit["tag"])))


def _coefficients(job: Calibration, probe: Json) -> str:
    """With every digit that was used. No line breaks inside one."""
    figures = [f"R0 = {Decimal(probe['r0']):f} Ω"] + [
        f"{key.upper()} = {Decimal(probe[key]):E} {unit}"
        for key, unit in (("a", "/°C"), ("b", "/°C²"), ("c", "/°C⁴"))
        if key in probe
    ]
    return job.say.joined("list", *(figure.replace(" ", "\u00a0") for figure in figures))


def is_falling(output: str) -> bool:
    start, end, _ = output_ends(output)
    return bool(start) and Decimal(start) > Decimal(end)


def _output(job: Calibration, output: str) -> str:
    start, end, unit = output_ends(output)
    if unit == "degC":
        return job.say.name(output, "output-")
    words = "output-falling" if is_falling(output) else "output-rising"
    return job.say(words, f"{start} {unit}", f"{end} {unit}")


def _resolutions(job: Calibration, rows: list[list[str]]) -> str:
    """The last step holds for whatever lies above the others."""
    *lower, (_, last) = rows
    steps = [job.say("step-up-to", step, up_to) for up_to, step in lower]
    return job.say.joined(
        "list", *steps, job.say("step-above", last, lower[-1][0]) if lower else f"{last} {job.scale.symbol}"
    )


def _hart(job: Calibration, unit: Json) -> dict[str, str]:
    say, fields = job.say, {}
    entries = [entry for entry in job.record.get("hart", ()) if entry["unit"] == unit["tag"]]
    # A transmitter's own tag can hold any byte.
    identities = [
        say("hart-identity", entry["revision"], "".join(filter(str.isprintable, entry.get("tag") or ABSENT)))
        for entry in entries
        if "revision" in entry
    ]
    trimmed = [say.name(entry["trimmed"], "stage-") for entry in entries if "trimmed" in entry]
    by_hand = [say("by-other-means") for entry in entries if entry.get("by_hand")]
    left = [say.name(setting, "left-") for entry in entries for setting in entry.get("left_changed", ())]
    for key, found in (
        ("hart", identities),
        ("trimmed", trimmed),
        ("by-hand", by_hand),
        ("left-changed", left),
    ):
        if found:
            fields[key] = say.joined("list", *dict.fromkeys(found))
    return fields


def _tolerance(job: Calibration, terms: Json) -> str:
    if "or" in terms:
        return job.say("greater-of", _sum(job, terms), _sum(job, terms["or"]))
    return _sum(job, terms)


def _sum(job: Calibration, terms: Json) -> str:
    parts = [
        job.say(key, f"{(Decimal(terms[key]) * 100).normalize():f}")
        for key in ("of_reading", "of_span")
        if key in terms
    ]
    if "of_reading" in terms and terms["unit"] in ("degC", "degF") and terms["unit"] != job.scale.name:
        parts[0] = job.say("brackets", parts[0], SYMBOLS[terms["unit"]])
    if "fixed" in terms:
        parts.append(f"{terms['fixed']} {SYMBOLS[terms['unit']]}")
    if "digits" in terms:
        parts.append(job.say("one-digit" if terms["digits"] == "1" else "digits", terms["digits"]))
    if "class" in terms:
        parts.insert(0, job.say("class", terms["class"]))
        if len(parts) == 1:
            return parts[0]
    return f"±({' + '.join(parts)})" if len(parts) > 1 else "±" + parts[0]


def _supply(job: Calibration, unit: Json) -> str:
    say, check = job.say, job.supply_check(unit)
    rated = check.get("limit") or unit.get("supply")
    if not rated:
        return job.required_of_a_calibration(unit, "supply")
    text = (
        say("brackets", check["value"] + " V", say("rated", rated))
        if "value" in check
        else say("rated", rated)
    )
    return say.joined("comma", text, say(unit["wiring"]) if "wiring" in unit else "")
