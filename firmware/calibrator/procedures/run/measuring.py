"""The steps that need the meter and the source. The outputs stay as a step leaves them."""

from calibrator import const, features
from calibrator.errors import BadSignal, Fault
from calibrator.procedures import plan, steps
from calibrator.procedures.readings import AS_LEFT
from calibrator.procedures.station import Station

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run


def perform(run: "Run", step: steps.Step) -> "Taken | None":
    """A point's readings are returned, to be reviewed. Other steps enter the journal by themselves."""
    run.station = Station(run.board, run.outputs, run.guide)
    try:
        stated = run.history.start["calibrator"].get("adjustment")
        if stated and stated != run.station.adjustment_dates:
            raise Fault("The calibrator's adjustment was lost during this run")
        while isinstance(step, steps.TakePoint):
            try:
                return _take_point(run, step)
            except BadSignal as fault:
                with features.part("procedures.pulses") as pulses:
                    pulses.ask(run, fault)
        if isinstance(step, steps.MeasureRtp):
            with features.part("procedures.run.triple_point") as triple_point:
                triple_point.measure_rtp(run, step.standard)
        else:
            with features.part("procedures.run.adjusting") as adjusting:
                adjusting.adjust(run)
        return None
    finally:
        # Its objects would keep their code in memory, and so would they after `del`.
        run.station = None  # type: ignore[assignment]


def _take_point(run: "Run", step: steps.TakePoint) -> "Taken":
    task = run.task
    wired = step.units if task.is_sourced else task.units
    if wired != run.connected:
        with features.part("procedures.run.wiring") as wiring:
            wiring.connect(run, wired)

    taken, history = plan.planned(task, step.point, step.units), run.history
    taken.number, taken.step = history.last_number + 1, step.step
    if len(history.rounds) > 1:
        taken.stage, taken.round = AS_LEFT, len(history.rounds) - 1
    if task.passes > 1:
        taken.stroke, taken.cycle = step.stroke, step.cycle
    source = task.heat_source_used(step.point)
    if step.units[0].switch:
        entry = "procedures.switches.heating" if source else "procedures.switches.sourcing"
        with features.part(entry) as ramps:
            ramps.take(run, taken)
        return taken
    if source and source.table:
        with features.part("procedures.run.driving") as driving:
            taken.gate = driving.bring_to_point(run, taken, source.table, step.total - step.done - 1)
    elif not task.is_sourced:
        with features.part("procedures.run.heat_source") as heat_source:
            taken.gate = heat_source.bring_to_point(run, taken)
    with features.part("procedures.run.sampling") as sampling:
        sampling.take_readings(run, taken, step.units)
    return taken
