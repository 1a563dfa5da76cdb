"""The commands that always work: those of IEEE 488.2, the error queue, STATus and TASK.

Each command ends before the next begins, so none is ever pending.
"""

from calibrator import VERSION, const
from calibrator.errors import Conflict
from calibrator.language import read_entry
from calibrator.remote import syntax
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted, quoted_list, text
from calibrator.storage import journal
from calibrator.storage.files import TASKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.remote.syntax import Reader, Row

_OPERATION_COMPLETE = const(1)
_ERROR_AVAILABLE = const(4)
_QUESTIONABLE_SUMMARY = const(8)
_EVENT_SUMMARY = const(32)
_SERVICE_REQUEST = const(64)
_OPERATION_SUMMARY = const(128)
_REGISTER = const(0x7FFF)
_REGISTER_BITS = const(15)
_STATUS_HEADERS = const(
    b"STATus:OPERation[:EVENt]? STATus:OPERation:CONDition? STATus:OPERation:ENABle? STATus:OPERation:ENABle "
    b"STATus:QUEStionable[:EVENt]? STATus:QUEStionable:CONDition? STATus:QUEStionable:ENABle? "
    b"STATus:QUEStionable:ENABle STATus:PRESet"
)
# Places among a register's four, and among all.
_EVENT = const(0)
_ENABLE = const(3)
_PRESET = const(8)


def _mask(most: int) -> "Reader":
    """Also as #H20, #Q40 or #B100000."""

    def read(argument: bytes) -> int:
        try:
            if argument[0] == ord("#"):
                mask = int(argument[2:], (2, 8, 16)[b"BQH".index(argument.upper()[1:2])])
            else:
                mask = syntax.number(argument, (0, most, 0))
        except ValueError:
            raise Refused(syntax.NUMERIC_DATA_ERROR)
        if not 0 <= mask <= most:
            raise Refused(syntax.OUT_OF_RANGE)
        return mask

    return read


def _identity(session: Session) -> str:
    board = session.context.board
    return f"fieldcal,{board.name},{board.serial_number},{VERSION}"


def _pause(session: Session) -> None:
    session.context.outputs.off()
    session.context.pause()


def _reset(session: Session) -> None:
    # Not by `_pause`: this may come on top of the deepest work.
    session.context.outputs.off()
    session.context.pause()
    if session.context.instrument:
        session.context.instrument.reset()


def _clear(session: Session) -> None:
    session.errors.clear()
    session.events = session.latched = 0


def _events(session: Session) -> int:
    events, session.events = session.events, 0
    return events


def _enable_events(session: Session, mask: int) -> None:
    session.event_enable = mask


def _enable_service(session: Session, mask: int) -> None:
    session.service_enable = mask & ~_SERVICE_REQUEST


def _status_byte(session: Session) -> int:
    events = session.latched & session.enabled
    summary = _ERROR_AVAILABLE * bool(session.errors)
    summary |= _OPERATION_SUMMARY * bool(events & _REGISTER) | _QUESTIONABLE_SUMMARY * (events > _REGISTER)
    summary |= _EVENT_SUMMARY * bool(session.events & session.event_enable)
    return summary | _SERVICE_REQUEST * bool(summary & session.service_enable)


def status_commands() -> "list[Row]":
    """Made for each use, since as a table they would hold 2 KB of the heap."""
    return [
        (header, lambda session, mask=0, place=place: _status(session, place, mask))
        + (_mask(0xFFFF),) * (place % 4 == _ENABLE)
        for place, header in enumerate(_STATUS_HEADERS.split())
    ]


def _status(session: Session, place: int, mask: int) -> "int | None":
    """`place` is the command's among `_STATUS_HEADERS`."""
    register, part = divmod(place, 4)
    shift = _REGISTER_BITS * register
    if place == _PRESET:
        session.enabled = 0
    elif part == _ENABLE:
        session.enabled = session.enabled & ~(_REGISTER << shift) | (mask & _REGISTER) << shift
    else:
        bits = (session.latched, session.conditions, session.enabled)[part] >> shift & _REGISTER
        if part == _EVENT:
            session.latched ^= bits << shift
        return bits
    return None


def _complete(session: Session) -> None:
    session.events |= _OPERATION_COMPLETE


def _next_error(session: Session) -> str:
    code, detail = session.errors.pop(0) if session.errors else (0, "")
    words = read_entry(b"[scpi %d]" % code)[0]
    return f"{code}," + quoted(words + ";" + detail if detail else words)


def _task_state(session: Session) -> str:
    place, requested = session.context.run_place, session.context.requested_task
    if place:
        return f"RUNNING,{place.done},{place.total},{quoted(place.heading)}"
    if requested:
        return "RUNNING,0,0," + quoted(requested)
    return 'PAUSED,0,0,""' if journal.is_open() else 'IDLE,0,0,""'


def _start_task(session: Session, name: str) -> None:
    context = session.context
    if context.run_place or context.requested_task or journal.is_open():
        raise Conflict("A run is unfinished")
    if context.instrument:
        context.instrument.need_no_log()
    if not TASKS.has(name):
        raise Refused(syntax.NO_SUCH_FILE)
    context.requested_task = name


COMMANDS = (
    (b"*IDN?", _identity),
    (b"*RST", _reset),
    (b"*CLS", _clear),
    (b"*ESR?", _events),
    (b"*ESE", _enable_events, _mask(255)),
    (b"*ESE?", lambda session: session.event_enable),
    (b"*SRE", _enable_service, _mask(255)),
    (b"*SRE?", lambda session: session.service_enable),
    (b"*STB?", _status_byte),
    (b"*OPC", _complete),
    (b"*OPC?", lambda session: 1),
    (b"*WAI", lambda session: None),
    (b"SYSTem:ERRor[:NEXT]?", _next_error),
    (b"SYSTem:ERRor:COUNt?", lambda session: len(session.errors)),
    (b"SYSTem:VERSion?", lambda session: "1999.0"),
    (b"SYSTem:LIVE?", lambda session: bool(session.context.outputs.closed)),
    (b"TASK:CATalog?", lambda session: quoted_list(TASKS.names())),
    (b"TASK:STARt", _start_task, text),
    (b"TASK:STATe?", _task_state),
    (b"TASK:SAVing?", lambda session: session.context.is_saving),
    (b"TASK:PAUSe", _pause),
)
