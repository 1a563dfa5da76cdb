"""A sensor's temperature from its signal, and its signal from a temperature."""

from calibrator import const
from calibrator.instrument.sensor_store import load_sensor
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio, from_counts
from calibrator.numeric.text import fixed_text, parse
from calibrator.sensors import TEMPERATURE_DECIMALS, OutOfRange, Thermocouple
from calibrator.sensors.units import from_celsius, to_celsius
from calibrator.ui.toolkit.choices import sensor_label, sensor_options
from calibrator.ui.toolkit.entry import is_typing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Field
    from calibrator.ui.toolkit.panel import Panel


def show(panel: "Panel") -> None:
    calculator = _Calculator(panel)
    while True:
        fields = calculator.fields()
        panel.frame("Sensor calculator", ("Change",))
        key, at = panel.browse(panel.rows(fields))
        if key == "BACK":
            return
        change = fields[at][2]
        try:
            if change and (key == "F1" or (is_typing(key) and at)):
                change(key)
        except OutOfRange:
            calculator.tell_range()


class _Calculator:
    def __init__(self, panel: "Panel") -> None:
        self._panel = panel
        self._unit = panel.context.settings.temperature_unit
        self._load("Pt100")

    def _load(self, name: str) -> None:
        self._sensor = load_sensor(name)
        self._temperature = max(0, self._sensor.lowest)
        self._junction = 0
        self._junction_emf = self._sensor.junction_emf(0) if isinstance(self._sensor, Thermocouple) else 0

    def fields(self) -> "list[Field]":
        sensor, degrees = self._sensor, symbol(self._unit)
        signal = from_counts(sensor.signal(self._temperature) - self._junction_emf, sensor.decimals)
        slope = from_counts(sensor.slope(self._temperature), sensor.decimals)
        slope = slope * (Ratio(5, 9) if self._unit == "degF" else Ratio(1))
        is_couple = isinstance(sensor, Thermocouple)
        sensitivity = (
            fixed_text(slope * Ratio(1000), 2) + " µV/" if is_couple else fixed_text(slope, 4) + " Ω/"
        )
        fields: list[Field] = [
            ("Sensor", self._panel.say(sensor_label(sensor.name)), self._change_sensor),
            ("Temperature", self._shown(self._temperature, 3) + " " + degrees, self._change_temperature),
            ("Signal", fixed_text(signal, 4) + " " + symbol(sensor.unit), self._change_signal),
            ("Sensitivity", sensitivity + degrees, None),
        ]
        if is_couple:
            fields.append(("Junction", self._shown(self._junction, 2) + " " + degrees, self._change_junction))
        return fields

    def tell_range(self) -> None:
        low, high = self._shown(self._sensor.lowest, 1), self._shown(self._sensor.highest, 1)
        self._panel.tell(
            "Out of range.\nThis sensor reaches from {} to {} {}.", low, high, symbol(self._unit)
        )

    def _change_sensor(self, _: str) -> None:
        chosen = self._panel.choose("Sensor", sensor_options(), self._sensor.name)
        if chosen and chosen != self._sensor.name:
            self._load(chosen)

    def _change_temperature(self, key: str) -> None:
        if (typed := self._typed_temperature("Temperature", key)) is not None:
            self._sensor.signal(typed)
            self._temperature = typed

    def _change_signal(self, key: str) -> None:
        sensor = self._sensor
        if text := self._panel.number("{}, in {}", Phrase("Signal"), symbol(sensor.unit), typed=key):
            found = sensor.temperature(parse(text).counts(sensor.decimals) + self._junction_emf)
            sensor.signal(found)
            self._temperature = found

    def _change_junction(self, key: str) -> None:
        typed = self._typed_temperature("Junction", key)
        if typed is not None and isinstance(self._sensor, Thermocouple):
            self._junction_emf, self._junction = self._sensor.junction_emf(typed), typed

    def _typed_temperature(self, label: str, key: str) -> "int | None":
        text = self._panel.number("{}, in {}", Phrase(label), symbol(self._unit), typed=key)
        return to_celsius(self._unit, parse(text).counts(TEMPERATURE_DECIMALS)) if text else None

    def _shown(self, temperature: int, decimals: int) -> str:
        return fixed_text(from_counts(from_celsius(self._unit, temperature), TEMPERATURE_DECIMALS), decimals)
