"""The keypad, by the names on its keys. Whoever waits for a key also serves the PC and the watchdog."""

from calibrator import const
from calibrator.drivers.tca8418 import TCA8418
from calibrator.errors import Fault
from calibrator.features import tidy_heap

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.context import Context
    from calibrator.remote.port import RemotePort

_LAYOUT = (
    "F1", "F2", "F3", "F4",
    "BACK", "UP", "DEL", "OFF",
    "LEFT", "DOWN", "RIGHT", "OK",
    "7", "8", "9", "-",
    "4", "5", "6", ".",
    "1", "2", "3", "0",
)  # fmt: skip
_COLUMNS = const(4)
SOFT_KEYS = ("F1", "F2", "F3", "F4")

POLL_MS = const(25)
# The scanner queues presses, so in a long wait it can be asked seldom, which spares the battery.
_DOZING_POLL_MS = const(200)
# And more seldom still once nobody seems to be there.
_ALONE_POLL_MS = const(500)
_ALONE_AFTER_MS = const(180_000)
_MOST_LINES_IN_A_POLL = const(8)
_MOST_KEPT = const(10)


def before_waiting() -> None:
    """Garbage that is collected now costs nobody time, and then leaves large blocks free."""
    tidy_heap()


class Keys:
    def __init__(self, context: "Context", remote: "RemotePort") -> None:
        self.remote = remote
        self._context = context
        self._board = context.board
        self._scanner = TCA8418(context.board.i2c, len(_LAYOUT) // _COLUMNS, _COLUMNS)
        self._pressed: list[str] = []
        # Since the last key, or the last line from the PC.
        self._quiet_ms = 0

    def next(self, wait_ms: int, doze_after_ms: int = POLL_MS) -> "str | None":
        """A pause that the PC asks for comes as OFF."""
        while True:
            for _ in range(_MOST_LINES_IN_A_POLL):
                if self._context.pause_is_requested or not self.remote.receive():
                    break
                self.remote.obey()
                self._quiet_ms = 0
            self._collect()
            if self._pressed:
                self._quiet_ms = 0
                return self._pressed.pop(0)
            if wait_ms <= 0:
                return None
            dozing_ms = _DOZING_POLL_MS if self._quiet_ms < _ALONE_AFTER_MS else _ALONE_POLL_MS
            pause = min(wait_ms, POLL_MS if self._quiet_ms < doze_after_ms else dozing_ms)
            self._quiet_ms = min(self._quiet_ms + pause, _ALONE_AFTER_MS)
            self._board.clock.sleep_ms(pause)
            wait_ms -= pause

    def glance(self, at_the_keys: bool = True) -> None:
        """Amid other work. The PC is told the status, OFF acts at once, and every key is kept for `next`."""
        self._board.check_in(True)
        if self.remote.receive():
            self.remote.obey(amid_work=True)
        try:
            if at_the_keys:
                self._collect()
        except Fault:
            # `next` reports it. The work may be the saving of a record.
            pass

    @property
    def is_pressed(self) -> bool:
        """Whether `glance` has kept a key."""
        return bool(self._pressed)

    def take_off(self) -> bool:
        """Whether OFF has been pressed."""
        if "OFF" not in self._pressed:
            return False
        self._pressed.remove("OFF")
        return True

    def _collect(self) -> None:
        self._board.check_in(True)
        if self._context.pause_is_requested:
            self._context.pause_is_requested = False
            self._pressed = ["OFF"]
        while (key := self._scanner.next_press()) is not None:
            if key >= len(_LAYOUT):
                continue
            # Here, so that no screen can forget it.
            if _LAYOUT[key] == "OFF":
                self._context.outputs.off()
                self._pressed.clear()
            if len(self._pressed) < _MOST_KEPT:
                self._pressed.append(_LAYOUT[key])
