"""The inputs "mA", "V", "mV", "ohm" and "supply", adjusted and auto-ranged. A reading allocates nothing."""

from calibrator import const
from calibrator.drivers.ad7124 import AD7124, FULL_SCALE
from calibrator.drivers.tmp117 import TMP117
from calibrator.errors import BadSignal
from calibrator.instrument.adjustment import Adjustment
from calibrator.instrument.conditions import Conditions
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.scale import Scale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable

DECIMALS = const(6)

# The ADC's references. Each is added to the logarithm of its gain.
_TWO_KILOHMS = const(0)
_FOUR_KILOHMS = const(8)
_INTERNAL = const(16)


class _SetUp:
    """The ADC for one range. Below `least`, the range before it is used."""

    def __init__(self, name: str, pins: int, reference: int, gain_bits: int, full: int, least: int) -> None:
        self.name = name
        self.pins = pins
        self.reference = reference
        self.gain_bits = gain_bits
        self.full = full
        self.least = least
        self.decimals = DECIMALS - (reference == _FOUR_KILOHMS)


# By input, from the smallest range. Values are in millionths, but in 10 µΩ on the 4 kΩ range.
_SET_UPS = {
    "mA": (_SetUp("measure 30 mA", 0 << 5 | 1, _INTERNAL, 3, 31_250_000, 0),),  # across 10 Ω
    "V": (_SetUp("measure 30 V", 2 << 5 | 3, _INTERNAL, 3, 31_250_000, 0),),  # through 100:1
    "mV": (
        _SetUp("measure 78 mV", 4 << 5 | 5, _INTERNAL, 5, 78_125_000, 0),
        _SetUp("measure 600 mV", 4 << 5 | 5, _INTERNAL, 2, 625_000_000, 78_000_000),
    ),
    "ohm": (
        _SetUp("measure 124 ohm", 6 << 5 | 7, _TWO_KILOHMS, 4, 125_000_000, 0),
        _SetUp("measure 498 ohm", 6 << 5 | 7, _TWO_KILOHMS, 2, 500_000_000, 124_000_000),
        _SetUp("measure 4000 ohm", 6 << 5 | 7, _FOUR_KILOHMS, 0, 402_000_000, 49_800_000),
    ),
    "supply": (_SetUp("supply", 10 << 5 | 11, _INTERNAL, 3, 31_250_000, 0),),  # through 100:1; not adjusted
}
_TWO_WIRES = const(9 << 5 | 13)
_THREE_WIRES = const(6 << 5 | 13)
_ONE_LEAD = const(9 << 5 | 6)
# What the conversion in progress is for.
_SIGNAL = const(0)
_LEAD = const(1)
_OPEN_TEST = const(2)
LIVE_OUTPUT = const(250_000)


class Meter:
    """`read` waits for a reading. `begin` and `collect` take one without waiting.

    A range is given by its place among those of its input, from 0.
    """

    def __init__(self, board: "Board", adjustment: Adjustment) -> None:
        self._adc = AD7124(board.analog_spi, board.adc_select, board.clock)
        self._junction = TMP117(board.i2c)
        self._clock = board.clock
        self.conditions = Conditions(board)
        self._scales: dict[str, Scale] = {}
        self._offsets: dict[str, int] = {}
        for set_ups in _SET_UPS.values():
            for set_up in set_ups:
                correction = adjustment.correction(set_up.name)
                full = set_up.full * (10**9 + correction.gain_ppb)
                self._scales[set_up.name] = Scale(Ratio(full, FULL_SCALE * 10**9))
                self._offsets[set_up.name] = correction.offset
        # By input: the range that it was last read on.
        self._last = dict.fromkeys(_SET_UPS, 0)
        self._ready = False
        self.counts = self.decimals = 0

    def read(self, name: str, idle: "Callable[[], None] | None" = None) -> int:
        """For a run: in millionths, with four wires, and only while the Ω source is well excited."""
        self.begin(name)
        self.wait(idle)
        # A dead loop leaves the unit without excitation too, and is the fault to name.
        if name != "supply" and self.counts > LIVE_OUTPUT:
            self.conditions.check_excitation()
        return self.counts if self.decimals == DECIMALS else self.counts * 10

    def wait(self, idle: "Callable[[], None] | None" = None) -> None:
        """Calls `idle` after each conversion, of which a change of range takes several."""
        while True:
            self._clock.sleep_ms(max(self._adc.remaining_ms(), 2))
            if idle:
                idle()
            if self.collect():
                return

    def junction(self) -> int:
        """The terminals' temperature, in steps of 10 µK from 0 °C."""
        return (self._junction.temperature_128ths() * 3125 + 2) >> 2

    def begin(self, name: str, wires: int = 4, held_range: "int | None" = None) -> None:
        """Drops any reading in progress."""
        self._name, self._wires = name, wires
        self._may_rise = self._may_fall = held_range is None
        self.range = self._last[name] if held_range is None else held_range
        if not self._ready:
            self._adc.reset()
            # It stays on, so that a probe's self-heating is steady, as when it was calibrated.
            self._excite(_SET_UPS["ohm"][self._last["ohm"]])
        self._start(_SIGNAL)

    def collect(self) -> bool:
        """True once the reading is in `counts`, in steps of 10^-`decimals`."""
        # After any fault of the ADC's, the next reading starts from a reset.
        self._ready = False
        code = self._adc.result()
        self._ready = True
        if code is None:
            return False
        self.conditions.check_battery()
        if not -FULL_SCALE < code < FULL_SCALE - 1:
            self._beyond_scale(code != FULL_SCALE)
            return False
        if self._purpose == _OPEN_TEST:
            raise BadSignal("Over range")
        return self._take(self._scales[self._set_up.name].apply(code) + self._offsets[self._set_up.name])

    def _take(self, counts: int) -> bool:
        if self._purpose == _LEAD:
            counts = self.counts - counts
        elif self._may_fall and abs(counts) < self._set_up.least:
            self.range -= 1
            self._start(_SIGNAL)
            return False
        self.counts, self.decimals = counts, self._set_up.decimals
        if self._wires == 3 and self._purpose == _SIGNAL:
            self._start(_LEAD)
            return False
        self._last[self._name] = self.range
        return True

    def _beyond_scale(self, has_reference: bool) -> None:
        if not has_reference and self._set_up.reference == _TWO_KILOHMS and self._may_rise:
            # The sensor may be whole, but too large for 1 mA to be driven through it.
            self._may_rise, self.range = False, len(_SET_UPS["ohm"]) - 1
            self._start(_SIGNAL)
            return
        if self._purpose != _SIGNAL or not has_reference:
            raise BadSignal("Open sensor")
        self._may_fall = False
        if self._may_rise and self.range + 1 < len(_SET_UPS[self._name]):
            self.range += 1
            self._start(_SIGNAL)
        elif self._name == "mV":
            # A pull-up takes an open input beyond even the scale at a gain of one.
            self._start(_OPEN_TEST)
        else:
            raise BadSignal("Over range")

    def _start(self, purpose: int) -> None:
        self._purpose, self._ready = purpose, False
        set_up = self._set_up = _SET_UPS[self._name][self.range]
        pins = set_up.pins
        if self._name == "ohm":
            self._excite(set_up)
            if self._wires < 4:
                pins = _ONE_LEAD if purpose else _TWO_WIRES if self._wires == 2 else _THREE_WIRES
        self._adc.start(pins, set_up.reference | (0 if purpose == _OPEN_TEST else set_up.gain_bits))
        self._ready = True

    def _excite(self, set_up: _SetUp) -> None:
        """300 µA through the 4.02 kΩ reference, or 1 mA through the 2 kΩ one. Each gives well over 1 V."""
        if set_up.reference == _FOUR_KILOHMS:
            self._adc.excite(12, 3, 1)
        else:
            self._adc.excite(8, 6, 0)
