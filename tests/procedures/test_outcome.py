import pytest

from calibrator.procedures.results.outcome import Outcome, worst


def record(found, left="", gaps=(), adjusted=False):
    return {
        "adjustments": [{"round": 1, "units": ["A"] if adjusted else ["B"], "time": None}],
        "deviations": [{"kind": "gate-skipped", "unit": "A", "stage": "as-found"}]
        + [{"kind": "points-not-taken", "unit": "A", "stage": stage, "points": ["9"]} for stage in gaps],
        "earlier_results": [{"unit": "A", "stage": "as-left", "verdict": "fail"}],
        "results": [{"unit": "B", "stage": "as-found", "verdict": "fail"}]
        + [
            {"unit": "A", "stage": stage, "verdict": verdict}
            for stage, verdicts in (("as-found", found), ("as-left", left))
            for verdict in verdicts.split()
        ],
    }


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (record("pass pass"), "pass"),
        (record("pass conditional-pass pass"), "conditional-pass"),
        (record("undetermined pass"), "undetermined"),
        (record("fail conditional-fail pass"), "fail"),
        (record("pass", gaps=["as-found"]), "incomplete"),
        (record("conditional-pass", gaps=["as-found"]), "incomplete"),
        (record("fail", gaps=["as-found"]), "fail"),
        (record("", gaps=["as-found"]), "incomplete"),
        (record(""), "incomplete"),
        (record("pass", adjusted=True), "incomplete"),
        (record("pass", gaps=["as-left"]), "incomplete"),
        (record("fail", adjusted=True, gaps=["as-left"]), "fail"),
        (record("fail", "pass", ["as-left"], True), "incomplete"),
        (record("fail pass", "pass pass", adjusted=True), "pass-as-left"),
        (record("conditional-fail", "pass"), "pass-as-left"),
        (record("pass", "pass", ["as-found"], True), "pass"),
        (record("pass", "pass fail", adjusted=True), "fail"),
    ],
)
def test_a_unit_has_the_worst_verdict_of_its_last_stage(given, expected):
    outcome = Outcome()
    outcome.read(given)
    assert outcome.verdict("A", True) == expected
    assert outcome.verdict("A", False) is None


def test_a_record_has_the_verdict_of_its_worst_unit():
    assert worst([None, "pass", "pass-as-left"]) == "pass-as-left"
    assert worst(["incomplete", "pass"]) == "incomplete"
    assert worst(["incomplete", "fail"]) == "fail"
    assert worst([None]) is None
