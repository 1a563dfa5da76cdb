"""Gathers lines from the serial port, and obeys their commands."""

import sys

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.remote import common, syntax
from calibrator.remote.session import NeedsOuterLoop, Session
from calibrator.remote.syntax import Command, Refused, spells

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.context import Context
    from calibrator.remote.syntax import Row

_LONGEST_LINE = const(256)
# So that a flood on the serial port cannot shut out the keys.
_MOST_BYTES_IN_A_POLL = const(300)
_LINE_FEED = const(10)
_RETURN = const(13)
# All but those of the loop supply and the 250 Ω resistor.
_SOURCE_RELAYS = const(0xE7)
_OHM_RELAYS = const(0x06)
# The subsystems of manual work, whose tables are loaded when the PC first uses one.
_MANUAL_TABLES = (
    (b"CONFigure MEASure READ FETCh SENSe CALCulate UNIT", features.part("remote.manual.measuring")),
    (b"SOURce OUTPut", features.part("remote.manual.sourcing")),
    (b"SYSTem *TST", features.part("remote.manual.upkeep")),
    (b"CALibration", features.part("remote.manual.adjusting")),
    (b"LOG TRANsmitter", features.part("remote.manual.field")),
)


class RemotePort:
    def __init__(self, context: "Context") -> None:
        self._board = context.board
        self._session = Session(context)
        self._manual_commands: tuple[Row, ...] = ()
        # Those that they came from, in the order of loading.
        self._features: list[features.Feature] = []
        # Whether a command waits for `run_errand`.
        self.has_errand = False
        self._line = bytearray(_LONGEST_LINE)
        self._byte = bytearray(1)
        self._length = 0
        # Of the line in hand: the commands to come, the path that they go on from, and the replies so far.
        self._waiting: list[bytes] = []
        self._path: list[bytes] = []
        self._replies: list[str] = []
        # And the relays of the outputs that it has switched on.
        self._switched = 0
        self._is_obeying = False

    def receive(self) -> bool:
        """Whether there is a line for `obey`. Allocates nothing until one is complete."""
        if self._is_obeying or self.has_errand:
            return False
        self._session.refresh()
        for _ in range(_MOST_BYTES_IN_A_POLL):
            if self._waiting or not self._board.receive(self._byte):
                break
            if self._byte[0] in (_LINE_FEED, _RETURN):
                self._take_line()
            else:
                if self._length < _LONGEST_LINE:
                    self._line[self._length] = self._byte[0]
                self._length += 1
        return bool(self._waiting)

    def _take_line(self) -> None:
        length, self._length = self._length, 0
        try:
            if length > _LONGEST_LINE:
                raise Refused(syntax.INPUT_OVERRUN)
            self._waiting = [part for part in syntax.split(bytes(self._line[:length]), b";") if part]
        except Refused as error:
            self._session.report(error)
        self._path, self._switched = [], 0

    def obey(self, amid_work: bool = False) -> None:
        """A command that is refused ends its line, and what the line has switched on goes off again.

        Amid work outside a run, all but status queries wait.
        """
        session, self._is_obeying = self._session, True
        outputs, live = session.context.outputs, self._live()
        try:
            while self._waiting:
                command = Command(self._waiting[0], self._path)
                is_status = command.root.startswith(b"STAT")
                row = command.row_in(common.status_commands() if is_status else common.COMMANDS)
                if amid_work and not session.context.run_place and not (row and command.is_query):
                    return
                row = row or self._manual_row(command)
                if (is_status or command.root == b"*STB") and session.context.instrument and not amid_work:
                    # The clock and the adjustment's date are not watched all the time.
                    session.context.instrument.notices()
                    session.refresh()
                reply = row[1](session, *command.values(row[2:]))
                session.refresh()
                self._switched |= self._live() & ~live
                live = self._live()
                if reply is not None:
                    self._replies.append(reply if isinstance(reply, str) else str(int(reply)))
                self._waiting.pop(0)
                self._path = command.path
        except NeedsOuterLoop:
            self.has_errand = True
            return
        except (Refused, Fault, ValueError, OSError, MemoryError) as error:
            session.report(error)
            self._waiting = []
            self._switched |= self._live() & ~live
            if self._switched & _SOURCE_RELAYS:
                outputs.off(~self._switched)
            outputs.switch(outputs.closed & ~self._switched)
        finally:
            self._is_obeying = False
        if self._replies:
            sys.stdout.buffer.write(";".join(self._replies).encode() + b"\n")
            self._replies = []

    def _live(self) -> int:
        """The closed relays. The two of the Ω source count as one, since a new value may take the other."""
        closed = self._session.context.outputs.closed
        return closed | _OHM_RELAYS * bool(closed & _OHM_RELAYS)

    def run_errand(self) -> None:
        if self.has_errand:
            self.has_errand, self._session.is_in_outer_loop = False, True
            if any(quote in self._waiting[0] for quote in (b'"', b"'")):
                # The name may be that of a probe, which has to be fitted.
                self.make_way(features.PROBES)
            self.obey()
            self._session.is_in_outer_loop = False

    def make_way(self, screen: features.Feature) -> None:
        """Where the heap is short, the PC's next command has to load its table again."""
        if self._features and not screen.has_room():
            self.unload_manual_commands()

    def unload_manual_commands(self) -> None:
        """Not during the PC's adjustment, whose code is among them."""
        instrument = self._session.context.instrument
        if instrument and instrument.adjuster:
            return
        self._manual_commands = ()
        while self._features:
            self._features.pop().unload()

    def _manual_row(self, command: Command) -> "Row":
        row = command.row_in(self._manual_commands)
        for roots, feature in () if row else _MANUAL_TABLES:
            if feature not in self._features and any(spells(command.root, root) for root in roots.split()):
                # Raises unless manual work is in hand.
                self._session.instrument  # noqa: B018
                self._session.need_outer_loop()
                self._manual_commands += feature.load().COMMANDS
                self._features.append(feature)
                row = command.row_in(self._manual_commands)
        if not row:
            raise Refused(syntax.UNDEFINED_HEADER)
        self._session.instrument  # noqa: B018
        if command.suffix not in (b"", b"1", b"2"):
            raise Refused(syntax.SUFFIX_OUT_OF_RANGE)
        self._session.input_index = int(command.suffix == b"2")
        return row
