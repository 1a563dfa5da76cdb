"""One unit's results in one stage, as a table or a plot, with a cursor."""

from calibrator import const
from calibrator.language import symbol
from calibrator.ui.screens.records.plot import Point, plot
from calibrator.ui.toolkit.verdict_labels import VERDICTS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Sequence
    from calibrator.language import Phrase
    from calibrator.ui.toolkit.panel import Panel

STAGES = (("as found", "as-found"), ("as left", "as-left"))
_ROWS = const(6)


def marked(panel: "Panel", verdict: "str | None") -> str:
    """A cross marks all but a pass."""
    return "×" * (verdict not in ("pass", None)) + panel.label(VERDICTS, verdict)


class Table:
    # Below the one row of a switch.
    lines: "Sequence[Phrase]" = ()

    def __init__(self, panel: "Panel", tag: str, stage: str, unit: str, scale: str) -> None:
        self._panel = panel
        self._unit, self._scale = symbol(unit), symbol(scale)
        self._rows: list[str] = []
        self._points: list[Point] = []
        self._strokes: list[Sequence[str]] = []
        self.title = tag + "  " + panel.label(STAGES, stage)
        self.at = 0

    def __len__(self) -> int:
        return len(self._rows)

    def add(
        self, point: str, error: str, u: str, tolerance: str, verdict: "str | None", strokes: "Sequence[str]"
    ) -> None:
        """As printed. A failure signal has no error. `strokes` are the errors up and down, and hysteresis."""
        cells = (point, error, u) if error else (point, self._panel.say("failure signal") * (not self.lines))
        self._rows.append(self._columns(cells) + "\t" + marked(self._panel, verdict))
        self._points.append(Point(point, strokes[:2] or [error][: len(error)], u, tolerance))
        self._strokes.append(strokes)

    def draw(self, is_plotted: bool) -> None:
        panel, screen = self._panel, self._panel.screen
        screen.text_row(0, f"{self.title}\t{self.at + 1}/{len(self)}", True)
        if is_plotted:
            plot(screen, self._points, self._points[self.at], self._unit, self._scale)
            return
        # With strokes, the last line is for those of the marked point.
        count = _ROWS - any(self._strokes)
        first = self.at - self.at % count
        head = self._columns((self._scale, panel.say("Error") + "/" + self._unit, "U/" + self._unit))
        rows = [head] + self._rows[first : first + count] + [""] + list(map(panel.say, self.lines))
        rows = (rows + [""] * count)[: count + 1]
        if strokes := self._strokes[self.at]:
            rows.append(panel.say("↑{} ↓{} hyst. {}", *strokes))
        screen.rows(rows, selected=1 + self.at - first)

    def _columns(self, cells: "Sequence[str]") -> str:
        """Each against the right edge of its column. A long number moves the next ones along."""
        row = ""
        for cell, edge in zip(cells, (6, 18, 27)):
            row += " " * max(bool(row), edge - self._panel.screen.font.width(row + cell) // 6) + cell
        return row
