"""CONFigure, MEASure, READ, FETCh, SENSe, CALCulate and UNIT. A root's suffix picks input 1 or 2."""

from calibrator import const
from calibrator.errors import Conflict
from calibrator.instrument.manual.digits import DECIMALS, shifted
from calibrator.instrument.ranges import ranges_of
from calibrator.remote import syntax
from calibrator.remote.manual.values import (
    LIMIT,
    Number,
    OneOf,
    Optional,
    need_stack,
    reading,
    sensor_name,
    usual_name,
    whole,
)
from calibrator.remote.session import Session
from calibrator.remote.syntax import Refused, quoted
from calibrator.sensors.units import from_celsius, to_celsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any
    from calibrator.remote.syntax import Row
    from calibrator.sensors import Sensor

_WIDEST_BAND = const(99_999_999)
# In 10^-9 of the unit: the last digit of a reply, and a thousandth of a degree.
_LAST_DIGIT = const(10_000)
_FINEST_DEGREES = const(1_000_000)
# A range is this many bits of the ADC's.
_RANGE_BITS = const(23)
# The least, the most and the default.
_FILTERS = (1, 16, 1)
_FIXED_JUNCTIONS = (-5_000_000, 10_000_000, 0)
_JUNCTION = OneOf({b"INTernal": "internal", b"EXTernal": "external", b"FIXed": "fixed", b"OFF": "off"})
_TEMPERATURE_UNIT = OneOf({b"C": "degC", b"CEL": "degC", b"F": "degF", b"FAR": "degF", b"K": "K"})


def _range_or_auto(argument: bytes) -> Number:
    return Number(b"DEF" if argument.upper() == b"AUTO" else argument)


_RANGE = Optional(_range_or_auto)


def _range_for(
    session: Session, reach: Number, terminal: str, sensor: "Sensor | None" = None
) -> "int | None":
    """The place of the smallest that reaches a signal, or a sensor's temperature. None is automatic."""
    ranges = ranges_of("measure", terminal)
    if reach.limit is not None:
        return (0, len(ranges) - 1, None)[reach.limit]
    unit = session.instrument.temperature_unit if sensor else terminal
    counts = reach.counts(unit, ())
    if sensor:
        counts = to_celsius(unit, counts)
        if not sensor.lowest <= counts <= sensor.highest:
            raise Refused(syntax.OUT_OF_RANGE)
        counts = shifted(sensor.signal(counts), DECIMALS - sensor.decimals)
    for place, one in enumerate(ranges):
        if abs(counts) <= one.limit * 10**DECIMALS:
            return place
    raise Refused(syntax.OUT_OF_RANGE)


def _named_range(
    session: Session, function: str, reach: Number, resolution: "Number | None" = None
) -> "int | None":
    """A range has only one resolution, so it serves for any coarser one, and a finer one is refused."""
    sensor = session.instrument.sensor_for(function)
    terminal = sensor.unit if sensor else function
    place = _range_for(session, reach, terminal, sensor)
    step = ranges_of("measure", terminal)[place or 0].limit * 10**9 >> _RANGE_BITS
    unit, finest = (
        (session.instrument.temperature_unit, _FINEST_DEGREES)
        if sensor
        else (terminal, max(step, _LAST_DIGIT))
    )
    if resolution and resolution.counts(unit, (finest,) * 3, 9) < finest:
        raise Refused(syntax.OUT_OF_RANGE)
    return place


def _configure(session: Session, function: str, wires: int = 4, *sizes: Number, anew: bool = True) -> None:
    """`sizes` are the range and the resolution. Unless `anew`, the same function keeps its settings."""
    need_stack(session)
    channel = session.channel
    present = (channel.function or "").upper()
    if anew or present != function.upper() or channel.wires != wires:
        function = usual_name(session, function)
    place = _named_range(session, function, *sizes) if sizes else None
    if anew or present != function.upper() or channel.wires != wires:
        session.instrument.measure(session.input_index, function, wires)
    # A range that SENSe:RANGe holds lasts until another is named.
    if sizes or channel.held_range == channel.named_range:
        channel.held_range = channel.named_range = place


def _function(node: bytes, function: "str | None", *readers: "Any") -> "tuple[Row, Row]":
    """Its rows for CONFigure and MEASure. With no `function`, a sensor and its wires come first."""

    def arguments(given: "tuple[Any, ...]") -> "tuple[Any, ...]":
        if node == b"RESistance":
            return ("ohm",) + _with_wires(given)
        return (function, 4) + given if function else given

    def measure(session: Session, *given: "Any") -> str:
        _configure(session, *arguments(given), anew=False)
        # Not through `_read`: the stack has no call to spare here.
        session.instrument.read(session.input_index)
        return _fetch(session)

    readers += (_RANGE, Optional(Number))
    return (
        (b"CONFigure#:" + node, lambda session, *given: _configure(session, *arguments(given))) + readers,
        (b"MEASure#:" + node + b"?", measure) + readers,
    )


def _with_wires(given: tuple[Number, ...]) -> "tuple[Any, ...]":
    """A bare 2, 3 or 4 in the first place counts the wires. Anything else there is the range."""
    if given and not given[0].suffix and 2 <= (wires := given[0].counts("", (), 0)) <= 4:
        return (wires,) + given[1:]
    if len(given) > 2:
        raise Refused(syntax.PARAMETER_NOT_ALLOWED)
    return (2,) + given


def _read(session: Session) -> str:
    need_stack(session)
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


def _terminal(session: Session) -> str:
    if not session.channel.terminal:
        raise Conflict("This input is off")
    return session.channel.terminal


def _hold_range(session: Session, reach: Number) -> None:
    session.channel.held_range = _range_for(session, reach, _terminal(session))
    session.channel.named_range = None


def _range(session: Session, limit: "int | None" = None) -> str:
    channel = session.channel
    place = channel.range if channel.held_range is None else channel.held_range
    if limit is not None:
        # The automatic choice reaches as far as the largest.
        place = -1 if limit else 0
        _terminal(session)
    reach = None if place is None else ranges_of("measure", channel.terminal)[place].limit * 10**DECIMALS
    return reading(session, reach, channel.terminal)


def _bands(session: Session) -> tuple[int, ...]:
    return 1, _WIDEST_BAND, session.channel.usual_band


def _set_band(session: Session, band: Number) -> None:
    counts = band.counts(session.channel.unit, _bands(session))
    if not 0 < counts <= _WIDEST_BAND:
        raise Refused(syntax.OUT_OF_RANGE)
    session.channel.band = counts


def _band(session: Session, limit: "int | None" = None) -> str:
    return _in_unit(session, session.channel.band if limit is None else _bands(session)[limit])


def _set_junction(session: Session, mode: str, fixed: "Number | None" = None) -> None:
    if (mode == "fixed") != bool(fixed):
        raise Refused(syntax.PARAMETER_NOT_ALLOWED if fixed else syntax.MISSING_PARAMETER)
    if mode == "external":
        session.need_outer_loop()
    unit = session.instrument.temperature_unit
    limits = tuple([from_celsius(unit, limit) for limit in _FIXED_JUNCTIONS])
    session.instrument.set_junction(mode, to_celsius(unit, fixed.counts(unit, limits)) if fixed else 0)


COMMANDS: "tuple[Row, ...]" = (
    (b"FETCh#?", _fetch),
    (b"FETCh#:SIGNal?", _fetch_signal),
    (b"FETCh#:STABle?", lambda session: session.channel.is_stable),
    (b"FETCh:RJUNction?", _fetch_junction),
    (b"READ#?", _read),
    (b"CONFigure#:OFF", lambda session: session.instrument.measure(session.input_index, None)),
    (b"CONFigure#?", lambda session: quoted(session.channel.function or "") + f",{session.channel.wires}"),
    (b"SENSe#:RANGe", _hold_range, _range_or_auto),
    (b"SENSe#:RANGe?", _range, LIMIT),
    (b"SENSe#:AVERage:COUNt", lambda session, length: session.channel.set_filter(length), whole(*_FILTERS)),
    (
        b"SENSe#:AVERage:COUNt?",
        lambda session, limit=None: session.channel.filter if limit is None else _FILTERS[limit],
        LIMIT,
    ),
    (b"SENSe#:BAND", _set_band, Number),
    (b"SENSe#:BAND?", _band, LIMIT),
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
COMMANDS += _function(b"CURRent[:DC]", "mA") + _function(b"VOLTage[:DC]", "V") + _function(b"LVOLtage", "mV")
COMMANDS += _function(b"FRESistance", "ohm") + _function(b"RESistance", "ohm", _RANGE)
COMMANDS += _function(b"TEMPerature", None, sensor_name, Optional(whole(2, 4, 4)))
