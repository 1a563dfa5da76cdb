"""The verdicts of a calibrator's records: from its cache, or else from the records themselves."""

import contextlib
from dataclasses import dataclass

from calibrator.procedures.results.outcome import Outcome, worst
from calibrator.storage import outcomes
from calibrator.storage.files import RECORDS
from fieldcal._device.link import BoardError, Link
from fieldcal._device.pull import RECORD_ENDINGS
from fieldcal._errors import FieldcalError
from fieldcal._records.loading import parse_record


@dataclass(frozen=True)
class Verdicts:
    """Of one record. `units` are by tag, and `verdict` is the worst of them."""

    record: str
    task: str
    verdict: str | None
    units: dict[str, str | None]


def of_records(link: Link) -> dict[str, Verdicts | None]:
    """By name. None is for a record that cannot be read. Nothing is written."""
    lines = link.read(outcomes.PATH).split(b"\n") if link.exists(outcomes.PATH) else []
    cached = {line.rsplit(b"\t", 2)[0] + b"\t": line for line in lines if outcomes.is_intact(line)}
    found = {}
    for path, (size, tail) in sorted(link.files(RECORDS.name, detail="(size, tail(path, size))").items()):
        if path.endswith(RECORD_ENDINGS):
            name = path.removeprefix(RECORDS.name + "/").rpartition(".json")[0]
            line = cached.get(outcomes.stamp(name, size, tail))
            summary = (line and outcomes.parsed(line)) or _downloaded(link, path)
            found[name] = _verdicts(name, *summary) if summary else None
    return found


def of_tasks(tasks: list[str], records: dict[str, Verdicts | None]) -> dict[str, Verdicts]:
    """Each from its newest record. One that cannot be read may be any task's, and so hides those before."""
    newest: dict[str, Verdicts] = {}
    # A name is a serial number, and then the starting time.
    for _, one in sorted(records.items(), key=lambda item: item[0].partition("-")[2]):
        newest = newest | {one.task: one} if one else {}
    return {task: newest[task] for task in tasks if task in newest}


def _verdicts(name: str, task: str, units: list[tuple[str, str | None]]) -> Verdicts:
    return Verdicts(name, task, worst(verdict for _, verdict in units), dict(units))


def _downloaded(link: Link, path: str) -> "outcomes.Summary | None":
    try:
        data = link.read(path)
    except BoardError:
        return None
    # `pull` names the cause.
    with contextlib.suppress(FieldcalError, KeyError, ValueError):
        record, outcome = parse_record(data, path), Outcome()
        outcome.read(record)
        return record["task"]["name"], [
            (unit["tag"], outcome.verdict(unit["tag"], "tolerance" in unit))
            for unit in record["task"]["units"]
        ]
    return None
