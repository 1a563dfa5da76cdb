"""Notes on flash of what is to be put back into a transmitter. They outlast a power cut."""

from calibrator import const
from calibrator.language import Phrase
from calibrator.storage import files, journal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable
    from calibrator.procedures.history import History

FORMAT = const(1)
DAMPING = const("damping")
BURST = const("burst")


def path_of(identity: bytes, setting: str) -> str:
    ending = "-burst.json" if setting == BURST else ".json"
    return "hart-" + (identity[1:3] + identity[9:12]).hex() + ending


def left_changed(identity: bytes) -> list[str]:
    return [setting for setting in (DAMPING, BURST) if files.exists(path_of(identity, setting))]


def in_words(settings: list[str]) -> Phrase:
    words = [
        Phrase("its burst mode off" if one == BURST else "its damping at the minimum") for one in settings
    ]
    return Phrase("{}, {}", *words) if words[1:] else words[0]


def report(history: "History", tell: "Callable[[Phrase], object]") -> None:
    """At the end of a run, the operator and the record learn of what was not put back."""
    stated, identities = [], {}
    for entry in history.entries("hart"):
        if "identity" in entry:
            identities[entry["unit"]] = bytes.fromhex(entry["identity"])
        stated.append((entry["unit"], entry.get("left_changed")))
    for tag, identity in identities.items():
        if settings := left_changed(identity):
            if (tag, settings) not in stated:
                journal.add({"event": "hart", "unit": tag, "left_changed": settings})
            text = "{} is left with {}. To put that back, connect it under Menu, HART."
            tell(Phrase(text, tag, in_words(settings)))
