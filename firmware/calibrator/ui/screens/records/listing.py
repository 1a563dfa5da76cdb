"""The stored records, the newest first."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.storage import outcomes
from calibrator.storage.files import RECORDS
from calibrator.storage.records import open_record
from calibrator.ui.screens.records import results, verdicts
from calibrator.ui.screens.records.stream import RecordStream

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.storage.outcomes import Summary
    from calibrator.ui.toolkit.panel import Panel


class _Rows:
    """Like a list of the records' rows, of which only those in view are read."""

    def __init__(self, panel: "Panel") -> None:
        self._panel = panel
        self._count = RECORDS.count()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, places: slice) -> list[str]:
        page = [
            entry
            for place, entry in enumerate(outcomes.entries())
            if places.start <= self._count - 1 - place < places.stop
        ]
        return [_row(self._panel, name.decode(), outcomes.load(name, line)) for name, line in page[::-1]]


def show(panel: "Panel", record: "str | None" = None) -> None:
    """With a record's name, only its results."""
    if record:
        results.show(panel, record)
        return
    panel.frame("Records")
    verdicts.update(panel)
    rows: Any
    while len(rows := _Rows(panel)):
        panel.frame("Records", ("Open", "", "", "Delete"))
        key, at = panel.browse(rows)
        if key == "BACK":
            return
        name = RECORDS.page(at, 1)[0]
        question = "Delete this record for good?\n{}\n\nIt is lost unless a PC has pulled it."
        if key == "F1":
            results.show(panel, name)
        elif key == "F4" and panel.confirm(question, rows[at : at + 1][0]):
            RECORDS.delete(name)
        if len(rows) != RECORDS.count():
            outcomes.update()
    panel.ask("Records", ("Close",), "No records yet. A run ends with one.")


def _row(panel: "Panel", name: str, summary: "Summary | None") -> str:
    """When the run began, its first unit, how many more it has, and its verdict."""
    beat()
    if summary:
        tag, others = summary[1][0][0], len(summary[1]) - 1
        if others:
            tag += f" +{others}"
    else:
        try:
            with open_record(RECORDS.path(name)) as stream:
                tag = RecordStream(stream).first_tag()
        except (OSError, EOFError, ValueError):
            tag = panel.say("damaged")
    digits = "".join(name.split("-")[-2:])
    time = "{}{}{}{}-{}{}-{}{} {}{}:{}{}".format(*digits) if len(digits) >= 14 else name
    return verdicts.with_verdict(panel, time + "  " + tag, summary)
