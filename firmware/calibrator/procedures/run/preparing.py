"""From the wiring of a driven heat source to its first setting. Temperatures count in steps of 10^-5 °C."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources.link import label
from calibrator.heat_sources.watch import DISAGREES
from calibrator.instrument.meter import DECIMALS
from calibrator.language import Phrase
from calibrator.numeric.ratio import from_counts
from calibrator.procedures.readings import DOWN, REFERENCE
from calibrator.procedures.run.heat_source import place_sensors
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.link import Link
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.driving import Driver
    from calibrator.procedures.run.run import Run

_DEGREE = const(100_000)
_WAIT_MS = const(5000)
_AGREEING_MS = const(300_000)
_RUN_UP = const(5 * _DEGREE)
_RUN_UP_MS = const(120_000)


def prepare(run: "Run", taken: "Taken", link: "Link") -> None:
    """Nothing is set before the source has told its unit and decimals, and is seen to tell the truth."""
    is_new = not run.in_place or run.in_place[0] != link.id
    if is_new:
        place_sensors(run, taken)
        run.inside = [unit.tag for unit in run.task.units] + [str(taken.reference)] * bool(taken.reference)
        if run.task.differential_base:
            run.guide.instruct(
                (), "Hold the second sensor at {}.", label(run.task.base.counts(TEMPERATURE_DECIMALS))
            )
        run.guide.instruct((), "Connect the RS-232 port to {}.", link.id)
    run.guide.show((), "Asking {}", link.id)
    taken.identity = link.identify()
    if taken.is_measured(REFERENCE) and taken.reference in run.inside:
        _compare(run, taken, link)
    elif is_new:
        own = label(link.read()[1])
        question = "{} says that it is at {}. Does the reference agree, to a few degrees?"
        if run.guide.ask(("No", "Yes"), question, link.id, own) == "No":
            raise Fault("{} says {}, which is not so. Check its unit and decimals", link.id, own)


def _compare(run: "Run", taken: "Taken", link: "Link") -> None:
    """A reference that has just been put in gets some minutes to come to the source's temperature."""
    station, name = run.station, link.id
    probe = run.task.sensor(run.task.standard(taken.reference).probe)
    began = station.now_ms()
    while True:
        try:
            reference = probe.temperature(
                from_counts(station.read(probe.unit), DECIMALS).counts(probe.decimals)
            )
        except OutOfRange as beyond:
            reference = probe.highest if beyond.over else probe.lowest
        own = link.read()[1]
        if abs(own - reference) <= 5 * _DEGREE + abs(reference) // 20:
            return
        words = Phrase(DISAGREES, name, label(own), label(reference))
        if station.since_ms(began) > _AGREEING_MS:
            raise Fault("{}. Check its unit and decimals", words)
        station.guide.show((), "{}.\nWaiting for them to agree.", words)
        station.guide.wait(_WAIT_MS)


def ranges_of(run: "Run", taken: "Taken") -> dict[str, list[int]]:
    """Of the units and the references, by name."""
    task = run.task
    ends = {unit.tag: (task.base + unit.low, task.base + unit.high) for unit in task.units}
    ends.update({standard.id: (standard.low, standard.high) for standard in task.references})
    ranges = {name: [end.counts(TEMPERATURE_DECIMALS) for end in ends[name]] for name in ends}
    if taken.is_measured(REFERENCE):
        own, probe = (
            ranges[str(taken.reference)],
            task.sensor(task.standard(taken.reference).probe),
        )
        own[:] = max(own[0], probe.lowest), min(own[1], probe.highest)
    return ranges


def set_point(run: "Run", taken: "Taken", link: "Link", driver: "Driver") -> None:
    """What cannot bear the point is taken out first, and what it needs is put in once it is reached."""
    point, ranges = driver.point, ranges_of(run, taken)
    needed = taken.units + [str(taken.reference)] * bool(taken.reference)
    beyond = [name for name, (low, high) in ranges.items() if not low <= point <= high]
    for name in needed:
        if name in beyond:
            raise Fault("{} is outside the range of {}", label(point), name)
    if leaving := [name for name in run.inside if name in beyond]:
        driver.call()
        run.guide.instruct(
            (),
            "Take {} out of {}: {} is past its range.",
            ", ".join(leaving),
            link.id,
            label(point),
        )
        run.inside = [name for name in run.inside if name not in beyond]

    source = run.task.heat_source_used(taken.point)
    limits = [ranges[name] for name in run.inside]
    limits += [[end.counts(TEMPERATURE_DECIMALS) for end in (source.low, source.high)]] if source else []
    if run.task.goes_down:
        # A stroke must come from its own side, also after a pause or for a repeat.
        side = 1 if taken.stroke == DOWN else -1
        low, high = max([low for low, _ in limits]), min([high for _, high in limits])
        start = max(low, min(point + side * _RUN_UP, high))
        if start != point and side * (link.read()[1] - point) <= 0:
            driver.set(start)
            driver.wait(_RUN_UP_MS)
    driver.set(point)
    run.point = taken.point
    if coming := [name for name in needed if name not in run.inside]:
        driver.wait(0)
        driver.call()
        run.guide.instruct((), "Put {} into {}, and connect it.", ", ".join(coming), link.id)
        run.inside += coming
