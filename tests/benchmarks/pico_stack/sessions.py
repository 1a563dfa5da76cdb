"""What is done at the keys and from the PC. All is in Chinese, whose words are looked up at a path's end."""

from functools import partial

from pico_time.recording import Pc, with_pc
from pico_time.sessions import TEN_RECORDS, is_saved, is_warm

from fieldcal._examples import example_names
from fieldcal._records.sealing import sealed_bytes
from remote.test_released_commands import SESSIONS as SCRIPTS
from support.largest import adjusting_all
from ui.tours import WITH_THE_INSTRUMENT, WITHOUT_IT, connect_hart, example, go_home, hart_action

_PROBES = ("thermometer/SPRT-1", "thermometer-furnace/TYPE-S-1")
_FORMS = (
    ("Inputs", "Input 1"),
    ("Source",),
    ("Menu", "Quick task"),
    ("Menu", "Sensor calculator"),
    ("Menu", "Settings"),
)
_MOST_ROWS = 10
_STATUS = ("*IDN?", "TASK:STAT?", "TASK:CAT?", "TASK:SAV?", "SYST:LIVE?", "NO:SUCH", "SYST:ERR?", "*ESE 300")


class Gauge(Pc):
    def __init__(self):
        super().__init__()
        # Each is a kind, a depth in plain calls, and its path.
        self.deepest = []

    def write(self, register, data):
        kind, hundredths, path = data.decode().split("|")
        self.deepest.append((kind, int(hundredths) / 100, path))


def _hand(firmware, task, files=None):
    return with_pc(firmware, task, "zh", files, Gauge())


def _with_probes():
    tasks = [example(probe.split("/")[0]) for probe in _PROBES]
    return {f"tasks/{task['name']}.json": sealed_bytes(task) for task in tasks}


def _send(hand, lines):
    for line in lines:
        hand.pc.send(line)
        while hand.wait(1).pc.unsent:
            pass


def home(firmware):
    with _hand(firmware, example("transmitter")) as hand:
        hand.wait(3)
    return hand.pc.deepest


def commands(firmware):
    with _hand(firmware, example("transmitter"), _with_probes()) as hand:
        for script in SCRIPTS.values():
            _send(hand, [line for line, _ in script] + ["*RST"])
        for probe in _PROBES:
            _send(
                hand,
                (f'MEAS:TEMP? "{probe}"', "READ?;FETC?", f'SOUR:FUNC TEMP,"{probe}"', "SOUR 500;OUTP ON"),
            )
        _send(hand, ("CONF:TEMP Pt100,3,100,0.01", "MEAS:RES? 1000", "STAT:QUES:ENAB 1.0;COND?"))
        _send(hand, ("SOUR:FUNC TEMP,K", "SOUR 100;OUTP ON", "SOUR:SWE RAMP,10S", "SYST:FAUL?;*TST?;*RST"))
        _send(
            hand, (*_STATUS, 'TASK:STAR "transmitter"', *_STATUS, "FETC?", "SYST:ERR?", "TASK:PAUS", *_STATUS)
        )
        _send(hand.wait(3).press("Resume").wait(3), ("STAT:QUES:ENAB 1.0;COND?", "*RST"))
    # In English the catalogue is first opened by a command. HART is neither manual work nor a run.
    with with_pc(firmware, example("transmitter"), "en", None, hand.pc) as hand:
        hand.press("Menu").select("HART")
        _send(hand, (*_STATUS, "FETC?", "SYST:ERR?;ERR?", *(line for line, _ in SCRIPTS["common"])))
    return hand.pc.deepest


def _open_each_row(hand, *way):
    """`way` is a soft key of the home screen, and then rows. A list keeps its cursor between visits."""
    for row in range(_MOST_ROWS):
        go_home(hand).press(way[0]).select(*way[1:])
        hand.press("DOWN" if row else "LEFT", "OK").wait(1)
        for _ in range(8):
            if hand.screen.soft_keys[:1] != ("Tasks",):
                hand.press("Yes" if "Yes" in hand.screen.soft_keys else "BACK")


def screens(firmware):
    with _hand(firmware, example("transmitter"), _with_probes() | TEN_RECORDS) as hand:
        hand.press("Inputs", "OK").select("Reference probe…").press("OK")
        go_home(hand.wait(3)).press("Source", "OK").select("Reference probe…").press("OK")
        go_home(hand.wait(3)).type("100").wait(3)
        for tour in (WITH_THE_INSTRUMENT | WITHOUT_IT).values():
            go_home(tour(hand).wait(1))
        go_home(hand.press("Inputs").select("Input 2", "Thermocouple…").press("OK").wait(3))
        for way in _FORMS:
            _open_each_row(hand, *way)
    return hand.pc.deepest


def hart(firmware):
    hand = _hand(firmware, example("transmitter-hart"))
    (hand.unit,) = hand.scene.units.values()
    hand.scene.connected = hand.unit
    with hand:
        connect_hart(hand).press("Set up").wait_for("Damping").press("BACK")
        hart_action(hand, "Loop test").press("Yes").wait_for("Fixed at").press("Release")
        hart_action(hand, "Trim").wait_for("Pt100").press("OK", "Yes", "Done")
        hand.wait_for("Which stage").press("Both").wait_for("back at its own damping", 200)
    return hand.pc.deepest


def field(firmware):
    with _hand(firmware, example("transmitter")) as hand:
        _send(
            hand,
            ("CONF:TEMP K;:SOUR:FUNC SINK;:TRAN:STAR 1,0,100", "LOG:CAP? 1;STAR 60", "READ?", "LOG:STOP"),
        )
        hand.press("Menu").select("Transmitter simulation").press("Start", "Menu").select("Logging")
        hand.press("New").type("1").wait(1).press("Start").wait(70).press("Stop", "Yes", "Delete", "Yes")
        _send(hand, ("LOG:STAR 1", "*RST"))
    return hand.pc.deepest


def run(name, firmware):
    """At its first and last points only. It is adjusted if it can be, and saved."""
    task = example(name)
    for holder in (task, *task["units"]):
        if "points" in holder:
            holder["points"] = [holder["points"][0], holder["points"][-1]]

    def adjusting(screen):
        return adjusting_all(screen) or is_warm(screen)

    with _hand(firmware, task) as hand:
        hand.press("Tasks", "Start")
        _send(hand, ("TASK:STAT?",))
        hand.follow(is_saved, adjusting).press("Results").wait(1)
    return hand.pc.deepest


SESSIONS = {one.__name__: one for one in (commands, home, screens, hart, field)} | {
    name: partial(run, name) for name in example_names() if not name.startswith("spec-")
}
