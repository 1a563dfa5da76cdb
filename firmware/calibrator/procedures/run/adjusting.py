"""Between the as-found and as-left runs: the units' adjustment."""

from calibrator import const, features
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text
from calibrator.procedures.run.terminals import read_output, source

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit


def adjust(run: "Run") -> None:
    run.guide.place(Phrase("Adjustment"))
    if not run.task.is_sourced:
        # They are in a heat source, and the calibrator has nothing to give them.
        text = "Adjust the units now. They are not to be touched once the as-left run begins."
        run.guide.instruct((), text)
    for unit in run.task.units if run.task.is_sourced else ():
        if run.connected != [unit]:
            with features.WIRING as wiring:
                wiring.connect(run, [unit])
        if unit.speaks_hart:
            with features.HART_TRIM as trimming:
                trimming.trim(run.task, run.station, run.hart_identity, unit, _noting_trims(run, unit))
        else:
            _trim_by_hand(run, unit)
        source(run, unit, run.task.base + unit.low)
    run.log("adjusted", {})


def _noting_trims(run: "Run", unit: "Unit") -> "Callable[[str], None]":
    return lambda stage: run.log("hart", {"unit": unit.tag, "trimmed": stage})


def _trim_by_hand(run: "Run", unit: "Unit") -> None:
    """Sources either end of the range and shows the output, for the zero and span controls."""
    choice: str | None = "Zero"
    while choice != "Done":
        end = unit.low if choice == "Zero" else unit.high
        source(run, unit, run.task.base + end)
        choice = None
        while not choice:
            text = "Adjust {} to {} {}."
            values = [unit.tag, fixed_text(unit.ideal(end), 4), symbol(unit.output_unit)]
            if unit.is_measured:
                text = "Adjust {} to {} {}.\n\nOutput {} {}"
                values += [fixed_text(from_counts(read_output(run, unit), DECIMALS), 4), unit.output_unit]
            run.guide.show(("Zero", "Span", "Done"), text, *values)
            choice = run.guide.wait(100)
