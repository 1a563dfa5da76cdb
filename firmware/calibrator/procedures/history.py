"""What has happened in a run so far: the journal's entries, summed up in one pass.

Round 0 is as found. Each adjustment, of some or all of the units, begins another.
"""

from array import array

from calibrator import const
from calibrator.procedures.readings import AS_LEFT, DOWN, Taken, from_journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterable, Iterator, Json
    from calibrator.procedures.task import Standard, Task


class History:
    """`read(event, at)` gives entries in order: at least those that `journal.entries` would."""

    def __init__(self, task: "Task", read: "Callable[[str | None, int], Iterable[Json]]") -> None:
        self._task = task
        self._read = read
        self.start: Json = {}
        self.end: Json | None = None
        self.is_warned = False
        self.room: Json | None = None
        self.consent: Json | None = None
        # Each round's tags.
        self.rounds = [[unit.tag for unit in task.units]]
        self.is_adjusting = False
        # The tags of those that the adjustment in hand has begun to trim by HART.
        self.trimmed: list[str] = []
        # When each round's adjustment was done. Those that older firmware began are not known.
        self.adjustments: list[Json] = []
        self.is_finished = False
        self.last_number = 0
        # The point whose result waits for the operator, or 0.
        self.held = 0
        # By the calibrator's clock: the last that was noted.
        self.time = ""
        self.clock_warnings: list[Json] = []
        # By tag, where the operator chose other than the task says.
        self.wires: dict[str, int] = {}
        # By standard: the ohms at the triple point, or None if that was skipped.
        self.rtp: dict[str, str | None] = {}
        # By each check's name: a bit for each unit that has had it.
        self._checks: dict[str, int] = {}
        # Points are known by their numbers. By round and pass: each step's number, or 0.
        self._numbers: dict[tuple[int, int], array[int]] = {}
        # By number: where the journal has it.
        self._places = array("I")
        # Sets of points, with a bit for each number.
        self._discarded = 1
        self._by_sprt: dict[str, int] = {}
        self._by_decimals: dict[tuple[str, int], int] = {}
        self._without_resolution = [unit.tag for unit in task.units if unit.has_unstated_resolution]
        for entry in read(None, 0):
            self.note(entry)

    def note(self, entry: "Json") -> None:
        event = entry["event"]
        self.time = entry.get("time") or self.time
        if event == "point":
            self._note_point(entry)
        elif event == "kept":
            self.held = 0
        elif event == "discard":
            self._discarded |= 1 << entry["number"]
            self.held = 0
        elif event == "check":
            self._checks[entry["check"]] = self._checks.get(entry["check"], 0) | self._bit(entry.get("unit"))
        elif event == "wires":
            self.wires[entry["unit"]] = entry["wires"]
        elif event in ("consent", "round"):
            self._begin_round(entry)
        elif event == "trimming":
            self.trimmed.append(entry["unit"])
        elif event == "adjusted" or "trimmed" in entry:
            self._note_adjustment(entry)
        elif event == "no-adjustment":
            self.is_finished = True
        elif event == "rtp":
            self.rtp[entry["standard"]], self.is_finished = entry["ohm"], True
        elif event == "start":
            self.start = entry
        elif event == "clock":
            self.clock_warnings.append(_facts(entry))
        elif event == "warned":
            self.is_warned = True
        elif event == "room":
            self.room, self.is_warned = _facts(entry), True
        elif event == "end":
            self.end = entry

    def _begin_round(self, entry: "Json") -> None:
        if "consent" in entry:
            self.consent = {"consent": entry["consent"], "time": entry["time"]}
        if "units" in entry:
            self.adjustments.append({"round": len(self.rounds), "units": entry["units"], "time": None})
        self.rounds.append(entry.get("units", self.rounds[0]))
        self.is_adjusting, self.trimmed = True, []

    def _note_adjustment(self, entry: "Json") -> None:
        # Firmware 0.1.0 could adjust again in mid-stage. What was read before that is not as left.
        for numbers in self.steps(len(self.rounds) - 1):
            self._discarded |= 1 << numbers[0]
        self.is_adjusting = "trimmed" in entry
        if "units" not in entry:
            return
        # Those that really were adjusted. With none, the round has not happened.
        self.rounds.pop()
        self.adjustments = [one for one in self.adjustments if one["round"] < len(self.rounds)]
        if entry["units"]:
            self.adjustments.append(dict(_facts(entry), round=len(self.rounds)))
            self.rounds.append(entry["units"])
        elif len(self.rounds) == 1:
            self.consent = None

    def _note_point(self, entry: "Json") -> None:
        number: int = entry["number"]
        self.last_number = number
        self.held = number if entry.get("held") else 0
        _put(self._places, number, entry.get("at", 0))
        key = _pass(
            entry.get("round", int(entry["stage"] == AS_LEFT)), entry.get("stroke"), entry.get("cycle")
        )
        numbers = self._numbers.setdefault(key, array("H"))
        # It may take another's place, whose last reading was typed anew.
        self._discarded |= 1 << _put(numbers, entry.get("step", number), number)
        if entry.get("reference_unit") == "ohm":
            self._by_sprt[entry["reference"]] = self._by_sprt.get(entry["reference"], 0) | 1 << number
        if self._without_resolution:
            taken = from_journal(entry)
            for tag in self._without_resolution:
                if tag in taken.units and not taken.is_measured(tag):
                    decimals = (tag, taken.decimals(tag))
                    self._by_decimals[decimals] = self._by_decimals.get(decimals, 0) | 1 << number

    def has_check(self, name: str, tag: "str | None") -> bool:
        return bool(self._checks.get(name, 0) & self._bit(tag))

    def _bit(self, tag: "str | None") -> int:
        """The lowest is for a check of the whole run."""
        return 2 << self.rounds[0].index(tag) if tag else 1

    def number(self, round: int, step: int, stroke: str, cycle: int) -> int:
        """Of the point that was kept there, or 0."""
        numbers = self._numbers.get(_pass(round, stroke, cycle), ())
        return numbers[step] if step < len(numbers) and self._has_kept(1 << numbers[step]) else 0

    def numbers(self, round: int, step: int, but_for: "Taken | None" = None) -> list[int]:
        """Of the kept points that make up a step's results: one for each pass, but for that of a point."""
        own = but_for and _pass(round, but_for.stroke, but_for.cycle)
        found = [
            one[step]
            for key, one in self._numbers.items()
            if key[0] == round and key != own and step < len(one)
        ]
        return sorted([number for number in found if self._has_kept(1 << number)])

    def steps(self, round: int) -> "Iterator[list[int]]":
        """The `numbers` of each step that has any."""
        for step in range(max([0] + [len(one) for key, one in self._numbers.items() if key[0] == round])):
            if numbers := self.numbers(round, step):
                yield numbers

    def last_round(self, tag: str) -> int:
        """The one that tells the unit's present state."""
        return max([round for round, tags in enumerate(self.rounds) if tag in tags])

    def typed_decimals(self, tag: str) -> "int | None":
        """The most that were typed for a unit whose task states no resolution."""
        seen = [
            key[1] for key, numbers in self._by_decimals.items() if key[0] == tag and self._has_kept(numbers)
        ]
        return max(seen) if seen else None

    def needing_rtp(self) -> "list[Standard]":
        """The SPRTs whose resistance was read, where the specification then asks for their Rtp."""
        read = [
            self._task.standard(name) for name in sorted(self._by_sprt) if self._has_kept(self._by_sprt[name])
        ]
        return [standard for standard in read if self._task.spec.rtp_after_run and standard.certified_rtp]

    def entries(self, event: str) -> "Iterator[Json]":
        """Read anew, and without their kind."""
        for entry in self._read(event, 0):
            if entry["event"] == event:
                yield _facts(entry)

    def point(self, number: int) -> Taken:
        """Read anew."""
        for entry in self._read("point", self._places[number]):
            if entry["event"] == "point" and entry["number"] == number:
                taken = from_journal(entry)
        return taken

    def points(self, with_discarded: bool = False) -> "Iterator[Taken]":
        """Read anew, one at a time."""
        for entry in self._read("point", 0):
            if entry["event"] == "point":
                taken = from_journal(entry)
                if not self._has_kept(1 << taken.number):
                    taken.is_discarded = True
                elif taken.stage == AS_LEFT:
                    taken.superseded = [
                        tag for tag in taken.units if self.last_round(tag) > (taken.round or 1)
                    ]
                    taken.is_discarded = taken.superseded == taken.units
                if with_discarded or not taken.is_discarded:
                    yield taken

    def _has_kept(self, points: int) -> bool:
        return (points | self._discarded) != self._discarded


def _pass(round: int, stroke: "str | None", cycle: "int | None") -> tuple[int, int]:
    return round, 2 * (cycle or 1) + (stroke == DOWN)


def _put(numbers: "array[int]", place: int, number: int) -> int:
    """Returns the one that was there."""
    while len(numbers) <= place:
        numbers.append(0)
    before, numbers[place] = numbers[place], number
    return before


def _facts(entry: "Json") -> "Json":
    return {key: value for key, value in entry.items() if key != "event"}
