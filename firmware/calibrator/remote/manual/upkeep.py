"""CALibration, the calibrator's own adjustment; the self-test; and SYSTem's clock, faults and probes."""

from calibrator.drivers.ds3231 import DS3231, time_text
from calibrator.errors import BadSignal, Fault, Invalid
from calibrator.instrument.adjuster import Adjuster, unlock
from calibrator.instrument.adjustment import Adjustment
from calibrator.instrument.manual.digits import counts_of
from calibrator.instrument.meter import Meter
from calibrator.instrument.ranges import RANGES
from calibrator.numeric.ratio import from_counts
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, OneOf, on_or_off, reading, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Optional, Refused, quoted, quoted_list, text
from calibrator.storage import probes
from calibrator.storage.files import TASKS

_IS_GAIN = OneOf({b"ZERO": False, b"GAIN": True})


def _self_test(session: Session) -> int:
    """The ADC, the junction thermometer, the battery, the clock and the adjustment. Queues what fails."""
    faults = session.instrument.notices()
    meter = Meter(session.context.board, Adjustment())
    try:
        meter.junction()
        meter.read("supply")
    except BadSignal:
        pass
    except Fault as fault:
        faults += [] if str(fault) in map(str, faults) else [fault]
    session.instrument.restart()
    for failure in faults:
        session.report(failure)
    return len(faults)


def _faults(session: Session) -> str:
    instrument = session.instrument
    faults = [channel.fault for channel in instrument.inputs]
    faults += [instrument.output.fault, instrument.fault, instrument.junction_fault]
    words = [str(fault) for fault in faults if fault] + [str(notice) for notice in instrument.notices()]
    return quoted_list([word for at, word in enumerate(words) if word not in words[:at]])


def _probes(session: Session) -> str:
    """Named after their task too, since two tasks may hold different certificates of one probe."""
    session.need_outer_loop()
    return quoted_list([task + "/" + one["id"] for task in TASKS.names() for one in probes.of_task(task)])


def _set_clock(session: Session, *fields: int) -> None:
    time = time_text(*fields)
    if not time:
        raise Refused(syntax.OUT_OF_RANGE)
    DS3231(session.context.board.i2c).set(time)


def _dates(session: Session) -> str:
    dates = session.instrument.adjustment.dates()
    return quoted_list([dates["date"], dates["due"]] if dates else ["", ""])


def _unlocked(session: Session) -> Adjuster:
    if not session.instrument.adjuster:
        raise Refused(syntax.PROTECTED)
    session.need_outer_loop()
    return session.instrument.adjuster


def _secure(session: Session, on: bool, passcode: str = "") -> None:
    instrument = session.instrument
    if not on:
        session.need_outer_loop()
        adjuster = unlock(session.context.board, session.context.outputs, passcode)
        if not adjuster:
            raise Refused(syntax.PROTECTED)
        instrument.reset()
        instrument.adjuster = adjuster
    elif instrument.adjuster:
        instrument.reset()


def _prepare_point(session: Session, name: str, is_gain: bool) -> str:
    adjuster = _unlocked(session)
    for one in RANGES:
        if one.name == name:
            return reading(session, counts_of(adjuster.prepare(one, is_gain)), one.unit)
    raise Invalid("There is no such range")


def _take_point(session: Session, value: Number) -> None:
    adjuster = _unlocked(session)
    adjuster.take(from_counts(value.counts(adjuster.point().range.unit, 9), 9))


def _store(session: Session, months: int = 12) -> None:
    _unlocked(session).store(months)
    session.instrument.reload()


COMMANDS = (
    (b"*TST?", _self_test),
    (b"SYSTem:FAULt?", _faults),
    (b"SYSTem:PROBe:CATalog?", _probes),
    (b"SYSTem:CLOCk", _set_clock, whole, whole, whole, whole, whole, whole),
    (b"SYSTem:CLOCk?", lambda session: quoted(DS3231(session.context.board.i2c).now())),
    (b"CALibration:DATE?", _dates),
    (b"CALibration:CATalog?", lambda session: quoted_list([one.name for one in RANGES])),
    (b"CALibration:SECure:STATe", _secure, on_or_off, Optional(text)),
    (b"CALibration:SECure:STATe?", lambda session: not session.instrument.adjuster),
    (b"CALibration:SECure:CODE", lambda session, code: _unlocked(session).set_passcode(code), text),
    (b"CALibration:POINt?", _prepare_point, text, _IS_GAIN),
    (b"CALibration:VALue", _take_point, Number),
    (b"CALibration:STORe", _store, Optional(whole)),
)
