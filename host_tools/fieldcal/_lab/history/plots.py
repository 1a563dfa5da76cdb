"""The plots of an instrument's and an SPRT's history. Each is SVG, or None with nothing to show."""

from collections.abc import Callable
from decimal import Decimal

from fieldcal._lab.history import History
from fieldcal._lab.history.chart import ACCENT, COLOURS, DANGER, FAINT, INK, Chart, Spot
from fieldcal._lab.history.drift import CONFIDENCE, DAYS_IN_MONTH, as_left, measured
from fieldcal._lab.history.rtp import RtpHistory
from fieldcal._lab.history.words import Words
from fieldcal._lab.register import RtpReading

_PERCENT = round(100 * CONFIDENCE)


def _band(at: Callable[[float], tuple[float, float, float]], end: float) -> list[Spot]:
    """`at` gives x, the middle and the half-width, from 0 to `end`."""
    steps = [at(end * step / 24) for step in range(25)]
    return [(x, y + half) for x, y, half in steps] + [(x, y - half) for x, y, half in reversed(steps)]


def errors_plot(history: History, language: str) -> str | None:
    """A line for each point, and the weakest one's forecast to the end of the interval."""
    say, weakest = history.words(language), history.weakest
    found: dict[Decimal, list[Spot]] = {}
    left: dict[Decimal, list[Spot]] = {}
    lines: dict[Decimal, list[Spot]] = {}
    tolerances: dict[Decimal, Decimal | None] = {}
    for one in history.counted:
        stages = ((found, measured(one, "as-found")), (left, as_left(one) if one.is_adjusted else {}))
        for marks, errors in stages:
            for point, error in errors.items():
                if one.record.day:
                    spot = (one.record.day.toordinal(), float(error.error or 0) * say.per_degc)
                    marks.setdefault(point, []).append(spot)
                    lines.setdefault(point, []).append(spot)
                    tolerances[point] = error.tolerance
    if not lines:
        return None
    ranked = sorted(lines, key=lambda point: -max(abs(y) for _, y in lines[point]))
    chief = weakest.point if weakest else ranked[0]
    shown = sorted([chief, *(point for point in ranked if point != chief)][: len(COLOURS)])
    colours = dict(zip(shown, COLOURS, strict=False))
    mark = say("simulated") * history.instrument.is_simulated
    chart = Chart(say("errors-title"), say("error", say.symbol), mark=mark)
    for point, colour in colours.items():
        chart.draw("line", lines[point], colour, say.point(point))
        chart.draw("ring", found.get(point, []), colour)
        chart.draw("dot", left.get(point, []), colour)
    if len(shown) < len(lines):
        chart.explain("", INK, say("worst-points", len(shown), len(lines)))
    chart.explain("ring", INK, say("as-found"))
    if left:
        chart.explain("dot", INK, say("as-left"))
    days = [x for line in lines.values() for x, _ in line]
    if weakest:

        def forecast(after: float) -> tuple[float, float, float]:
            error, half = weakest.predicted(after)
            return weakest.left_on.toordinal() + after, error * say.per_degc, half * say.per_degc

        band = _band(forecast, history.instrument.interval_months * DAYS_IN_MONTH)
        chart.draw("band", band, colours[chief], say("band-at", _PERCENT, say.point(chief)))
        days += [x for x, _ in band]
    if tolerance := tolerances[chief]:
        is_common = all(tolerances[point] == tolerance for point in shown)
        name = say("tolerance") if is_common else say("tolerance-at", say.point(chief))
        for side in (1, -1):
            limit = side * float(tolerance) * say.per_degc
            chart.draw("dashes", [(min(days) - 3, limit), (max(days) + 3, limit)], DANGER, name * (side > 0))
    return chart.svg()


def drift_plot(history: History, language: str) -> str | None:
    """The weakest point's drifts against the time that each took."""
    say, weakest = history.words(language), history.weakest
    if not weakest or not (fit := weakest.fit):
        return None

    def fitted(days: float) -> tuple[float, float, float]:
        return (
            days / DAYS_IN_MONTH,
            fit.at(days) * say.per_degc,
            fit.half_width(days, CONFIDENCE) * say.per_degc,
        )

    point, mark = say.point(weakest.point), say("simulated") * history.instrument.is_simulated
    chart = Chart(say("drift-title", point), say("drift-axis", point, say.symbol), say("months-axis"), mark)
    end = 1.5 * max(one.days for one in weakest.drifts)
    chart.draw("line", [fitted(0)[:2], fitted(end)[:2]], ACCENT, say("fitted"))
    chart.draw("band", _band(fitted, end), ACCENT, say("band", _PERCENT))
    spots = [(one.days / DAYS_IN_MONTH, one.degc * say.per_degc) for one in weakest.drifts]
    chart.draw("dot", spots, INK, say("observed"))
    return chart.svg()


def rtp_plot(readings: list[RtpReading], language: str, is_simulated: bool = False) -> str | None:
    """Against the values on its certificates, with the trend."""
    if not readings:
        return None
    say, history = Words(language), RtpHistory(readings)
    mark = say("simulated") * is_simulated
    chart = Chart(say("rtp-title"), say("rtp-axis", history.base_ohm), mark=mark)
    first, last = readings[0].day.toordinal(), readings[-1].day.toordinal()
    if trend := history.trend():

        def fitted(days: float) -> tuple[float, float, float]:
            return first + days, trend.at(days), trend.half_width(days, CONFIDENCE)

        chart.draw("line", [fitted(0)[:2], fitted(last - first)[:2]], ACCENT, say("fitted"))
        chart.draw("band", _band(fitted, last - first), ACCENT, say("band", _PERCENT))
    steps: list[Spot] = []
    for one in readings:
        if one.certified_ohm:
            day, level = one.day.toordinal(), history.mk(one.certified_ohm)
            steps += [(day, steps[-1][1]) if steps else (day - 3, level), (day, level)]
    if steps:
        chart.draw("dashes", [*steps, (last + 3, steps[-1][1])], FAINT, say("certified"))
    chart.draw("dot", [(one.day.toordinal(), history.mk(one.ohm)) for one in readings], INK, say("measured"))
    return chart.svg()
