"""The trend of a temperature, in steps of 10 µK, under a gate's text."""

from array import array

from calibrator import const
from calibrator.numeric.text import counts_text
from calibrator.ui.toolkit.pictures import ROWS, TEXT_ROWS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.screen import Screen

_SAMPLES = const(30)
_LEFT = const(50)
_STEP = const(6)
_SHORTEST_MS = const(300_000)
_MIDDLE = const(24)


class Chart:
    """Scales itself to its samples. Dotted lines, `band` apart around the latest, show what steady means."""

    def __init__(self, screen: "Screen", band: int, duration_ms: int) -> None:
        self._screen = screen
        self._half_band = max(1, band >> 1)
        self._interval_ms = max(duration_ms, _SHORTEST_MS) // _SAMPLES
        self._due_ms = 0
        # Those before the next that is added.
        self.samples = array("i")

    def is_due(self, elapsed_ms: int) -> bool:
        return elapsed_ms >= self._due_ms

    def add(self, value: int, elapsed_ms: int) -> None:
        screen, self._due_ms = self._screen, elapsed_ms + self._interval_ms
        samples = self.samples = self.samples[1 - _SAMPLES :]
        samples.append(value)
        low, high = min(min(samples), value - self._half_band), max(max(samples), value + self._half_band)
        middle, per_pixel = (low >> 1) + (high >> 1), (high - low) // 34 + 1
        for row in range(ROWS):
            screen.begin(1 + TEXT_ROWS + row)
            if row != 1:
                screen.draw(counts_text(((low if row else high) + 500) // 1000, 2), 6)
            frame, top = screen.frame, -16 * row
            frame.rect(_LEFT, top + 1, 234 - _LEFT, 46, 1)
            for limit in (value - self._half_band, value + self._half_band):
                for x in range(_LEFT, 232, 4):
                    frame.pixel(x, top + _MIDDLE - (limit - middle) // per_pixel, 1)
            x, last = 231 - _STEP * len(samples), samples[0]
            for sample in samples:
                y = top + _MIDDLE - (last - middle) // per_pixel
                frame.line(x, y, x + _STEP, top + _MIDDLE - (sample - middle) // per_pixel, 1)
                x, last = x + _STEP, sample
            screen.send(1 + TEXT_ROWS + row)
