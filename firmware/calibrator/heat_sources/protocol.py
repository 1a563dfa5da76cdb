"""What every protocol offers. Each has a file here with a `Controller`, and a line in `features.PROTOCOLS`.

A protocol does no I/O. Its methods are generators that yield a request, with a function that finds the answer
among the bytes received so far, and are sent that answer. With None for the function, no answer is due.
An answer that makes no sense raises ValueError, and a source that tells of trouble raises `Fault`.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias, TypeVar

    from calibrator.hints import Callable

    Outcome = TypeVar("Outcome")
    Dialogue: TypeAlias = Generator[tuple[bytes, Callable[[bytes], bytes | None] | None], bytes, Outcome]


class Protocol:
    # Bit rate, data bits, parity (None, 0 for even or 1 for odd) and stop bits, as the source is delivered.
    line: "tuple[int, int, int | None, int]" = (9600, 8, None, 1)
    # Of the temperatures that the source takes and gives.
    unit = "degC"
    decimals = 2
    address = 1

    def identify(self) -> "Dialogue[str]":
        """Returns what the source calls itself, and finds out its `unit` and `decimals`."""
        raise NotImplementedError

    def read(self) -> "Dialogue[tuple[Ratio, Ratio, bool]]":
        """Its setting, its own temperature, and whether its control is running."""
        raise NotImplementedError

    def write(self, setting: Ratio) -> "Dialogue[None]":
        raise NotImplementedError

    def start(self) -> "Dialogue[None]":
        """Starts its control, where that can be stopped."""
        yield from ()


def ask(request: bytes, mark: bytes = b"") -> "Dialogue[str]":
    """The rest of the first whole line that begins with the `mark`. Echoes are passed over."""

    def answer(received: bytes) -> "bytes | None":
        for line in received.replace(b"\r", b"\n").split(b"\n")[:-1]:
            if line.strip() and line.strip().lower().startswith(mark):
                return line.strip()[len(mark) :].strip()
        return None

    text = yield request, answer
    if any(not 32 <= byte < 127 for byte in text):
        raise ValueError
    return text.decode()


def number(text: str) -> Ratio:
    """It may have its unit after it."""
    return parse(text.rstrip("CF, "))


def unit_of(text: str) -> str:
    if text not in ("C", "F"):
        raise ValueError
    return "deg" + text
