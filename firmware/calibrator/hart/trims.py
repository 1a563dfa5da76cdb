"""The loop test, and the trims of a transmitter's output stage and input stage."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.hart import (
    DAMAGED_REPLY,
    NO_REPLY,
    NOT_TEMPERATURE,
    TRIM_FAILED,
    HartError,
    check_writable,
    ieee754,
    readings,
)
from calibrator.language import Phrase
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import parse, short_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, HartDevice

LOWER = const(1)
UPPER = const(2)

_MOST_CORRECTIONS = const(5)
_NOT_IMPLEMENTED = const(64)


def fix_current(device: "HartDevice", milliamps: str) -> str:
    """Holds the loop current until `release_current` or a loss of power."""
    if parse(milliamps).numerator <= 0:
        raise ValueError(f"a fixed current is above 0 mA, not {milliamps}")
    return ieee754.to_text(device.command(40, ieee754.from_text(milliamps), least_size=4)[:4])


def release_current(device: "HartDevice") -> None:
    device.command(40, bytes(4))


def trim_output(device: "HartDevice", measure_ma: "Callable[[], Ratio]", tolerance_ma: str = "0.002") -> None:
    """Trims at 4 mA and at 20 mA, then releases the current, also after a failure or an abort.

    `measure_ma` waits for the loop current to settle, and measures it.
    """
    tolerance = parse(tolerance_ma)
    check_writable(device, 45)
    try:
        _trim_current(device, 45, 4, measure_ma, tolerance)
        _trim_current(device, 46, 20, measure_ma, tolerance)
    except BaseException as cause:
        try:
            release_current(device)
        except HartError:
            # The first failure says more.
            pass
        raise cause
    release_current(device)


def _trim_current(
    device: "HartDevice", command: int, milliamps: int, measure_ma: "Callable[[], Ratio]", tolerance: Ratio
) -> None:
    fix_current(device, str(milliamps))
    corrections = 0
    while True:
        measured = measure_ma()
        error = (measured - Ratio(milliamps)).magnitude()
        if error <= tolerance:
            return
        # An error of 1 mA is the wiring or the meter, and must not be trimmed into the device.
        if corrections == _MOST_CORRECTIONS or error > Ratio(1):
            raise HartError(command, TRIM_FAILED)
        corrections += 1
        try:
            # One try: if only the reply is lost, a repeat would correct twice. The next measurement tells.
            device.command(command, ieee754.from_ratio(measured), 1)
        except HartError as failure:
            if failure.code not in (NO_REPLY, DAMAGED_REPLY) and failure.code < 0x80:
                raise


def _in_unit(unit: int, celsius: Ratio) -> Ratio:
    if not readings.CELSIUS <= unit <= readings.KELVIN:
        raise HartError(81, NOT_TEMPERATURE)
    if unit in (readings.RANKINE, readings.KELVIN):
        celsius += from_counts(27315, 2)
    if unit in (readings.CELSIUS, readings.KELVIN):
        return celsius
    return celsius * Ratio(9, 5) + Ratio(32 if unit == readings.FAHRENHEIT else 0)


def trim_sensor(device: "HartDevice", point: int, celsius: str, variable: int = 0) -> None:
    """Tells the device the temperature now at its input, once that has settled. Trim LOWER, then UPPER."""
    if point not in (LOWER, UPPER):
        raise ValueError(f"a trim point is 1 (lower) or 2 (upper), not {point}")
    applied = parse(celsius)
    # The variable, its trim points, the unit, then the least and most at the lower and at the upper point.
    guide = device.command(81, bytes((variable,)), least_size=19)
    if not guide[1] & point:
        raise HartError(82, _NOT_IMPLEMENTED)
    applied = _in_unit(guide[2], applied)
    # Rounded as the limits are, so that a value on a limit is inside it.
    value = ieee754.from_ratio(applied)
    least, most = (guide[at : at + 4] for at in (8 * point - 5, 8 * point - 1))
    if _exceeds(least, value) or _exceeds(value, most):
        text = "the {} trim point is from {} to {} in the device's unit, not {}"
        name = Phrase("lower" if point == LOWER else "upper")
        raise Invalid(text, name, ieee754.to_text(least), ieee754.to_text(most), short_text(applied, 3))
    check_writable(device, 82)
    device.command(82, bytes((variable, point, guide[2])) + value, least_size=1)


def _exceeds(first: bytes, second: bytes) -> bool:
    """False if either is NaN, which is how a device states no limit."""
    larger, smaller = ieee754.to_ratio(first), ieee754.to_ratio(second)
    return larger is not None and smaller is not None and larger > smaller


def restore_factory_trim(device: "HartDevice", variable: int = 0) -> None:
    check_writable(device, 83)
    device.command(83, bytes((variable,)), least_size=1)
