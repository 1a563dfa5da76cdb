"""Long work calls `beat` between its parts, so that the watchdog, the OFF key and SCPI are attended to."""

from calibrator import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable

_attend: "Callable[[], None] | None" = None


def attend_with(attend: "Callable[[], None]") -> None:
    """`attend` is brief, and never interrupts the work."""
    global _attend
    _attend = attend


def beat() -> None:
    if _attend:
        _attend()
