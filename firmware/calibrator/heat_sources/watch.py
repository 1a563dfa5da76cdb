"""Keeps an eye on a heat source that has been given a setting. Temperatures count in steps of 10^-5 °C."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources.link import label

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.link import Link
    from calibrator.hints import Clock

_DEGREE = const(100_000)
_LOOK_MS = const(30_000)
_NOT_MOVING_MS = const(15 * 60_000)
_DISAGREEING_MS = const(5 * 60_000)
_UNSTEADY_MS = const(90 * 60_000)
DISAGREES = "{} says {}, but the reference {}"


class Watch:
    """Made before a setting is sent. The source has arrived once it is `within` so much of that, or 1 °C."""

    def __init__(self, link: "Link", clock: "Clock", within: int = _DEGREE) -> None:
        self._link, self._clock = link, clock
        self._within = max(within, _DEGREE)
        self.temperature = self._start = link.read()[1]

    def begin(self, setting: int) -> None:
        """With what `Link.set` returned. The caller sends it, since from here the stack would be too deep."""
        self.setting = setting
        self._began = self._clock.ticks_ms()
        self._nearest = abs(self._start - self.setting)
        self._reference: int | None = None
        self._looked_ms = -_LOOK_MS
        self._moved_ms = self._agreed_ms = self._arrived_ms = 0

    @property
    def elapsed_ms(self) -> int:
        return self._clock.ticks_diff(self._clock.ticks_ms(), self._began)

    @property
    def has_arrived(self) -> bool:
        return abs(self.temperature - self.setting) <= self._within

    @property
    def there_ms(self) -> int:
        """For how long it has been at its setting."""
        return self.elapsed_ms - self._arrived_ms if self.has_arrived else 0

    def remaining_ms(self) -> int:
        """Until it arrives, at its mean speed so far."""
        left = abs(self.temperature - self.setting)
        gone = abs(self._start - self.setting) - left
        return 0 if self.has_arrived or gone < _DEGREE else self._looked_ms * left // gone

    def look(self, reference: "int | None" = None) -> None:
        """To be called often. Raises `Fault` for a source that is not to be trusted."""
        if self.elapsed_ms - self._looked_ms >= _LOOK_MS:
            self._looked_ms = self.elapsed_ms
            # Read here and not in `_check`, which spares the stack a call.
            try:
                self._check(reference, *self._link.read())
            except Fault:
                # Text has no checksum, so one answer stops no run.
                self._check(reference, *self._link.read())
            self._reference = reference
        if not self.has_arrived:
            self._arrived_ms = self.elapsed_ms

    def limit_stay(self, needed_ms: int) -> None:
        """Raises `Fault` once it has been at its setting for far longer than a steady source needs."""
        if self.there_ms > needed_ms + _UNSTEADY_MS:
            raise Fault("{} does not hold still at the point", self._link.id)

    def _check(self, reference: "int | None", setting: int, own: int, is_running: bool) -> None:
        name, now = self._link.id, self._looked_ms
        if setting != self.setting:
            raise Fault("The setting of {} has changed to {}", name, label(setting))
        if not is_running:
            raise Fault("{} has stopped its control", name)

        low, high = sorted((self._start, setting))
        margin = 10 * _DEGREE + max(-low, high) // 20
        if not low - margin <= own <= high + margin:
            raise Fault("{} is out of control: it is at {}, for {}", name, label(own), label(setting))
        if reference is None or abs(reference - own) <= 2 * margin:
            self._agreed_ms = now
        # One that has just been put into a cold bath is too warm as well, but falling.
        if reference is not None and (
            now - self._agreed_ms > _DISAGREEING_MS
            or (self._reference is not None and reference > max(high + margin, self._reference))
        ):
            raise Fault(DISAGREES, name, label(own), label(reference))

        distance = abs(own - setting)
        if distance <= self._within or distance < self._nearest - _DEGREE // 2:
            self._nearest, self._moved_ms = distance, now
        elif now - self._moved_ms > _NOT_MOVING_MS:
            raise Fault("{} is not moving: it stays at {}, for {}", name, label(own), label(setting))
        self.temperature = own
