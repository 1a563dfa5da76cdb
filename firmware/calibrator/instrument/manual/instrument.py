"""The calibrator without a task: two inputs and one output at once, for the screens and SCPI alike."""

from calibrator import const
from calibrator.drivers.ds3231 import DS3231
from calibrator.errors import BadSignal, Conflict, Fault, Invalid
from calibrator.instrument import adjustment
from calibrator.instrument.manual.inputs import Input
from calibrator.instrument.manual.output import Output
from calibrator.instrument.manual.transmitter import Transmitter
from calibrator.instrument.meter import Meter
from calibrator.instrument.outputs import LOOP_SUPPLY, Outputs
from calibrator.instrument.process_routes import EVERY_ROUTE
from calibrator.instrument.sensor_store import load_sensor
from calibrator.instrument.source import HART_RESISTOR, LOOP_RELAYS, Source
from calibrator.sensors import OutOfRange, Sensor, Thermocouple
from calibrator.sensors.tables import listed_name
from calibrator.sensors.units import from_celsius
from calibrator.storage import files
from calibrator.storage.probes import description_of
from calibrator.storage.sealed import canonical

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Board
    from calibrator.instrument.adjuster import Adjuster

SIGNALS = ("mA", "V", "mV", "ohm")
JUNCTIONS = ("internal", "external", "fixed", "off")

_CHECK_EVERY_MS = const(400)
_LEAST_LOOP_CURRENT = const(50_000)  # in nA
_COLDEST_JUNCTION = const(-5_000_000)
_HOTTEST_JUNCTION = const(10_000_000)
# SCPI-99, volume 1, 9.3 and 9.4: the bits of OPERation, and 15 places higher those of QUEStionable.
_CALIBRATING = const(1)
_SWEEPING = const(1 << 3)
_MEASURING = const(1 << 4)
_LOGGING = const(1 << 10)
_BAD_VOLTAGE = const(1 << 15)
_BAD_CURRENT = const(1 << 15 + 1)
_BAD_TIME = const(1 << 15 + 2)
_BAD_POWER = const(1 << 15 + 3)
_BAD_TEMPERATURE = const(1 << 15 + 4)
_BAD_ADJUSTMENT = const(1 << 15 + 8)
_BAD_RESISTANCE = const(1 << 15 + 9)


def _fault_bit(part: "Input | Output") -> int:
    if not part.fault:
        return 0
    if part.sensor:
        return _BAD_TEMPERATURE
    return _BAD_CURRENT if part.unit == "mA" else _BAD_RESISTANCE if part.unit == "ohm" else _BAD_VOLTAGE


class Instrument:
    """Call `step` every 25 ms or so, and read everything anew after it: SCPI changes the same settings.

    Numbers are integers that count 10^-5 of their unit: see `digits.counts_of` and `digits.digits_text`.
    A setting that is refused raises `Invalid`, and changes nothing.

    inputs              two of `inputs.Input`
    output              an `output.Output`
    temperature_unit    "degC", "degF" or "K"
    junction_mode       "internal", "external" (a Pt100 on the Ω input), "fixed" or "off"
    junction            its temperature in °C; None when off, and with `junction_fault`
    fault               the fault that last switched the loop supply off, or None
    loop_is_wanted      whether `loop_supply` last switched it on, whatever has switched it off since
    adjuster            present while the PC adjusts the calibrator, and may drive the output to do so
    transmitter         a `transmitter.Transmitter`
    log                 the `log.Log` that is running, or None
    logged, log_fault   the readings of that or the last log, and why it ended unasked
    """

    def __init__(self, board: "Board", outputs: Outputs) -> None:
        self._board = board
        self._outputs = outputs
        self._clock = board.clock
        self._stepped = self._clock.ticks_ms()
        self.inputs = (Input(), Input())
        self._channels = self.inputs + (Input(),)
        self._read_at = [self._stepped] * 3
        self._since_check_ms = self._noticed = 0
        self.loop_is_wanted = False
        self.adjuster: Adjuster | None = None
        self.log: Any = None
        self.log_fault: Fault | None = None
        self.logged, self.has_logger = 0, False
        # By function: the certificate that a probe in use was loaded from. As text it takes one block.
        self._certificates: dict[str, bytes] = {}
        self.reload()

    def reload(self) -> None:
        """With the adjustment that is now on flash, and reset."""
        self.adjustment = adjustment.stored()
        self._meter = Meter(self._board, self.adjustment)
        self._source = Source(self._board, self._outputs, self.adjustment, EVERY_ROUTE)
        self.output = Output(self._source, self._outputs, self._junction_emf)
        self.transmitter = Transmitter(self.inputs, self.output)
        self.reset()

    def reset(self) -> None:
        """Every input and output off, °C, the internal junction. A log is stopped."""
        if self.log:
            self.log.stop()
        self.temperature_unit, self.adjuster = "degC", None
        self.source(None)
        for channel in self._channels:
            channel.configure(None, None, 4, "")
        self.set_junction("internal")

    def measure(self, index: int, function: "str | None", wires: int = 4) -> None:
        """Input 0 or 1: None, "mA", "V", "mV", "ohm", a sensor ("K", "Pt100"), or a probe ("task/id", "/id").

        Leaving "mA" switches the loop supply off.
        """
        self._measure(self.inputs[index], function, wires)

    def source(self, function: "str | None", keep: int = 0) -> None:
        """As for `measure`, and "sink". Every relay opens but those in `keep`, until `output.switch`."""
        self._need_idle()
        sensor = self.sensor_for(function) if function != "sink" else None
        self._outputs.off(keep)
        self.fault: Fault | None = None
        self.output.function = self.output.sensor = self.output.sweep_kind = None
        self.output.fail(None)
        if function:
            self.output.configure(self._named(function, sensor), sensor, self.temperature_unit)

    def loop_supply(self, on: bool, hart_resistor: bool = False) -> None:
        self._need_idle()
        try:
            self.fault, self.loop_is_wanted = None, on
            self._source.loop_supply(on, hart_resistor)
        except Fault as fault:
            self._trip(fault)
            self.fault = fault
        self.restart()

    @property
    def loop_is_on(self) -> bool:
        return bool(self._outputs.closed & LOOP_SUPPLY)

    @property
    def hart_resistor_is_in(self) -> bool:
        return bool(self._outputs.closed & HART_RESISTOR)

    def input_on(self, function: "str | None") -> "Input | None":
        for channel in self.inputs:
            if channel.function == function:
                return channel
        return None

    def set_junction(self, mode: str, fixed_celsius: int = 0) -> None:
        """With "external" this waits for its first reading, about half a second."""
        if not _COLDEST_JUNCTION <= fixed_celsius <= _HOTTEST_JUNCTION:
            raise Invalid("A fixed junction is at -50 to 100 °C")
        if mode not in JUNCTIONS:
            raise Invalid("There is no such junction")
        self._measure(self._channels[2], "Pt100" if mode == "external" else None, 4)
        self._channels[2].unit = "degC"
        if mode == "external":
            # The junction so far serves meanwhile, or a thermocouple's output would trip.
            self.read(2)
        self.junction_mode = mode
        self.junction: int | None = fixed_celsius if mode == "fixed" else None
        self.junction_fault: Fault | None = None
        for channel in self.inputs:
            if channel.sensor and channel.terminal == "mV":
                channel.fail(None)
                channel.clear()
        self._check()

    def set_temperature_unit(self, unit: str) -> None:
        """The output stays at its temperature. Statistics start anew."""
        from_celsius(unit, 0)
        self.temperature_unit = unit
        for channel in self.inputs:
            if channel.sensor:
                channel.unit = unit
                channel.fail(None)
                channel.clear()
        if self.output.sensor:
            self.output.unit = unit
            self.output.refresh(self.output.is_on)

    def step(self) -> bool:
        """Does what is due, and waits for no conversion. True if there may be something new to show."""
        now = self._clock.ticks_ms()
        passed_ms = self._clock.ticks_diff(now, self._stepped)
        self._stepped = now
        self._since_check_ms += passed_ms
        if self.log:
            self.log.step()
        self.transmitter.step()
        changed = self.output.advance(passed_ms)
        if self._since_check_ms >= _CHECK_EVERY_MS:
            self._check()
            changed = True
        try:
            return self._step_inputs() or changed
        except Fault as fault:
            self._input_failed(fault)
            return True

    def read(self, index: int) -> None:
        """Waits until an input's filter is full of readings begun after this call, or it has a fault."""
        channel = self._channels[index]
        if not channel.function:
            raise Conflict("This input is off")
        count = 0
        if self.transmitter.is_on or self.log:
            # They need both inputs to go on undisturbed. The next reading may have begun already.
            count = channel.count + channel.filter + 1
        else:
            channel.fail(None)
            self.restart()
            self._turn = index
        while (channel.filled < channel.filter or channel.count < count) and not channel.fault:
            self.step()
            self._clock.sleep_ms(20)
            self._board.check_in(True)

    def need_no_log(self) -> None:
        if self.log:
            raise Conflict("A log is running. Stop it first")

    def notices(self) -> list[Fault]:
        """Low battery, a clock that is not set, an adjustment that is missing or overdue."""
        found, today, dates = [], "", self.adjustment.dates()
        self._noticed = 0
        try:
            self._source.conditions.check_battery()
        except Fault as fault:
            found.append(fault)
            self._noticed = _BAD_POWER
        try:
            today = DS3231(self._board.i2c).now()[:10]
        except Fault as fault:
            found.append(fault)
            self._noticed |= _BAD_TIME
        self._noticed |= _BAD_ADJUSTMENT * (not dates or dates["due"] < today)
        if not self.adjustment.count and files.exists(adjustment.FOLDER):
            found.append(Fault("Both copies of the adjustment are damaged"))
        elif not dates:
            found.append(Fault("The calibrator is unadjusted"))
        elif dates["due"] < today:
            found.append(Fault("The calibrator's adjustment is overdue"))
        return found

    def status_bits(self) -> int:
        """For SCPI, with what `notices` last found. Allocates nothing."""
        bits = self._noticed | _fault_bit(self.output) | _CALIBRATING * bool(self.adjuster)
        bits |= _BAD_CURRENT * bool(self.fault) | _BAD_TEMPERATURE * bool(self.junction_fault)
        for channel in self.inputs:
            if channel.function:
                bits |= _MEASURING | _fault_bit(channel)
        bits |= _LOGGING * bool(self.log)
        return bits | _SWEEPING * bool(self.output.sweep_kind and self.output.is_on)

    def drop_changed_probes(self) -> bool:
        """Switches off whatever uses a probe that has been deleted or replaced. True if anything did."""
        before = self._functions()
        for function, certificate in self._certificates.items():
            try:
                if canonical(description_of(function)) == certificate:
                    continue
            except Invalid:
                pass
            for channel in self.inputs:
                if channel.function == function:
                    self._measure(channel, None, 4)
            if self.output.function == function:
                self.source(None, LOOP_RELAYS)
        return self._functions() != before

    def _functions(self) -> "list[str | None]":
        return [self.inputs[0].function, self.inputs[1].function, self.output.function]

    def _measure(self, channel: Input, function: "str | None", wires: int) -> None:
        self._need_idle()
        self.need_no_log()
        if wires not in (2, 3, 4):
            raise Invalid("A resistance has 2, 3 or 4 wires")
        sensor = self.sensor_for(function)
        terminal = sensor.unit if sensor else function
        if any(other is not channel and other.terminal == terminal for other in self._channels):
            raise Conflict("These terminals are in use")
        if channel.terminal == "mA" and terminal != "mA":
            self._source.loop_supply(False)
        function = function and self._named(function, sensor)
        channel.configure(function, sensor, wires if terminal == "ohm" else 4, self.temperature_unit)
        self.restart()

    def _need_idle(self) -> None:
        if self.adjuster:
            raise Conflict("The calibrator is being adjusted")

    def _named(self, function: str, sensor: "Sensor | None") -> str:
        return sensor.name if sensor and (listed_name(function) or "/" not in function) else function

    def restart(self) -> None:
        """Drops the conversion in progress. For whoever else has used the ADC."""
        self._converting: Input | None = None
        self._turn = 0
        self._is_resting = False

    def _step_inputs(self) -> bool:
        channel, meter = self._converting, self._meter
        if channel:
            if not meter.collect():
                return False
            self._take(channel)
        self._converting = None
        for _ in range(0 if self._is_resting else 3):
            following = self._channels[self._turn]
            self._turn = (self._turn + 1) % 3
            if following.function:
                self._converting = following
                meter.begin(following.terminal, following.wires, following.held_range)
                break
        return channel is not None

    def _take(self, channel: Input) -> None:
        meter = self._meter
        if channel.terminal == "mA" and self.loop_is_on and abs(meter.counts) < _LEAST_LOOP_CURRENT:
            raise BadSignal("Open loop")
        channel.range = meter.range
        value = channel.take(meter.counts, meter.decimals, self._junction_emf(channel.sensor))
        channel.judge_stability(value, self._clock.ticks_diff(self._stepped, self._read_at[self._turn - 1]))
        self._read_at[self._turn - 1] = self._stepped

    def _input_failed(self, fault: Fault) -> None:
        if self._converting:
            self._converting.fail(fault)
        self._converting = None
        if not isinstance(fault, BadSignal):
            self._is_resting = True
            self._trip(fault)

    def _trip(self, fault: Fault) -> None:
        if self.loop_is_on:
            self.fault = fault
        if self.output.is_on:
            self.output.fail(fault, True)
        if self._outputs.closed:
            self._outputs.off()

    def _check(self) -> None:
        self._since_check_ms, self._is_resting = 0, False
        try:
            self._read_junction()
        except Fault as fault:
            self.junction, self.junction_fault = None, fault
        try:
            self._source.conditions.check_battery()
            self._noticed &= ~_BAD_POWER
        except Fault as fault:
            self._noticed |= _BAD_POWER
            self._trip(fault)
        self.output.refresh(self.output.is_on)

    def _read_junction(self) -> None:
        if self.junction_mode == "internal":
            self.junction, self.junction_fault = self._meter.junction(), None
        elif self.junction_mode == "external" and (self._channels[2].filled or self._channels[2].fault):
            self.junction, self.junction_fault = self._channels[2].value, self._channels[2].fault

    def _junction_emf(self, sensor: "Sensor | None") -> int:
        if not isinstance(sensor, Thermocouple) or self.junction_mode == "off":
            return 0
        if self.junction is None:
            if self.junction_fault and not isinstance(self.junction_fault, BadSignal):
                raise Fault(*self.junction_fault.args)
            raise Fault("The junction's Pt100 gives no reading")
        try:
            return sensor.junction_emf(self.junction)
        except OutOfRange:
            raise Fault("The junction is outside the sensor's range")

    def sensor_for(self, function: "str | None") -> "Sensor | None":
        if function is None or function in SIGNALS:
            return None
        description = description_of(function)
        sensor = load_sensor(description)
        if description != function:
            in_use = self._functions()
            self._certificates = {name: one for name, one in self._certificates.items() if name in in_use}
            self._certificates[function] = canonical(description)
        return sensor
