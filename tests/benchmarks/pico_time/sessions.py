"""What is done at the keys and from the PC. Each function takes the firmware, and returns a recording."""

import re

from pico_time.recording import recorded
from support.largest import largest_task
from support.stored_records import SAMPLE
from ui.tours import example

TEN_RECORDS = {
    f"records/0000000012345678-20310430-00{one:02}00.json.gz": SAMPLE.read_bytes() for one in range(10)
}
# By their rows in the menu.
FEATURES = ("Tasks", "Quick task", "Records", "HART", "Sensor calculator", "Settings")
STANDARDS = ("Probes", "Adjust the calibrator")
# Pressed inside each, with the first row chosen.
_KEYS = {
    "Quick task": ("DOWN", "UP"),
    "Records": ("DOWN", "UP"),
    "Sensor calculator": ("DOWN", "1", "0", "OK"),
    "Settings": ("DOWN", "OK", "DOWN", "BACK"),
}


def _press(hand, kind, place, key):
    """After a moment's thought, in which the firmware may begin to doze."""
    hand.wait(3).recording.mark((kind, place, len(hand.recording.marks)))
    hand.press(key)


def _visit(hand, feature):
    _press(hand.point_at(feature), "enter", feature, "OK")
    for key in _KEYS.get(feature, ()):
        _press(hand, "key", f"{key} in {feature}", key)
    _press(hand, "leave", feature, "BACK")


def menus(firmware, language="en"):
    """With ten records stored."""
    with recorded(firmware, example("transmitter"), language, TEN_RECORDS) as hand:
        # The records are those of firmware 0.1.0, which noted no verdicts.
        _press(hand, "noting", "Tasks", "Tasks")
        hand.wait(3).press("BACK", "Menu")
        for key in ("DOWN", "UP"):
            _press(hand, "key", f"{key} in the menu", key)
        for feature in FEATURES:
            _visit(hand, feature)
        hand.select("Standards")
        for feature in STANDARDS:
            _visit(hand, feature)
    return hand.recording


def records(firmware):
    """The keys that make the firmware read records, of which ten are stored."""
    with recorded(firmware, example("transmitter"), files=TEN_RECORDS) as hand:
        hand.press("Menu").select("Records")
        for key in ("RIGHT", "LEFT", "Open", "DOWN", "OK", "Plot", "Budget"):
            _press(hand, "key", key, key)
    return hand.recording


def menus_in_chinese(firmware):
    return menus(firmware, "zh")


def queries(firmware):
    """At the home screen, measuring a current."""
    with recorded(firmware, example("transmitter")) as hand:
        hand.pc.send("CONF:CURR")
        hand.wait(3)
        for query in ("*IDN?", "FETC?") * 3:
            hand.recording.mark(("query", query, len(hand.recording.marks)))
            hand.pc.send(query)
            hand.wait(1.1)
    return hand.recording


def is_warm(screen):
    return "Is warm" if "Is warm" in screen.soft_keys else None


def is_saved(screen):
    return "Record saved" in screen.body


def _start(hand):
    _press(hand.press("Tasks"), "start", hand.task["name"], "Start")


def _whole_run(firmware, name):
    with recorded(firmware, example(name)) as hand:
        _start(hand)
        hand.follow(is_saved, is_warm)
    return hand.recording


def transmitter(firmware):
    return _whole_run(firmware, "transmitter")


def transmitter_hart(firmware):
    return _whole_run(firmware, "transmitter-hart")


def largest(firmware):
    """Ten transmitters at twenty points each, paused and resumed at the last point."""

    def is_last_point(screen):
        return (
            re.search(r" (\d+)/\1$", screen.heading)
            and "Repeat" in screen.soft_keys
            and "Error and U" in screen.body
        )

    def as_found_only(screen):
        return "Finish" if "Finish" in screen.soft_keys else is_warm(screen)

    with recorded(firmware, largest_task("transmitter")) as hand:
        _start(hand)
        hand.follow(is_last_point, is_warm).press("Repeat", "OFF").wait_for("is unfinished")
        _press(hand, "resume", "the largest", "Resume")
        hand.follow(is_saved, as_found_only)
    return hand.recording
