"""Ways from the home screen into every other screen, and back. Words are soft keys or rows, in English."""

from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from ui.hand import Hand


def example(name):
    return read_task(example_task(name))


def hart_hand(language="en", **options):
    """With the example's HART transmitter wired to the loop."""
    hand = Hand(example("transmitter-hart"), language, **options)
    (hand.unit,) = hand.scene.units.values()
    hand.scene.connected = hand.unit
    return hand


def connect_hart(hand, loop="Our 24 V and 250 Ω"):
    hand.press("Menu").select("HART", loop).press("Done").wait_for("Primary variable")
    hand.unit.sense(100)
    return hand


def hart_action(hand, label):
    return hand.wait_for("Primary variable").press("More").wait_for("Loop test").select(label)


def go_home(hand):
    for _ in range(8):
        if hand.screen.soft_keys[1:2] == ("Inputs",):
            return hand
        hand.press("BACK")
    raise AssertionError(f"Back does not lead home from {hand.screen}")


# Each starts at the home screen. These belong to manual work, or are as quick to open.
WITH_THE_INSTRUMENT = {
    "tasks": lambda hand: hand.press("Tasks", "Delete", "Cancel"),
    "inputs": lambda hand: hand.press("Inputs").select("Junction").press("BACK").select("Input 1", "Range"),
    "functions": lambda hand: hand.press("Inputs").select("Input 2", "Resistance thermometer…"),
    "source": lambda hand: hand.press("Source").select("Value"),
    "settings": lambda hand: (
        hand.press("Menu").select("Settings", "Date and time").press("BACK").select("About")
    ),
}
WITHOUT_IT = {
    "details": lambda hand: hand.press("Tasks", "Details"),
    "records": lambda hand: (
        hand.press("Menu").select("Records").press("Delete", "Cancel", "Open", "OK", "Plot", "Budget")
    ),
    "quick task": lambda hand: (
        hand.press("Menu").select("Quick task", "Tag").press("BACK").select("Procedure")
    ),
    "calculator": lambda hand: hand.press("Menu").select("Sensor calculator", "Sensor"),
    "probes": lambda hand: hand.press("Menu").select("Standards", "Probes").press("New", "OK"),
    "adjustment": lambda hand: hand.press("Menu").select("Standards", "Adjust the calibrator"),
}
