"""The display as ten rows of 16 pixels: a heading, seven rows of body, a progress bar and the soft keys."""

from framebuf import MONO_VLSB, FrameBuffer

from calibrator import const
from calibrator.drivers.st75256 import ST75256, WIDTH
from calibrator.ui.toolkit.font import Font, code_points

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Sequence

BODY_ROWS = const(7)
BAR_ROW = const(8)
_KEYS_ROW = const(9)
_KEY_WIDTH = const(60)
_STATUS_WIDTH = const(42)
# A palette of two pixels: set for a clear one, and clear for a set one.
_INVERTING = (b"\1\0", 2, 1, MONO_VLSB)


class Screen:
    """Holds one row's pixels, and sends only the rows that change. Text that does not fit ends in "…"."""

    def __init__(self, display: ST75256) -> None:
        self.display = display
        self.font = Font()
        self.pixels = bytearray(2 * WIDTH)
        self.frame = FrameBuffer(self.pixels, WIDTH, 16, MONO_VLSB)
        self._shown: list[object] = [None] * (_KEYS_ROW + 1)

    def text_row(self, row: int, text: str, inverted: bool = False) -> None:
        """What follows a tab is set against the right margin."""
        if self.begin(row, (text,) if inverted else text):
            left, _, right = text.partition("\t")
            right = self.fitted(right, WIDTH - 60)
            x = WIDTH - 6 - self.font.width(right)
            self.frame.fill(inverted)
            self.draw(self.fitted(left, x - 12 if right else x), 6, inverted)
            self.draw(right, x, inverted)
            if inverted:
                # Parts the heading from a cursor just under it.
                self.frame.hline(0, 15, WIDTH, row > 0)
            self.send(row)

    def rows(
        self, lines: "Sequence[str]", count: int = BODY_ROWS, selected: int = -1, first: int = 0
    ) -> None:
        """Where there is no cursor, a line that begins with a cross stands out. Rows before `first` stay."""
        for index in range(first, count):
            line = lines[index] if index < len(lines) else ""
            is_inverted = index == selected or (selected < 0 and line.startswith("×"))
            self.text_row(index + 1, line + "…" if index + 1 == count < len(lines) else line, is_inverted)

    def progress(self, done: int, total: int, status: str = "") -> None:
        if self.begin(BAR_ROW, (done, total, status)):
            width = WIDTH - 12 - _STATUS_WIDTH * bool(status)
            if total:
                self.frame.rect(6, 8, width, 6, 1)
                self.frame.rect(6, 8, width * done // total, 6, 1, True)
            self.draw(status, WIDTH - 6 - self.font.width(status))
            self.send(BAR_ROW)

    def soft_keys(self, labels: list[str]) -> None:
        if self.begin(_KEYS_ROW, labels):
            for index, label in enumerate(labels):
                if label := self.fitted(label, _KEY_WIDTH - 6):
                    left = index * _KEY_WIDTH
                    self.frame.rect(left + 1, 0, _KEY_WIDTH - 2, 16, 1, True)
                    self.draw(label, left + (_KEY_WIDTH - self.font.width(label)) // 2, True)
            self.send(_KEYS_ROW)

    def wrap(self, text: str) -> list[str]:
        """At a space, or before a Chinese character: so no line begins with a comma."""
        lines = []
        for rest in text.split("\n"):
            while (end := self._room(rest, WIDTH - 12)) < len(rest):
                cut = end
                while cut and (letter := ord(rest[cut : cut + 1])) != 32 and not 0x4E00 <= letter < 0xA000:
                    cut -= 1
                lines.append(rest[: cut or end])
                rest = rest[cut or end :].lstrip()
            lines.append(rest)
        return lines

    def fitted(self, text: str, width: int) -> str:
        return text if self.font.width(text) <= width else text[: self._room(text, width - 12)] + "…"

    def _room(self, text: str, width: int) -> int:
        """How many of its letters fit."""
        end = min(len(text), width // 6)
        while (excess := self.font.width(text[:end]) - width) > 0:
            end -= (excess + 11) // 12
        return end

    def begin(self, row: int, contents: object = None) -> bool:
        """Whether the row must be drawn: always, with no `contents`. If so, the pixels are blank."""
        if contents is not None and self._shown[row] == contents:
            return False
        self._shown[row] = contents
        self.frame.fill(0)
        return True

    def draw(self, text: str, x: int, inverted: bool = False) -> None:
        palette = _INVERTING if inverted else None
        for code_point in code_points(text):
            glyph = self.font.glyph(code_point)
            width = len(glyph) >> 1
            self.frame.blit((glyph, width, 16, MONO_VLSB), x, 0, -1, palette)
            x += width

    def send(self, row: int) -> None:
        self.display.write(2 * row, 2, 0, self.pixels)
