"""LOG, and transmitter simulation."""

from calibrator import features
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, OneOf, Optional, reading, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted_list, text
from calibrator.sensors.units import from_celsius, to_celsius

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
        session.report(log.fault)


def _room(session: Session, seconds: int) -> str:
    session.need_outer_loop()
    with features.LOG as logging:
        return "{},{}".format(*logging.forecast(session.instrument, seconds))


def _figures(session: Session) -> str:
    log = session.instrument.log
    if not log or not (own := log.inputs[session.input_index]).count:
        raise Refused(syntax.STALE_DATA)
    return ",".join([reading(session, value, own.unit) for value in (own.lowest, own.highest, own.mean)])


def _listed(session: Session) -> str:
    session.need_outer_loop()
    with features.LOG as logging:
        return quoted_list(logging.LOGS.names())


def _drop(session: Session, name: str) -> None:
    session.need_outer_loop()
    with features.LOG as logging:
        if not logging.LOGS.has(name):
            raise Refused(syntax.NO_SUCH_FILE)
        logging.delete(session.instrument, name)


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


def _transmitter(session: Session) -> str:
    own, unit = session.instrument.transmitter, session.instrument.temperature_unit
    if not own.is_on:
        return "OFF"
    ends = [reading(session, from_celsius(unit, end), unit) for end in (own.low, own.high)]
    return ",".join([str(own.index + 1)] + ends + [(b"LOW" if own.goes_down else b"HIGH").decode()])


COMMANDS = (
    (b"LOG:STARt", _start, _seconds),
    (b"LOG:STOP", _stop),
    (b"LOG:STATe?", lambda session: bool(session.instrument.log and session.instrument.log.is_on)),
    (b"LOG:COUNt?", lambda session: session.instrument.log.count if session.instrument.log else 0),
    (b"LOG:CAPacity?", _room, _seconds),
    (b"LOG#:AVERage?", _figures),
    (b"LOG:CATalog?", _listed),
    (b"LOG:DELete", _drop, text),
    (b"SOURce:TRANsmitter", _follow, whole(1, 2, 1), Number, Number, Optional(_GOES_DOWN)),
    (b"SOURce:TRANsmitter?", _transmitter),
)
