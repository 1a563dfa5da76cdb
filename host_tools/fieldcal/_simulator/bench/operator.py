"""A technician who follows the screen: reads it, wires up, sets the bath and presses the keys."""

import re
from collections import deque
from collections.abc import Callable

from fieldcal._errors import FieldcalError
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.hart_unit import HartUnit
from fieldcal._simulator.bench.physics import celsius_from, shown_in
from fieldcal._simulator.bench.screen_reader import ScreenReader, ScreenText

_PAUSE_BETWEEN_ACTS_S = 0.3
_PATIENCE_S = 3 * 3600
# The first soft keys of the menus and forms behind the home screen.
_AWAY_FROM_A_RUN = [
    (label,) for label in ("Select", "Change", "Open", "Budget", "Details", "Enter", "Accept", "Cancel")
]

# An answer is a soft key's label, a number to type, a key's name, or "" to do nothing.
Answer = Callable[[ScreenText], str | None]


class Operator:
    """Where `override` returns an answer, it takes the place of the usual one."""

    def __init__(
        self, circuit: Circuit, reader: ScreenReader, task_name: str, override: Answer | None = None
    ) -> None:
        self._circuit = circuit
        self._scene = circuit.scene
        self._reader = reader
        self._task_name = task_name
        self._override = override
        self._keys: deque[str] = deque()
        self._acted_s = self._answered_s = self._progressed_s = self._scene.clock.seconds
        self._seen: object = None
        self.screen = ScreenText("", (), None, ())
        self.has_finished = False

    def act(self) -> None:
        """Called whenever the firmware waits."""
        now = self._scene.clock.seconds
        if self.has_finished or self._circuit.keypad.events or now - self._acted_s < _PAUSE_BETWEEN_ACTS_S:
            return
        self._acted_s = now
        if not self._keys:
            self._look()
            answer = self._override(self.screen) if self._override else None
            self._queue(self._usual_answer() if answer is None else answer)
        if self._keys:
            self._answered_s = now
            self._circuit.press(self._keys.popleft())
        elif now - max(self._answered_s, self._progressed_s) > _PATIENCE_S:
            raise FieldcalError(
                f"the simulated operator gave up after hours at this screen: {self.screen.body}"
            )

    def _look(self) -> None:
        display = self._circuit.display
        if self._seen != (display, display.changes):
            self._seen = (display, display.changes)
            heading, self.screen = self.screen.heading, self._reader.read(display).in_english()
            if self.screen.heading != heading:
                self._progressed_s = self._scene.clock.seconds

    def _queue(self, answer: str) -> None:
        if answer and answer in self.screen.soft_keys:
            self._keys.append(f"F{self.screen.soft_keys.index(answer) + 1}")
        elif re.fullmatch(r"-?[\d.]+", answer):
            self._keys.extend([*answer, "OK"])
        elif answer:
            self._keys.append(answer)

    def _usual_answer(self) -> str:
        screen = self.screen
        if screen.body.startswith("Fault") and screen.soft_keys:
            raise FieldcalError(f"the calibrator reports: {screen.body}")
        if screen.soft_keys[:1] in _AWAY_FROM_A_RUN and "Go on" not in screen.soft_keys:
            return "BACK"
        if "> _" in screen.rows:
            return self._number(screen.body)
        unit = self._scene.connected
        is_asked = "Excitation is pulsed" in screen.body and "Try again" in screen.soft_keys
        if is_asked and isinstance(unit, HartUnit) and unit.pulses_excitation:
            unit.make_steady()
            return "Try again"
        match screen.soft_keys:
            case ("Start", *_):
                return self._find_task(screen.selected)
            case ("Done", *_) | ("Measure", *_) | ("Type", "Skip"):
                self._set_up(screen.body)
            case ("Adjust", _, _, "Finish") if "as left" in screen.heading:
                return "Finish"
            case ("Tick", "Done") | ("Zero", "Span", "Done"):
                return "Done"
            case (_, "Yes", *_):
                return "Yes"
            case ("Zero", "Span", "Done", "Skip") if self._scene.connected:
                self._scene.connected.trim()
                return "Done"
            case (_, "Keep"):
                return "Keep"
            case ("Stop",):
                return ""
            case ("Steady", "Skip"):
                return "Steady" if self._scene.clock.seconds - self._answered_s > 2700 else ""
            case (_, "Go on", *_):
                return "Go on"
            case ("Close",) | ("Results", "Close"):
                self.has_finished = True
                return "Close"
            case () | ("Skip",) | ("Is warm", "Skip") | ("", "Repeat"):
                return ""
        return screen.soft_keys[0]

    def _find_task(self, selected: str | None) -> str:
        if not selected:
            return "BACK"
        before, _, word = selected.rpartition(" ")
        verdict = ScreenText("", (word,), None, ()).in_english().body
        name = (
            before.rstrip() if re.fullmatch(r"(\w+\.)?(pass|fail)|unsure|incomplete", verdict) else selected
        )
        is_cut = name.endswith("…") and self._task_name.startswith(name[:-1])
        return "Start" if is_cut or self._task_name in (name, selected) else "DOWN"

    def _set_up(self, instruction: str) -> None:
        scene = self._scene
        if found := re.search(
            r"switch on (.+?)\. Input|(?:Output|Contact) of (.+?): to|input to (.+)\.$", instruction
        ):
            scene.connected = scene.units[found[1] or found[2] or found[3]]
        elif found := re.search(r"Connect the RS-232 port to (.+?)\.( |$)", instruction):
            scene.cable_to(found[1])
        elif found := re.search(r"Use the heat source (.+)\.$", instruction):
            scene.chosen_heat_source = found[1]
        elif found := re.search(r"Put the sensors in the (\S+), with (.+?)\.( |$)", instruction):
            scene.place_sensors(found[1], found[2])
        elif found := re.search(r"Put (.+) in the triple point cell", instruction):
            scene.place_sensors("cell", found[1])
            scene.set_heat(0.01)
        elif found := re.search(r"Set the \S+ to (\S+) (°C|°F|K)", instruction):
            scene.set_heat(celsius_from(found[2], float(found[1])), allow_for_offset=True)
        elif found := re.search(r"Adjust (.+) now\.", instruction):
            scene.units[found[1]].trim()

    def _number(self, question: str) -> str:
        scene = self._scene
        if found := re.search(r"value of (.+), in (\S+)", question):
            if found[1] in scene.units:
                return self._settled_display(found[1])
            if found[1] == "reference 2":
                return f"{shown_in(found[2], scene.base_celsius):.3f}"
            signal = scene.probe_signal({"Ω": "ohm"}.get(found[2], found[2]))
            return f"{shown_in(found[2], scene.true_celsius()):.3f}" if signal is None else f"{signal:.5f}"
        if found := re.search(r"Supply voltage of (.+), in V", question):
            return str(scene.units[found[1]].description.get("supply", "24"))
        if question.startswith("Rtp of") and scene.probe:
            return f"{scene.probe.signal(0.01):.5f}"
        for words, value in (
            ("temperature", scene.room_celsius),
            ("humidity", scene.room_humidity),
            ("MΩ", 500),
        ):
            if words in question:
                return str(value)
        raise FieldcalError(f"the simulated operator does not know what to type for: {question}")

    def _settled_display(self, tag: str) -> str:
        unit = self._scene.warmed(self._scene.units[tag])
        settling_s = 12 * unit.damping_s if self._scene.heat is None else 0
        return unit.display() if self._scene.clock.seconds - self._answered_s >= settling_s else ""
