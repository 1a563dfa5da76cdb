"""What drives the terminals: the mV and Ω sources, and the 24 V loop supply."""

from calibrator import const
from calibrator.drivers.ad5543 import AD5543
from calibrator.drivers.ad5781 import AD5781
from calibrator.errors import Fault
from calibrator.instrument.adjustment import Adjustment
from calibrator.instrument.conditions import Conditions
from calibrator.instrument.outputs import LOOP_SUPPLY, Outputs
from calibrator.language import symbol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.scale import Scale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Board, Callable, Dac

LOOP_SUPPLY_V = "24"
LOOP_RELAYS = const(0x18)
HART_RESISTOR = const(0x10)

_MOST_ON_LOW_OHMS = const(39_900_000)
_RELEASE_MS = const(10)
_LOOP_START_MS = const(50)


class Route:
    """The way from a DAC to the terminals, with the values at code 0 and at `full_code`."""

    def __init__(
        self,
        name: str,
        relay: int,
        dac: "Callable[[Board], Dac]",
        lowest: int,
        highest: int,
        full_code: int = 0x10000,
    ) -> None:
        self.name = name
        self.relay = relay
        self.dac = dac
        self.lowest = lowest
        self.highest = highest
        self.full_code = full_code


def _millivolt_dac(board: "Board") -> AD5781:
    return AD5781(board.analog_spi, board.millivolt_select)


def _ohm_dac(board: "Board") -> AD5543:
    return AD5543(board.analog_spi, board.ohm_select)


# Values are in millionths, but resistances in 10 µΩ.
SENSOR_ROUTES = {
    "mV": Route("source 100 mV", 0x01, _millivolt_dac, -100_000_000, 100_000_000, 0x3FFFF),  # ±5 V by 50:1
    "ohm": Route("source 399 ohm", 0x02, _ohm_dac, 0, 40_000_000),
    "kilohm": Route("source 3999 ohm", 0x04, _ohm_dac, 0, 400_000_000),
}


def decimals_of(unit: str) -> int:
    return 5 if unit == "ohm" else 6


class Source:
    """`output` does all that a run needs. `select`, `nearest` and `drive` allocate nothing within a range."""

    # None only until the first is selected.
    _route: Route = None  # type: ignore[assignment]

    def __init__(
        self, board: "Board", outputs: Outputs, adjustment: Adjustment, routes: dict[str, Route]
    ) -> None:
        self._routes = routes
        self._board = board
        self._outputs = outputs
        self._corrections = {route.name: adjustment.correction(route.name) for route in routes.values()}
        self.conditions = Conditions(board)
        self.select("mV", 0)

    def loop_supply(self, on: bool, hart_resistor: bool = False) -> None:
        """The 24 V, and the 250 Ω in series with the mA input. Either works without the other."""
        if on:
            self.conditions.check_battery()
        others = self._outputs.closed & ~LOOP_RELAYS
        self._outputs.switch(others | LOOP_SUPPLY * on | HART_RESISTOR * hart_resistor)

    def output(self, value: Ratio, unit: str) -> Ratio:
        """Sources the nearest step to a value in a route's unit, and returns that step."""
        counts = value.counts(decimals_of(unit))
        self.select(unit, counts)
        if not self._route.lowest <= counts <= self._route.highest:
            raise Fault("The {} source cannot reach this value", symbol(unit))
        was_on = self._outputs.closed & ~LOOP_RELAYS
        code = self.nearest(counts)
        self.drive(code)
        # At first the unit may have no power yet.
        if was_on:
            self.conditions.check_excitation()
        return from_counts(self.value_of(code), decimals_of(unit))

    def select(self, unit: str, counts: int) -> None:
        """The range that reaches `counts`, in steps of 10^-`decimals_of(unit)`."""
        route = self._routes["kilohm" if unit == "ohm" and counts > _MOST_ON_LOW_OHMS else unit]
        if route is self._route:
            return
        self._dac = route.dac(self._board)
        correction = self._corrections[route.name]
        gain = Ratio(10**9 + correction.gain_ppb, 10**9)
        self._step = Scale(gain * Ratio(route.highest - route.lowest, route.full_code))
        self._zero = (gain * Ratio(route.lowest)).counts(0) + correction.offset
        self._route = route

    def value_of(self, code: int) -> int:
        return self._zero + self._step.apply(code)

    def nearest(self, counts: int) -> int:
        """The code, found by halving, so that it agrees with `value_of` to the last count."""
        code, bit = 0, self._route.full_code + 1 >> 1
        while bit:
            if self.value_of(code + bit) - counts < counts - self.value_of(code + bit - 1):
                code += bit
            bit >>= 1
        return code

    def drive(self, code: int) -> None:
        """Reads the DAC back, so calling it again checks the output."""
        self.conditions.check_battery()
        outputs, relay = self._outputs, self._route.relay
        if not outputs.closed & relay:
            # Break before make, and set the value in between so that no other is ever connected.
            outputs.off(LOOP_RELAYS)
            # Samples across another reference resistor would look like pulses.
            self.conditions.restart()
            self._board.clock.sleep_ms(_RELEASE_MS)
            # But a current needs its loop first.
            if self._route.name.endswith("mA"):
                outputs.switch(outputs.closed | relay)
                self._board.clock.sleep_ms(_LOOP_START_MS)
        self._dac.output(code)
        outputs.switch(outputs.closed | relay)
