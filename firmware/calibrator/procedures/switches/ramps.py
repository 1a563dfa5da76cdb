"""Takes a switch through a cycle. Temperatures count in steps of 10^-5 °C, and rates in those a minute."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import counts_text, fixed_text, parse
from calibrator.procedures.run.steadiness import Steadiness
from calibrator.procedures.switches.crossing import CHANNELS, NONE, Crossing
from calibrator.sensors import TEMPERATURE_DECIMALS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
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
_CHATTERS = const("The contact of {} does not hold still")
_STEPS = ("Scanning for the trip", "Scanning for the reset", "Ramping to the trip", "Ramping to the reset")


def counts_of(text: str) -> int:
    return parse(text).counts(TEMPERATURE_DECIMALS)


def is_closed(run: "Run") -> bool:
    if not hasattr(run.board, "switch_contact"):
        raise Fault("This board has no input for a contact")
    return not run.board.switch_contact()


def contact_words(is_on: bool) -> Phrase:
    return Phrase("The contact is closed." if is_on else "The contact is open.")


class Ramps:
    """A subclass gives the switch its temperature, with `drive` and `read`."""

    # In ms: between two readings; between two steps of a ramp, or 0 if there must be few; the shortest rest.
    period = step = 500
    least = 5000
    # A change that passes for none during a rest, however slow the ramp.
    band = 0
    has_arrived = True

    def __init__(self, run: "Run", taken: "Taken") -> None:
        self.run, self.taken = run, taken
        self.unit = run.task.unit(taken.units[0])
        switch = self.unit.switch
        self.rate, self.delay = counts_of(switch["rate"]), parse(switch["delay"]).counts(3)
        # Where it must have reset, and where it must have tripped.
        self.limits = [counts_of(end) for end in switch["ramp"]][:: 1 if switch["action"] == "high" else -1]
        self.duration = max(3 * self.delay, self.least)
        self.setting = self.limits[0]
        self.is_on = is_closed(run)
        self.started = run.station.now_ms()
        self.readings: list[Reading] = []
        self.heading = ""

    def drive(self, setting: int) -> None:
        raise NotImplementedError

    def read(self) -> tuple[int, str]:
        """The temperature, and its text in the record."""
        raise NotImplementedError

    def scan(self) -> list[int]:
        """The rates of the passes that find the switch. At 0 the temperature is set at once."""
        return [0]

    def take(self) -> None:
        """Leaves the readings in `taken`. A cycle that follows a whole one needs no scan."""
        run, taken = self.run, self.taken
        taken.time = run.station.calendar.now()
        numbers = run.history.numbers(taken.round or 0, taken.step or 0)
        last = run.history.point(numbers[-1]) if numbers else taken
        rates = [self.rate]
        if not all(map(last.texts, CHANNELS)):
            if not self._prepare():
                return
            rates = self.scan() + rates
        for rate in rates:
            starts = [self._start(last, side) for side in (0, 1)]
            taken.lines, last = b"", taken
            for side, start in enumerate(starts):
                self.heading = _STEPS[side + 2 * (rate == self.rate)]
                if not self._find(side, start, rate):
                    return

    def _prepare(self) -> bool:
        """False if the switch stays tripped, and the operator has that recorded."""
        while True:
            self.heading = "Going to the start of the ramp"
            self._go(self.limits[0], 0, None)
            if not self._is(True):
                return True
            text = "{}\nSo {} has tripped, or is wired the other way.\nGo on: it is recorded as never reset."
            words = contact_words(self.is_on)
            if self.run.guide.ask(("Try again", "Go on"), text, words, self.unit.tag) == "Go on":
                return self._note(1, False)

    def _start(self, last: "Taken", side: int) -> "int | None":
        """The earliest that a change can have come, by an earlier pass. Side 0 is the trip, 1 the reset."""
        if not last.texts(CHANNELS[side]):
            return None
        found = Crossing(self.run.task, last, CHANNELS[side])
        doubt = found.step.counts(TEMPERATURE_DECIMALS)
        doubt += found.rate.counts(TEMPERATURE_DECIMALS) * self.delay // _MINUTE_MS
        return _toward(found.actual.counts(TEMPERATURE_DECIMALS), self.limits[side], doubt)

    def _find(self, side: int, start: "int | None", rate: int) -> bool:
        """Whether the contact changed. With no `start`, the ramp goes on from where it is."""
        near, far, is_tripped = self.limits[side], self.limits[1 - side], not side
        margin = max(1, 2 * rate * self.duration // _MINUTE_MS)
        while start is not None:
            # An overshoot may have carried an earlier pass beyond the ramp.
            start = sorted([near, _toward(start, near, margin), far])[1]
            if not self._go(start, 0, is_tripped):
                break
            # It changed before the ramp began: go back, and start further off.
            if start == near:
                raise Fault(_CHATTERS, self.unit.tag)
            if not self._go(near, 0, not is_tripped):
                return self._note(1 - side, False)
            margin *= 2
        # Where settings must be few, each lies well past the last, and the source makes its own way there.
        while rate and not self.step:
            margin *= 2
            has_changed = self._go(_toward(self.setting, far, margin), 0, is_tripped)
            if has_changed or self.setting == far:
                return self._note(side, has_changed)
        return self._note(side, self._go(far, rate, is_tripped))

    def _go(self, end: int, rate: int, is_tripped: "bool | None") -> bool:
        """True as soon as the switch is in that state, and False once it has rested at the end."""
        station, window = self.run.station, max(self.delay, _RATE_WINDOW_MS)
        steadiness = Steadiness(max(self.band, self.rate * self.duration // _MINUTE_MS))
        if not rate:
            self.setting = end
            self.drive(end)
        earlier = later = before = now = self._look()
        due = 0
        while True:
            if self.setting != end and now[2] >= due:
                self.setting = _toward(self.setting, end, rate * self.step // _MINUTE_MS)
                self.drive(self.setting)
                due = now[2] + self.step
            self.run.guide.wait(max(1, now[2] + self.period - station.since_ms(self.started)))
            last, now = now, self._look()
            if now[0] != last[0]:
                before = last
            if now[2] - later[2] >= window:
                earlier, later = later, now
            self.readings = [earlier, before, now]
            if self._is(is_tripped):
                return True
            if self.setting != end or not self.has_arrived:
                steadiness.restart()
            elif steadiness.add(now[0], now[2]) >= self.duration:
                return False

    def _look(self) -> "Reading":
        value, text = self.read()
        scale = self.unit.scale
        self.run.guide.show(
            (),
            "{}\n{}\n\n{} {}\n{}",
            self.unit.tag,
            Phrase(self.heading),
            fixed_text(scale.from_celsius(from_counts(value, TEMPERATURE_DECIMALS)), 2),
            symbol(scale.name),
            contact_words(self.is_on),
        )
        return value, text, self.run.station.since_ms(self.started)

    def _is(self, is_tripped: "bool | None") -> bool:
        """A change counts once the contact has stopped bouncing, and none if it then is as before."""
        state = is_closed(self.run)
        same, looks = _SAME_LOOKS * (state == self.is_on), 0
        while same < _SAME_LOOKS:
            if looks == _MOST_LOOKS:
                raise Fault(_CHATTERS, self.unit.tag)
            self.run.board.clock.sleep_ms(_BOUNCE_LOOK_MS)
            self.run.guide.idle()
            last, state = state, is_closed(self.run)
            same, looks = same + 1 if state == last else 0, looks + 1
        self.is_on = state
        return is_tripped == (state == (self.unit.switch["contact"] == "normally-open"))

    def _note(self, side: int, has_changed: bool) -> bool:
        taken, channel = self.taken, NONE * (not has_changed) + CHANNELS[side]
        for _, text, elapsed_ms in self.readings[0 if has_changed else 2 :]:
            taken.add(channel, text, counts_text(elapsed_ms // 10, 2))
        taken.measured = sorted(set((taken.measured or []) + [channel]))
        return has_changed


def _toward(start: int, end: int, distance: int) -> int:
    """But not past it."""
    return max(start - distance, min(end, start + distance))
