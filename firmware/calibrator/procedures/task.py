"""A task as the engine sees it: parsed once, with the specification's defaults filled in."""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.component import Component
from calibrator.procedures.specifications.description import HeatSource, Specification
from calibrator.procedures.temperature_scale import task_scale
from calibrator.procedures.unit import Unit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Callable, Json, Sequence
    from calibrator.sensors import Description, Sensor


class Standard:
    """A standard or a heat source. `parsing` gives it its figures."""

    components: "Sequence[Component]" = ()
    # Rows of its reading in °C, and what to add.
    corrections: "Sequence[list[Ratio]]" = ()
    # In K², where it has no `uncertainty` but its `accuracy` can be read.
    variance: "Ratio | None" = None
    # Of a heat source that the calibrator drives: what its link needs.
    table: "Json | None" = None
    due: "str | None" = None
    # Its certificate's figures, if it is a thermometer whose signal the calibrator can convert.
    probe: "Json" = {}
    unit = "degC"
    # What it is read in, if it shows a temperature and not in the task's scale.
    scale: "str | None" = None

    def __init__(self, stored: "Json") -> None:
        self.id: str = stored["id"]
        # A heat source's kind, or a standard's model.
        self.kind: str = stored.get("kind") or stored.get("model", "").lower()
        self.low, self.high = map(parse, stored.get("range", ("-1e9", "1e9")))
        self.is_typed: bool = stored.get("typed", False)
        for key in ("due", "probe", "unit", "scale"):
            if key in stored:
                setattr(self, key, stored[key])

    @property
    def certified_rtp(self) -> "str | None":
        return self.probe.get("rtp")


class Cable:
    """A compensating cable's correction in mV, which is applied at the source or else to the result."""

    def __init__(self, stored: "Json") -> None:
        self.correction = parse(stored["correction"])
        self.is_corrected_at_source: bool = stored["method"] == "source"


class Task:
    """Without the texts that only its certificate needs."""

    heat_sources: "Sequence[Standard]" = ()
    # Rows of a range's ends, and the least U in it.
    cmc: "Sequence[list[Ratio]]" = ()

    def __init__(
        self, stored: "Json", spec: Specification, load_sensor: "Callable[[Description], Sensor]"
    ) -> None:
        self.name: str = stored.get("name", "")
        self.format: int = stored.get("format", 1)
        self.procedure: str = stored["procedure"]
        self.spec = spec
        self.specification_code: str = stored.get("specification", self.spec.code)
        self.is_sourced = not (spec.heat_sources and (self.procedure != "switch" or stored["references"]))
        self.scale = task_scale(stored)
        self.units = [Unit(unit, self.spec, stored.get("points"), self.scale) for unit in stored["units"]]
        self.is_field_check: bool = stored.get("field_check", False)
        self.goes_down: bool = stored.get("strokes") == "up-down"
        self.cycles: int = stored.get("cycles", 1)
        # How often a stage goes through its points.
        self.passes = self.cycles * (1 + self.goes_down)
        self.standards = [Standard(standard) for standard in stored.get("standards", ())]
        self.references = [self.standard(name) for name in stored.get("references", ())]
        self.components = [Component(component) for component in stored.get("budget", ())]
        # None leaves it to what the calibrator did at each point.
        self.counts_calibrator: bool | None = stored.get("calibrator_accuracy")
        self.digits_of_u: int = stored.get("rounding", {}).get("digits", 2)
        self.rounds_u_up: bool = stored.get("rounding", {}).get("up", False)
        self.decision_rule: str = stored.get("decision_rule", "jjf1094")
        self.takes_students_k: bool = stored.get("coverage") == "student"
        self.junction: str = stored.get("junction", "internal")
        self.cable = Cable(stored["cable"]) if "cable" in stored else None
        # A differential unit's points lie above the temperature of its second sensor.
        self.differential_base: str | None = stored.get("differential_base")
        self.base = parse(self.differential_base or "0")
        self._chosen_heat_source: str | None = stored.get("heat_source")
        self._load_sensor = load_sensor
        self._loaded: tuple[Description, Sensor] | None = None

    def unit(self, tag: str) -> Unit:
        for unit in self.units:
            if unit.tag == tag:
                return unit
        raise KeyError(tag)

    def standard(self, name: "str | None") -> Standard:
        for standard in self.standards:
            if standard.id == name:
                return standard
        raise KeyError(name)

    def results_in_a_stage(self) -> int:
        return sum([unit.point_count for unit in self.units])

    def most_components(self) -> int:
        """At any point, without the calibrator's and the readings' own."""
        return (
            len(self.components)
            + sum([len(one.components) for one in self.standards])
            + 2 * bool(self.heat_sources)
        )

    def temperature(self, point: str) -> Ratio:
        return self.base + parse(point)

    def sensor(self, description: "Description") -> "Sensor":
        """A run works with one at a time, so only the last is kept."""
        if not self._loaded or self._loaded[0] != description:
            # First, so that the new tables can take the old ones' place.
            self.drop_sensor()
            self._loaded = (description, self._load_sensor(description))
        return self._loaded[1]

    def drop_sensor(self) -> None:
        self._loaded = None

    def sensors_in_use(self) -> "list[Description]":
        if self.is_sourced:
            return [unit.sensor for unit in self.units]
        return [standard.probe for standard in self.references if standard.probe]

    def heat_source(self, point: str) -> HeatSource:
        """The specification's, whose gate applies."""
        used = self.heat_source_used(point)
        return self._specified(point, used.kind if used else self._chosen_heat_source)

    def heat_source_used(self, point: str) -> "Standard | None":
        """Of the laboratory's that reach a point: the first of the usual kind, or else the first."""
        if not self.heat_sources:
            return None
        degc, usual = self.temperature(point), self._specified(point, self._chosen_heat_source).name
        covering = [source for source in self.heat_sources if source.low <= degc <= source.high]
        for source in covering:
            if source.kind == usual:
                return source
        return covering[0] if covering and not self._chosen_heat_source else None

    def heat_source_kind(self, point: str) -> str:
        used = self.heat_source_used(point)
        return used.kind if used else self.heat_source(point).name

    def _specified(self, point: str, kind: "str | None") -> HeatSource:
        # A kind may have several gates, each up to a temperature.
        named = [source for source in self.spec.heat_sources if source.name == kind]
        for source in named or self.spec.heat_sources:
            up_to = parse(source.up_to) if source.up_to else None
            for unit in self.units:
                if up_to and unit.role == "dry":
                    up_to = unit.high
            if not up_to or self.temperature(point) <= up_to:
                break
        return source

    def reference(self, point: str, unit: "str | None" = None) -> "Standard | None":
        """Of the references whose range covers a point: a thermocouple for a furnace, else a PRT."""
        wanted = unit or ("mV" if self.heat_source(point).name == "furnace" else "ohm")
        degc = self.temperature(point)
        covering = [standard for standard in self.references if standard.low <= degc <= standard.high]
        for standard in covering:
            if standard.unit == wanted:
                return standard
        return covering[0] if covering else None
