"""Typing a tag, a name or a note: letters from a grid, digits from their keys."""

from calibrator import const
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

# No sign that a file's name may not have.
_LETTERS = const("ABCDEFGHIJKLMNOPQRSTUVWXYZ_#+&()")
_MORE_SIGNS = const("/,:%")
_GRID_ROWS = const(4)
# Two rows of them.
_SHOWN_LETTERS = const(72)


def spell(panel: "Panel", question: str, text: str, longest: int, is_free: bool = False) -> "str | None":
    """Edits `text`. None after Back. A free text is no file's name: it has more signs, and may be empty."""
    panel.frame(None, ("Accept", "Clear", "Space", "A/a"), "Arrows pick a letter, OK types it")
    question, letters, at = panel.say(question, longest), _LETTERS + _MORE_SIGNS * is_free, 0
    columns = len(letters) // _GRID_ROWS
    while True:
        cells = [letter.join("[]" if index == at else "  ") + " " for index, letter in enumerate(letters)]
        grid = [
            " " * (19 - 2 * columns) + "".join(cells[first : first + columns])
            for first in range(0, len(cells), columns)
        ]
        typed = panel.screen.wrap("> " + text[-_SHOWN_LETTERS:] + "_")[-2:]
        panel.screen.rows(([question] + typed + [""])[:3] + grid)
        key = panel.key()
        if key == "BACK":
            return None
        if key == "F1" and (is_free or text.strip(" .")):
            return text.strip(" " if is_free else " .")
        if key in ("F2", "DEL"):
            text = text[:-1] if key == "DEL" else ""
        elif key == "F4":
            letters = letters.lower() if letters.isupper() else letters.upper()
        elif key in ("OK", "F3") or is_typing(key):
            text = (text + {"OK": letters[at], "F3": " "}.get(key, key))[:longest]
        else:
            at = (at + {"LEFT": -1, "RIGHT": 1, "UP": -columns, "DOWN": columns}.get(key, 0)) % len(cells)
