"""What a record says of a unit, read in one way for the documents and the console."""

from typing import Any

Json = dict[str, Any]

STROKE_KEYS = ("error_up", "error_down", "hysteresis")


def figures(result: Json) -> dict[str, str]:
    """Those that may be printed. A failure signal is a current, but it has no error and no U."""
    reported: dict[str, str] = result["reported"]
    if result.get("failure_signal"):
        return {key: reported[key] for key in ("actual", "ideal", "mean")}
    return reported


def is_sourced(task: Json) -> bool:
    return bool(
        task["procedure"] == "transmitter" or (task["procedure"] == "switch" and not task["references"])
    )


def deadband(result: Json) -> Json | None:
    """A switch's, as a result of its own. Its budget begins as the set point's does."""
    own = result.get("switch", {}).get("deadband")
    if not own:
        return None
    names = [line["name"] for line in result["budget"]]
    shared = len(names) - 1 - names[::-1].index(result["deadband_budget"][0]["name"])
    place = {key: result[key] for key in ("unit", "stage", "round", "point", "error_unit") if key in result}
    return place | dict(
        own,
        quantity="deadband",
        verdict=own["outcome"],
        budget=result["budget"][:shared] + result["deadband_budget"],
        reported=result["reported"] | own["reported"],
    )


def with_deadbands(results: list[Json]) -> list[Json]:
    """Of results in their own scale: all that have a U."""
    return [part for one in results for part in (one, one.get("deadband")) if part]


def has_strokes(results: list[Json]) -> bool:
    return any("hysteresis" in figures(one) for one in results)


def has_passes(record: Json) -> bool:
    """Whether a stage goes through its points more than once."""
    task = record["task"]
    is_planned = task.get("strokes") == "up-down" or task.get("cycles", 1) > 1
    return is_planned or any(
        taken.get("stroke") == "down" or taken.get("cycle", 1) > 1 for taken in record["readings"]
    )


def rounds(record: Json) -> int:
    """Of adjustment. One that older firmware began is not listed, but has its number."""
    return int(max((one["round"] for one in record.get("adjustments", ())), default=0))


def points_not_taken(record: Json, tag: str, stage: str) -> list[str]:
    return [
        point
        for one in record["deviations"]
        if one["kind"] == "points-not-taken" and (one["unit"], one["stage"]) == (tag, stage)
        for point in one["points"]
    ]


def deviations(record: Json) -> list[Json]:
    """With what their words need from the rest of the record."""
    outputs = {one["unit"]: one["error_unit"] for one in record["results"]}
    found = [dict(one) for one in record["deviations"]]
    for one in found:
        if one["kind"] == "failure-signal":
            one["symbol"] = " " + outputs[one["unit"]]
        elif one["kind"] == "points-not-taken" and has_passes(record):
            # Such a point may well have readings.
            one["kind"] = "passes-not-taken"
    return found


def wires(record: Json, tag: str) -> list[int]:
    """Of a sourced resistance: as connected, or else as the task says. Older records do not tell."""
    used = {
        taken.get("source", {}).get("wires")
        for taken in record["readings"]
        if tag in taken["units"] and not taken.get("discarded")
    }
    stated = {unit.get("wires") for unit in record["task"]["units"] if unit["tag"] == tag}
    return sorted(used - {None} or stated - {None})


def was_used(record: Json, standard: str) -> bool:
    """A task may offer a reference that no point called for."""
    task, read = record["task"], {taken.get("reference") for taken in record["readings"]} - {None}
    return (
        standard in read
        or standard not in task.get("references", ())
        or not read
        or "differential_base" in task
    )
