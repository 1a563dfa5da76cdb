"""What a specification can ask for. Numbers are decimal text."""

from calibrator.errors import Invalid
from calibrator.numeric.text import parse

# Wider than any place where people calibrate.
_POSSIBLE_ROOM = {"temperature": ("-50", "70", "°C"), "humidity": ("0", "100", "%RH")}


def check_room(name: str, text: str) -> None:
    """`name` is "temperature" or "humidity"."""
    low, high, unit = _POSSIBLE_ROOM[name]
    if not parse(low) <= parse(text) <= parse(high):
        raise Invalid("{} {} cannot be the room's: the limits are {} and {}", text, unit, low, high)


class Check:
    """Of each unit of a `kind`, or of every unit: by eye, or against the least insulation in MΩ."""

    def __init__(self, name: str, kind: "str | None" = None, least_megohm: "str | None" = None) -> None:
        self.name = name
        self.kind = kind
        self.least_megohm = least_megohm

    def is_for(self, kinds: list[str]) -> bool:
        return self.kind is None or self.kind in kinds


class HeatSource:
    """Where the sensors go for points up to `up_to` °C, and the gate before readings there.

    The reference must have been `within` so many degrees of the point for `soak_minutes`, and its
    highest and lowest readings no more than `steady` apart for `minutes`.
    """

    def __init__(
        self, name: str, up_to: "str | None", within: str, steady: str, minutes: int, soak_minutes: int = 0
    ) -> None:
        self.name = name
        self.up_to = up_to
        self.within = within
        self.steady = steady
        self.minutes = minutes
        self.soak_minutes = soak_minutes


class Specification:
    code = ""
    scope_degc: "tuple[str, str] | None" = None
    finest_resolution: "str | None" = None
    outputs: tuple[str, ...] = ("display",)
    # A kind of unit: its usual points, of which the first and last are its range.
    roles: dict[str, tuple[str, ...]] = {}

    room_degc = ("15", "25")
    room_humidity = ("0", "85")
    # What the operator confirms first.
    conditions: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    supply_percent: "str | None" = None
    warm_up_minutes = 30

    least_points = 5
    even_points = True
    zero_point = False
    outward_from_room = False

    # With none, the calibrator sources the sensor's signal.
    heat_sources: tuple[HeatSource, ...] = ()
    # R is the reference, U the units from 1 to n, D from n to 1.
    sequence = "RUDR"
    largest_change_degc: "str | None" = None
    rtp_after_run = False

    # The tolerance is to be at least this many times the standards' U (JJF 1094 where a text is silent).
    least_ratio = 3
    # For a digital reading: count both repeatability and resolution, rather than the larger.
    counts_both = False
    uncertainty_ends_with_reading = True
    # Otherwise a mean reading has one decimal more than the display.
    output_ends_with_uncertainty = False

    def room_deviations(self, room: "dict[str, str]") -> list[dict[str, str]]:
        return [
            {"kind": "room-" + name, "value": room[name], "low": low, "high": high}
            for name, (low, high) in (("temperature", self.room_degc), ("humidity", self.room_humidity))
            if not parse(low) <= parse(room[name]) <= parse(high)
        ]
