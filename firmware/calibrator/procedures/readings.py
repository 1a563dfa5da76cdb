"""What was read at a point, and its form in the journal and in a record."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, parse_counts

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Iterator, Json, Sequence

AS_FOUND = "as-found"
AS_LEFT = "as-left"
UP = "up"
DOWN = "down"

# Names of channels, beside the units' tags. The second is a differential unit's cold side.
REFERENCE = "reference"
SECOND_REFERENCE = "reference 2"
# After a tag: the digital value that is read beside a unit's loop current.
PV = " PV"

# How the wait for steady readings ended.
GATE_MET = "met"
GATE_JUDGED = "operator"
GATE_SKIPPED = "skipped"


class Sourced:
    """What the DAC produced, in `unit`, and the junction's temperature if it was compensated for."""

    def __init__(self, signal: str, unit: str, junction: "str | None" = None) -> None:
        self.signal = signal
        self.unit = unit
        self.junction = junction
        # How a resistance was connected.
        self.wires: int | None = None

    def entry(self) -> "Json":
        entry = {"signal": self.signal, "unit": self.unit, "junction": self.junction, "wires": self.wires}
        return {key: value for key, value in entry.items() if value}


class Taken:
    """A point with its units' tags. What was not noted, as for readings taken elsewhere, is None."""

    # With a heat source that is driven: the setting in °C that it was sent last, and what it calls itself.
    setpoint: "str | None" = None
    identity: "str | None" = None

    def __init__(self, point: str, units: list[str]) -> None:
        self.point = point
        self.units = units
        # A line for each reading, as the journal has them. Ninety objects would take 14 KB.
        self.lines = b""
        self.stage = AS_FOUND
        # Its place among all that were taken, from 1, and among the stage's planned points, from 0.
        self.number = 0
        self.step: int | None = None
        # As left: the adjustment that it follows, from 1. Where a stage has several passes: which one.
        self.round: int | None = None
        self.stroke: str | None = None
        self.cycle: int | None = None
        self.is_discarded = False
        # The tags of those units that were adjusted again after it.
        self.superseded: Sequence[str] = ()
        # What the review showed of each unit, for the stage's table. It is not for the record.
        self.shown: str | None = None
        self.time: str | None = None
        self.gate: str | None = None
        # The channels that the calibrator read. The others were typed.
        self.measured: list[str] | None = None
        self.source: Sourced | None = None
        # With a heat source: its kind and ID, the standard's ID, and the unit that the standard was read in.
        self.heat_source: str | None = None
        self.heat_source_id: str | None = None
        self.reference: str | None = None
        self.reference_unit = "degC"
        # By channel: degF or K, where temperatures were typed in one of these.
        self.scales: dict[str, str] | None = None

    def add(self, channel: str, value: str, seconds: "int | str" = "") -> None:
        """A value is text, since the digits that were typed tell a resolution."""
        self.lines += f"{channel}|{value}|{seconds}\n".encode()

    def texts(self, channel: str) -> list[str]:
        """Found in place: a copy of all lines would need a large block of memory."""
        lines, mark, found = self.lines, channel.encode() + b"|", []
        at = lines.find(mark)
        while at >= 0:
            end = lines.find(b"\n", at)
            fields = lines[at + len(mark) : end].split(b"|")
            # Otherwise it is another channel's, whose tag ends alike or has a bar in it.
            if len(fields) == 2 and (not at or lines[at - 1 : at] == b"\n"):
                found.append(fields[0].decode())
            at = lines.find(mark, end)
        return found

    def values(self, channel: str) -> list[Ratio]:
        """As they were read or typed."""
        return list(map(parse, self.texts(channel)))

    def decimals(self, channel: str) -> int:
        """The most that its values have."""
        return max([parse_counts(text)[1] for text in self.texts(channel)])

    def is_measured(self, channel: str) -> bool:
        return channel in (self.measured or ())

    def last_typed(self) -> "int | None":
        """Its place among the readings."""
        measured, last = self.measured or [], None
        measured = measured + [tag + PV for tag in measured]
        for place, reading in enumerate(self.readings()):
            if reading[0] not in measured:
                last = place
        return last

    def readings(self) -> "Iterator[list[str]]":
        """Each one's channel, value and seconds."""
        return map(_fields, self.lines.split(b"\n")[:-1])

    def journal_entry(self) -> "Json":
        return self._entry(self.lines.decode())

    def record_entry(self) -> "Json":
        return self._entry(self.readings())

    def _entry(self, readings: object) -> "Json":
        entry: Json = {
            "point": self.point,
            "units": self.units,
            "stage": self.stage,
            "number": self.number,
            "readings": readings,
        }
        noted = {
            "step": self.step,
            "round": self.round,
            "stroke": self.stroke,
            "cycle": self.cycle,
            "superseded": self.superseded or None,
            "time": self.time,
            "gate": self.gate,
            "heat_source_id": self.heat_source_id,
            "heat_source_identity": self.identity,
            "setpoint": self.setpoint,
            "measured": self.measured,
            "scales": self.scales,
            "source": self.source and self.source.entry(),
            "discarded": self.is_discarded or None,
        }
        for key, value in noted.items():
            if value is not None:
                entry[key] = value
        if self.heat_source:
            entry.update(heat_source=self.heat_source, reference=self.reference)
            entry["reference_unit"] = self.reference_unit
        return entry


def _fields(line: bytes) -> list[str]:
    return line.decode().rsplit("|", 2)


def from_journal(entry: "Json") -> Taken:
    taken = Taken(entry["point"], entry["units"])
    taken.lines = entry["readings"].encode()
    taken.stage, taken.number, taken.step = entry["stage"], entry["number"], entry.get("step")
    taken.time, taken.gate, taken.measured = entry.get("time"), entry.get("gate"), entry.get("measured")
    if source := entry.get("source"):
        taken.source = Sourced(source["signal"], source["unit"], source.get("junction"))
        taken.source.wires = source.get("wires")
    taken.round, taken.stroke, taken.cycle = entry.get("round"), entry.get("stroke"), entry.get("cycle")
    taken.shown, taken.scales = entry.get("shown"), entry.get("scales")
    taken.heat_source, taken.reference = entry.get("heat_source"), entry.get("reference")
    taken.heat_source_id, taken.reference_unit = (
        entry.get("heat_source_id"),
        entry.get("reference_unit", "degC"),
    )
    if "setpoint" in entry:
        taken.setpoint, taken.identity = entry["setpoint"], entry["heat_source_identity"]
    return taken
