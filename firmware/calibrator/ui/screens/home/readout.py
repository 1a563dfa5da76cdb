"""The home screen: the status line, both inputs and the source in large digits, and what needs attention."""

from calibrator import const
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import Fault
from calibrator.instrument.manual.digits import digits_text, quantity
from calibrator.instrument.manual.scaling import scaled
from calibrator.language import symbol
from calibrator.sensors.tables import THERMOCOUPLES
from calibrator.sensors.units import from_celsius
from calibrator.ui.toolkit.battery import battery_sign
from calibrator.ui.toolkit.choices import sensor_label
from calibrator.ui.toolkit.large_digits import LEFT, LargeDigits
from calibrator.ui.toolkit.screen import BAR_ROW, BODY_ROWS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.instrument.manual.inputs import Input
    from calibrator.instrument.manual.instrument import Instrument
    from calibrator.instrument.manual.output import Output
    from calibrator.ui.toolkit.panel import Panel

_RIGHT = const(216)
_PANES = ("Input 1", "Input 2", "Source")


class Readout:
    def __init__(self, panel: "Panel", instrument: "Instrument", is_paused: bool) -> None:
        self._panel = panel
        self._instrument = instrument
        self._digits = LargeDigits(panel.screen.display)
        self._calendar = DS3231(panel.context.board.i2c)
        self._notices = [panel.say(notice) for notice in instrument.notices()]
        if is_paused:
            self._notices.append(panel.say("A run is paused"))

    def draw(self) -> None:
        screen, instrument = self._panel.screen, self._instrument
        screen.text_row(0, self._status(), True)
        for place, channel in enumerate(instrument.inputs):
            self._pane(place, channel, "=" if channel.is_stable else "")
        self._pane(2, instrument.output, self._panel.say("on" if instrument.output.is_on else "off"))
        for row, line in zip((BODY_ROWS, BAR_ROW), self._remarks()):
            screen.text_row(row, line)

    def _status(self) -> str:
        instrument, unit = self._instrument, self._instrument.temperature_unit
        try:
            parts = [self._calendar.now()[11:16], "CJ"]
        except Fault:
            parts = ["--:--", "CJ"]
        junction = instrument.junction
        parts.append("-" if junction is None else digits_text(from_celsius(unit, junction), 1) + symbol(unit))
        if instrument.loop_is_on or instrument.loop_is_wanted:
            parts.append("24V" if instrument.loop_is_on else self._panel.say("24V off"))
        parts += ["HART"] * instrument.hart_resistor_is_in
        if instrument.log:
            parts.append(self._panel.say("LOG"))
        return " ".join(parts) + "\t" + battery_sign(self._panel.context.board)

    def _pane(self, place: int, channel: "Input | Output", mark: str) -> None:
        say, screen, function = self._panel.say, self._panel.screen, channel.function
        if not function:
            name, mark, unit = say("off"), "", ""
        elif function == "sink":
            name, unit = say("sink"), symbol(channel.unit)
        else:
            # There is no room for a probe's task, or for the word "type" beside more than a letter.
            name = function if function in THERMOCOUPLES else symbol(function).rpartition("/")[2]
            name = say(sensor_label(name)) if len(function) == 1 else name
            unit = symbol(channel.unit)
        for half, left, right in ((0, say(_PANES[place]), mark), (1, name, unit)):
            # Both rows when either changes, so that the whole number is wiped and drawn again.
            if screen.begin(1 + 2 * place + half, (left, name, mark, unit)):
                screen.draw(screen.fitted(left, LEFT - 6), 6)
                screen.draw(right, _RIGHT + 6)
                screen.frame.hline(0, 15, 240, half)
                screen.send(1 + 2 * place + half)
                self._digits.wiped(place)
        if function:
            self._digits.show(place, channel.value, channel.places)

    def _remarks(self) -> list[str]:
        """Two lines: faults first, then a transmitter's error, notices, and what the source does."""
        say, instrument, output = self._panel.say, self._instrument, self._instrument.output
        faults = [channel.fault for channel in instrument.inputs] + [output.fault]
        lines = [say(pane) + "  " + say(fault) for pane, fault in zip(_PANES, faults) if fault]
        lines += [
            say(fault)
            for fault in (instrument.fault, instrument.junction_fault, instrument.log_fault)
            if fault
        ]
        if instrument.loop_is_wanted and not instrument.loop_is_on:
            lines.append(say("The 24 V loop supply has gone off"))
        lines += self._transmitter() + self._notices
        if output.function and output.percent is not None and output.signal is not None:
            sweep = "  " + say(output.sweep_kind) if output.sweep_kind else ""
            signal = digits_text(output.signal, 3) + " " + symbol(output.terminal) if output.sensor else ""
            lines.append(f"{say('Source')}  {digits_text(output.percent, 1)} %{sweep}\t{signal}")
        if output.function and not instrument.transmitter.is_on:
            lines.append(say("Type a value, or step with ↑↓"))
        if lines and "\t" not in lines[0]:
            lines[:1] = self._panel.screen.wrap(lines[0])
        return lines + ["", ""]

    def _transmitter(self) -> list[str]:
        """While a temperature is sourced: the current on the source's span, and its error."""
        channel, output = self._instrument.input_on("mA"), self._instrument.output
        if not (channel and output.sensor and output.is_on) or output.value is None:
            return []
        if not (found := scaled(channel.value, *output.span())):
            return []
        percent, value = found
        error = self._panel.say("Error") + " " + digits_text(value - output.value, 2)
        return [f"mA: {quantity(percent, 2, '%')} {quantity(value, 2, output.unit)}\t{error}"]
