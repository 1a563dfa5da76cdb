"""The verdicts in the lists of tasks and records."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.features import tidy_heap
from calibrator.procedures.results.outcome import Outcome, worst
from calibrator.storage import outcomes
from calibrator.storage.files import RECORDS
from calibrator.storage.records import open_record, verify_record
from calibrator.ui.screens.records.stream import RecordStream
from calibrator.ui.toolkit.verdict_labels import VERDICTS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.storage.outcomes import Summary
    from calibrator.ui.toolkit.panel import Panel


def with_verdict(panel: "Panel", row: str, summary: "Summary | None") -> str:
    """That of the worst unit."""
    verdict = summary and worst([verdict for _, verdict in summary[1]])
    return row + "\t" + panel.label(VERDICTS, verdict) if verdict else row


def prepare(panel: "Panel") -> None:
    """Unpacking needs large blocks, and the words that are remembered lie scattered among them."""
    panel.busy("Reading the record")
    panel.forget_words()
    tidy_heap()


def update(panel: "Panel") -> None:
    """Reads the records whose verdicts are not known. A key leaves the rest for another time."""

    def read(name: str, done: int, total: int) -> "Summary | bool | None":
        if not done:
            prepare(panel)
        else:
            panel.screen.soft_keys([panel.say("Skip")])
            panel.screen.progress(done, total)
            if panel.key(0):
                return False
        try:
            verify_record(name)
            return summary(name)
        except (Fault, OSError, EOFError, ValueError, KeyError):
            # Opening it reports the cause.
            return None

    outcomes.update(read)


def summary(name: str) -> "Summary":
    outcome = Outcome()
    with open_record(RECORDS.path(name)) as stream:
        record = RecordStream(stream)
        outcome.read(record.start())
        record.until(b',"deviations":[')
        while entry := record.item():
            outcome.note(entry)
        record.until(b',"results":[')
        while entry := record.next_result():
            outcome.note(entry)
        task, units = record.task_name(), []
        record.until(b',"units":[')
        while entry := record.item():
            units.append((entry["tag"], outcome.verdict(entry["tag"], "tolerance" in entry)))
    return task, units
