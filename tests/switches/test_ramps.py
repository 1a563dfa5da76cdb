"""The search and its results, against what the bench has planted."""

import random
from statistics import fmean

import pytest
from GTC import type_a, type_b, uncertainty, ureal

from calibrator.errors import Fault
from support.switches import Desk, recorded, switch_task


def assert_found(desk, result):
    planted, deadband = desk.switch.planted(result["stage"] == "as-found"), result["switch"]["deadband"]
    assert float(result["mean"]) == pytest.approx(planted["set"], abs=float(result["U"]))
    assert float(deadband["mean"]) == pytest.approx(planted["deadband"], abs=float(deadband["U"]))


@pytest.mark.parametrize("seed", range(12))
def test_any_switch_is_found_within_u_and_no_ramp_leaves_its_limits(seed):
    chance = random.Random(seed)
    delay_s, low, high = chance.choice((0.1, 2, 10)), chance.randint(0, 60), chance.randint(100, 200)
    keys = {"action": ("high", "low")[seed % 2], "contact": ("NO", "NC")[seed // 2 % 2], "ramp": [low, high]}
    desk = Desk(switch_task(delay=f"{delay_s} s", rate=f"{chance.choice((0.5, 6))} K/min", **keys), seed)
    # It takes all the time that its task allows, in its relay or in its sensor.
    share = chance.choice((0, 0.5, 1))
    desk.switch.delay_s, desk.switch.lag_s = share * delay_s, (1 - share) * delay_s
    desk.switch.deadband, desk.switch.scatter = chance.choice((0.05, 2, 15)), 0
    (result,) = desk.cycles().record()["results"]
    assert_found(desk, result)
    assert low <= min(desk.settings) and max(desk.settings) <= high


def test_the_budgets_agree_with_gtc():
    (result,) = recorded(keys={"rate": "3 °C/min"}, scatter=0.05)["results"]
    trips, resets = ([float(cycle[side][0]) for cycle in result["switch"]["cycles"]] for side in (0, 1))
    # Steps of 0.5 s at 3 °C/min, and 2 s of delay. The source is as docs/instrument.md states it.
    step, lag = (type_b.uniform(seconds * 3 / 60) for seconds in (0.25, 2))
    source = float(result["budget"][0]["cu"])
    assert result["budget"][0]["name"] == "Calibrator: source ohm"
    trip = type_a.estimate(trips) + sum(ureal(0, u) for u in (source, step, lag))
    deadband = type_a.estimate([one - other for one, other in zip(trips, resets, strict=True)])
    deadband += sum(ureal(0, u) for u in (source, step, step, 2 * lag))
    for own, expected in ((result, trip), (result["switch"]["deadband"], deadband)):
        assert float(own["mean"]) == pytest.approx(expected.x, abs=1e-6)
        assert float(own["U"]) == pytest.approx(2 * uncertainty(expected), rel=1e-3)
        assert float(own["dof"]) == pytest.approx(expected.df, rel=0.01)
    assert float(result["switch"]["reset"]) == pytest.approx(fmean(resets), abs=1e-5)


@pytest.mark.parametrize("behaviour", [{"bounce_s": 0.15}, {"glitch_s": 0.1}])
def test_neither_bounce_nor_a_knock_is_a_trip(behaviour):
    desk = Desk(switch_task("cycles = 5"))
    vars(desk.switch).update(behaviour)
    (result,) = desk.cycles().record()["results"]
    assert_found(desk, result)
    assert max(float(found[2]) for cycle in result["switch"]["cycles"] for found in cycle) < 1.01


def test_a_scatter_is_neither_hidden_nor_biased():
    errors, variances = [], []
    for seed in range(12):
        desk = Desk(switch_task("cycles = 5", ramp=[70, 90], delay="1 s"), seed)
        desk.switch.scatter = 0.25
        (result,) = desk.cycles().record()["results"]
        errors.append(float(result["mean"]) - desk.switch.planted()["set"])
        variances.append(5 * float(result["budget"][-1]["u"]) ** 2)
    # Three standard errors of each.
    assert abs(fmean(errors)) < 0.1 and fmean(variances) ** 0.5 == pytest.approx(0.25, rel=0.3)


def test_a_change_before_the_ramp_is_taken_again_and_stated():
    desk = Desk(switch_task("cycles = 2")).cycles(1)
    desk.switch.zero_error -= 1.5
    record = desk.cycles().record()
    first, second = (float(cycle[0][0]) for cycle in record["results"][0]["switch"]["cycles"])
    assert first - second == pytest.approx(1.5, abs=0.05)
    assert [one["check"] for one in record["deviations"]] == ["no-early-change"]


def test_a_contact_that_never_stops_bouncing_is_a_fault():
    with pytest.raises(Fault, match="The contact of TS-1 does not hold still"):
        recorded(bounce_s=600)


@pytest.mark.parametrize(
    ("behaviour", "fault", "limit", "has_set"),
    [
        ({"never_trips": True}, "never-trips", "200", False),
        ({"never_resets": True}, "never-resets", "0", True),
        ({"never_resets": True, "is_tripped": True}, "never-resets", "0", False),
    ],
)
def test_a_switch_that_does_not_change_is_reported_as_that(behaviour, fault, limit, has_set):
    record = recorded(**behaviour)
    (result,), (summary,) = record["results"], record["switches"]
    assert (result["switch"]["fault"], result["switch"]["limit"]) == (fault, limit)
    assert (summary["reset"], summary["deadband"], summary["verdict"]) == (None, None, "fail")
    assert [bool(summary[key]) for key in ("set", "error", "U")] == [has_set] * 3
    if has_set:
        # Only the quick scan saw it, and U says so.
        assert abs(float(summary["set"]) - 80) < float(summary["U"]) > 1


def test_a_question_that_nobody_answers_ends_in_a_fault():
    desk = Desk(switch_task(contact="NC"))
    desk.switch.is_normally_open, desk.answer = True, None
    with pytest.raises(Fault, match="Nobody came"):
        desk.cycles()
    assert desk.scene.clock.seconds == pytest.approx(3600, abs=30)


def test_one_cycle_without_a_trip_fails_the_switch():
    desk = Desk(switch_task(ramp=[74, 84])).cycles(1)
    desk.switch.never_trips = True
    desk.cycles(1).switch.never_trips = False
    (summary,) = desk.cycles().record()["switches"]
    assert (summary["set"], summary["verdict"]) == (None, "fail")


def test_a_source_that_stops_short_of_the_tolerance_does_not_fail_the_switch():
    desk = Desk(switch_task("cycles = 1"))
    desk.switch.zero_error, drive = 0.8, desk.drive
    desk.drive = lambda setting: drive(min(setting, 80_50000))
    (result,) = desk.cycles().record()["results"]
    assert (result["switch"]["limit"], result["verdict"]) == ("80.5", "undetermined")


@pytest.mark.parametrize(
    ("rule", "error", "deadband", "limits", "verdict"),
    [
        ("simple", 0.5, 2, [1, 3], "pass"),
        ("simple", -1.2, 2, [1, 3], "fail"),
        ("simple", 0.5, 0.7, [1, 3], "fail"),
        ("simple", 0.5, 3.2, [1, 3], "fail"),
        ("simple", 0.5, 9, None, "pass"),
        ("guarded", 0.5, 2.9, [1, 3], "fail"),
        ("guarded", 0.5, 0.03, [0, 3], "pass"),
        ("four-way", 0.5, 2.9, [1, 3], "conditional-pass"),
        ("jjf1094", 0.5, 2.1, [1.9, 2.2], "undetermined"),
    ],
)
def test_the_worse_of_set_point_and_deadband_decides(rule, error, deadband, limits, verdict):
    top = f'decision_rule = "{rule}"\ncycles = 1'
    record = recorded(top, {"deadband": limits}, zero_error=error, deadband=deadband, scatter=0)
    assert record["switches"][0]["verdict"] == verdict


def test_as_found_and_as_left():
    desk = Desk(switch_task())
    desk.switch.zero_error = 1.6
    record = desk.cycles().adjust().cycles().record()
    assert [(one["stage"], one["verdict"]) for one in record["switches"]] == [
        ("as-found", "fail"),
        ("as-left", "pass"),
    ]
    assert set(record["switches"][0]) == {
        "unit",
        "stage",
        "set",
        "reset",
        "deadband",
        "error",
        "U",
        "verdict",
    }
    for result in record["results"]:
        assert_found(desk, result)
    assert (record["specification"], record["deviations"], record["warnings"]) == (None, [], [])
