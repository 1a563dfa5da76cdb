"""Readings that a run would have queried as they were typed."""

from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.readings import REFERENCE, SECOND_REFERENCE, Taken
from calibrator.procedures.run.typed import slip_limits
from calibrator.procedures.task import Task
from fieldcal._inputs.readings.values.reading import Reading

# Times what is queried: an open sensor's reading, or one in another scale.
_ABSURD = 15


class Slips:
    """`gross` ones are so far from a point's other readings that no mean of them is true."""

    def __init__(self) -> None:
        self.gross: list[str] = []
        self.queries: list[str] = []

    def look_at(self, task: Task, taken: Taken, found: list[Reading]) -> None:
        for channel in dict.fromkeys(reading.channel for reading in found):
            readings = [reading for reading in found if reading.channel == channel]
            expected, from_expected, from_last = slip_limits(task, taken, channel)
            # The middle one; of two, the one nearer to what is expected.
            ordered = sorted(readings, key=lambda one: parse(one.value))
            middle = ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1]
            usual = min(middle, key=lambda one: (parse(one.value) - expected).magnitude())
            if (error := (parse(usual.value) - expected).magnitude()) > from_expected:
                is_absurd = usual.unit == "degC" and error > from_expected * Ratio(_ABSURD)
                text = f"{_named(usual)} is far from the expected {short_text(expected, 3)}"
                (self.gross if is_absurd else self.queries).append(text)
            for reading in readings:
                distance = (parse(reading.value) - parse(usual.value)).magnitude()
                text = f"{_named(reading)} is far from {usual.value} in {usual.cell.row_name}"
                if distance > from_expected:
                    self.gross.append(text)
                # The reference's movement is a deviation in the record.
                elif distance > from_last and channel not in (REFERENCE, SECOND_REFERENCE):
                    self.queries.append(text)


def _named(reading: Reading) -> str:
    return f"{reading.cell.place}: {reading.value} of {reading.channel}"
