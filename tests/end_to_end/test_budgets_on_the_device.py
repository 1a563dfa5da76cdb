"""The calibrator names a budget's gaps before the run and in its record, and uses the equipment's figures."""

import pytest

from support.budgets import BATH, DIG, gaps, transmitter
from support.rig import Rig
from ui.hand import Hand

ONE_POINT = (
    'procedure = "thermometer"\npoints = [50]\n{}[[unit]]\ntag = "T"\nrange = [1, 100]\nresolution = 0.1\n'
)
TYPED = transmitter("", "points = [0, 400]\n", unit="typed = true\n")


def test_a_typed_meter_is_a_gap_on_the_screen_and_in_the_record():
    rig = Rig(TYPED).run()
    (screen,) = rig.saw("U lacks")
    assert "U lacks the output's meter. T at 0, 400 °C" in screen.body
    assert 'uncertainty = "... mA"' in screen.body
    assert rig.screens.index(screen) < rig.screens.index(rig.saw("Room temperature")[0])
    assert gaps(rig.record()) == {("T", "meter"): ["0", "400"]}


def test_units_with_the_same_gap_share_a_screen_in_chinese():
    task = ONE_POINT.format("") + '[[unit]]\ntag = "U"\nrange = [1, 100]\n' + DIG
    with Hand(task, "zh") as hand:
        hand.press("Tasks", "Start").wait(30, lambda screen: "Go on" in screen.soft_keys)
        assert "U 缺少温度源的分量" in hand.seen.body
        assert "T, U，50 °C" in hand.seen.body
        hand.press("Go on").wait_for("Room temperature")


def test_only_what_the_calibrator_did_not_do_comes_from_other_equipment():
    record = Rig(TYPED + '[standards.CAL]\nuncertainty = ["0.8 °C", "4 µA"]\n').run().record()
    lines = {line["name"]: line["unit"] for line in record["results"][0]["budget"]}
    assert (lines, record["warnings"]) == ({"Certificate: CAL": "mA", "Calibrator: source ohm": "ohm"}, [])


def test_corrections_rules_and_heat_sources_work_on_the_device_and_its_screens():
    task = ONE_POINT.format("decision_rule = 'four-way'\ncoverage = 'student'\n") + "tolerance = 0.01\n"
    task += (
        DIG.replace("0.05", "5")
        + "corrections = [[0, 0.1], [100, 0.1]]\n"
        + BATH
        + BATH.replace(".B]", ".C]")
    )
    with Hand(task) as hand:
        hand.follow(
            lambda screen: "Record saved" in screen.body and screen.soft_keys,
            lambda screen: next((key for key in ("Is warm", "Finish") if key in screen.soft_keys), None),
        )
        assert hand.press("Results").wait_for("c.fail").press("Budget").value("U (k=1.96)") == "5.0 °C"
        assert "Certificate: DIG" in hand.press("DOWN").screen.body
    bodies = " ".join(seen.body for seen in hand.shown)
    assert all(words in bodies for words in ("Use the heat source B.", "Error and U (95 %)", "cond. fail"))
    record = hand.record()
    assert (record["format"], record["results"][0]["correction"]) == (2, "0.1")
    assert float(record["results"][0]["actual"]) == pytest.approx(50.1, abs=0.1)


def test_a_shifted_rtp_is_queried_and_stated():
    sprt = "[standards.S]\nuncertainty = 0.01\ntyped = true\n"
    sprt += "probe = { kind = 'its90', rtp = 25.5, a8 = 0, b8 = 0 }\n"
    rig = Rig(ONE_POINT.format("") + sprt + BATH)
    rig.run(lambda screen: "25.49" if screen.body.startswith("Rtp of") and "> _" in screen.rows else None)
    assert rig.saw("25.49 Ω is -98.3 mK from the certificate's Rtp")
    assert rig.record()["warnings"] == [{"kind": "rtp-shifted", "standard": "S", "value": "-98.3"}]
