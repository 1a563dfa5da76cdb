"""The stored records, the newest first."""

from calibrator import const
from calibrator.heartbeat import beat
from calibrator.storage.files import RECORDS
from calibrator.storage.records import open_record
from calibrator.ui.screens.records import results
from calibrator.ui.screens.records.stream import RecordStream

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.ui.toolkit.panel import Panel


class _Rows:
    """Like a list of the records' rows, of which only those in view are read."""

    def __init__(self, panel: "Panel") -> None:
        self._panel = panel
        self._count = RECORDS.count()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, places: slice) -> list[str]:
        return [_row(self._panel, name) for name in RECORDS.page(places.start, places.stop - places.start)]


def show(panel: "Panel", record: "str | None" = None) -> None:
    """With a record's name, only its results."""
    if record:
        results.show(panel, record)
        return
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
        elif key == "F4" and panel.confirm(question, _row(panel, name)):
            RECORDS.delete(name)
    panel.ask("Records", ("Close",), "No records yet. A run ends with one.")


def _row(panel: "Panel", name: str) -> str:
    """When the run began, and its first unit."""
    beat()
    try:
        with open_record(RECORDS.path(name)) as stream:
            tag = RecordStream(stream).first_tag()
    except (OSError, EOFError, ValueError):
        tag = panel.say("damaged")
    digits = "".join(name.split("-")[-2:])
    return ("{}{}{}{}-{}{}-{}{} {}{}:{}{}".format(*digits) if len(digits) >= 14 else name) + "  " + tag
