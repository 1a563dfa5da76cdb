"""The calibrator's own adjustment on flash: two sealed copies, of which the newer intact one counts."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.storage import files
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

FORMAT = const(1)
# Of `ranges.RANGES`, which a run does not have in memory while it measures.
RANGE_COUNT = const(13)
FOLDER = "adjustment"
COPIES = ("first-copy.json", "second-copy.json")


class Correction:
    """The true value is the nominal one × (1 + `gain_ppb` × 10^-9) + `offset`, in the range's own counts."""

    def __init__(self, gain_ppb: int = 0, offset: int = 0, date: str = "", due: str = "") -> None:
        self.gain_ppb = gain_ppb
        self.offset = offset
        self.date = date
        self.due = due


class Adjustment:
    """With no document, the nominal values. `count` rises each time that it is stored."""

    def __init__(self, document: "Json | None" = None) -> None:
        document = document or {"count": 0, "ranges": {}}
        self.count: int = document["count"]
        self.passcode_digest: str | None = document.get("passcode")
        self.corrections: dict[str, Correction] = {}
        for name, text in document["ranges"].items():
            gain, offset, date, due = text.split()
            self.corrections[name] = Correction(int(gain), int(offset), date, due)

    def correction(self, range_name: str) -> Correction:
        return self.corrections.get(range_name) or Correction()

    def dates(self) -> "Json | None":
        """As a record states them: the oldest "date" and the earliest "due". None if a range has none."""
        if len(self.corrections) < RANGE_COUNT:
            return None
        every = self.corrections.values()
        return {"date": min([one.date for one in every]), "due": min([one.due for one in every])}

    def save(self) -> None:
        self.count += 1
        ranges = {
            name: f"{one.gain_ppb} {one.offset} {one.date} {one.due}"
            for name, one in self.corrections.items()
        }
        document = {"format": FORMAT, "count": self.count, "ranges": ranges, "passcode": self.passcode_digest}
        # One copy is whole before the other is touched.
        for name in COPIES:
            files.save(FOLDER + "/" + name, document)


def stored() -> Adjustment:
    """A copy that is damaged or behind is written anew from the other."""
    copies = [_read_copy(name) for name in COPIES]
    newest = max(copies, key=lambda copy: copy.get("count", 0))
    for name, copy in zip(COPIES, copies):
        if newest and copy != newest:
            try:
                files.save(FOLDER + "/" + name, newest)
            except (Fault, OSError):
                # On a full flash, one copy has to do.
                break
    return Adjustment(newest)


def _read_copy(name: str) -> "Json":
    try:
        return read_sealed(FOLDER + "/" + name, FORMAT)
    except (Fault, OSError):
        return {}
