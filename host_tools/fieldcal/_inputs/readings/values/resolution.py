"""Where a task states no resolution, the digits of the readings stand in for it, if they can."""

import struct
from dataclasses import replace
from decimal import Decimal

from calibrator.procedures.task import Task
from fieldcal._inputs.readings.account import Account
from fieldcal._inputs.readings.values.reading import Reading

_MOST_DECIMALS = 4
# So many readings that miss their point do not all end in a zero by chance.
_ENOUGH = 4


def with_telling_digits(task: Task, readings: list[Reading], account: Account) -> list[Reading]:
    tags = [unit.tag for unit in task.units if unit.has_unstated_resolution]
    readings = [
        replace(one, value=_without_noise(one.value)) if one.channel in tags else one for one in readings
    ]
    for tag in tags:
        if own := [one for one in readings if one.channel == tag]:
            finest = max(own, key=lambda one: _decimals(one.value))
            if cause := _doubt(task, own, _decimals(finest.value)):
                raise ValueError(
                    f"{finest.cell.place}: {finest.cell.quoted} does not tell the resolution of {tag}, "
                    f"since {cause}. State `resolution` in the task"
                )
            account.say(
                "Resolution, from the digits",
                f"{tag} {Decimal(1).scaleb(-_decimals(finest.value)):f} {finest.scale}",
            )
    return readings


def _decimals(value: str) -> int:
    return len(value.partition(".")[2])


def _without_noise(value: str) -> str:
    """50.299999 is 50.3, as a float holds it."""
    number, decimals = Decimal(value), _decimals(value)
    for fewer in range(1, _MOST_DECIMALS + 1) if _decimals(value.rstrip("0")) > _MOST_DECIMALS else ():
        short = round(number, fewer)
        single = Decimal(struct.unpack("f", struct.pack("f", short))[0])
        if min(abs(number - single), abs(number - short)) <= Decimal(1).scaleb(-min(decimals, 11)) / 2:
            return f"{short:f}"
    return value


def _doubt(task: Task, readings: list[Reading], decimals: int) -> str:
    if any(one.written_unit != one.scale for one in readings):
        return f"the readings are converted to {readings[0].scale}"
    zeros = decimals - max(_decimals(f"{Decimal(one.value).normalize():f}") for one in readings)
    off_point = {one.value for one in readings if Decimal(one.value) != Decimal(task.scale.text(one.point))}
    if zeros > 2 or (zeros == 2 and off_point) or (zeros and len(off_point) >= _ENOUGH):
        return "every reading is padded with zeros"
    return f"it has over {_MOST_DECIMALS} decimals" if decimals > _MOST_DECIMALS else ""
