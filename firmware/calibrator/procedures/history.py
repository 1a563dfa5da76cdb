"""What has happened in a run so far."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Iterator, Json

AS_FOUND = "as-found"
AS_LEFT = "as-left"


def reading_line(channel: str, value: object, seconds: object = "") -> str:
    """A point's readings are lines of one text: as lists they would take ten times the memory."""
    return f"{channel}|{value}|{seconds}\n"


def readings_of(taken: "Json") -> "Iterator[list[str]]":
    """Each is its channel, its value and the seconds since the point's `time`."""
    text, start = taken["readings"], 0
    while (end := text.find("\n", start)) > 0:
        yield text[start:end].rsplit("|", 2)
        start = end + 1


class History:
    """`entries` gives, in order, the entries of one kind of event."""

    def __init__(self, entries: "Callable[[str], Iterator[Json]]") -> None:
        self.entries = entries

    def has(self, event: str) -> bool:
        """An entry may be empty, so its truth says nothing."""
        return bool(list(self.entries(event)))

    def last(self, event: str) -> "Json":
        """Empty if it has not happened."""
        found: Json = {}
        for entry in self.entries(event):
            found = entry
        return found

    def points(self) -> "Iterator[Json]":
        discarded = [entry["number"] for entry in self.entries("discard")]
        for taken in self.entries("point"):
            if taken["number"] in discarded:
                taken["discarded"] = True
            yield taken

    def kept_points(self) -> "Iterator[Json]":
        return (taken for taken in self.points() if "discarded" not in taken)

    def rtp(self) -> "Json":
        return {entry["standard"]: entry["ohm"] for entry in self.entries("rtp") if entry["ohm"]}

    def sprts_read(self) -> list[str]:
        """The references whose resistance was read."""
        return sorted(
            {taken["reference"] for taken in self.kept_points() if taken.get("reference_unit") == "ohm"}
        )
