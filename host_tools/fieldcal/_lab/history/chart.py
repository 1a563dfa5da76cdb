"""A chart as SVG, with no style sheet and no script, so that a page may hold it or link to it."""

import html
import unicodedata
from collections.abc import Sequence
from datetime import date

from fieldcal._documents.plot import _Axis as Axis

INK, FAINT, ACCENT, DANGER = "#1d2730", "#5a6773", "#11707b", "#b3322a"
# Told apart with any colour vision.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#777777")

Spot = tuple[float, float]

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 720, 64, 704, 12, 272
_FONT = "system-ui, 'Segoe UI', 'PingFang SC', 'Microsoft YaHei', 'Noto Sans CJK SC', sans-serif"


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{html.escape(text)}</text>'


def _shape(kind: str, spots: Sequence[Spot], colour: str) -> str:
    """Of spots in the picture's own units."""
    if kind in ("dot", "ring"):
        fill = colour if kind == "dot" else "#fff"
        circles = "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5"/>' for x, y in spots)
        return f'<g fill="{fill}" stroke="{colour}" stroke-width="1.5">{circles}</g>'
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in spots)
    if kind == "band":
        return f'<polygon points="{points}" fill="{colour}" fill-opacity="0.16"/>'
    stroke = {"line": '"1.5"', "dashes": '"1.5" stroke-dasharray="6 4"', "grid": '"1"'}[kind]
    return f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width={stroke}/>'


def _dates(axis: Axis, first: float, last: float) -> list[tuple[float, str]]:
    """Of an axis of ordinal days: years, months or days, as many as fit."""
    start, end = date.fromordinal(int(first)), date.fromordinal(int(last))
    if last - first < 70:
        days = range(int(first), int(last) + 1, int(last - first) // 6 + 1)
        return [(axis.at(day), date.fromordinal(day).isoformat()) for day in days]
    low, high = (12 * day.year + day.month - 1 for day in (start, end))
    step = next((step for step in (1, 2, 3, 6) if high - low <= 7 * step), 12 * ((high - low) // 132 + 1))
    firsts = [date(month // 12, month % 12 + 1, 1) for month in range(low, high + 1) if month % step == 0]
    return [(axis.at(day.toordinal()), day.isoformat()[: 7 if step < 12 else 4]) for day in firsts]


class Chart:
    """Shapes are a line, dashes, a dot, a ring or a band. With no `x_label`, x is an ordinal day."""

    def __init__(self, title: str, y_label: str, x_label: str = "", mark: str = "") -> None:
        self._title, self._y_label, self._x_label, self._mark = title, y_label, x_label, mark
        self._shapes: list[tuple[str, Sequence[Spot], str]] = []
        self._legend: list[tuple[str, str, str]] = []

    def draw(self, kind: str, spots: Sequence[Spot], colour: str, name: str = "") -> None:
        self._shapes.append((kind, spots, colour))
        if name:
            self.explain(kind, colour, name)

    def explain(self, kind: str, colour: str, name: str) -> None:
        self._legend.append((kind, colour, name))

    def svg(self) -> str:
        xs, ys = zip(*(spot for _, spots, _ in self._shapes for spot in spots), strict=True)
        across, up = Axis(min(xs), max(xs), 0.03), Axis(min(ys), max(ys), 0.08)

        def x_of(share: float) -> float:
            return _LEFT + share * (_RIGHT - _LEFT)

        def y_of(share: float) -> float:
            return _BOTTOM - share * (_BOTTOM - _TOP)

        parts = []
        for share, label in up.ticks(8):
            parts.append(_shape("grid", [(_LEFT, y_of(share)), (_RIGHT, y_of(share))], "#e4e9ed"))
            parts.append(_text(_LEFT - 8, y_of(share) + 4, label.replace("-", "−"), "end"))
        for share, label in across.ticks(10) if self._x_label else _dates(across, min(xs), max(xs)):
            if share >= 0:
                parts.append(_shape("grid", [(x_of(share), _TOP), (x_of(share), _BOTTOM)], "#e4e9ed"))
                parts.append(_text(min(x_of(share), _WIDTH - 3.6 * len(label)), _BOTTOM + 18, label))
        parts.append(_shape("grid", [(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], FAINT))
        parts.append(_text(-(_TOP + _BOTTOM) / 2, 15, self._y_label, more=' transform="rotate(-90)"'))
        parts.append(_text((_LEFT + _RIGHT) / 2, _BOTTOM + 36, self._x_label))
        for kind, spots, colour in sorted(self._shapes, key=lambda shape: shape[0] != "band"):
            parts.append(_shape(kind, [(x_of(across.at(x)), y_of(up.at(y))) for x, y in spots], colour))
        parts.append(_text(_LEFT + 8, _TOP + 10, self._mark, "start", f' fill="{DANGER}"'))
        legend, height = self._legend_from(_BOTTOM + (58 if self._x_label else 42))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" role="img" '
            f'font-family="{_FONT}" font-size="12" fill="{INK}"><title>{html.escape(self._title)}</title>'
            f'<rect width="{_WIDTH}" height="{height}" fill="#fff"/>{"".join(parts)}{legend}</svg>'
        )

    def _legend_from(self, y: int) -> tuple[str, int]:
        x, parts = float(_LEFT), []
        for kind, colour, name in self._legend:
            width = 40 + sum(12 if unicodedata.east_asian_width(one) == "W" else 6.6 for one in name)
            if x + width > _WIDTH:
                x, y = _LEFT, y + 20
            ends: list[Spot] = [(x, y - 4), (x + 18, y - 4)]
            box: list[Spot] = [(x, y - 10), (x + 18, y - 10), (x + 18, y + 2), (x, y + 2)]
            spots = {"band": box, "line": ends, "dashes": ends}.get(kind, [(x + 11, y - 4)])
            parts += [_shape(kind, spots, colour) if kind else "", _text(x + 23, y, name, "start")]
            x += width
        return "".join(parts), y + 12
