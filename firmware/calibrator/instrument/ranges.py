"""The ranges and their stated accuracy. These are design targets: no board has been measured."""

JUNCTION_ACCURACY_DEGC = "0.1"


class Range:
    """Its accuracy is ±(`of_reading` × reading + `floor`). It is adjusted at `points`, a zero and a gain."""

    def __init__(
        self, function: str, limit: int, unit: str, of_reading: str, floor: str, points: tuple[str, str]
    ) -> None:
        self.function = function
        self.limit = limit
        self.unit = unit
        self.of_reading = of_reading
        self.floor = floor
        self.points = points

    @property
    def name(self) -> str:
        """As the adjustment's file and SCPI have it."""
        return f"{self.function} {self.limit} {self.unit}"

    @property
    def decimals(self) -> int:
        """Of the integers that `Meter` and `Source` count it in: 4 kΩ in millionths would leave 31 bits."""
        return 5 if self.unit == "ohm" and (self.function == "source" or self.limit > 1000) else 6


RANGES = (
    Range("measure", 30, "mA", "1e-4", "0.001", ("0", "20")),
    Range("measure", 30, "V", "1e-4", "0.0002", ("0", "20")),
    Range("measure", 78, "mV", "1e-4", "0.001", ("0", "70")),
    Range("measure", 600, "mV", "1e-4", "0.005", ("0", "500")),
    Range("measure", 124, "ohm", "4e-5", "0.0002", ("0", "100")),
    Range("measure", 498, "ohm", "4e-5", "0.001", ("0", "400")),
    Range("measure", 4000, "ohm", "1e-4", "0.02", ("0", "3000")),
    Range("source", 100, "mV", "1e-4", "0.003", ("0", "90")),
    Range("source", 399, "ohm", "1e-4", "0.02", ("10", "390")),
    Range("source", 3999, "ohm", "1e-4", "0.2", ("400", "3900")),
    Range("source", 24, "mA", "1e-4", "0.002", ("1", "22")),
    Range("source", 10, "V", "1e-4", "0.0005", ("0.1", "9.5")),
    Range("sink", 24, "mA", "1e-4", "0.002", ("4", "22")),
)


def ranges_of(function: str, unit: str) -> list[Range]:
    """From the smallest."""
    return [one for one in RANGES if one.function == function and one.unit == unit]
