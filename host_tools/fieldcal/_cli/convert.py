"""`fieldcal convert`: temperature to signal and back, by the firmware's own modules."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import click

from calibrator.numeric.text import counts_text
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange, Sensor, Thermocouple
from calibrator.sensors.loading import load as load_sensor
from fieldcal._errors import FieldcalError
from fieldcal._inputs import user_files
from fieldcal._inputs.probes import read_probe
from fieldcal._inputs.sensor_names import sensor_name

_LARGEST_INPUT = 16 * 1024 * 1024
_INPUT = "standard input"


def _load(written: str) -> Sensor:
    path = Path(written)
    # No sensor's name begins as a path does.
    if not re.match(r"[./\\]", written):
        try:
            name = sensor_name(written)
        except ValueError as error:
            if not (os.path.exists(path) or re.search(r"[/\\]|\.toml$", written, re.IGNORECASE)):
                raise FieldcalError(f"{error}; or give a probe file") from error
        else:
            # A probe file may be called `type-s`.
            if name.upper() == written.upper() or not os.path.isfile(path):
                return load_sensor(name)
    return load_sensor(read_probe(path))


def _number(text: str, place: str) -> Decimal:
    try:
        return user_files.number(text)
    except ValueError as error:
        raise FieldcalError(f"{place}: {error}") from error


def _counts(value: Decimal, decimals: int) -> int:
    return round(Fraction(value) * Fraction(10) ** decimals)


def _conversion(sensor: Sensor, to_signal: bool, junction_text: str | None) -> Callable[[int], int]:
    if junction_text is None:
        return sensor.signal if to_signal else sensor.temperature
    if not isinstance(sensor, Thermocouple):
        raise FieldcalError(f"--junction is for thermocouples, and {sensor.name} is not one")
    junction = _counts(_number(junction_text, "--junction"), TEMPERATURE_DECIMALS)
    try:
        sensor.junction_emf(junction)
    except OutOfRange as error:
        curve = sensor.at_junction or sensor.forward
        low, high = (f"{end / 10**TEMPERATURE_DECIMALS:g}" for end in (curve.first, curve.last))
        raise FieldcalError(
            f"--junction: {junction_text} °C is {error} for type {sensor.name}, "
            f"whose junction must be at {low} to {high} °C"
        ) from error
    compensated = sensor.compensated_signal if to_signal else sensor.compensated_temperature
    return lambda counts: compensated(counts, junction)


def _input_lines() -> Iterator[str]:
    """Each line as it comes, so that a program can converse through pipes."""
    stream = sys.stdin.buffer
    data = stream.readline(_LARGEST_INPUT + 1)
    size = 0
    while data:
        # In UTF-16 a line does not end at the byte LF, so only the whole input can be decoded.
        if b"\0" in data or data.startswith((b"\xff\xfe", b"\xfe\xff")):
            data += stream.read(_LARGEST_INPUT + 1)
        size += len(data)
        if size > _LARGEST_INPUT:
            raise FieldcalError(f"{_INPUT}: larger than the limit of {_LARGEST_INPUT >> 20} MiB")
        yield from user_files.decode(data, _INPUT).removesuffix("\n").split("\n")
        data = stream.readline(_LARGEST_INPUT + 1)


def _input_values() -> Iterator[Decimal]:
    for line_number, line in enumerate(_input_lines(), 1):
        # A spreadsheet may quote the cells of a column, and end each with a separator.
        if text := re.sub(r'^"(.*)"$', r"\1", user_files.plain(line).rstrip(",;")):
            yield _number(text, f"{_INPUT}, line {line_number}")


# Unknown options pass as values, so that -6.458 needs no `--` before it.
@click.command("convert", context_settings={"ignore_unknown_options": True})
@click.argument("written", metavar="SENSOR")
@click.argument("values", metavar="[VALUE]...", nargs=-1)
@click.option("--to", type=click.Choice(["temperature", "signal"], case_sensitive=False), required=True)
@click.option("--junction", metavar="DEGC", help="Temperature of a thermocouple's reference junction.")
def convert_command(written: str, values: tuple[str, ...], to: str, junction: str | None) -> None:
    """Convert between °C and a sensor's mV or Ω.

    SENSOR is a name, such as K, Pt100, Cu50 or Ni120, or a probe file. With no VALUE, reads one a line from
    standard input. Without --junction, a thermocouple's signal is its table's, for a junction at 0 °C.
    A value out of range prints `out of range`, and the exit status is then 1.
    """
    for word in (written, *values):
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    sensor = _load(written)
    to_signal = to == "signal"
    convert = _conversion(sensor, to_signal, junction)
    given, printed = (TEMPERATURE_DECIMALS, sensor.decimals)[:: 1 if to_signal else -1]
    numbers = [_number(text, f"value {place}") for place, text in enumerate(values, 1)]
    status = 0
    for number in numbers or _input_values():
        try:
            click.echo(counts_text(convert(_counts(number, given)), printed))
        except OutOfRange as error:
            click.echo("out of range")
            click.echo(f"{number} is {error} for {sensor.name}", err=True)
            status = 1
    sys.exit(status)
