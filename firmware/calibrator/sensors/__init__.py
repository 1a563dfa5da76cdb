"""Temperature to signal and back, in small integers. `tables` reads sensors, and `fitting` makes them."""

from calibrator import const
from calibrator.sensors.curve import Curve, OutOfRange

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    # A sensor's name, or a probe's certificate.
    Description: TypeAlias = str | dict[str, Any]

__all__ = ("TEMPERATURE_DECIMALS", "OutOfRange", "Sensor", "Thermocouple")

TEMPERATURE_DECIMALS = const(5)


class Sensor:
    """Temperatures count 10 µK from 0 °C, and signals 10^-decimals of `unit`, "mV" or "ohm".

    `signal(temperature)`, `temperature(signal)` and `slope(temperature)`, in signal counts per kelvin,
    allocate nothing and raise OutOfRange.
    """

    def __init__(self, name: str, unit: str, decimals: int, forward: Curve, inverse: Curve) -> None:
        self.name = name
        self.unit = unit
        self.decimals = decimals
        self.forward = forward
        self.inverse = inverse
        self.lowest = forward.first
        self.highest = forward.last
        # Bound once: a method that passed the call on would add a fifth to its time.
        self.signal = forward.at
        self.slope = forward.slope
        self.temperature = inverse.at


class Thermocouple(Sensor):
    """EMFs are in nV. `signal` is the reference function, which for XK and A-1 is not zero at 0 °C."""

    def __init__(self, name: str, forward: Curve, inverse: Curve, at_junction: "Curve | None" = None) -> None:
        """`at_junction` is for a probe whose own table does not reach down to room temperature."""
        super().__init__(name, "mV", 6, forward, inverse)
        self.at_junction = at_junction
        self.junction_emf = (at_junction or forward).at

    def compensated_signal(self, temperature: int, junction: int) -> int:
        """The EMF at terminals whose temperature is `junction`."""
        return self.signal(temperature) - self.junction_emf(junction)

    def compensated_temperature(self, emf_nv: int, junction: int) -> int:
        """From the EMF at terminals whose temperature is `junction`. The range is judged on the sum."""
        return self.temperature(emf_nv + self.junction_emf(junction))
