"""Talks with a heat source, and sees to its safe temperature. Temperatures count in steps of 10^-5 °C.

A note goes onto flash before the first setting, and stays until the source confirms the safe temperature.
"""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.heartbeat import beat
from calibrator.language import Phrase
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import parse, short_text
from calibrator.sensors import TEMPERATURE_DECIMALS
from calibrator.sensors.units import from_celsius, to_celsius
from calibrator.storage import files
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.heat_sources.protocol import Dialogue, Outcome, Protocol
    from calibrator.hints import Any, Board, Callable, Json

FORMAT = const(1)
_TRIES = const(3)
_ANSWER_MS = const(1000)
# Julabo asks for 250 ms after a command, and 10 ms after an answer.
_AFTER_A_COMMAND_MS = const(320)
# Also the gap between two Modbus frames, down to 1200 bit/s.
_POLL_MS = const(40)
_MOST_BYTES = const(200)
_LONGEST_IDENTITY = const(60)
_ROOM = const(25_00000)
_HOTTEST = const(5000_00000)
_TROUBLE = "Heat source {}: {}"
_GARBLED = "its answers are garbled. Check the cable and the bit rate"


class Link:
    """`with Link(…) as link:` has the protocol loaded. `table` is a heat source as a task stores it."""

    def __init__(self, board: "Board", table: "Json") -> None:
        self._board, self.table = board, table
        self.id: str = table["id"]
        self._byte = bytearray(1)

    def __enter__(self) -> "Link":
        if not hasattr(self._board, "heat_source_uart"):
            raise Fault("This board has no port for a heat source")
        self.protocol: Protocol = features.PROTOCOLS[self.table["protocol"]].load().Controller()
        self.protocol.address = self.table.get("address", 1)
        line = self.protocol.line
        self._uart = self._board.heat_source_uart(self.table.get("baud", line[0]), *line[1:])
        return self

    def __exit__(self, *_: object) -> None:
        features.PROTOCOLS[self.table["protocol"]].unload()

    def identify(self) -> str:
        """It also learns the source's unit and decimals, so it comes before all else."""
        protocol, said = self.protocol, None
        # Text has no checksum, so it must say the same twice.
        for _ in range(_TRIES + 1):
            before, said = said, (self._exchange(protocol.identify), protocol.unit, protocol.decimals)
            if said == before:
                return said[0][:_LONGEST_IDENTITY]
        raise Fault(_TROUBLE, self.id, Fault(_GARBLED))

    def read(self) -> tuple[int, int, bool]:
        """The source's setting, its own temperature, and whether its control is running."""
        *values, is_running = self._exchange(self.protocol.read)
        setting, temperature = [
            to_celsius(self.protocol.unit, max(-_HOTTEST, min(value.counts(TEMPERATURE_DECIMALS), _HOTTEST)))
            for value in values
        ]
        return setting, temperature, is_running

    def set(self, setting: int) -> int:
        """Returns it as it was sent and read back, in the source's decimals. Its control is started."""
        facts = {"format": FORMAT, "unit": self.protocol.unit, "decimals": self.protocol.decimals}
        note = dict(self.table, **facts)
        if not files.exists(files.HEAT_NOTE) or _note() != note:
            files.save(files.HEAT_NOTE, note)
        setting, is_running = self._write(setting)
        if not is_running:
            self._exchange(self.protocol.start)
        return setting

    def _write(self, setting: int) -> tuple[int, bool]:
        protocol = self.protocol
        shown = from_counts(from_celsius(protocol.unit, setting), TEMPERATURE_DECIMALS)
        shown = from_counts(shown.counts(protocol.decimals), protocol.decimals)
        setting = to_celsius(protocol.unit, shown.counts(TEMPERATURE_DECIMALS))
        for _ in range(_TRIES):
            self._exchange(protocol.write, shown)
            try:
                taken, _, is_running = self.read()
                if taken == setting:
                    return setting, is_running
                text = "{} keeps {}, not {}. It may be in local mode, or at its limit"
                cause = Fault(text, self.id, label(taken), label(setting))
            except Fault as fault:
                # It is sent again all the same, since it may be the safe temperature.
                cause = fault
        raise cause

    def _exchange(self, begin: "Callable[..., Dialogue[Outcome]]", *arguments: object) -> "Outcome":
        for _ in range(_TRIES):
            dialogue = begin(*arguments)
            answer: Any = None
            try:
                while True:
                    answer = self._transact(*dialogue.send(answer))
            except StopIteration as end:
                outcome: Outcome = end.value
                return outcome
            except ValueError:
                cause = Fault(_GARBLED)
            except Fault as fault:
                cause = fault
            # The rest of a bad answer is not to be taken for the next.
            self._transact(b"", None)
        raise Fault(_TROUBLE, self.id, cause)

    def _transact(self, request: bytes, find: "Callable[[bytes], bytes | None] | None") -> "bytes | None":
        clock, received = self._board.clock, b""
        clock.sleep_ms(_POLL_MS)
        self._receive()
        self._uart.write(request)
        while not self._uart.txdone():
            clock.sleep_ms(_POLL_MS)
        for _ in range((_ANSWER_MS if find else _AFTER_A_COMMAND_MS) // _POLL_MS):
            clock.sleep_ms(_POLL_MS)
            beat()
            received = (received + self._receive())[-_MOST_BYTES:]
            if find and (answer := find(received)) is not None:
                return answer
        if find and received:
            raise ValueError
        if find:
            raise Fault("it does not answer. Check the cable and the bit rate")
        return None

    def _receive(self) -> bytes:
        received = b""
        while len(received) < _MOST_BYTES and self._uart.readinto(self._byte):
            received += self._byte
        return received


def label(temperature: int) -> str:
    return short_text(from_counts(temperature, TEMPERATURE_DECIMALS), 2) + " °C"


def _note() -> "Json":
    note = read_sealed(files.HEAT_NOTE, FORMAT)
    note.pop("sha256", None)
    return note


def safe_temperature(table: "Json") -> int:
    """The one that it states, or else the nearest to the room's that its range has."""
    ends = [table["safe_temperature"]] * 2 if "safe_temperature" in table else table.get("range", ())
    low, high = [parse(end).counts(TEMPERATURE_DECIMALS) for end in ends] or (_ROOM, _ROOM)
    return max(low, min(_ROOM, high))


def cool(board: "Board") -> "Phrase | None":
    """Sends the safe temperature to the source that the note names. Returns a warning if it is not confirmed.

    A source whose control was stopped is not started.
    """
    name = "?"
    try:
        table = _note()
        name = table["id"]
        with Link(board, table) as link:
            try:
                link.identify()
            except Fault:
                # It may still hear, though it cannot be heard.
                link.protocol.unit, link.protocol.decimals = table["unit"], table["decimals"]
            link._write(safe_temperature(table))
    except Fault:
        return Phrase("{} has not confirmed a safe temperature: turn it down by hand.", name)
    files.remove_if_there(files.HEAT_NOTE)
    return None
