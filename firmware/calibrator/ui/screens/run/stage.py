"""The end of a stage: its tables and plots, from which to repeat a point, adjust units or finish."""

import json

from calibrator import const, features
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Fault
from calibrator.language import Phrase
from calibrator.procedures.readings import AS_FOUND, AS_LEFT
from calibrator.procedures.results.outcome import worst
from calibrator.storage.space import require_room
from calibrator.ui.screens.records.table import Table, marked
from calibrator.ui.toolkit.keys import SOFT_KEYS
from calibrator.ui.toolkit.screen import BAR_ROW

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator
    from calibrator.procedures.run.run import Run
    from calibrator.ui.toolkit.guide import Guide
    from calibrator.ui.toolkit.panel import Panel

_REPEAT = "Bring the heat source back to this point, and read all its units again?"


def show(panel: "Panel", guide: "Guide", run: "Run") -> None:
    """Returns once the journal has what is to happen next."""
    history, tags = run.history, run.history.rounds[0]
    verdicts: dict[str, str | None] = dict.fromkeys(tags)
    for tag, _, _, cells in _results(run, tags):
        verdicts[tag] = worst((verdicts[tag], _verdict(cells)))
    failed = [tag for tag in tags if verdicts[tag] not in ("pass", None)]
    tag, is_plotted = (failed or tags)[0], False
    table, passes = _table(panel, run, tag)
    while True:
        # What an earlier round found stays as it is: other units have been adjusted since.
        repeat = "Repeat" if tag in history.rounds[-1] else ""
        first, last = ("Adjust", "Finish") if failed else ("Finish", "Adjust")
        choices = (first, repeat, "Table" if is_plotted else "Plot", last)
        if not is_plotted:
            summary = panel.say("←→ {} units, {} not passed", len(tags), len(failed)) if tags[1:] else ""
            panel.screen.text_row(BAR_ROW, summary + "\t" + guide.status())
        table.draw(is_plotted)
        panel.screen.soft_keys([panel.say(label) for label in choices])
        key = guide.key(60_000)
        choice = choices[SOFT_KEYS.index(key)] if key in SOFT_KEYS else choices[0] if key == "OK" else ""
        if choice == "Finish":
            run.log("no-adjustment", {})
            return
        if choice == "Repeat" and (run.task.is_sourced or guide.ask(("No", "Yes"), _REPEAT) == "Yes"):
            for number in passes[table.at]:
                run.log("discard", {"number": number})
            return
        if choice == "Adjust" and _begins_round(panel, run, verdicts, failed or [tag]):
            return
        is_plotted ^= key == "F3"
        if key in ("LEFT", "RIGHT") and tags[1:]:
            tag = tags[(tags.index(tag) + (1 if key == "RIGHT" else -1)) % len(tags)]
            table, passes = _table(panel, run, tag)
        else:
            table.at = (table.at + (key in ("DOWN", "RIGHT")) - (key in ("UP", "LEFT"))) % len(table)


def _results(run: "Run", tags: list[str]) -> "Iterator[tuple[str, str, list[int], list[str]]]":
    """Of each unit's last round: its tag, a point, the numbers of its passes, and what the review showed."""
    history = run.history
    for round in range(len(history.rounds)):
        wanted = [tag for tag in tags if history.last_round(tag) == round]
        for numbers in history.steps(round) if wanted else ():
            taken = history.point(numbers[-1])
            if not taken.shown:
                # Older firmware took it.
                with features.part("procedures.run.review") as review:
                    review.Review(run, taken)
            for tag, line in zip(taken.units, str(taken.shown).split("\n")):
                if tag in wanted:
                    yield tag, taken.point, numbers, line.split("|")


def _verdict(cells: list[str]) -> "str | None":
    """A failure signal, which has no error, fails even where there is no tolerance."""
    return (cells[3] or None) if cells[0] else "fail"


def _table(panel: "Panel", run: "Run", tag: str) -> tuple[Table, list[list[int]]]:
    """With its cursor on the first point that did not pass, and the passes of each row."""
    stage = AS_LEFT if run.history.last_round(tag) else AS_FOUND
    unit = run.task.unit(tag)
    table, passes, bad = Table(panel, tag, stage, unit.output_scale.name, unit.scale.name), [], []
    for _, point, numbers, cells in _results(run, [tag]):
        if _verdict(cells) not in ("pass", None):
            bad.append(len(table))
        if unit.switch:
            table.lines = [Phrase(*row) for row in json.loads(cells.pop())]
        table.add(unit.scale.text(point), cells[0], cells[1], cells[2], _verdict(cells), cells[4:])
        passes.append(numbers)
    table.at = bad[0] if bad else 0
    return table, passes


def _begins_round(panel: "Panel", run: "Run", verdicts: "dict[str, str | None]", usual: list[str]) -> bool:
    history, task = run.history, run.task
    run.guide.place(Phrase("Adjustment"))
    try:
        require_room(
            (len(history.rounds) + 1) * task.results_in_a_stage() * task.passes, task.most_components()
        )
    except Fault as fault:
        run.guide.ask(("Close",), "Not possible.\n{}.", fault)
        return False
    tags = _chosen(panel, history.rounds[0], verdicts, usual) if len(verdicts) > 1 else usual
    if tags and history.consent:
        run.log("round", {"units": tags})
    elif tags and run.guide.ask(("No", "Yes"), "Has the customer consented to an adjustment?") == "Yes":
        run.log("consent", {"consent": True, "time": DS3231(run.board.i2c).now(), "units": tags})
    return history.is_adjusting


def _chosen(
    panel: "Panel", tags: list[str], verdicts: "dict[str, str | None]", chosen: list[str]
) -> list[str]:
    """None after Back."""
    while True:
        panel.frame("Units to adjust", ("Tick", "Done"))
        key, at = panel.browse(
            [f"[{'x' if tag in chosen else ' '}] {tag}\t{marked(panel, verdicts[tag])}" for tag in tags]
        )
        if key in ("F2", "BACK"):
            return chosen if key == "F2" else []
        if key == "F1":
            chosen = [tag for tag in tags if (tag in chosen) != (tag == tags[at])]
