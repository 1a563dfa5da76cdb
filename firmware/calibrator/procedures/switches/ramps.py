"""Takes a switch through a cycle. Temperatures count in steps of 10^-5 °C, and rates in those a minute."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase, symbol
from calibrator.numeric.text import counts_text, parse
from calibrator.procedures.run.steadiness import Steadiness
from calibrator.procedures.switches.crossing import CHANNELS, NONE, actual, crossing
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange
from calibrator.sensors.units import from_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Calls, Stimulus
    from calibrator.procedures.readings import Taken
    from calibrator.procedures.run.run import Run

    # A temperature, its text in the record, and the milliseconds since the cycle began.
    Reading = tuple[int, str, int]

_MINUTE_MS = const(60_000)
# A state counts once it has been seen so many times on end.
_SAME_LOOKS = const(20)
_MOST_LOOKS = const(500)
_BOUNCE_LOOK_MS = const(10)
_RATE_WINDOW_MS = const(5000)
_SCAN_FACTOR = const(8)
_LONGEST_SCAN_MINUTES = const(2)
_CALLING_MS = const(60 * _MINUTE_MS)
_EARLY = const("no-early-change")
_CHATTERS = const("The contact of {} does not hold still")
_STEPS = (
    ("Scanning for the trip", "Scanning for the reset"),
    ("Ramping to the trip", "Ramping to the reset"),
)


def is_closed(run: "Run") -> bool:
    if not hasattr(run.board, "switch_contact"):
        raise Fault("This board has no input for a contact")
    return not run.board.switch_contact()


def contact_words(is_on: bool) -> Phrase:
    return Phrase("The contact is closed." if is_on else "The contact is open.")


class Ramps:
    def __init__(self, run: "Run", taken: "Taken", source: "Stimulus") -> None:
        self._run, self._taken, self._stimulus = run, taken, source
        self._unit = run.task.unit(taken.units[0])
        switch = self._unit.switch
        counts = [parse(text).counts(TEMPERATURE_DECIMALS) for text in switch["ramp"] + [switch["rate"]]]
        self._rate, self._delay_ms = counts.pop(), parse(switch["delay"]).counts(3)
        # Where it must have reset, and where it must have tripped.
        self._ends = counts[:: 1 if switch["action"] == "high" else -1]
        self._rest_ms = max(3 * self._delay_ms, source.least)
        self._is_closed = is_closed(run)
        self._began_ms = run.station.now_ms()

    def take(self) -> "Calls[None]":
        """Leaves the readings in `taken`. A cycle that follows a whole one needs no scan.

        The caller makes the calls that it yields: on top of these, a heat source's would overflow the stack.
        """
        run, taken = self._run, self._taken
        taken.time, taken.stroke = run.station.calendar.now(), None
        numbers = run.history.numbers(taken.round or 0, taken.step or 0)
        last = run.history.point(numbers[-1]) if numbers else taken
        rates = [self._rate]
        if not all(map(last.texts, CHANNELS)):
            if not (yield from self._prepare()):
                return
            # Each scan is slower than the last, and starts closer. At 0 a heat source goes at its own pace.
            rates.insert(0, self._rate * _SCAN_FACTOR * run.task.is_sourced)
            while 0 < rates[0] * _LONGEST_SCAN_MINUTES < abs(self._ends[1] - self._ends[0]):
                rates.insert(0, rates[0] * _SCAN_FACTOR)
        for rate in rates:
            known = [crossing(run.task, last, channel) for channel in CHANNELS]
            taken.lines, last = b"", taken
            for side, found in enumerate(known):
                self._heading = _STEPS[rate == self._rate][side]
                if not (yield from self._find(side, found, rate)):
                    return

    def _prepare(self) -> "Calls[bool]":
        """False if the switch stays tripped, and the operator has that recorded."""
        while True:
            self._heading = "Going to the start of the ramp"
            yield from self._go(self._ends[0], 0, None)
            if not self._is(True):
                return True
            text = "{}\nSo {} has tripped, or is wired the other way.\nGo on: it is recorded as never reset."
            self._run.guide.show(("Try again", "Go on"), text, contact_words(self._is_closed), self._unit.tag)
            # Nobody may be there, so a heat source is watched meanwhile, and not kept hot for good.
            for _ in range(_CALLING_MS // self._stimulus.period):
                if choice := self._run.guide.wait(self._stimulus.period):
                    break
                yield self._stimulus.look, self._readings[2][0]
            else:
                raise Fault("Nobody came for an hour")
            if choice == "Go on":
                return self._note(1, False)

    def _find(self, side: int, found: "tuple[int, int, int] | None", rate: int) -> "Calls[bool]":
        """Whether the contact changed. Side 0 is the trip, and 1 the reset.

        The ramp starts before the earliest that the change can have come in the last pass, if it was `found`.
        """
        near, far, is_tripped = self._ends[side], self._ends[1 - side], not side
        # A minute of a slow ramp, since to take early changes again would hide a switch's scatter.
        margin = max(rate * (rate == self._rate), 2 * rate * self._rest_ms // _MINUTE_MS) or 1
        while found:
            # As after a pause, or after a change that came too early.
            if self._is(is_tripped) and not (yield from self._go(near, 0, not is_tripped)):
                return self._note(1 - side, False)
            start = _toward(found[0], near, found[1] + found[2] * self._delay_ms // _MINUTE_MS + margin)
            # An overshoot may have carried that pass beyond the ramp.
            start = sorted([near, start, far])[1]
            if not (yield from self._go(start, 0, is_tripped)):
                break
            if start == near:
                raise Fault(_CHATTERS, self._unit.tag)
            if rate == self._rate and not self._run.history.has_check(_EARLY, self._unit.tag):
                self._run.log("check", {"check": _EARLY, "unit": self._unit.tag, "result": "not-met"})
            margin *= 2
        # Where settings must be few, each lies well past the last, and the source makes its own way there.
        while rate and not self._stimulus.step:
            margin *= 2
            has_changed = yield from self._go(_toward(self._present, far, margin), 0, is_tripped)
            if has_changed or self._present == far:
                return self._note(side, has_changed)
        return self._note(side, (yield from self._go(far, rate, is_tripped)))

    def _go(self, end: int, rate: int, is_tripped: "bool | None") -> "Calls[bool]":
        """True as soon as the switch is in that state, and False once it has rested at the end."""
        station, window = self._run.station, max(self._delay_ms, _RATE_WINDOW_MS)
        steadiness = Steadiness(max(self._stimulus.band, self._rate * self._rest_ms // _MINUTE_MS))
        if not rate:
            self._present = end
            yield self._stimulus.drive, end
        earlier = later = before = now = self._look()
        due = 0
        while True:
            if self._present != end and now[2] >= due:
                self._present = _toward(self._present, end, rate * self._stimulus.step // _MINUTE_MS)
                yield self._stimulus.drive, self._present
                due = now[2] + self._stimulus.step
            self._run.guide.wait(max(1, now[2] + self._stimulus.period - station.since_ms(self._began_ms)))
            last, now = now, self._look()
            if now[0] != last[0]:
                before = last
            if now[2] - later[2] >= window:
                earlier, later = later, now
            yield self._stimulus.look, now[0]
            self._readings = [earlier, before, now]
            if self._is(is_tripped):
                return True
            if self._present != end or not self._stimulus.has_arrived:
                steadiness.restart()
            elif steadiness.add(now[0], now[2]) >= self._rest_ms:
                return False

    def _look(self) -> "Reading":
        text, scale = self._stimulus.read(), self._unit.scale
        try:
            value = actual(self._run.task, self._taken, text)
        except OutOfRange:
            raise Fault("The reference is outside its range")
        self._run.guide.show(
            (),
            "{}\n{}\n\n{} {}\n{}",
            self._unit.tag,
            Phrase(self._heading),
            counts_text((from_celsius(scale.name, value) + 500) // 1000, 2),
            symbol(scale.name),
            contact_words(self._is_closed),
        )
        return value, text, self._run.station.since_ms(self._began_ms)

    def _is(self, is_tripped: "bool | None") -> bool:
        """A change counts once the contact has stopped bouncing, and none if it then is as before."""
        state = is_closed(self._run)
        same, looks = _SAME_LOOKS * (state == self._is_closed), 0
        while same < _SAME_LOOKS:
            if looks == _MOST_LOOKS:
                raise Fault(_CHATTERS, self._unit.tag)
            self._run.board.clock.sleep_ms(_BOUNCE_LOOK_MS)
            self._run.guide.idle()
            last, state = state, is_closed(self._run)
            same, looks = same + 1 if state == last else 0, looks + 1
        self._is_closed = state
        closes: bool = self._unit.switch["contact"] == "normally-open"
        return is_tripped == (state == closes)

    def _note(self, side: int, has_changed: bool) -> bool:
        taken, channel = self._taken, NONE * (not has_changed) + CHANNELS[side]
        for _, text, elapsed_ms in self._readings[0 if has_changed else 2 :]:
            taken.add(channel, text, counts_text(elapsed_ms // 10, 2))
        taken.measured = sorted(set((taken.measured or []) + [channel]))
        return has_changed


def _toward(start: int, end: int, distance: int) -> int:
    """But not past it."""
    return max(start - distance, min(end, start + distance))
