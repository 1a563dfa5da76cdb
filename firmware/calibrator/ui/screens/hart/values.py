"""The source, the loop current with its error, and a HART transmitter's own values, on one live screen."""

from calibrator import const, features
from calibrator.errors import Fault, Recalled
from calibrator.hart import NO_VALUE, NOT_TEMPERATURE, HartError, meanings, readings
from calibrator.hart.device import CURRENT_IS_FIXED, Device
from calibrator.hart.ranges import range_celsius
from calibrator.hart.strings import read_tag
from calibrator.instrument.manual.digits import counts_of, digits_text, quantity
from calibrator.instrument.manual.scaling import percent_of, scaled
from calibrator.language import symbol
from calibrator.procedures.hart_units import new_master
from calibrator.sensors.units import from_celsius
from calibrator.ui.navigation import Visit
from calibrator.ui.screens.home.manual_work import remember, steer
from calibrator.ui.toolkit.battery import battery_sign
from calibrator.ui.toolkit.choices import sensor_label
from calibrator.ui.toolkit.screen import BAR_ROW

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.instrument.manual.instrument import Instrument
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.toolkit.panel import Panel

# Few, since nothing is drawn while a reply is awaited.
_TRIES = const(2)


def show(panel: "Panel", known: "Known") -> "Visit | None":
    instrument = panel.context.manual
    if known.is_new and not instrument.adjuster:
        _begin(panel, instrument, known)
    values = _Values(panel, known)
    while not instrument.adjuster:
        span, output = values.span(), instrument.output
        is_other = output.sensor and span and sorted(span) != list(output.span())
        labels = ("Set up", "More", "Source", "Use range")
        panel.screen.soft_keys([panel.say(label) for label in labels[: 4 if is_other else 3]])
        values.draw()
        key = panel.key(200)
        if not key:
            values.read()
        elif key == "BACK":
            break
        elif key in ("F1", "F2"):
            known.sensor, known.asked = (output.function, output.asked) if output.is_on else (None, 0)
            entry = "ui.screens.hart.setup" if key == "F1" else "ui.screens.hart.actions"
            return Visit(features.HART, features.part(entry), known)
        elif key == "F3":
            return Visit(features.part("ui.screens.home.sourcing"))
        elif key == "F4" and is_other:
            try:
                output.set_span(min(span), max(span))
                remember(panel)
            except ValueError as error:
                panel.tell("Not possible.\n{}.", error)
        elif following := steer(instrument, key):
            return following
    return None


def _begin(panel: "Panel", instrument: "Instrument", known: "Known") -> None:
    known.is_new, output = False, instrument.output
    if not instrument.input_on("mA") and (channel := instrument.input_on(None)):
        instrument.measure(instrument.inputs.index(channel), "mA")
    instrument.loop_supply(known.is_powered, known.has_our_resistor)
    if known.sensor and known.sensor == output.function:
        output.set(from_celsius(output.unit, known.asked))
        output.switch(True)
    remember(panel)


class _Values:
    def __init__(self, panel: "Panel", known: "Known") -> None:
        self._panel = panel
        self._instrument = panel.context.manual
        self._known = known
        self._device = Device(new_master(panel.context.board, self._idle), known.identity)
        # The rows of the last reply, or of its failure: no old value stays on the screen.
        self._rows = [panel.say("Reading the transmitter")]

    def span(self) -> list[int]:
        return [from_celsius(self._instrument.temperature_unit, end) for end in self._known.span]

    def read(self) -> None:
        panel, device, known = self._panel, self._device, self._known
        try:
            if known.tag is None:
                known.span = _span(device.command(15))
                known.tag = read_tag(device)
            data = device.command(3, b"", _TRIES, 9)
        except Recalled:
            return
        except Fault as error:
            self._rows = panel.screen.wrap(panel.say(error))
            return
        status = panel.screen.wrap(panel.say("Status: {}", _warnings(panel, device.status)))
        fields = (
            ("Primary variable", quantity(readings.counts(data, 5), 3, panel.say(meanings.unit(data[4])))),
            ("Current by HART", quantity(readings.counts(data, 0), 4, "mA")),
        )
        self._rows = panel.rows(fields[: 1 if len(status) > 2 else 2]) + status

    def draw(self) -> None:
        panel, instrument = self._panel, self._instrument
        supply = "24V" if instrument.loop_is_on else panel.say("24V off") * self._known.is_powered
        panel.title = self._known.tag or "HART"
        panel.screen.text_row(0, f"{panel.title}\t{supply} {battery_sign(panel.context.board)}", True)
        rows = [self._source()] + panel.rows(self._current()) + self._rows
        if len(rows) < BAR_ROW and instrument.output.function:
            rows += [""] * (BAR_ROW - 1 - len(rows)) + [panel.say("Type a value, or step with ↑↓")]
        panel.screen.rows(rows, BAR_ROW)

    def _source(self) -> str:
        say, output = self._panel.say, self._instrument.output
        if output.fault:
            return say(output.fault)
        if not (output.function and output.is_on):
            return say("Source") + "\t" + say("off")
        name = say(sensor_label(symbol(output.function))).rpartition("/")[2] * bool(output.sensor)
        return f"{say('Source')}  {name}\t{quantity(output.value, output.places, output.unit)}"

    def _current(self) -> tuple[tuple[str, str], ...]:
        """As measured, on the transmitter's own range, and less the source."""
        instrument, span = self._instrument, self.span()
        channel, output, unit = instrument.input_on("mA"), instrument.output, instrument.temperature_unit
        value = error = "-"
        if not channel or channel.fault:
            current = self._panel.say(channel.fault if channel and channel.fault else "no input is on mA")
        else:
            current = quantity(channel.value, 4, "mA")
            found = span and not self._device.status & CURRENT_IS_FIXED and scaled(channel.value, *span)
            if found:
                value = _both(found[0], found[1], unit)
            if found and output.sensor and output.is_on and output.value is not None:
                counts = found[1] - output.value
                error = _both(percent_of(counts, abs(span[1] - span[0])), counts, unit)
        return ("Measured", current), ("On its range", value), ("Error", error)

    def _idle(self) -> None:
        """A key breaks off the request, so that it acts at once."""
        self._panel.keys.glance()
        if self._panel.keys.is_pressed:
            raise Recalled
        self._instrument.step()


def _span(reply: bytes) -> list[int]:
    try:
        low, high = map(counts_of, range_celsius(reply))
    except HartError as error:
        if error.code in (NOT_TEMPERATURE, NO_VALUE):
            return []
        raise
    return [low, high] if low != high else []


def _both(percent: int, counts: int, unit: str) -> str:
    return "{} {:>10} {}".format(quantity(percent, 2, "%"), digits_text(counts, 3), symbol(unit))


def _warnings(panel: "Panel", status: int) -> str:
    text = ""
    for warning in meanings.device_status(status):
        text = panel.say("{}, {}", text, warning) if text else panel.say(warning)
    return text or panel.say("no warnings")
