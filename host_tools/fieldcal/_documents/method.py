"""How the calibration was done. Of readings taken elsewhere, only what was entered is known."""

from calibrator.sensors.tables import THERMOCOUPLES
from fieldcal._documents.adjustments import adjustment_text
from fieldcal._documents.calibration import Calibration
from fieldcal._documents.checks import skipped_text
from fieldcal._documents.switches import ramps_text


def method_fields(job: Calibration) -> list[tuple[str, str]]:
    say, task = job.say, job.task
    fields = {"specification": job.specification()}
    if job.is_field_check and (skipped := skipped_text(job)):
        fields["skipped"] = skipped
    if job.is_sourced:
        fields["how"] = say("switch-sourced" if job.is_switch else "sourced")
        if any(unit["sensor"] in THERMOCOUPLES for unit in job.units):
            fields |= _junction(job)
    elif job.kept:
        kinds = _heat_source_kinds(job)
        compared = "switch-compared" if job.is_switch else "compared-in"
        fields["how"] = say(compared, say.joined("comma", *kinds)) if kinds else say("compared")
    if job.is_switch:
        fields["ramps"] = ramps_text(job)
    elif job.has_passes:
        fields["strokes"] = _strokes(job)
    is_corrected = job.is_switch and any("corrections" in one for one in job.standards)
    if is_corrected or any("correction" in result for result in job.record["results"]):
        fields["corrections"] = say("corrections-note")
    if "differential_base" in task:
        fields["differential"] = say("differential-note", task["differential_base"])
    if job.is_evaluated:
        fields["evaluated"] = say("evaluated-note")
    fields["adjustment"] = adjustment_text(job)
    if job.certificate.get("sampling"):
        fields["sampling"] = job.certificate["sampling"]
    return [(say(key), value) for key, value in fields.items()]


def _junction(job: Calibration) -> dict[str, str]:
    say, cable = job.say, job.task.get("cable")
    junction = job.task.get("junction", None if job.is_evaluated else "internal")
    fields = {"junction": say("junction-" + junction if junction else "not-recorded")}
    if cable:
        fields["cable"] = say("cable-" + cable["method"], cable["correction"])
    elif junction not in (None, "none"):
        fields["cable"] = say("none-recorded" if job.is_evaluated else "cable-none")
    return fields


def _heat_source_kinds(job: Calibration) -> list[str]:
    """`evaluate` notes the specification's usual kind beside each point, whether it was used or not."""
    entered = {one["id"]: one.get("kind") for one in job.heat_sources}
    is_known = not job.is_evaluated or "heat_source" in job.task
    kinds = [
        entered.get(taken.get("heat_source_id")) or (taken["heat_source"] if is_known else None)
        for taken in job.kept
    ]
    if not any(kinds):
        return []
    return [job.say.name(kind or "kind-not-recorded") for kind in dict.fromkeys(kinds)]


def _strokes(job: Calibration) -> str:
    """A sheet of readings may hold more passes than its task asks for."""
    say = job.say
    cycles = max([job.task.get("cycles", 1), *(taken.get("cycle", 1) for taken in job.kept)])
    count = say("cycles", cycles) if cycles > 1 else say("one-cycle")
    goes_down = job.task.get("strokes") == "up-down" or any(one.get("stroke") == "down" for one in job.kept)
    return say("strokes-up-down" if goes_down else "strokes-up", count)
