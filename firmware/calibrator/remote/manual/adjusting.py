"""CALibration, the calibrator's own adjustment. A feature apart, since few sessions need it."""

from calibrator.errors import Invalid
from calibrator.instrument.adjuster import Adjuster, unlock
from calibrator.instrument.manual.digits import counts_of
from calibrator.instrument.ranges import RANGES
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import parse
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, OneOf, Optional, on_or_off, reading, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted_list, text

_IS_GAIN = OneOf({b"ZERO": False, b"GAIN": True})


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
    # What a standard shows has no limits to name. It may be the nominal value, though.
    if value.limit in (0, 1):
        raise Refused(syntax.ILLEGAL_VALUE)
    point = adjuster.point()
    adjuster.take(from_counts(value.counts(point.range.unit, (parse(point.nominal).counts(9),) * 3, 9), 9))


def _store(session: Session, months: int = 12) -> None:
    _unlocked(session).store(months)
    session.instrument.reload()


COMMANDS = (
    (b"CALibration:DATE?", _dates),
    (b"CALibration:CATalog?", lambda session: quoted_list([one.name for one in RANGES])),
    (b"CALibration:SECure:STATe", _secure, on_or_off, Optional(text)),
    (b"CALibration:SECure:STATe?", lambda session: not session.instrument.adjuster),
    (b"CALibration:SECure:CODE", lambda session, code: _unlocked(session).set_passcode(code), text),
    (b"CALibration:POINt?", _prepare_point, text, _IS_GAIN),
    (b"CALibration:VALue", _take_point, Number),
    (b"CALibration:STORe", _store, Optional(whole(1, 60, 12))),
)
