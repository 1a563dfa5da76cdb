"""The step that follows from a task and a journal, on the unix port. The orders are the specifications'."""

import json
import random
from pathlib import Path

import pytest

from support.rig import task_from

SAMPLES = Path(__file__).parents[1] / "samples"

# For each run, the step before every entry and after the last: as it goes on, and as if resumed there.
STEPS = """
from calibrator.procedures import steps
from calibrator.procedures.history import History
from calibrator.procedures.specifications.known import PROCEDURES
from calibrator.procedures.task import Task

def described(step, history):
    words = [type(step).__name__] if step else ["Save"]
    if isinstance(step, steps.ConfirmCondition):
        words.append(step.name)
    elif isinstance(step, steps.CheckUnit):
        words += [step.unit.tag, step.check.name]
    elif isinstance(step, steps.AtPoint):
        words += ["as-left" if history.rounds[1:] else "as-found", "%d/%d" % (step.done + 1, step.total)]
        words += [step.point] + [step.stroke, str(step.cycle)] * (task.passes > 1)
        words += [unit.tag for unit in step.units]
    elif isinstance(step, steps.MeasureRtp):
        words.append(step.standard.id)
    return " ".join(words)

for stored, journal in given:
    task = Task(stored, PROCEDURES[stored["procedure"]], None)
    history, going_on, resumed = History(task, lambda *_: ()), [], []
    for count in range(len(journal) + 1):
        if count:
            history.note(journal[count - 1])
        going_on.append(described(steps.next_step(task, history), history))
        anew = History(task, lambda *_: journal[:count])
        resumed.append(described(steps.next_step(task, anew), anew))
    print(json.dumps([going_on, resumed]))
"""

SPRT = '[standards.SPRT]\nprobe = { kind = "its90", rtp = 25.5, a8 = -1.2e-4, b8 = -1e-5 }\n'
TRANSMITTERS = """
procedure = "transmitter"
[[unit]]
tag = "A"
sensor = "Pt100"
range = [0, 100]
points = [0, 100]
[[unit]]
tag = "B"
sensor = "K"
range = [0, 500]
points = [500]
wiring = "four-wire"
"""

CONSENT = {"event": "consent", "consent": True, "time": "2031-04-30T09:00:00"}
DECLINED = {"event": "no-adjustment"}
ADJUSTED = {"event": "adjusted"}
TRIMMED = {"event": "hart", "unit": "A", "trimmed": "input"}
END = {"event": "end", "time": None}


def room(degc=22):
    return {"event": "room", "temperature": str(degc), "humidity": "50"}


def check(name, tag=None, result="pass"):
    return {"event": "check", "check": name, "result": result} | ({"unit": tag} if tag else {})


def point(number, step, stage="as-found", **facts):
    taken = {"point": "0", "units": ["A"], "readings": "A|0.1|0\n"}
    return {"event": "point", "number": number, "step": step, "stage": stage} | taken | facts


def sprt_point(number, step, stage="as-found"):
    return point(number, step, stage, reference="SPRT", reference_unit="ohm")


def discard(number):
    return {"event": "discard", "number": number}


def rtp(ohm):
    return {"event": "rtp", "standard": "SPRT", "ohm": ohm}


def one_unit(procedure, points, more=""):
    return f'procedure = "{procedure}"\npoints = {points}\n[[unit]]\ntag = "A"\nrange = [-30, 100]\n{more}'


PREPARED = [
    room(),
    check("acclimatised"),
    check("insulation-signal-case", "A"),
    check("insulation-supply-case", "B"),
    check("insulation-signal-supply", "B"),
]
AS_FOUND_DONE = [*PREPARED, point(1, 0), point(2, 1), point(3, 2)]
THERMOMETER_PREPARED = [room(), check("appearance", "A"), check("display", "A"), check("insulation", "A")]


def steps_of_runs(unix_port, runs):
    found = unix_port(STEPS, runs)
    assert [going_on for going_on, _ in found] == [resumed for _, resumed in found]
    return [going_on for going_on, _ in found]


@pytest.fixture
def steps(unix_port):
    def following(task, before, *entries):
        """The step after the entries `before`, and after each of the others."""
        (found,) = steps_of_runs(unix_port, [(task_from(task), [*before, *entries])])
        return found[len(before) :]

    return following


def test_a_run_with_an_adjustment_from_its_first_step_to_its_last(steps):
    as_left = [point(4 + step, step, "as-left") for step in range(3)]
    assert steps(TRANSMITTERS, [], *AS_FOUND_DONE, CONSENT, TRIMMED, ADJUSTED, *as_left) == [
        "Warn",
        "ConfirmCondition acclimatised",
        "CheckUnit A insulation-signal-case",
        "CheckUnit B insulation-supply-case",
        "CheckUnit B insulation-signal-supply",
        "TakePoint as-found 1/3 0 A",
        "TakePoint as-found 2/3 100 A",
        "TakePoint as-found 3/3 500 B",
        "ReviewStage",
        "Adjust",
        "Adjust",
        "TakePoint as-left 1/3 0 A",
        "TakePoint as-left 2/3 100 A",
        "TakePoint as-left 3/3 500 B",
        "ReviewStage",
    ]


def test_a_declined_adjustment_is_not_offered_again(steps):
    assert steps(TRANSMITTERS, AS_FOUND_DONE, DECLINED) == ["ReviewStage", "Save"]


def test_a_resumed_as_left_stage_does_not_adjust_again(steps):
    # Connecting again identifies the transmitter and warms it up.
    connecting = [{"event": "hart", "unit": "A", "tag": "A"}, check("warm-up", "A")]
    journal = [*AS_FOUND_DONE, CONSENT, ADJUSTED, point(4, 0, "as-left")]
    assert steps(TRANSMITTERS, journal, *connecting) == ["TakePoint as-left 2/3 100 A"] * 3


def test_what_was_read_before_a_second_adjustment_is_taken_again(steps):
    # Firmware 0.1.0 left such journals.
    journal = [*AS_FOUND_DONE, CONSENT, ADJUSTED, point(4, 0, "as-left")]
    first = "TakePoint as-left 1/3 0 A"
    assert steps(TRANSMITTERS, [*journal, ADJUSTED]) == [first]
    assert steps(TRANSMITTERS, [*journal, TRIMMED], ADJUSTED, point(5, 0, "as-left")) == [
        "Adjust",
        first,
        "TakePoint as-left 2/3 100 A",
    ]


def test_a_discarded_point_is_taken_again_even_if_it_was_the_last(steps):
    last = "TakePoint as-found 3/3 500 B"
    found = steps(TRANSMITTERS, AS_FOUND_DONE, discard(3), point(4, 2), discard(4), point(5, 2))
    assert found == ["ReviewStage", last, "ReviewStage", last, "ReviewStage"]


def test_a_held_result_is_shown_again_until_it_is_kept_or_repeated(steps):
    held = "ReviewPoint as-found 1/3 0 A"
    entries = [discard(1), point(2, 0, held=True), point(3, 0, held=True), {"event": "kept"}]
    assert steps(TRANSMITTERS, [*PREPARED, point(1, 0, held=True)], *entries) == [
        *(held, "TakePoint as-found 1/3 0 A", held, held, "TakePoint as-found 2/3 100 A")
    ]


def test_a_field_check_goes_up_and_down_in_cycles_with_no_preliminaries(steps):
    task = 'field_check = true\nstrokes = "up-down"\ncycles = 2\n' + one_unit("thermometer", [-20, 0, 50])
    passes = [
        (step, stroke, cycle)
        for cycle in (1, 2)
        for step, stroke in zip((0, 1, 2, 1, 0), "uuudd", strict=True)
    ]
    passes = [(step, {"u": "up", "d": "down"}[stroke], cycle) for step, stroke, cycle in passes]
    entries = [
        point(number, step, stroke=stroke, cycle=cycle)
        for number, (step, stroke, cycle) in enumerate(passes, 1)
    ]
    assert steps(task, [{"event": "warned"}], *entries) == [
        f"TakePoint as-found {place}/10 {(-20, 0, 50)[step]} {stroke} {cycle} A"
        for place, (step, stroke, cycle) in enumerate(passes, 1)
    ] + ["ReviewStage"]


def test_a_round_reads_only_the_units_that_were_adjusted(steps):
    entries = [
        CONSENT | {"units": ["A", "B"]},
        ADJUSTED | {"units": ["B"]},
        point(4, 2, "as-left", round=1),
        {"event": "round", "units": ["A"]},
        ADJUSTED | {"units": []},
        {"event": "round", "units": ["A"]},
        ADJUSTED | {"units": ["A"]},
    ]
    assert steps(TRANSMITTERS, AS_FOUND_DONE, *entries) == [
        *("ReviewStage", "Adjust", "TakePoint as-left 1/1 500 B", "ReviewStage", "Adjust", "ReviewStage"),
        *("Adjust", "TakePoint as-left 1/2 0 A"),
    ]


def test_a_run_that_has_ended_is_only_saved(steps):
    assert steps(TRANSMITTERS, [*PREPARED, point(1, 0)], END) == ["TakePoint as-found 2/3 100 A", "Save"]


@pytest.mark.parametrize("ohm", ["25.50001", None])
def test_rtp_comes_last_and_is_asked_for_once(steps, ohm):
    task, journal = one_unit("thermometer", [50], SPRT), [*THERMOMETER_PREPARED, sprt_point(1, 0)]
    assert steps(task, journal, DECLINED, rtp(ohm)) == ["ReviewStage", "MeasureRtp SPRT", "Save"]
    found = steps(task, [*journal, CONSENT, ADJUSTED], sprt_point(2, 0, "as-left"), DECLINED, rtp(ohm))
    assert found == ["TakePoint as-left 1/1 50 A", "ReviewStage", "MeasureRtp SPRT", "Save"]


def test_no_rtp_without_a_kept_resistance_or_a_specification_that_asks(steps):
    in_degrees = point(2, 0, reference="SPRT", reference_unit="degC")
    journal = [*THERMOMETER_PREPARED, sprt_point(1, 0), discard(1), in_degrees, DECLINED]
    assert steps(one_unit("thermometer", [50], SPRT), journal) == ["Save"]
    assert steps(one_unit("online", [50], SPRT), [room(), sprt_point(1, 0), DECLINED]) == ["Save"]


def test_the_sample_journal_resumes_in_its_adjustment(unix_port):
    task = json.loads((SAMPLES / "task-1.json").read_bytes())
    journal = [json.loads(line) for line in (SAMPLES / "journal-1.jsonl").read_bytes().splitlines()]
    assert steps_of_runs(unix_port, [(task, journal)])[0][-1] == "Adjust"


def random_thermometer_run(chance):
    """A task, and its course by clauses 7.1 and 7.2 of the text: each step with the entry that ends it."""
    degc = chance.randint(15, 25)
    points = {tag: sorted(chance.sample(range(0, 100, 10), chance.randint(1, 4))) for tag in "ABC"}
    has_sprt, task = chance.random() < 0.5, 'procedure = "thermometer"\n'
    course = [("Warn", {"event": "warned"}), ("EnterRoom", room(degc))]
    for tag, own in points.items():
        battery = chance.choice(("true", "false"))
        task += f'[[unit]]\ntag = "{tag}"\nrange = [0, 100]\npoints = {own}\nbattery = {battery}\n'
        for name in ["appearance", "display"] + ["insulation"] * (battery == "false"):
            result = chance.choice(("pass", "fail", "skipped"))
            course.append((f"CheckUnit {tag} {name}", check(name, tag, result)))
    every = {one for own in points.values() for one in own}
    order = sorted(every, key=lambda one: (one >= degc, abs(one - degc)))
    numbers = iter(range(1, 1000))

    def take(stage, following):
        texts = [
            f"TakePoint {stage} {place}/{len(order)} {one} "
            + " ".join(tag for tag in points if one in points[tag])
            for place, one in enumerate(order, 1)
        ]
        for step, (text, after) in enumerate(zip(texts, [*texts[1:], following], strict=True)):
            for is_kept in [False] * chance.choice((0, 0, 1, 2)) + [True]:
                number = next(numbers)
                course.append((text, (sprt_point if has_sprt else point)(number, step, stage)))
                if not is_kept:
                    course.append((after, discard(number)))

    take("as-found", "ReviewStage")
    is_adjusted = chance.random() < 0.5
    course.append(("ReviewStage", CONSENT if is_adjusted else DECLINED))
    if is_adjusted:
        course.append(("Adjust", ADJUSTED))
        take("as-left", "ReviewStage")
        course.append(("ReviewStage", DECLINED))
    if has_sprt:
        course.append(("MeasureRtp SPRT", rtp("25.5")))
    return task_from(task + SPRT * has_sprt), [*course, ("Save", END)]


def test_random_runs_follow_the_specification_wherever_they_are_resumed(unix_port):
    chance = random.Random(722)
    runs = [random_thermometer_run(chance) for _ in range(60)]
    found = steps_of_runs(unix_port, [(task, [entry for _, entry in course]) for task, course in runs])
    for steps, (task, course) in zip(found, runs, strict=True):
        assert steps == [step for step, _ in course] + ["Save"], task
