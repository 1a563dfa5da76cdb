"""What the firmware finds in a record: one that 0.1.0 wrote, or whose standards were described since."""

from typing import Any

from calibrator.procedures.parsing import parsed_task
from calibrator.sensors.loading import load as load_sensor
from fieldcal._records.building import built_record

Json = dict[str, Any]

_FOUND_ANEW = ("incomplete-budget", "rtp-shifted", "coarse-readings", "standard-too-coarse")


def reviewed(record: Json) -> Json:
    """With the degrees of freedom and the budget's gaps worked out anew. No other figure changes."""
    again = built_record(parsed_task(record["task"], load_sensor), _journal(record), None)
    dof = {(one["stage"], one["unit"], one["point"]): one["dof"] for one in again["results"]()}
    results = []
    for result in record["results"]:
        digits = dof[result["stage"], result["unit"], result["point"]]
        results.append(result | {"dof": digits and digits.decode()})
    warnings = [one for one in record["warnings"] if one["kind"] not in _FOUND_ANEW]
    warnings += [one for one in again["warnings"]() if one["kind"] in _FOUND_ANEW]
    return record | {"results": results, "warnings": warnings}


def _journal(record: Json) -> list[Json]:
    """As much of it as the results follow from."""
    start = {
        "event": "start",
        "id": record["id"],
        "time": record["started"] or "",
        "calibrator": record["calibrator"],
    }
    points = [
        taken | {"event": "point", "readings": "".join("|".join(one[:3]) + "\n" for one in taken["readings"])}
        for taken in record["readings"]
        if not taken.get("discarded")
    ]
    rounds: dict[int, Json] = {taken.get("round", 1): {} for taken in points if taken["stage"] == "as-left"}
    rounds |= {one["round"]: {"units": one["units"]} for one in record.get("adjustments", ())}
    begun = [{"event": "round"} | rounds.get(number, {}) for number in range(1, max(rounds, default=0) + 1)]
    return [start, *begun, *points, *(entry | {"event": "rtp"} for entry in record["rtp"])]
