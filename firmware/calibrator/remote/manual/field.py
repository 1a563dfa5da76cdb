"""LOG and TRANsmitter. A feature apart, since few sessions need them."""

from calibrator import features
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, OneOf, Optional, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused
from calibrator.sensors.units import to_celsius

_GOES_DOWN = OneOf({b"HIGH": False, b"LOW": True})


def _seconds(argument: bytes) -> int:
    return Number(argument).counts("s", (1, 3600, 1), 0)


def _start(session: Session, seconds: int) -> None:
    session.need_outer_loop()
    with features.LOG as logging:
        logging.start(session.instrument, session.context.board, seconds)


def _stop(session: Session) -> None:
    if log := session.instrument.log:
        log.stop()
        session.report(session.instrument.log_fault)


def _room(session: Session, seconds: int) -> str:
    session.need_outer_loop()
    with features.LOG as logging:
        return "{},{}".format(*logging.forecast(session.instrument, seconds))


def _follow(session: Session, number: int, low: Number, high: Number, goes_down: bool = False) -> None:
    instrument, unit = session.instrument, session.instrument.temperature_unit
    if number not in (1, 2):
        raise Refused(syntax.OUT_OF_RANGE)
    # A span has no limits to name.
    if low.limit is not None or high.limit is not None:
        raise Refused(syntax.ILLEGAL_VALUE)
    ends = [to_celsius(unit, end.counts(unit, ())) for end in (low, high)]
    instrument.transmitter.start(number - 1, ends[0], ends[1], goes_down)
    session.report(instrument.output.fault)


COMMANDS = (
    (b"LOG:STARt", _start, _seconds),
    (b"LOG:STOP", _stop),
    (b"LOG:STATe?", lambda session: bool(session.instrument.log)),
    (b"LOG:COUNt?", lambda session: session.instrument.logged),
    (b"LOG:CAPacity?", _room, _seconds),
    (b"TRANsmitter:STARt", _follow, whole(1, 2, 1), Number, Number, Optional(_GOES_DOWN)),
    (b"TRANsmitter:STATe?", lambda session: session.instrument.transmitter.is_on),
)
