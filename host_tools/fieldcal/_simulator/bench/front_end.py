"""The analogue circuits between the converters and the terminals, each a little off its nominal value."""

from fieldcal._simulator.bench.chips.loop_dacs import AD5421, AD5422
from fieldcal._simulator.bench.chips.outputs import AD5543, AD5781, TPIC6B595
from fieldcal._simulator.bench.scene import Scene
from fieldcal._simulator.bench.terminals import Terminals

# The relay driver's drains.
_MILLIVOLTS, _OHMS_400, _OHMS_4000, _LOOP_SUPPLY, _HART_RESISTOR, _MILLIAMPS, _VOLTS, _SINK = range(8)
_SOURCE_RELAYS = frozenset((_MILLIVOLTS, _OHMS_400, _OHMS_4000, _MILLIAMPS, _VOLTS, _SINK))
_RELEASE_US = 3000
_SHUNT_OHMS, _HART_OHMS = 10, 250
_RAIL_VOLTS = 3.3
# The most that the ADC's current sources can drive against.
_COMPLIANCE_VOLTS = _RAIL_VOLTS - 0.4
_AMPLIFIER_OFFSET_MV = 0.0005
# By the ADC's reference input: the pin whose current flows through its resistor, and that resistor.
_REFERENCES = ((8, 2000), (12, 4020))
# By pair of pins: how many times the Ω input's sensor, and one of its leads, lie between them.
_OHM_PAIRS = {(6, 7): (1, 0), (6, 13): (1, 1), (9, 13): (1, 2), (9, 6): (0, 1)}
_OVER_RANGE = {"mA": 40.0, "V": 40.0, "mV": 900.0, "ohm": 5000.0}
# By range: the most that its gain, and its offset in its own unit, have drifted since the factory.
_DRIFTS = {
    "measure 30 mA": (40e-6, 0.0004),
    "measure 30 V": (40e-6, 0.00008),
    "measure 78 mV": (40e-6, 0.0004),
    "measure 600 mV": (40e-6, 0.002),
    "measure 124 ohm": (15e-6, 0.00008),
    "measure 498 ohm": (15e-6, 0.0004),
    "measure 4000 ohm": (30e-6, 0.008),
    "source 100 mV": (40e-6, 0.001),
    "source 399 ohm": (40e-6, 0.006),
    "source 3999 ohm": (40e-6, 0.06),
    "source 24 mA": (40e-6, 0.0008),
    "source 10 V": (40e-6, 0.0002),
    "sink 24 mA": (40e-6, 0.0008),
}
_TOLERANCE_OVER_DRIFT = 5


class FrontEnd:
    """An error is (gain, offset): a path gives value × (1 + gain) + offset."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        chance = scene.chance("front end")
        # What the factory found, and what is true now.
        self.errors_as_built: dict[str, tuple[float, float]] = {}
        self.errors = {
            "junction": (0.0, chance.uniform(-0.05, 0.05)),
            "supply": (chance.uniform(-3e-3, 3e-3), 0.0),
        }
        for name, limits in _DRIFTS.items():
            gain, offset = (chance.uniform(-most, most) * _TOLERANCE_OVER_DRIFT for most in limits)
            gain_drift, offset_drift = (chance.uniform(-most, most) for most in limits)
            self.errors_as_built[name] = (gain, offset)
            self.errors[name] = (gain + gain_drift, offset + offset_drift)
        self.faults: frozenset[str] = frozenset()
        self.terminals = Terminals(self._output)
        # Times that a source relay closed before another's contacts had opened.
        self.overlaps = 0
        self._held_until_us = dict.fromkeys(_SOURCE_RELAYS, 0)
        self._closed: set[int] = set()
        self.power_up()

    def power_up(self) -> None:
        self.relays, self.millivolt_dac, self.ohm_dac = TPIC6B595(), AD5781(), AD5543()
        self.process_dac = AD5422(lambda: self._carries_current(_MILLIAMPS), self._is_hot)
        self.sink_dac = AD5421(self._scene.clock, lambda: self._carries_current(_SINK), self._is_hot)
        self.drive_terminals()

    @property
    def outputs_are_off(self) -> bool:
        driving = self.millivolt_dac.is_driving or self.process_dac.is_driving
        return not (driving or any(map(self.relays.is_on, range(8))))

    @property
    def loop_supply_is_on(self) -> bool:
        return self.relays.is_on(_LOOP_SUPPLY)

    def _carries_current(self, relay: int) -> bool:
        return self.relays.is_on(relay) and "open-loop" not in self.faults

    def _is_hot(self) -> bool:
        return "output-hot" in self.faults

    def _through(self, path: str, value: float) -> float:
        gain, offset = self.errors[path]
        return value * (1 + gain) + offset

    def drive_terminals(self) -> None:
        """To be called when a relay or a DAC may have changed."""
        now = self._scene.clock.microseconds
        closed = set(filter(self.relays.is_on, _SOURCE_RELAYS))
        for relay in self._closed - closed:
            self._held_until_us[relay] = now + _RELEASE_US
        touching = closed | {relay for relay, until in self._held_until_us.items() if until > now}
        self.overlaps += bool(closed - self._closed) and len(touching) > 1
        self._closed = closed
        self.sink_dac.has_power()
        self._scene.hart_line.catch_up()
        self._scene.hart_line.loop_ohms = _SHUNT_OHMS + _HART_OHMS * self.relays.is_on(_HART_RESISTOR)
        self._scene.apply_loop_supply(self.loop_supply_is_on)
        self._scene.apply_source(*(self._output() or (None, 0)))

    def _output(self) -> tuple[str, float] | None:
        closed = self._closed
        if closed == {_MILLIVOLTS}:
            return "mV", self._through("source 100 mV", self.millivolt_dac.volts * 1000 / 50)
        if closed in ({_OHMS_400}, {_OHMS_4000}):
            resistor = 400 if _OHMS_400 in closed else 4000
            ohms = self._through(f"source {resistor - 1} ohm", resistor * self.ohm_dac.fraction)
            return "ohm", ohms + _AMPLIFIER_OFFSET_MV / max(self.terminals.excitation_ma, 1e-3)
        if closed == {_VOLTS}:
            return "V", self._through("source 10 V", self.process_dac.output("V"))
        if closed in ({_MILLIAMPS}, {_SINK}) and "open-loop" in self.faults:
            return "mA", 0.0
        if closed == {_MILLIAMPS}:
            return "mA", self._through("source 24 mA", self.process_dac.output("mA"))
        return ("mA", self._through("sink 24 mA", self.sink_dac.milliamps)) if closed == {_SINK} else None

    def junction_celsius(self) -> float:
        return self._through("junction", self._scene.terminal_celsius)

    def battery_monitor_volts(self) -> float:
        return (3.2 if "low-battery" in self.faults else 3.9) / 2

    def excitation_monitor_volts(self) -> float:
        """While an Ω relay is closed: half a volt, plus the voltage across its reference resistor."""
        resistor = 400 * (_OHMS_400 in self._closed) + 4000 * (_OHMS_4000 in self._closed)
        milliamps = self.terminals.excitation_ma
        if "excitation-low" in self.faults:
            milliamps = 0.004
        elif "excitation-high" in self.faults:
            milliamps = 8
        elif "excitation-pulsed" in self.faults or (
            (unit := self._scene.connected) and unit.pulses_excitation
        ):
            milliamps *= self._scene.clock.seconds % 0.05 < 0.02
        return 0.5 + milliamps * resistor / 1000 if resistor else 0.0

    def _input(self, unit: str) -> float | None:
        scene = self._scene
        if "over-range" in self.faults:
            return _OVER_RANGE[unit]
        if unit in ("mV", "ohm"):
            broken = "open-sensor" in self.faults
            return None if broken else self.terminals.signal(unit, lambda: scene.probe_signal(unit))
        broken = "open-loop" in self.faults
        return (
            None
            if broken
            else self.terminals.signal(unit, lambda: scene.output(unit, self.loop_supply_is_on))
        )

    def between(self, plus: int, minus: int, gain: int, excitation: dict[int, float]) -> float:
        match plus, minus:
            case 0, 1:
                return self._through("measure 30 mA", self._input("mA") or 0) / 1000 * _SHUNT_OHMS
            case 2, 3:
                return self._through("measure 30 V", self._input("V") or 0) / 100
            case 4, 5:
                # A pull-up takes an open input off the scale.
                emf, path = self._input("mV"), "measure 78 mV" if gain == 32 else "measure 600 mV"
                return _RAIL_VOLTS if emf is None else self._through(path, emf) / 1000
            case 10, 11:
                return self._through("supply", 24 * self.loop_supply_is_on) / 100
            case pair if pair in _OHM_PAIRS:
                ohms = self._input("ohm")
                if ohms is None:
                    return _RAIL_VOLTS
                sensors, leads = _OHM_PAIRS[pair]
                path = {16: "measure 124 ohm", 4: "measure 498 ohm"}.get(gain, "measure 4000 ohm")
                amperes = sum(self._driven(index, excitation, ohms) for index in (0, 1))
                return self._through(path, sensors * ohms + leads * self.terminals.lead_ohms) * amperes
        return 0.0

    def reference(self, index: int, excitation: dict[int, float]) -> float:
        ohms = self._input("ohm")
        return 0.0 if ohms is None else self._driven(index, excitation, ohms) * _REFERENCES[index][1]

    def _driven(self, index: int, excitation: dict[int, float], sensor_ohms: float) -> float:
        """The amperes through a reference resistor and the sensor."""
        pin, ohms = _REFERENCES[index]
        in_series = ohms + max(sensor_ohms, 0) + 2 * self.terminals.lead_ohms
        return min(excitation.get(pin, 0), _COMPLIANCE_VOLTS / in_series)
