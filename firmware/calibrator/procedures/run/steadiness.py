"""Whether a signal has held still, and the operator's choice to skip the wait."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.station import Station

SKIP = ("Skip",)


class Steadiness:
    """Follows the present stretch of readings whose highest and lowest are at most `limit` apart.

    A reading that breaks the limit begins a new stretch. So a stretch as long as the gate asks
    proves the gate's condition, though a stored history might have proved it somewhat sooner.
    """

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._low = self._high = 0
        self._began_ms = -1

    def restart(self) -> None:
        self._began_ms = -1

    def add(self, value: int, elapsed_ms: int) -> int:
        """Returns how long the stretch has lasted, in milliseconds."""
        self._low, self._high = min(self._low, value), max(self._high, value)
        if self._began_ms < 0 or self._high - self._low > self._limit:
            self._low = self._high = value
            self._began_ms = elapsed_ms
        return elapsed_ms - self._began_ms


def goes_on(station: "Station", wait_ms: int) -> bool:
    guide = station.guide
    question = "Skip the wait for steady readings?\nThe record will state this deviation."
    return bool(guide.wait(wait_ms)) and guide.ask(("No", "Yes"), question) == "Yes"
