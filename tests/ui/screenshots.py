"""Draws the pictures of the manual from the simulated display.

cd tests && python -m ui.screenshots
"""

from datetime import datetime
from pathlib import Path

from PIL import Image

from fieldcal._simulator.bench.chips.i2c import DS3231
from ui.hand import Hand
from ui.tours import connect_hart, example, go_home, hart_action, hart_hand

FOLDER = Path(__file__).parents[2] / "docs/images"


def save(hand, name):
    assert not hand.look().body.startswith("Fault"), hand.look()
    hand.image().resize((480, 320), Image.Resampling.NEAREST).save(
        FOLDER / f"screen-{name}.png", optimize=True, bits=1
    )


def save_once(hand, name):
    hand.on_glance = lambda: None
    save(hand, name)


def is_saving_past_half(hand):
    return hand.look().body == "Saving the record" and hand.circuit.display.page(17)[120] >> 3 & 1


def on_a_fixed_day(hand):
    hand.circuit.calendar = DS3231(hand.scene.clock, datetime(2027, 3, 1, 9, 30))
    return hand


def asks(words):
    return lambda screen: words in screen.body


def by_hand():
    hand = on_a_fixed_day(Hand())
    hand.on_glance = lambda: save_once(hand, "logo")
    with hand:
        hand.scene.connected = hand.scene.units["TT-101"]
        hand.circuit.front_end.terminals.apply("mV", 3.2)
        hand.press("Inputs").select("Input 1", "Current, mA", "Input 2", "Thermocouple…", "Type K")
        hand.press("BACK", "Source", "OK").select("Resistance thermometer…", "Pt100").press("BACK").type("50")
        save(hand.press("Inputs").select("24 V loop supply"), "inputs")
        save(hand.press("BACK").wait(40), "home")
        save(hand.press("Source"), "source")
        hand.press("BACK", "Menu").select("Settings", "Language 语言", "中文")
        save(hand, "settings")
        save(go_home(hand).wait(1), "home-zh")
        hand.press("Menu").select("Settings", "Language 语言", "English").press("OFF", "Menu")
        save(hand.point_at("Tasks"), "menu")
        hand.select("Sensor calculator", "Sensor", "Type K", "Temperature").type("400")
        save(hand, "calculator")
        hand.press("BACK").select("Quick task", "Tag").press(
            "DOWN", "DOWN", *["RIGHT"] * 3, "OK", "OK", *"-7"
        )
        save(hand, "tag")
        save(hand.press("Accept"), "quick-task")
        hand.press("OFF").follow(asks("Connect and"))
        save(hand, "wiring")
        save(hand.follow(lambda screen: "2/5" in screen.heading and "for 0:05" in screen.body), "live-error")
        save(hand.follow(lambda screen: "Repeat" in screen.soft_keys), "point")
        hand.follow(lambda screen: "Finish" in screen.soft_keys)
        hand.on_glance = lambda: is_saving_past_half(hand) and save_once(hand, "saving")
        save(hand.press("Finish").wait_for("Record saved").press("Results", "DOWN"), "table")
        save(hand.press("Plot"), "plot")
        save(hand.press("Budget"), "point-details")
        save(hand.press("DOWN"), "budget")
        save(go_home(hand).press("Tasks"), "tasks")
        hand.press("Details", "Edit").wait_for("Tag").press("DOWN", *"40711", "Accept")
        save(hand, "edit-task")


def with_an_adjustment():
    with Hand(example("transmitter-strokes")) as hand:
        hand.scene.units["TT-106"].span_error = 1.9
        save(hand.follow(lambda screen: "Finish" in screen.soft_keys), "stage")
        save(hand.follow(lambda screen: "Span" in screen.soft_keys).press("Span").wait(30), "adjusting")


def in_a_bath():
    with on_a_fixed_day(Hand(example("thermometer"))) as hand:
        save(hand.follow(asks("Put the sensors")), "reference")
        save(hand.follow(lambda screen: "Steady for 7" in screen.body), "trend")
        value = hand.follow(asks("Steady value of")).scene.true_celsius()
        save(hand.type(f"{value + 20:.1f}"), "slip")


def unattended():
    with on_a_fixed_day(Hand(example("transmitter-unattended"))) as hand:
        hand.follow(asks("Left: about"), lambda screen: "Is warm" if "Is warm" in screen.soft_keys else None)
        save(hand.wait(900), "unattended")


def switch():
    with on_a_fixed_day(Hand(example("switch"))) as hand:
        save(hand.follow(lambda screen: "Finish" in screen.soft_keys), "switch")


def by_hart():
    with on_a_fixed_day(hart_hand()) as hand:
        hand.press("Source", "OK").select("Resistance thermometer…", "Pt100").press("BACK").type("100")
        save(connect_hart(hand).wait(30), "hart")
        hand.press("Set up").wait_for("Damping").select("Damping").type("2.5")
        save(hand, "hart-write")
        hand.press("Cancel", "BACK")
        hart_action(hand, "Loop test").press("Yes").wait_for("Fixed at").press("12 mA").wait(5)
        save(hand, "loop-test")
        hart_action(hand.press("Release"), "Trim").wait_for("Pt100").press("OK", "Yes", "Done")
        save(hand.wait_for("Which stage").press("Both").wait_for("Before", 200), "hart-trim")


def in_the_field():
    with on_a_fixed_day(Hand()) as hand:
        clock = hand.scene.clock
        hand.circuit.terminals.apply("ohm", lambda: 130 - 20 * 0.98**clock.seconds)
        hand.circuit.terminals.loop_back("mA")
        hand.press("Inputs").select("Input 1", "Resistance thermometer…", "Pt100", "Input 2", "Current, mA")
        save(go_home(hand).press("Menu").select("Transmitter simulation"), "transmitter")
        hand.press("Start", "Menu").select("Logging").press("New").type("5").press("Start")
        save(hand.wait(140), "log")


if __name__ == "__main__":
    in_the_field()
    by_hand()
    with_an_adjustment()
    in_a_bath()
    unattended()
    switch()
    by_hart()
