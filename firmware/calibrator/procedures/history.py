"""What has happened in a run so far: the journal's entries, summed up in one pass."""

from calibrator import const
from calibrator.procedures.readings import AS_FOUND, AS_LEFT, Taken, from_journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterable, Iterator, Json
    from calibrator.procedures.task import Standard, Task


class History:
    """`read(event)` gives the entries in order: those of one kind of event at least, or with None all."""

    def __init__(self, task: "Task", read: "Callable[[str | None], Iterable[Json]]") -> None:
        self._task = task
        self._read = read
        self.start: Json = {}
        self.end: Json | None = None
        self.room: Json | None = None
        self.consent: Json | None = None
        self.declined_adjustment = False
        self.is_adjusted = False
        self.last_number = 0
        # By standard: the ohms at the triple point, or None if that was skipped.
        self.rtp: dict[str, str | None] = {}
        # Each check's name, with its unit's tag or None.
        self._checks: set[tuple[str, str | None]] = set()
        # Points are known by their numbers, since any may be discarded later. 0 stands for none.
        self._by_step: dict[str, list[int]] = {AS_FOUND: [], AS_LEFT: []}
        # Sets of points, with a bit for each number.
        self._discarded = 0
        self._by_sprt: dict[str, int] = {}
        self._by_decimals: dict[tuple[str, int], int] = {}
        self._without_resolution = [unit.tag for unit in task.units if unit.has_unstated_resolution]
        for entry in read(None):
            self.note(entry)

    def note(self, entry: "Json") -> None:
        event = entry["event"]
        if event == "point":
            self._note_point(entry)
        elif event == "discard":
            self._discarded |= 1 << entry["number"]
        elif event == "check":
            self._checks.add((entry["check"], entry.get("unit")))
        elif event == "adjusted" or "trimmed" in entry:
            # Firmware 0.1.0 could adjust again in mid-stage. What was read before that is not as left.
            for number in self._by_step[AS_LEFT]:
                self._discarded |= 1 << number
            self.is_adjusted = event == "adjusted"
        elif event == "no-adjustment":
            self.declined_adjustment = True
        elif event == "rtp":
            self.rtp[entry["standard"]] = entry["ohm"]
        elif event == "start":
            self.start = entry
        elif event == "room":
            self.room = _facts(entry)
        elif event == "consent":
            self.consent = _facts(entry)
        elif event == "end":
            self.end = entry

    def _note_point(self, entry: "Json") -> None:
        number = self.last_number = entry["number"]
        if "step" in entry:
            numbers = self._by_step[entry["stage"]]
            numbers += [0] * (entry["step"] + 1 - len(numbers))
            numbers[entry["step"]] = number
        if entry.get("reference_unit") == "ohm":
            self._by_sprt[entry["reference"]] = self._by_sprt.get(entry["reference"], 0) | 1 << number
        if self._without_resolution:
            taken = from_journal(entry)
            for tag in self._without_resolution:
                if tag in taken.units and not taken.is_measured(tag):
                    key = (tag, taken.decimals(tag))
                    self._by_decimals[key] = self._by_decimals.get(key, 0) | 1 << number

    def has_check(self, name: str, tag: "str | None") -> bool:
        return (name, tag) in self._checks

    def has_point(self, stage: str, step: int) -> bool:
        numbers = self._by_step[stage]
        return step < len(numbers) and numbers[step] > 0 and self._has_kept(1 << numbers[step])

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
        for entry in self._read(event):
            if entry["event"] == event:
                yield _facts(entry)

    def points(self, with_discarded: bool = False) -> "Iterator[Taken]":
        """Read anew, one at a time. Each has its readings only until the next is asked for."""
        for entry in self._read("point"):
            if entry["event"] == "point" and (with_discarded or self._has_kept(1 << entry["number"])):
                taken = from_journal(entry)
                taken.is_discarded = not self._has_kept(1 << taken.number)
                yield taken
                # The caller's loop still holds it, and those of ten units take 25 KB.
                taken.readings = []

    def _has_kept(self, points: int) -> bool:
        return (points | self._discarded) != self._discarded


def _facts(entry: "Json") -> "Json":
    return {key: value for key, value in entry.items() if key != "event"}
