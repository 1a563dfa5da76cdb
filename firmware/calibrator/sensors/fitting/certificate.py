"""Reads the figures of a probe's certificate, and refuses by name what is missing or implausible."""

from calibrator import const
from calibrator.errors import Invalid
from calibrator.sensors.fitting.pieces import ONE, fixed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Probe = dict[str, Any]


def allow_keys(probe: "Probe", keys: str) -> None:
    for key in sorted(probe):
        if key != "kind" and key not in keys.split():
            raise ValueError(f"'{key}' is not a key of kind {probe['kind']}, which takes {keys}")


def number(text: object, place: str) -> int:
    if not isinstance(text, str):
        raise ValueError(f"{place} must be a number")
    try:
        return fixed(text)
    except ValueError as error:
        raise ValueError(f"{place}: {error}")


def figure(probe: "Probe", key: str, least: str, most: str) -> int:
    if key not in probe:
        raise Invalid("'{}' is missing", key)
    value = number(probe[key], f"'{key}'")
    if not fixed(least) <= value <= fixed(most):
        raise Invalid("'{}' = {} is implausible: expected {} to {}", key, probe[key], least, most)
    return value


def stated_range(probe: "Probe", usual: tuple[int, int], least: int, most: int) -> tuple[int, int]:
    """The probe's `range`, which must lie within `least` to `most` whole °C, or else the usual one."""
    if "range" not in probe:
        return usual
    ends = probe["range"]
    if isinstance(ends, list) and len(ends) == 2:
        low, high = [number(end, "'range'") for end in ends]
        if least * ONE <= low <= high - ONE and high <= most * ONE:
            return low, high
    raise ValueError(f"'range' must be [low, high], at least 1 °C apart and within {least} to {most} °C")
