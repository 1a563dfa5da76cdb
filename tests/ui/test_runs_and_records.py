import json
import re

import pytest

from fieldcal._records.sealing import sealed_bytes
from support.rig import task_from
from support.stored_records import compressed, on_flash, record_texts, sample_record
from ui.hand import Hand
from ui.test_everywhere import assert_readable
from ui.tours import connect_hart, go_home, hart_action, hart_hand

THERMOMETER = """
name = "槽 A"
procedure = "thermometer"
points = [50]
heat_source = "bath"
[standards.R1]
probe = {kind = "its90", rtp = 25.319871, a8 = -1.2134e-4, b8 = -9.9190e-6}
uncertainty = "0.01 °C"
[heat_sources.B]
kind = "bath"
uniformity = "0.01 °C"
[[unit]]
tag = "温度计 1"
range = [0, 100]
resolution = 0.1
tolerance = "1 °C"
"""


def asks(words):
    return lambda screen: words in screen.body


def is_warm(screen):
    return "Is warm" if "Is warm" in screen.soft_keys else None


def test_a_guided_run_in_chinese_with_a_trend_a_typing_slip_and_results():
    with Hand(THERMOMETER, "zh") as hand:
        assert hand.follow(asks("Put the sensors"), is_warm).seen.has_picture
        hand.follow(lambda screen: "to hold still" in screen.body and screen.has_picture)
        assert re.search(r"Reference 50\.\d+ °C|Reference 49\.\d+ °C", hand.screen.body)
        hand.press("BACK", "Stay").wait(5)
        assert re.search(r"Steady for \d+:\d\d of 10:00", hand.screen.body)
        hand.follow(asks("Steady value of 温度计 1")).type("5.02")
        assert "5.02 °C is far from the expected 50" in hand.screen.body
        hand.press("Retype").type("50.2").wait_for("Reading 3").type("52.0")
        assert "far from the last reading, 50.2" in hand.screen.body
        hand.press("Retype").type("50.2")
        hand.follow(asks("Record saved"), lambda screen: "Skip" if "triple" in screen.body else None)
        row = hand.press("Results").screen.rows[1]
    (result,) = hand.record()["results"]
    assert result["mean"] == "50.2"
    assert row.split()[:3] == ["50", result["reported"]["error"], result["reported"]["U"]]
    assert_readable(hand, "zh")


def test_a_quick_task_is_stored_as_the_pc_would_store_it():
    expected = task_from("""
        name = "B-7"
        procedure = "transmitter"
        points = [-50, 100, 250]
        [[unit]]
        tag = "B-7"
        sensor = "T"
        range = [-50, 250]
        tolerance = "0.25 %span"
    """)
    with Hand() as hand:
        hand.press("Tasks", "New", "OK", "RIGHT", "OK", "-", "7", "Accept").select("Sensor", "Type T")
        hand.select("Range from").type("-50").select("Range to").type("500").select("Points").type("3")
        hand.select("Tolerance", "% of span").type("0.25").press("Save")
        assert "reaches only from -270 to 400 °C" in hand.screen.body
        hand.press("Close").select("Range to").type("250").press("Save")
        assert hand.file("tasks/B-7.json") == sealed_bytes(expected)
        assert hand.screen.selected == "B-7"
        hand.press("Delete", "OK")
        assert hand.screen.selected == "B-7"
        assert "B-7" not in hand.press("Delete", "Yes").screen.body


def test_a_half_typed_quick_task_outlasts_other_features_and_lends_its_tolerance_to_hart():
    with hart_hand() as hand:
        hand.press("Menu").select("Quick task", "Tag").press("OK", "Accept").select("Range to").type("250")
        hand.select("Tolerance", "°C").type("0.3").press("BACK").select("Sensor calculator").press("OFF")
        connect_hart(hand).press("OFF", "Tasks", "New")
        assert [hand.value(label) for label in ("Tag", "Range to", "Tolerance")] == ["A", "250 °C", "0.3 °C"]
        hart_action(connect_hart(go_home(hand)), "Make a task").wait_for("Pt100").press("OK", "Save")
    (unit,) = json.loads(hand.file("tasks/TT-104.json"))["units"]
    assert (unit["range"], unit["tolerance"]["fixed"]) == (["0", "200"], "0.3")


def test_saving_shows_its_progress_result_by_result():
    bars = []

    def note_bar():
        if hand.look().body == "Saving the record":
            # The columns that are set in the middle of the bar, its two ends among them.
            bars.append(sum(strip >> 3 & 1 for strip in hand.circuit.display.page(17)))

    with Hand() as hand:
        hand.follow(lambda screen: "Finish" in screen.soft_keys, is_warm)
        hand.on_glance = note_bar
        hand.press("Finish").wait_for("Record saved")
    assert bars == sorted(bars)
    assert sorted(set(bars)) == pytest.approx([228 * done / 5 for done in range(6)], abs=2)


def test_a_paused_run_leaves_the_instrument_free_and_is_offered_again():
    with Hand() as hand:
        hand.follow(asks("Warming up")).press("OFF")
        assert hand.circuit.front_end.outputs_are_off
        assert hand.screen.soft_keys == ("Resume", "End run")
        hand.press("BACK", "Paused", "End run", "OK")
        assert hand.screen.soft_keys == ("Resume", "End run")
        assert "Connect and switch on" in hand.press("Resume").screen.body
        assert hand.seen.has_picture


def test_a_record_larger_than_the_heap_shows_any_point_and_its_budget():
    record = sample_record()
    first = record["results"][0]
    awkward = 'a\\",  "verdict":}'
    record["results"] = [
        first
        | {"unit": tag, "stage": stage, "point": str(point), "verdict": "fail" if point == 23 else "pass"}
        for tag in (*"ABCDE", awkward)
        for stage in ("as-found", "as-left")
        for point in range(24)
    ]
    record["results"][-1]["budget"] = [
        first["budget"][0] | {"name": f"Part {n}", "cu": f"0.0{n}"} for n in range(24)
    ]
    text = sealed_bytes(record)
    assert len(text) > 200_000
    with Hand(files={"records/1-20310430-101500.json.gz": compressed(text)}) as hand:
        hand.press("Menu").select("Records")
        assert hand.screen.selected == "2031-04-30 10:15  TI-201 +1 incomplete"
        hand.press("Open", "UP")
        assert re.fullmatch(re.escape(awkward) + " +as left +×fail", hand.screen.selected)
        hand.press("OK", "UP")
        assert hand.screen.selected.split() == [
            "23",
            first["reported"]["error"],
            first["reported"]["U"],
            "×fail",
        ]
        assert hand.press("Plot").screen.has_picture
        assert "[23]" in hand.screen.hint
        hand.press("Budget", *["DOWN"] * 5)
        assert "Part 23" in hand.screen.body, hand.screen
        assert hand.value("Part 23").endswith(" 0.023")


def test_a_damaged_record_shows_no_figure_and_deleting_asks_first():
    texts = record_texts(2)
    older, newer = texts
    texts[newer] = texts[newer].replace(b'"verdict":"pass"', b'"verdict":"fail"')
    assert json.loads(texts[newer]) != json.loads(record_texts(2)[newer])
    with Hand(files=on_flash(texts)) as hand:
        hand.press("Menu").select("Records").press("Open")
        assert "is damaged" in hand.screen.body
        hand.press("Set aside", "Close", "Delete", "BACK")
        assert hand.file(f"records/{older}.json.gz")
        assert "No records yet" in hand.press("Delete", "Yes").screen.body
        go_home(hand)
    assert hand.file(f"records/{newer}.json.gz.damaged")
    with pytest.raises(FileNotFoundError):
        hand.file(f"records/{older}.json.gz")
