"""The waits that are estimated. Each row finds its own in the recordings of some sessions."""

import itertools
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from pico_time import sessions


@dataclass(frozen=True)
class Wait:
    what: str
    # Places in the recording.
    start: int
    end: int
    # Before the firmware looks for a key or a line.
    unnoticed_s: float = 0


def _next(places, at):
    return places[bisect_left(places, at)]


def _last(places, at):
    return places[bisect_left(places, at) - 1]


def _marks(recording, kind, places=None):
    """What each was about, where the key or line arrived, and for how long it had been there.

    That is taken to be half of the sleep in which it came.
    """
    for name, at in recording.marks.items():
        if name[0] == kind and (places is None or name[1] in places):
            sleep = _last(recording.waits, at)
            yield name[1], _next(recording.arrivals, at), recording.sleeps_us[sleep] / 2e6


def home(recording):
    shown = next(one for one in recording.pictures if one.at > 0 and one.text.soft_keys[:1] == ("Tasks",))
    yield Wait("home screen", -1, _drawn_before_waiting(recording, shown.at))


def logo(recording):
    yield Wait("first picture", -1, next(one.at for one in recording.pictures if not one.is_blank))


def _drawn_before_waiting(recording, at):
    return _last([picture.at for picture in recording.pictures], _next(recording.waits, at))


def key_to_screen(kind, places, recording):
    """Until the last row is drawn before the firmware waits again."""
    for what, arrival, unnoticed_s in _marks(recording, kind, places):
        end = _drawn_before_waiting(recording, arrival)
        if end < arrival:
            raise SystemExit(f"Nothing was drawn after {kind}: {what}")
        yield Wait(what, arrival, end, unnoticed_s)


def entering_or_leaving(recording):
    for kind in ("enter", "leave"):
        for wait in key_to_screen(kind, None, recording):
            yield Wait(f"{kind} {wait.what}", wait.start, wait.end, wait.unnoticed_s)


def results(recording):
    """From the end of the last reading's last sleep."""
    sleeps = list(recording.sleeps_us)
    for before, shown in itertools.pairwise(recording.pictures):
        if (
            "Error and U" in shown.text.body
            and shown.text.soft_keys[1:2] == ("Repeat",) != before.text.soft_keys[1:2]
        ):
            yield Wait(" ".join(shown.text.heading.split()), _last(sleeps, shown.at) + 1, shown.at)


def reply(query, recording):
    """Until the firmware next looks at the keys, which it does once it has replied."""
    for what, arrival, unnoticed_s in _marks(recording, "query", (query,)):
        yield Wait(what, arrival, _next(recording.key_polls, arrival), unnoticed_s)


def saving(recording):
    """From the words "Saving the record" to "Record saved"."""
    shown = [one for one in recording.pictures if one.at > recording.arrivals[-1]]
    start, end = (
        next(one.at for one in shown if words in one.text.body)
        for words in ("Saving the record", "Record saved")
    )
    yield Wait("saving", start, end)


def silences(recording):
    """Between two looks at the keys, or at the serial port, from the start of a run to its end."""
    ((_, began, _),) = _marks(recording, "start")
    for what, polls in (("OFF", recording.key_polls), ("SCPI", recording.pc_polls)):
        for start, end in itertools.pairwise(polls):
            if began < end < recording.marks["end"]:
                yield Wait(what, start, end)


@dataclass(frozen=True)
class Row:
    title: str
    target_s: float
    # Release 0.1 on the emulated Pico: the least and the most that it took.
    release_s: tuple[float, float] | None
    sessions: tuple[Callable, ...]
    waits: Callable


_MENUS, _CHINESE, _QUERIES = (sessions.menus,), (sessions.menus_in_chinese,), (sessions.queries,)
_RUNS, _LARGEST = (sessions.transmitter, sessions.transmitter_hart), (sessions.largest,)
_KEYS = partial(key_to_screen, "key", None)
_BACK = partial(key_to_screen, "leave", ("Records", "Sensor calculator"))
_CALCULATOR = partial(key_to_screen, "enter", ("Sensor calculator",))

ROWS = {
    "home": Row("Power on to home screen", 2.5, (2.9, 2.9), _MENUS, home),
    "logo": Row("Power on to first picture", 0.7, (2.8, 2.8), _MENUS, logo),
    "key": Row("Key to screen, inside a feature", 0.15, (0.2, 0.6), _MENUS, _KEYS),
    "key-zh": Row("The same in Chinese", 0.15, (0.2, 0.6), _CHINESE, _KEYS),
    "key-records": Row("The same where records are read", 0.15, None, (sessions.records,), _KEYS),
    "back": Row("Back from Records or the calculator", 1, (1.5, 1.5), _MENUS, _BACK),
    "calculator": Row("Opening the calculator", 1, (2.4, 2.4), _MENUS, _CALCULATOR),
    "features": Row("Entering or leaving any feature", 1, None, _MENUS + _CHINESE, entering_or_leaving),
    "noting": Row(
        "Tasks, reading ten old records once", 1, None, _MENUS, partial(key_to_screen, "noting", None)
    ),
    "start": Row("Starting a task", 2.5, (4, 5.6), _RUNS, partial(key_to_screen, "start", None)),
    "resume": Row("Resuming the largest", 6, (25, 25), _LARGEST, partial(key_to_screen, "resume", None)),
    "result": Row("Showing a point's result", 0.6, (1.9, 4.5), _RUNS, results),
    "idn": Row("*IDN?", 0.05, (0.17, 0.17), _QUERIES, partial(reply, "*IDN?")),
    "fetch": Row("FETC?", 0.05, (0.22, 0.22), _QUERIES, partial(reply, "FETC?")),
    "save-6": Row("Saving 6 results", 3, (12.9, 12.9), _RUNS[:1], saving),
    "save-hart": Row("Saving 10 with HART", 5, (19.1, 19.1), _RUNS[1:], saving),
    "save-200": Row("Saving 200 results", 90, (1951, 1951), _LARGEST, saving),
    "silence": Row("Longest silence on SCPI and OFF", 1, (20.7, 20.7), _RUNS, silences),
    "silence-200": Row("The same in the largest task", 1, None, _LARGEST, silences),
}
