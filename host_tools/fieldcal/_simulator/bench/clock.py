"""The virtual clock. It moves only when the firmware waits or uses a bus."""

import heapq
import itertools
from collections.abc import Callable


class Clock:
    def __init__(self) -> None:
        self.microseconds = 0

    @property
    def seconds(self) -> float:
        return self.microseconds / 1e6


class Timeline:
    """Events run when someone looks, up to the clock's time. Meanwhile `now_us` is that of the event."""

    def __init__(self, clock: Clock) -> None:
        self.now_us = clock.microseconds
        self._clock = clock
        self._events: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._running = False

    def after(self, delay_us: int, event: Callable[[], None]) -> None:
        heapq.heappush(self._events, (self.now_us + delay_us, next(self._order), event))

    def catch_up(self) -> None:
        if self._running:
            return
        self._running = True
        try:
            while self._events and self._events[0][0] <= self._clock.microseconds:
                self.now_us, _, event = heapq.heappop(self._events)
                event()
            self.now_us = self._clock.microseconds
        finally:
            self._running = False
