"""What a whole record says of each unit, in one word."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterable, Json

# The verdicts of results, and two that only a unit can have.
_FROM_BEST_TO_WORST = (
    None,
    "pass",
    "pass-as-left",
    "conditional-pass",
    "undetermined",
    "incomplete",
    "conditional-fail",
    "fail",
)


def worst(verdicts: "Iterable[str | None]") -> "str | None":
    return _FROM_BEST_TO_WORST[max(map(_FROM_BEST_TO_WORST.index, verdicts), default=0)]


class Outcome:
    """Is told a record's adjustments, deviations and results, in any order, and keeps none of them."""

    def __init__(self) -> None:
        # By a unit's tag and a stage.
        self._verdicts: dict[tuple[str, str], str | None] = {}
        self._gaps: set[tuple[str, str]] = set()
        self._adjusted: set[str] = set()

    def note(self, entry: "Json") -> None:
        if "verdict" in entry:
            series = (entry["unit"], entry["stage"])
            self._verdicts[series] = worst((self._verdicts.get(series), entry["verdict"]))
        elif "kind" not in entry:
            self._adjusted.update(entry["units"])
        elif entry["kind"] == "points-not-taken":
            self._gaps.add((entry["unit"], entry["stage"]))

    def read(self, record: "Json") -> None:
        for key in ("adjustments", "deviations", "results"):
            for entry in record.get(key) or ():
                self.note(entry)

    def verdict(self, tag: str, has_tolerance: bool) -> "str | None":
        """The worst of the unit's last stage. Short of a fail, it is incomplete if a reading is lacking."""
        if not has_tolerance:
            return None
        found, left = (tag, "as-found"), (tag, "as-left")
        last = left if left in self._verdicts or left in self._gaps or tag in self._adjusted else found
        as_found = self._verdicts.get(found)
        verdict = self._verdicts.get(last, as_found)
        if last in self._gaps or last not in self._verdicts:
            return worst((verdict, "incomplete"))
        return "pass-as-left" if verdict == "pass" and as_found in ("fail", "conditional-fail") else verdict
