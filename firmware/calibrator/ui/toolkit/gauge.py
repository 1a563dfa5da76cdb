"""An error in large digits, over a bar that shows it against the tolerance."""

from calibrator import const
from calibrator.instrument.manual.digits import DECIMALS
from calibrator.language import symbol
from calibrator.ui.toolkit.large_digits import LEFT, RIGHT, LargeDigits
from calibrator.ui.toolkit.verdict_labels import VERDICTS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.numeric.ratio import Ratio
    from calibrator.ui.toolkit.panel import Panel

_ROWS = const(3)
_MIDDLE = const(120)
# In pixels from the middle: the tolerance, and the end of the bar.
_LIMIT = const(60)
_END = const(112)
# What the large digits hold.
_LARGEST = const(999_999_999)


class Gauge:
    def __init__(self, panel: "Panel") -> None:
        self._panel = panel
        self._digits = LargeDigits(panel.screen.display)

    def draw(
        self, error: "Ratio", tolerance: "Ratio | None", unit: str, places: int, verdict: "str | None"
    ) -> int:
        """Returns the rows taken. With no verdict it says how the error lies. Bad is white on black."""
        panel, screen = self._panel, self._panel.screen
        label, is_bad = "", False
        if verdict:
            label, is_bad = panel.label(VERDICTS, verdict), verdict != "pass"
        elif tolerance:
            is_bad = error.magnitude() > tolerance
            label = panel.say("outside" if is_bad else "within")
        for half in (0, 1):
            if screen.begin(1 + half, (label, unit)):
                if half:
                    screen.frame.rect(0, 0, LEFT - 6, 16, is_bad, True)
                    screen.draw(symbol(unit), RIGHT + 6)
                screen.draw(label if half else panel.say("Error"), 6, is_bad and bool(half))
                screen.frame.hline(0, 15, 240, half)
                screen.send(1 + half)
                self._digits.wiped(0)
        self._digits.show(0, max(-_LARGEST, min(error.counts(DECIMALS), _LARGEST)), min(places, DECIMALS))
        length = None
        # A share of the reading is nothing at zero.
        if tolerance and tolerance.numerator:
            length = max(-_END, min(error.over(tolerance).counts(2) * _LIMIT // 100, _END))
        if screen.begin(_ROWS, (length, is_bad)):
            if length is not None:
                self._bar(length, is_bad)
            screen.send(_ROWS)
        return _ROWS

    def _bar(self, length: int, is_bad: bool) -> None:
        frame, ink = self._panel.screen.frame, not is_bad
        frame.fill(is_bad)
        frame.hline(_MIDDLE - _END, 8, 2 * _END, ink)
        for x in (-_LIMIT, _LIMIT):
            frame.rect(_MIDDLE + x - 1, 1, 2, 14, ink, True)
        frame.vline(_MIDDLE, 3, 11, ink)
        frame.rect(_MIDDLE + min(length, 0), 5, abs(length) + 1, 7, ink, True)
