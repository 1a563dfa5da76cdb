"""SOURce and OUTPut."""

from calibrator.errors import Conflict
from calibrator.instrument.manual.output import LONGEST_SWEEP_S, Output
from calibrator.remote import syntax
from calibrator.remote.manual.values import (
    LIMIT,
    Number,
    OneOf,
    Optional,
    need_stack,
    on_or_off,
    reading,
    sensor_name,
    usual_name,
)
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted

_FUNCTION = OneOf(
    {
        b"OFF": None,
        b"CURRent": "mA",
        b"SINK": "sink",
        b"VOLTage": "V",
        b"LVOLtage": "mV",
        b"RESistance": "ohm",
        b"TEMPerature": "sensor",
    }
)
_IS_UP = OneOf({b"DOWN": False, b"UP": True})
_SWEEP = OneOf({b"OFF": None, b"STEP": "steps", b"RAMP": "ramp"})
_REPEATS = OneOf({b"ONCE": False, b"REPeat": True})
# The least, the most and the default.
_PERCENTS = (0, 10_000_000, 0)
_STEP_SIZES = (1000, 10_000_000, 2_500_000)


def _chosen(session: Session) -> Output:
    if not session.instrument.output.function:
        raise Conflict("No source function is chosen")
    return session.instrument.output


def _limits(output: Output, end: int = 0) -> tuple[int, ...]:
    """The default is an end of the usual span."""
    return output.limits() + (output.usual_span()[end],)


def _set_function(session: Session, function: "str | None", sensor: "str | None" = None) -> None:
    if (function == "sensor") != bool(sensor):
        raise Refused(syntax.PARAMETER_NOT_ALLOWED if sensor else syntax.MISSING_PARAMETER)
    need_stack(session)
    session.instrument.source(usual_name(session, sensor) if sensor else function)


def _set_level(session: Session, level: Number) -> None:
    output = _chosen(session)
    output.set(level.counts(output.unit, _limits(output)))
    session.report(output.fault)


def _level(session: Session, limit: "int | None" = None) -> str:
    output = _chosen(session)
    return reading(
        session, output.value if limit is None else _limits(output)[limit], output.unit, output.fault
    )


def _signal(session: Session) -> str:
    output = _chosen(session)
    return reading(session, output.signal, output.terminal, output.fault)


def _set_span(session: Session, low: Number, high: Number) -> None:
    output = _chosen(session)
    output.set_span(low.counts(output.unit, _limits(output)), high.counts(output.unit, _limits(output, 1)))
    session.report(output.fault)


def _span(session: Session, limit: "int | None" = None) -> str:
    output = _chosen(session)
    span = output.span() if limit is None else [_limits(output, end)[limit] for end in (0, 1)]
    return ",".join([reading(session, end, output.unit) for end in span])


def _set_percent(session: Session, percent: Number) -> None:
    output = _chosen(session)
    output.set_percent(percent.counts("%", _PERCENTS))
    session.report(output.fault)


def _percent(session: Session, limit: "int | None" = None) -> str:
    output = session.instrument.output
    return reading(session, output.percent if limit is None else _PERCENTS[limit], "%", output.fault)


def _step(session: Session, is_up: bool) -> None:
    output = _chosen(session)
    output.nudge(is_up)
    session.report(output.fault)


def _set_step_size(session: Session, percent: Number) -> None:
    output = _chosen(session)
    output.set_step_size(percent.counts("%", _STEP_SIZES))
    session.report(output.fault)


def _step_size(session: Session, limit: "int | None" = None) -> str:
    return reading(session, session.instrument.output.step_size if limit is None else _STEP_SIZES[limit], "%")


def _sweep(session: Session, kind: "str | None", time: "Number | None" = None, repeats: bool = True) -> None:
    if kind and not time:
        raise Refused(syntax.MISSING_PARAMETER)
    need_stack(session)
    output = session.instrument.output
    output.sweep(kind, time.counts("s", (1, LONGEST_SWEEP_S, 10), 0) if time else 0, repeats)
    session.report(output.fault)


def _switch(session: Session, on: bool) -> None:
    session.instrument.output.switch(on)
    session.report(session.instrument.output.fault)


def _switch_loop(session: Session, on: bool) -> None:
    session.instrument.loop_supply(on, session.instrument.hart_resistor_is_in)
    session.report(session.instrument.fault)


def _switch_resistor(session: Session, on: bool) -> None:
    session.instrument.loop_supply(session.instrument.loop_is_on, on)


COMMANDS = (
    (b"SOURce[:LEVel]", _set_level, Number),
    (b"SOURce[:LEVel]?", _level, LIMIT),
    (b"SOURce:FUNCtion", _set_function, _FUNCTION, Optional(sensor_name)),
    (b"SOURce:FUNCtion?", lambda session: quoted(session.instrument.output.function or "")),
    (b"SOURce:SIGNal?", _signal),
    (b"SOURce:SPAN", _set_span, Number, Number),
    (b"SOURce:SPAN?", _span, LIMIT),
    (b"SOURce:PERCent", _set_percent, Number),
    (b"SOURce:PERCent?", _percent, LIMIT),
    (b"SOURce:STEP", _step, _IS_UP),
    (b"SOURce:STEP:SIZE", _set_step_size, Number),
    (b"SOURce:STEP:SIZE?", _step_size, LIMIT),
    (b"SOURce:SWEep", _sweep, _SWEEP, Optional(Number), Optional(_REPEATS)),
    (b"SOURce:SWEep?", lambda session: (session.instrument.output.sweep_kind or "off")[:4].upper()),
    (b"OUTPut[:STATe]", _switch, on_or_off),
    (b"OUTPut[:STATe]?", lambda session: session.instrument.output.is_on),
    (b"OUTPut:LOOP", _switch_loop, on_or_off),
    (b"OUTPut:LOOP?", lambda session: session.instrument.loop_is_on),
    (b"OUTPut:HART", _switch_resistor, on_or_off),
    (b"OUTPut:HART?", lambda session: session.instrument.hart_resistor_is_in),
)
