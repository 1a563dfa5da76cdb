"""What keeps a document a draft."""

from typing import TYPE_CHECKING, NamedTuple

from fieldcal._documents.details import resolution_used

if TYPE_CHECKING:
    from fieldcal._documents.calibration import Calibration

# Each key, and its word.
OF_A_STANDARD = {
    "accuracy": "accuracy",
    "certificate": "standard-certificate",
    "issuer": "issuer",
    "due": "due",
}
GAP_KEY = "budget"


class Missing(NamedTuple):
    """`key` is its place in a details file, or "budget" for a gap there, which only the task can close."""

    key: str
    text: str


def absent_details(job: "Calibration") -> list[Missing]:
    say = job.say
    room = () if job.is_field_check else ("temperature", "humidity")
    wanted = [
        ("laboratory", job.laboratory, "", {"name": "laboratory", "address": "laboratory-address"}),
        ("customer", job.customer, "", {"name": "customer", "address": "customer-address"}),
        ("certificate", job.certificate, "", {"number": "number", "place": "place"}),
        ("calibration", job.conditions, "", {key: key for key in ("date", *room)}),
    ]
    for unit in job.units:
        keys = ["model", "maker", "serial"]
        if resolution_used(job.record, unit["tag"]):
            keys.append("resolution")
        if job.is_transmitter and not (job.supply_check(unit) or job.is_field_check):
            keys.append("supply")
        if job.procedure == "transmitter-with-sensor" and not job.is_field_check:
            keys.append("protection_tube")
        wanted.append((f"unit {unit['tag']}", unit, unit["tag"], {key: key for key in keys}))
    wanted += [(f"standards.{one['id']}", one, one["id"], OF_A_STANDARD) for one in job.standards]
    missing = [
        Missing(f"{place}.{key}", say.joined("colon", owner, say(label)))
        for place, table, owner, labels in wanted
        for key, label in labels.items()
        if not table.get(key)
    ]
    # In a comparison the calibrator only reads the reference, and cannot stand for it.
    others = [one for one in job.standards if job.is_sourced or one is not job.own_entry]
    return missing if others else [*missing, Missing("standards, equipment", say("standards"))]
