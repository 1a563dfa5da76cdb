"""Between the as-found and as-left runs: the customer's consent, and the units' adjustment."""

from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text
from calibrator.procedures.history import History
from calibrator.procedures.signals import read_output, source_temperature
from calibrator.procedures.station import DECIMALS, SYMBOLS, Station
from calibrator.procedures.task import Task, Unit
from calibrator.storage.journal import Journal
from calibrator.storage.space import require_room


def has_consent(task: Task, station: Station, journal: Journal) -> bool:
    """Asks once, after the as-found run."""
    history = History(journal.entries)
    if not (history.has("consent") or history.has("no-adjustment")):
        _offer(task, station, journal)
    return bool(history.last("consent"))


def trim_by_hand(task: Task, station: Station, unit: "Unit | None") -> None:
    """With no unit, all of them: they are in a heat source, and the calibrator has nothing to give them."""
    if unit:
        station.equipped(lambda: _trim(task, station, unit))
    else:
        station.guide.ask(
            ("Done",), "Adjust the units now. They are not to be touched once the as-left run begins."
        )


def _offer(task: Task, station: Station, journal: Journal) -> None:
    guide = station.guide
    guide.place("As found: complete", 0, 0)
    while guide.ask(("Finish", "Adjust"), "Finish, or adjust and run again as left?") == "Adjust":
        require_room(2 * sum(len(unit.points) for unit in task.units), len(task.data.get("budget", ())))
        if guide.ask(("No", "Yes"), "Has the customer consented to an adjustment?") == "Yes":
            journal.add("consent", {"consent": True, "time": station.calendar().now()})
            return
    journal.add("no-adjustment", {})


def _trim(task: Task, station: Station, unit: Unit) -> None:
    """Sources either end of the range and shows the output, for the zero and span controls."""
    choice = "Zero"
    while choice != "Done":
        end = unit.low if choice == "Zero" else unit.high
        source_temperature(task, station, unit, task.base + end)
        pressed = None
        while not pressed:
            text = "Adjust {} to {} {}."
            values = [unit.tag, fixed_text(unit.ideal(end), 4), SYMBOLS[unit.output_unit]]
            if unit.is_measured:
                text = "Adjust {} to {} {}.\n\nOutput {} {}"
                values += [fixed_text(from_counts(read_output(station, unit), DECIMALS), 4), unit.output_unit]
            station.guide.show(("Zero", "Span", "Done"), text, *values)
            pressed = station.guide.wait(100)
        choice = pressed
    source_temperature(task, station, unit, task.base + unit.low)
