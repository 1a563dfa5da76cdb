"""Typing a tag or a name: letters from a grid, digits from their keys."""

from calibrator import const
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

# No sign that a file's name may not have.
_LETTERS = const("ABCDEFGHIJKLMNOPQRSTUVWXYZ_#+&()")
_COLUMNS = const(8)


def spell(panel: "Panel", question: str, text: str, longest: int) -> "str | None":
    """Edits `text`. None after Back."""
    panel.frame(None, ("Accept", "Clear", "Space", "A/a"), "Arrows pick a letter, OK types it")
    question, letters, at = panel.say(question, longest), _LETTERS, 0
    while True:
        cells = [letter.join("[]" if index == at else "  ") + " " for index, letter in enumerate(letters)]
        grid = [
            " " * 3 + "".join(cells[first : first + _COLUMNS]) for first in range(0, len(cells), _COLUMNS)
        ]
        panel.screen.rows([question, "> " + text + "_", ""] + grid)
        key = panel.key()
        if key == "BACK":
            return None
        if key == "F1" and text.strip(" ."):
            return text.strip(" .")
        if key in ("F2", "DEL"):
            text = text[:-1] if key == "DEL" else ""
        elif key == "F4":
            letters = letters.lower() if letters == _LETTERS else _LETTERS
        elif key in ("OK", "F3") or is_typing(key):
            text = (text + {"OK": letters[at], "F3": " "}.get(key, key))[:longest]
        else:
            at = (at + {"LEFT": -1, "RIGHT": 1, "UP": -_COLUMNS, "DOWN": _COLUMNS}.get(key, 0)) % len(cells)
