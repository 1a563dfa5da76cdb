"""Lists, questions and number entry. Titles and labels are given in English; Back gives None."""

from calibrator import const
from calibrator.errors import Paused, Recalled
from calibrator.language import forget_texts, say
from calibrator.ui.toolkit.entry import edited, number
from calibrator.ui.toolkit.keys import POLL_MS, SOFT_KEYS, Keys, before_waiting
from calibrator.ui.toolkit.screen import BAR_ROW, BODY_ROWS, Screen

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.context import Context
    from calibrator.hints import Any, Json, Sequence
    from calibrator.language import Text

    # Each is a label, and the value that it stands for.
    Options = Sequence[tuple[Text, Any]]

_KEY_WAIT_MS = const(400)
# The ST75256's operating voltage, in its steps of 0.04 V.
_USUAL_CONTRAST = const(344)
_CONTRAST_STEP = const(8)


class Panel:
    def __init__(self, context: "Context", screen: Screen, keys: Keys) -> None:
        self.context = context
        self.screen = screen
        self.keys = keys
        self.title = ""
        # What screens keep while their feature is not loaded. A list's cursor goes by its title.
        self.cursors: dict[str, int] = {}
        self.draft: Json | None = None
        self.heat_source: Json | None = None
        self.sweep_seconds, self.sweep_repeats = 10, True

    def say(self, text: "Text", *values: object) -> str:
        return say(self.context.settings.language, text, values)

    def forget_words(self) -> None:
        """Frees the texts and glyphs that are remembered, before long work that shows none."""
        forget_texts()
        self.screen.font.forget()

    def apply_settings(self) -> None:
        settings = self.context.settings
        self.screen.display.set_contrast(_USUAL_CONTRAST + _CONTRAST_STEP * settings.contrast)
        if self.context.instrument and self.context.instrument.temperature_unit != settings.temperature_unit:
            self.context.instrument.set_temperature_unit(settings.temperature_unit)

    def key(self, wait_ms: int = _KEY_WAIT_MS) -> str:
        """Empty if none is pressed. Manual work goes on meanwhile.

        OFF raises `Paused`, and so does a task that the PC starts. Its errands raise `Recalled`.
        """
        if wait_ms:
            before_waiting()
        while True:
            key = self.keys.next(min(wait_ms, POLL_MS))
            if key == "OFF" or self.context.requested_task:
                raise Paused
            if self.keys.remote.has_errand:
                raise Recalled
            if self.context.instrument:
                self.context.instrument.step()
            wait_ms -= POLL_MS
            if key or wait_ms <= 0:
                return key or ""

    def frame(self, title: "Text | None", keys: tuple[str, ...] = (), hint: str = "") -> None:
        """With no title, the last one stays."""
        if title is not None:
            self.title = self.say(title)
        self.screen.text_row(0, self.title, True)
        self.screen.text_row(BAR_ROW, hint and self.say(hint))
        self.screen.soft_keys([self.say(label) for label in keys])

    def browse(self, rows: "Sequence[str]", is_live: bool = False) -> tuple[str, int]:
        """In the present frame. Returns any key that does not move the cursor, and its row. OK counts as F1.

        Only a screenful of `rows` is sliced at a time. If they are live, "" is returned now and then.
        """
        title, count, first = self.title, len(rows), -1
        at = min(self.cursors.get(title, 0), count - 1)
        while True:
            if first != at - at % BODY_ROWS:
                first = at - at % BODY_ROWS
                page = rows[first : first + BODY_ROWS]
            if count > BODY_ROWS:
                self.screen.text_row(0, title + f"\t{at + 1}/{count}", True)
            self.screen.rows(page, BODY_ROWS, at - first)
            key = self.key()
            if key in ("UP", "DOWN"):
                at = (at + (1 if key == "DOWN" else -1)) % count
            elif key in ("LEFT", "RIGHT"):
                at = min(at + BODY_ROWS, count - 1) if key == "RIGHT" else max(at - BODY_ROWS, 0)
            elif key or is_live:
                self.cursors[title] = at
                return "F1" if key == "OK" else key, at

    def choose(self, title: "Text | None", options: "Options", present: object = None) -> "Any":
        """The value of the option that is picked. The cursor starts at the `present` value."""
        self.frame(title, ("Select",))
        values = [value for _, value in options]
        rows = [self.say(label) for label, _ in options]
        self.cursors[self.title] = values.index(present) if present in values else 0
        key = ""
        while key not in ("F1", "BACK"):
            key, at = self.browse(rows)
        del self.cursors[self.title]
        return values[at] if key == "F1" else None

    def label(self, options: "Options", value: object) -> str:
        for label, own in options:
            if own == value:
                return self.say(label)
        return str(value)

    def rows(self, fields: "Sequence[tuple[Any, ...]]") -> list[str]:
        """Each field begins with its label and its value as shown."""
        return [self.say(field[0]) + "\t" + field[1] for field in fields]

    def ask(self, title: "Text | None", keys: tuple[str, ...], text: "Text", *values: object) -> "str | None":
        return self.read(title, keys, self.screen.wrap(self.say(text, *values)))

    def read(self, title: "Text | None", keys: tuple[str, ...], lines: list[str]) -> "str | None":
        """Pages through the lines, and returns the label of a soft key. OK counts as the first."""
        # A key pressed before a question was on the screen is no answer to it.
        while self.key(0):
            pass
        self.frame(title, keys, "↑↓ more" if len(lines) > BODY_ROWS else "")
        first = 0
        while True:
            self.screen.rows(lines[first : first + BODY_ROWS])
            key = self.key()
            if key == "BACK":
                return None
            if key == "OK" or key in SOFT_KEYS[: len(keys)]:
                self.screen.soft_keys([])
                return keys[0 if key == "OK" else SOFT_KEYS.index(key)]
            if key in ("DOWN", "RIGHT") and first + BODY_ROWS < len(lines):
                first += BODY_ROWS
            elif key in ("UP", "LEFT") and first:
                first -= BODY_ROWS

    def tell(self, text: "Text", *values: object) -> None:
        self.read(None, ("Close",), self.screen.wrap(self.say(text, *values)))

    def confirm(self, text: str, *values: object) -> bool:
        """OK means no, so that a double press changes nothing."""
        return self.read(None, ("Cancel", "Yes"), self.screen.wrap(self.say(text, *values))) == "Yes"

    def busy(self, text: str, *values: object) -> None:
        self.frame(None)
        self.screen.rows(self.screen.wrap(self.say(text, *values)))

    def number(self, question: str, *values: object, typed: str = "") -> "str | None":
        """`typed` may be the key that began it."""
        self.frame(None, ("Enter", "Cancel"))
        lines, typed = self.screen.wrap(self.say(question, *values)), edited("", typed)
        while True:
            self.screen.rows(lines + ["", "> " + typed + "_"])
            key = self.key()
            if key in ("BACK", "F2"):
                return None
            if key in ("OK", "F1") and number(typed):
                return number(typed)
            typed = edited(typed, key)
