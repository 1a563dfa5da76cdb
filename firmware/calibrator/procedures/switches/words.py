"""A switch's result on the screen."""

from calibrator import const
from calibrator.language import Phrase, symbol

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json


def lines(entry: "Json") -> list[Phrase]:
    """Of a result as a record has it. A cross marks what did not pass."""
    reported, switch = entry["reported"], entry["switch"]
    sign = symbol(reported.get("scale", "degC"))
    found = []
    if "failure_signal" not in entry:
        found.append(Phrase("Trips at\t{}{} {}", _cross(switch), reported["mean"], sign))
    if switch.get("fault") == "never-trips":
        return [Phrase("× It did not trip by {} {}", reported["limit"], sign)]
    if "fault" in switch:
        return found + [Phrase("× It did not reset by {} {}", reported["limit"], sign)]
    deadband = switch["deadband"]
    shown = deadband["reported"]
    return found + [
        Phrase("Resets at\t{} {}", reported["reset"], sign),
        Phrase("Deadband\t{}{} ±{} {}", _cross(deadband), shown["mean"], shown["U"], sign),
    ]


def _cross(part: "Json") -> str:
    return "× " * (part["outcome"] not in ("pass", None))
