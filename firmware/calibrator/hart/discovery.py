"""Finding devices whose polling address is not known."""

from calibrator import const
from calibrator.hart import LOOP_BUSY, NO_REPLY, HartError

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device, Master
    from calibrator.hints import Iterable, Iterator

# Every try at an empty address takes over half a second.
_SCAN_TRIES = const(2)


def _probe(master: "Master", address: int) -> "Device | HartError | None":
    try:
        try:
            return master.identify(address, _SCAN_TRIES)
        except HartError as error:
            if error.code == NO_REPLY:
                return None
            if error.code == LOOP_BUSY:
                raise
        # Something is there, and is worth the full number of tries.
        return master.identify(address)
    except HartError as error:
        if error.code == LOOP_BUSY:
            raise
        return error


def scan(
    master: "Master", addresses: "Iterable[int] | None" = None
) -> "Iterator[tuple[int, Device | HartError | None]]":
    """Each polling address in turn, with its device, None, or the error of an answer that cannot be used.

    Two devices at one address show as damaged replies.
    """
    for address in range(64) if addresses is None else addresses:
        yield address, _probe(master, address)
