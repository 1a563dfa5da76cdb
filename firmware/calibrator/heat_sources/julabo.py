"""Julabo's circulators, after two public drivers. They cannot be asked for their unit.

Unconfirmed: the line's format, and the codes of errors. The port has no RTS or CTS.
"""

from calibrator import const
from calibrator.errors import Fault
from calibrator.heat_sources.protocol import Protocol, ask, number
from calibrator.numeric.text import fixed_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue
    from calibrator.numeric.ratio import Ratio


class Controller(Protocol):
    line = (4800, 7, 0, 1)

    def identify(self) -> "Dialogue[str]":
        setting = yield from ask(b"IN_SP_00\r")
        self.decimals = max(1, len(setting.partition(".")[2]))
        return (yield from ask(b"VERSION\r"))

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        status = yield from ask(b"STATUS\r")
        code = status.encode()[:2]
        if code in (b"00", b"01"):
            raise Fault("it is in local mode")
        if status.startswith("-"):
            raise Fault("it reports {}", status)
        setting = number((yield from ask(b"IN_SP_00\r")))
        return setting, number((yield from ask(b"IN_PV_00\r"))), code != b"02"

    def write(self, setting: "Ratio") -> "Dialogue[None]":
        yield b"OUT_SP_00 " + fixed_text(setting, self.decimals).encode() + b"\r", None

    def start(self) -> "Dialogue[None]":
        yield b"OUT_MODE_05 1\r", None
