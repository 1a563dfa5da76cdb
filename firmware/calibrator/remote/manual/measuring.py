"""CONFigure, MEASure, READ, FETCh, SENSe, CALCulate and UNIT. A root's suffix picks input 1 or 2."""

from calibrator import const
from calibrator.errors import Conflict
from calibrator.instrument.manual.digits import DECIMALS
from calibrator.instrument.ranges import ranges_of
from calibrator.remote import syntax
from calibrator.remote.manual.values import Number, OneOf, reading, sensor_name, usual_name, whole
from calibrator.remote.session import Session
from calibrator.remote.syntax import Optional, Refused, quoted
from calibrator.sensors.units import from_celsius, to_celsius

_WIDEST_BAND = const(100_000_000)
_JUNCTION = OneOf({b"INTernal": "internal", b"EXTernal": "external", b"FIXed": "fixed", b"OFF": "off"})
_TEMPERATURE_UNIT = OneOf({b"C": "degC", b"CEL": "degC", b"F": "degF", b"FAR": "degF", b"K": "K"})


def _configure(session: Session, function: "str | None", wires: int = 4) -> None:
    session.instrument.measure(session.input_index, function and usual_name(session, function), wires)


def _measure(session: Session, function: str, wires: int = 4) -> str:
    """Asked again, it keeps the statistics."""
    channel = session.channel
    present = (channel.function or "").upper()
    if channel.wires != wires or (
        present != function.upper() and present != usual_name(session, function).upper()
    ):
        _configure(session, function, wires)
    session.instrument.read(session.input_index)
    return _fetch(session)


def _read(session: Session) -> str:
    session.instrument.read(session.input_index)
    return _fetch(session)


def _fetch(session: Session) -> str:
    channel = session.channel
    return reading(session, channel.value, channel.unit, channel.fault)


def _fetch_signal(session: Session) -> str:
    channel = session.channel
    return reading(session, channel.signal, channel.terminal, channel.fault)


def _fetch_junction(session: Session) -> str:
    instrument = session.instrument
    unit = instrument.temperature_unit
    junction = None if instrument.junction is None else from_celsius(unit, instrument.junction)
    return reading(session, junction, unit, instrument.junction_fault)


def _in_unit(session: Session, counts: "int | None") -> str:
    return reading(session, counts, session.channel.unit)


def _range_or_auto(argument: bytes) -> "Number | None":
    return None if argument.upper() == b"AUTO" else Number(argument)


def _hold_range(session: Session, reach: "Number | None") -> None:
    channel = session.channel
    if not channel.terminal:
        raise Conflict("This input is off")
    if reach is None:
        channel.held_range = None
        return
    for place, one in enumerate(ranges_of("measure", channel.terminal)):
        if abs(reach.counts(channel.terminal)) <= one.limit * 10**DECIMALS:
            channel.held_range = place
            return
    raise Refused(syntax.OUT_OF_RANGE)


def _range(session: Session) -> str:
    channel = session.channel
    place = channel.range if channel.held_range is None else channel.held_range
    limit = None if place is None else ranges_of("measure", channel.terminal)[place].limit * 10**DECIMALS
    return reading(session, limit, channel.terminal)


def _set_band(session: Session, band: Number) -> None:
    counts = band.counts(session.channel.unit)
    if not 0 < counts < _WIDEST_BAND:
        raise Refused(syntax.OUT_OF_RANGE)
    session.channel.band = counts


def _set_junction(session: Session, mode: str, fixed: "Number | None" = None) -> None:
    if (mode == "fixed") != bool(fixed):
        raise Refused(syntax.PARAMETER_NOT_ALLOWED if fixed else syntax.MISSING_PARAMETER)
    if mode == "external":
        session.need_outer_loop()
    unit = session.instrument.temperature_unit
    session.instrument.set_junction(mode, to_celsius(unit, fixed.counts(unit)) if fixed else 0)


COMMANDS = (
    (b"FETCh#?", _fetch),
    (b"FETCh#:SIGNal?", _fetch_signal),
    (b"FETCh#:STABle?", lambda session: session.channel.is_stable),
    (b"FETCh:RJUNction?", _fetch_junction),
    (b"READ#?", _read),
    (b"CONFigure#:CURRent[:DC]", lambda session: _configure(session, "mA")),
    (b"CONFigure#:VOLTage[:DC]", lambda session: _configure(session, "V")),
    (b"CONFigure#:LVOLtage", lambda session: _configure(session, "mV")),
    (b"CONFigure#:FRESistance", lambda session: _configure(session, "ohm")),
    (b"CONFigure#:RESistance", lambda session, wires=2: _configure(session, "ohm", wires), Optional(whole)),
    (b"CONFigure#:TEMPerature", _configure, sensor_name, Optional(whole)),
    (b"CONFigure#:OFF", lambda session: _configure(session, None)),
    (b"CONFigure#?", lambda session: quoted(session.channel.function or "") + f",{session.channel.wires}"),
    (b"MEASure#:CURRent[:DC]?", lambda session: _measure(session, "mA")),
    (b"MEASure#:VOLTage[:DC]?", lambda session: _measure(session, "V")),
    (b"MEASure#:LVOLtage?", lambda session: _measure(session, "mV")),
    (b"MEASure#:FRESistance?", lambda session: _measure(session, "ohm")),
    (b"MEASure#:RESistance?", lambda session, wires=2: _measure(session, "ohm", wires), Optional(whole)),
    (b"MEASure#:TEMPerature?", _measure, sensor_name, Optional(whole)),
    (b"SENSe#:RANGe", _hold_range, _range_or_auto),
    (b"SENSe#:RANGe?", _range),
    (b"SENSe#:AVERage:COUNt", lambda session, length: session.channel.set_filter(length), whole),
    (b"SENSe#:AVERage:COUNt?", lambda session: session.channel.filter),
    (b"SENSe#:BAND", _set_band, Number),
    (b"SENSe#:BAND?", lambda session: _in_unit(session, session.channel.band)),
    (b"SENSe:RJUNction", _set_junction, _JUNCTION, Optional(Number)),
    (b"SENSe:RJUNction?", lambda session: session.instrument.junction_mode[:3].upper()),
    (b"CALCulate#:AVERage:MINimum?", lambda session: _in_unit(session, session.channel.lowest)),
    (b"CALCulate#:AVERage:MAXimum?", lambda session: _in_unit(session, session.channel.highest)),
    (b"CALCulate#:AVERage:AVERage?", lambda session: _in_unit(session, session.channel.mean)),
    (b"CALCulate#:AVERage:COUNt?", lambda session: session.channel.count),
    (b"CALCulate#:AVERage:CLEar", lambda session: session.channel.clear()),
    (
        b"UNIT:TEMPerature",
        lambda session, unit: session.instrument.set_temperature_unit(unit),
        _TEMPERATURE_UNIT,
    ),
    (b"UNIT:TEMPerature?", lambda session: session.instrument.temperature_unit[-1]),
)
