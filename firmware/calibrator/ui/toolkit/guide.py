"""Questions and live screens for a procedure, which knows nothing of the display or the keys."""

from calibrator import const, features
from calibrator.context import RunPlace
from calibrator.errors import Paused
from calibrator.instrument.outputs import LOOP_SUPPLY
from calibrator.language import in_english
from calibrator.ui.toolkit import pictures
from calibrator.ui.toolkit.battery import battery_sign
from calibrator.ui.toolkit.entry import edited, number
from calibrator.ui.toolkit.keys import SOFT_KEYS, before_waiting
from calibrator.ui.toolkit.screen import BODY_ROWS
from calibrator.ui.toolkit.trend import Chart

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.language import Text
    from calibrator.numeric.ratio import Ratio
    from calibrator.ui.toolkit.gauge import Gauge
    from calibrator.ui.toolkit.panel import Panel

# How long the keys are watched closely after the last one: under a question, and on a live screen.
_ALERT_FOR_AN_ANSWER_MS = const(120_000)
_ALERT_WHILE_WAITING_MS = const(2000)
_GAUGE = features.part("ui.toolkit.gauge")


class Guide:
    """Soft keys pick a choice. OK confirms a number, and picks the first choice of a question but for No.

    Every call that waits raises `Paused` on OFF. So does BACK, which in a run asks first.
    """

    def __init__(self, panel: "Panel") -> None:
        self._panel = panel
        # Loaded only while it is on the screen.
        self._gauge: Gauge | None = None
        self._screen = panel.screen
        self._choices: tuple[str, ...] = ()
        self._lines: list[str] = []
        # Fewer while a picture takes the lower ones.
        self._text_rows = BODY_ROWS
        # After those of the gauge, while it is shown.
        self._first_row = 0
        self._error: tuple[Ratio, Ratio | None, str, int, str | None] | None = None
        self._chart: Chart | None = None

    def place(self, heading: "Text", done: int = 0, total: int = 0) -> None:
        if self._panel.context.run_place:
            self._panel.context.run_place = RunPlace(in_english(heading), done, total)
        self._screen.text_row(0, self._panel.say(heading) + (f"\t{done + 1}/{total}" if total else ""), True)
        self._screen.progress(done, total, self.status())

    def status(self) -> str:
        """The loop supply and the battery."""
        context = self._panel.context
        return "24V " * bool(context.outputs.closed & LOOP_SUPPLY) + battery_sign(context.board)

    def measure(
        self, error: "Ratio", tolerance: "Ratio | None", unit: str, places: int, verdict: "str | None" = None
    ) -> None:
        """The next screen has this error on the gauge, above its text."""
        self._error = (error, tolerance, unit, places, verdict)

    def drop_gauge(self) -> None:
        self._first_row = 0
        if self._gauge:
            self._gauge = None
            _GAUGE.unload()

    def show(self, choices: tuple[str, ...], text: str, *values: object) -> None:
        if choices != self._choices:
            # A key pressed before a question was on the screen is no answer to it.
            while self.key(0):
                pass
            self._text_rows = BODY_ROWS
        if self._error:
            self._gauge = self._gauge or _GAUGE.load().Gauge(self._panel)
            self._first_row = self._gauge.draw(*self._error)
        else:
            self.drop_gauge()
        self._choices, self._error = choices, None
        self._lines = [""] * self._first_row + self._screen.wrap(self._panel.say(text, *values))
        self._redraw()

    def wait(self, duration_ms: int) -> "str | None":
        """Returns early with a choice."""
        while key := self.key(duration_ms, _ALERT_WHILE_WAITING_MS):
            if choice := self._chosen(key):
                return choice
        return None

    def idle(self) -> None:
        """During other work. A choice that is made meanwhile is kept for `wait`."""
        self._panel.keys.glance()
        if self._panel.keys.take_off():
            self._choices = ()
            raise Paused

    def ask(self, choices: tuple[str, ...], text: str, *values: object) -> str:
        self.show(choices, text, *values)
        return self._answer()

    def instruct(self, picture: tuple[str, ...], text: str, *values: object, other: str = "") -> bool:
        """True once it is done, and False for the `other` choice. `picture` names a picture's layers."""
        self.show(("Done", other), text, *values)
        if picture and len(self._lines) <= pictures.TEXT_ROWS:
            self._text_rows = pictures.TEXT_ROWS
            pictures.draw(self._screen, picture)
        return self._answer() == "Done"

    def enter(self, choices: tuple[str, ...], text: str, *values: object) -> "str | None":
        """A number as typed, or None if one of the choices is picked instead."""
        self.show(choices, text, *values)
        question, typed = self._lines[:6], ""
        while True:
            self._lines = question + [""] * (len(question) < 6) + ["> " + typed + "_"]
            self._redraw()
            key = self.key(60_000) or ""
            self._lines = question
            if self._chosen(key):
                return None
            if key == "OK" and number(typed):
                self._accept()
                return number(typed)
            typed = edited(typed, key)

    def begin_trend(self, band: int, duration_ms: int) -> None:
        self._chart = Chart(self._screen, band, duration_ms)

    def add_to_trend(self, value: int, elapsed_ms: int) -> None:
        is_hidden = self._text_rows == BODY_ROWS
        if (
            self._chart
            and len(self._lines) <= pictures.TEXT_ROWS
            and (is_hidden or self._chart.is_due(elapsed_ms))
        ):
            self._text_rows = pictures.TEXT_ROWS
            self._chart.add(value, elapsed_ms)

    def _answer(self) -> str:
        while True:
            key = self.key(1000)
            if choice := self._chosen("F1" if key == "OK" and self._choices[0] != "No" else key):
                return choice

    def _redraw(self) -> None:
        self._screen.rows(self._lines, self._text_rows, -1, self._first_row)
        self._screen.soft_keys([self._panel.say(choice) for choice in self._choices])
        if place := self._panel.context.run_place:
            self._screen.progress(place.done, place.total, self.status())

    def _chosen(self, key: "str | None") -> "str | None":
        for choice, soft_key in zip(self._choices, SOFT_KEYS):
            if choice and key == soft_key:
                self._accept()
                return choice
        return None

    def _accept(self) -> None:
        """Shows that the answer was taken, so that nobody gives it twice."""
        self._choices, self._text_rows = (), BODY_ROWS
        self._redraw()

    def key(self, wait_ms: int, alert_ms: int = _ALERT_FOR_AN_ANSWER_MS) -> "str | None":
        """None if there was none, or if the operator was asked whether to pause and has stayed."""
        panel = self._panel
        if wait_ms:
            before_waiting()
        key = panel.keys.next(wait_ms, alert_ms)
        if key == "BACK" and panel.context.run_place:
            question = panel.say("Pause, and switch the outputs off?\nFinished points are kept.")
            lines = [""] * self._first_row + self._screen.wrap(question)
            self._screen.rows(lines, self._text_rows, -1, self._first_row)
            self._screen.soft_keys([panel.say("Stay"), panel.say("Pause")])
            key = None
            while key not in ("F1", "F2", "OK", "BACK", "OFF"):
                key = panel.keys.next(1000, _ALERT_FOR_AN_ANSWER_MS)
            if key not in ("F2", "OFF"):
                self._redraw()
                return None
        elif key not in ("BACK", "OFF"):
            return key
        panel.context.outputs.off()
        self._choices = ()
        raise Paused
