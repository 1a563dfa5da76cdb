"""Between two rounds: the adjustment of the units that were chosen."""

from calibrator import const, features
from calibrator.errors import BadSignal
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase, symbol
from calibrator.numeric.text import counts_text, fixed_text
from calibrator.procedures.plan import planned
from calibrator.procedures.readings import REFERENCE
from calibrator.procedures.run.terminals import expect, put_on_input, read_output, show_output, source
from calibrator.sensors import OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

_LOOK_MS = const(100)
_TYPED_LOOK_MS = const(1000)


def adjust(run: "Run") -> None:
    """The record has only those units as adjusted that the operator did not skip."""
    run.guide.place(Phrase("Adjustment"))
    adjusted = []
    for unit in map(run.task.unit, run.history.rounds[-1]):
        while True:
            try:
                if _adjust_sourced(run, unit) if run.task.is_sourced else _adjust_in_heat_source(run, unit):
                    adjusted.append(unit.tag)
                break
            except BadSignal as fault:
                with features.part("procedures.pulses") as pulses:
                    pulses.ask(run, fault)
    run.expected = None
    run.log("adjusted", {"units": adjusted, "time": run.station.calendar.now()})


def _adjust_sourced(run: "Run", unit: "Unit") -> bool:
    """Sources either end of the range and shows the error, for the zero and span controls."""
    task = run.task
    if run.connected != [unit]:
        with features.part("procedures.run.wiring") as wiring:
            wiring.connect(run, [unit])
    if unit.switch:
        with features.part("procedures.switches.sourcing") as sourcing:
            return bool(sourcing.adjust(run, unit))
    is_trimmed, by_hand = unit.tag in run.history.trimmed, False
    if unit.speaks_hart:
        source(run, unit, task.base + unit.low)
        with features.part("procedures.hart_units.trimming") as trimming:
            is_changed, by_hand = trimming.trim(
                task, run.station, run.hart_identity, unit, *_noting_trims(run, unit)
            )
        is_trimmed = is_trimmed or is_changed
    by_hand = by_hand or not is_trimmed
    choices = ("Zero", "Span", "Done") + ("Skip",) * by_hand
    choice: str | None = "Zero"
    while choice in choices[:2]:
        end = unit.low if choice == "Zero" else unit.high
        run.guide.show((), "One moment…")
        taken = planned(task, fixed_text(end, 5), [unit])
        taken.source = source(run, unit, task.base + end)
        scale = unit.output_scale
        ideal = scale.from_celsius(unit.ideal(task.scale.exact(taken.point)))
        words = Phrase("Adjust {} to {} {}.", unit.tag, fixed_text(ideal, 4), symbol(scale.name))
        _expect(run, taken)
        choice = None
        while not choice:
            choice = _look(run, unit, choices, words)
    source(run, unit, task.base + unit.low)
    if choice == "Done" and by_hand and unit.speaks_hart:
        run.log("hart", {"unit": unit.tag, "by_hand": True})
    return choice == "Done" or is_trimmed


def _adjust_in_heat_source(run: "Run", unit: "Unit") -> bool:
    """Live where the calibrator reads both the reference and an analogue output."""
    words = Phrase("Adjust {} now. It is not to be touched once the as-left run begins.", unit.tag)
    taken = planned(run.task, run.point or unit.points[0], [unit])
    is_live = run.point and taken.is_measured(REFERENCE) and unit.is_measured and unit.output_unit != "degC"
    if not is_live or run.task.differential_base or unit.speaks_hart:
        return run.guide.instruct((), "{}", words, other="Skip")
    if unit is not run.on_input:
        run.guide.instruct((), "Switch the {} input to {}.", unit.output_unit, unit.tag)
        put_on_input(run, unit)
    with features.part("procedures.results.measurement"):
        while True:
            taken.lines = b""
            taken.add(REFERENCE, counts_text(run.station.read(taken.reference_unit), DECIMALS))
            _expect(run, taken)
            if choice := _look(run, unit, ("Done", "Skip"), words):
                return choice == "Done"


def _noting_trims(run: "Run", unit: "Unit") -> "tuple[Callable[[str], None], ...]":
    """Each stage once it is trimmed; and first the unit, which may change even if the trim is broken off."""
    return (
        lambda stage: run.log("hart", {"unit": unit.tag, "trimmed": stage}),
        lambda _: None if unit.tag in run.history.trimmed else run.log("trimming", {"unit": unit.tag}),
    )


def _expect(run: "Run", taken: "Taken") -> None:
    try:
        expect(run, taken)
    except OutOfRange:
        # A class of tolerance may end before the range does.
        run.expected = None


def _look(run: "Run", unit: "Unit", choices: tuple[str, ...], words: Phrase) -> "str | None":
    if unit.is_measured:
        show_output(run, unit, read_output(run, unit), choices, words)
    else:
        run.guide.show(choices, "{}", words)
    return run.guide.wait(_LOOK_MS if unit.is_measured else _TYPED_LOOK_MS)
