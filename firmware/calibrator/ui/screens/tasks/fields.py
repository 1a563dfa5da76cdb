"""The rows of the task form, and how each is changed."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.language import Phrase, symbol
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse, short_text
from calibrator.procedures.outputs import output_ends
from calibrator.procedures.temperature_scale import TemperatureScale, task_scale
from calibrator.sensors.tables import THERMOCOUPLES
from calibrator.storage import files
from calibrator.storage.probes import load_probe, probe_names
from calibrator.storage.sealed import read_sealed
from calibrator.ui.screens.tasks.draft import even_points, put
from calibrator.ui.toolkit.choices import PROCEDURES, sensor_label, sensor_options, verbatim
from calibrator.ui.toolkit.entry import is_typing
from calibrator.ui.toolkit.spelling import spell

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Json
    from calibrator.ui.toolkit.panel import Panel

    # A label, the value as shown, and the method that changes it, if any. Then that method's first arguments.
    Row = tuple[Any, ...]

# Each stands for an output, and whether HART is read beside it.
_DISPLAY = (("Display", ("display", False)),)
_OUTPUTS = (
    ("4-20 mA", ("4-20mA", False)),
    ("4-20 mA with HART", ("4-20mA", True)),
    ("1-5 V", ("1-5V", False)),
    ("HART PV only", ("hart", False)),
    ("0-10 V", ("0-10V", False)),
    ("0-20 mA", ("0-20mA", False)),
    ("20-4 mA", ("20-4mA", False)),
    ("20-4 mA with HART", ("20-4mA", True)),
    # Their ends are asked for.
    ("Another span in mA", ("mA", False)),
    ("Another span in V", ("V", False)),
) + _DISPLAY
_SCALES = (("°C", "degC"), ("°F", "degF"), ("K", "K"))
# In mA and in V: what the calibrator measures.
_MOST_OUTPUT = const(30)
_WIRES = (("not set", 0), ("4 wires", 4), ("3 wires", 3), ("2 wires", 2))
_STROKES = (("up", None), ("up and down", "up-down"))
_FIELD_CHECK = (("No", None), ("Yes", True))
# With any other key, a task has figures that may hold only for its procedure and its reference.
_PLAIN_KEYS = (
    "format", "name", "procedure", "points", "units", "details", "standards", "references",
    "strokes", "cycles", "field_check", "scale",
)  # fmt: skip
_LONGEST_NAME = const(32)
_LONGEST_TEXT = const(200)
_MOST_POINTS = const(24)
_MOST_CYCLES = const(5)
_TECHNICIAN_PATH = const("technician.json")
_TECHNICIAN_FORMAT = const(1)


def edit(panel: "Panel", task: "Json", name: str, is_copy: bool, is_changed: bool) -> str:
    """Returns Back, or the key that saves it, once it has a name. `name` is that of the stored task."""
    units, title = task["units"], Phrase("{}", panel.title)
    before = None
    while True:
        place = panel.cursors["units"]
        form = Fields(panel, task, units[place])
        fields = form.fields(bool(name))
        values, is_one = [field[1] for field in fields], len(units) == 1
        is_changed |= before not in (None, values)
        hint = "" if is_one else panel.say("Unit {} of {}", place + 1, len(units))
        panel.frame(title, ("Change", "Start", "Save", "" if is_one else "Next unit"), hint)
        key, at = panel.browse([_row(panel, *field[:2]) for field in fields])
        before = None if key == "F4" else values
        if key == "BACK" and (not (name and is_changed) or panel.confirm("Leave without saving?")):
            return key
        if key == "F4":
            panel.cursors["units"] = (place + 1) % len(units)
        elif key == "F1" or is_typing(key):
            form.change(fields[at], key)
        elif key in ("F2", "F3"):
            unusable = name if is_copy else ""
            if task["name"] == unusable:
                form.rename()
            if task["name"] != unusable:
                panel.frame(title)
                return key
            if is_copy:
                panel.tell("A copy needs a name of its own.")


def _row(panel: "Panel", label: str, value: str) -> str:
    """A long value is cut, and not its label."""
    label = panel.say(label)
    return label + "\t" + panel.screen.fitted(value, 216 - panel.screen.font.width(label))


class Fields:
    """Of a task and one of its units."""

    def __init__(self, panel: "Panel", task: "Json", unit: "Json") -> None:
        self._panel = panel
        self._task = task
        self._unit = unit
        self._scale = task_scale(task)
        # The key that began a change.
        self._key = ""

    def fields(self, is_stored: bool) -> "list[Row]":
        """In a stored task, what changes from one job to the next comes first."""
        panel, task, unit = self._panel, self._task, self._unit
        certificate = task["details"].get("certificate", {})
        is_plain = (
            all(key in _PLAIN_KEYS for key in task)
            and len(task["units"]) == 1
            and "role" not in unit
            and len(task["standards"]) == len(task["references"]) <= 1
        )
        job = [
            ("Serial number", unit.get("serial", ""), self._change_text, "serial"),
            ("Technician", certificate.get("calibrated_by", ""), self._change_text, "calibrated_by"),
            ("Note", certificate.get("remarks", ""), self._change_text, "remarks"),
        ]
        sensor = panel.say(sensor_label(unit.get("sensor", "")))
        pair = (unit["output"], unit.get("hart", False) and unit["output"] != "hart")
        output = panel.label(list(_OUTPUTS) + [(Phrase("{}…{} {}", *output_ends(pair[0])), pair)], pair)
        if unit.get("polling_address"):
            output += f" #{unit['polling_address']}"
        method: list[Row] = [
            ("Procedure", panel.label(PROCEDURES, task["procedure"]), is_plain and self._change_procedure),
            # A probe is the sensor's own coefficients.
            ("Sensor", sensor, "probe" not in unit and self._change_sensor),
            ("Range from", self._scale.label(unit["range"][0]), self._change_range, 0),
            ("Range to", self._scale.label(unit["range"][1]), self._change_range, 1),
            ("Output", output, self._change_output),
            ("Tolerance", self._tolerance(), self._change_tolerance),
            ("Points", self._points(), self._change_points),
        ]
        if task["procedure"] != "transmitter":
            reference = ", ".join(task["references"]) or panel.say("typed readings")
            method.append(("Reference", reference, is_plain and self._change_reference))
        elif unit["sensor"] not in THERMOCOUPLES:
            method.append(("Wires", panel.label(_WIRES, unit.get("wires", 0)), self._change_wires))
        method += [
            (
                "Field check",
                panel.label(_FIELD_CHECK, task.get("field_check")),
                self._turn,
                "field_check",
                True,
            ),
            ("Strokes", panel.label(_STROKES, task.get("strokes")), self._turn, "strokes", "up-down"),
            ("Cycles", str(task.get("cycles", 1)), self._change_cycles),
        ]
        method.append(("Temperature unit", symbol(self._scale.name), is_plain and self._change_scale))
        if "switch" in unit:
            # Its figures are checked against each other on the PC alone.
            method = [("Procedure", method[0][1], None)]
        if not self._is_named_by_tag():
            method.append(("Name of the task", task["name"], self.rename))
        return [("Tag", unit["tag"], self._change_tag)] + (job + method if is_stored else method + job)

    def change(self, row: "Row", key: str) -> None:
        """A digit begins a number or a serial number at once."""
        self._key, numbers = key, (self._change_range, self._change_points, self._change_cycles)
        if key == "F1" and not row[2]:
            self._panel.tell("The task's other figures go with this. Change it on the PC.")
        elif key == "F1" or row[2] in numbers or row[3:] == ("serial",):
            row[2](*row[3:])

    def rename(self) -> None:
        if self._is_named_by_tag():
            self._change_tag()
        elif name := spell(self._panel, "Name, up to {} characters", self._task["name"], _LONGEST_NAME):
            self._task["name"] = name

    def _is_named_by_tag(self) -> bool:
        return len(self._task["units"]) == 1 and bool(self._task["name"] == self._unit["tag"])

    def _change_tag(self) -> None:
        if tag := spell(self._panel, "Tag, up to {} characters", self._unit["tag"], _LONGEST_NAME):
            if self._is_named_by_tag():
                self._task["name"] = tag
            self._unit["tag"] = tag

    def _change_text(self, key: str) -> None:
        details = self._task["details"]
        table = self._unit if key == "serial" else details.get("certificate", {})
        text, question, last = table.get(key, ""), "Note, up to {} characters", ""
        if key == "serial":
            text, question = text if self._key == "F1" else self._key, "Serial number, up to {} characters"
        elif key == "calibrated_by":
            last = _technician()
            text, question = last or text, "Technician, up to {} characters"
        text = spell(self._panel, question, text, _LONGEST_TEXT, True)
        if text is None:
            return
        put(table, key, text)
        if key != "serial":
            put(details, "certificate", table)
        if key == "calibrated_by" and text and text != last:
            files.save(_TECHNICIAN_PATH, {"format": _TECHNICIAN_FORMAT, "name": text})

    def _change_procedure(self) -> None:
        task = self._task
        chosen = self._panel.choose("Procedure", PROCEDURES[:-1], task["procedure"])
        if chosen and chosen != task["procedure"]:
            if chosen.startswith("transmitter") != task["procedure"].startswith("transmitter"):
                self._set_output("4-20mA" if chosen.startswith("transmitter") else "display", False)
            if chosen == "transmitter":
                task["standards"], task["references"] = [], []
                self._unit.setdefault("sensor", "Pt100")
            task["procedure"] = chosen
            self._unit.pop("wires", None)

    def _change_sensor(self) -> None:
        # Not by `choose_sensor`: this is the deepest screen on the stack.
        if chosen := self._panel.choose("Sensor", sensor_options(), self._unit.get("sensor")):
            self._unit["sensor"] = chosen
            if chosen in THERMOCOUPLES:
                self._unit.pop("wires", None)

    def _change_range(self, end: int) -> None:
        """Points that were spread evenly over the old range, and are no other unit's, follow it."""
        label, ends = "Range to" if end else "Range from", self._unit["range"]
        if typed := self._panel.number("{}, in {}", Phrase(label), symbol(self._scale.name), typed=self._key):
            owner = self._owner()
            points = owner.get("points", ())
            follow = points == even_points(self._scale, ends, len(points))
            ends[end] = self._scale.stored(parse(typed))
            if follow:
                owner["points"] = even_points(self._scale, ends, len(points))

    def _change_scale(self) -> None:
        """The range stays the same temperatures. Even points are spread anew, to be round."""
        chosen = self._panel.choose("Temperature unit", _SCALES, self._scale.name)
        if not chosen or chosen == self._scale.name:
            return
        terms = self._unit.get("tolerance", ())
        if "resolution" in self._unit or "of_reading" in terms or "or" in terms:
            self._panel.tell("The task's other figures go with this. Change it on the PC.")
            return
        owner, ends = self._owner(), self._unit["range"]
        count = len(owner.get("points", ()))
        follow = owner.get("points") == even_points(self._scale, ends, count)
        put(self._task, "scale", chosen != "degC" and chosen)
        if follow:
            owner["points"] = even_points(task_scale(self._task), ends, count)

    def _owner(self) -> "Json":
        """The table with the points that are this unit's alone."""
        return self._unit if "points" in self._unit or len(self._task["units"]) > 1 else self._task

    def _points(self) -> str:
        ends, points = self._unit["range"], self._owner().get("points")
        if not (points or "points" in self._task):
            return self._panel.say("as specified")
        if not points:
            low, high = map(parse, ends)
            points = [point for point in self._task["points"] if low <= parse(point) <= high]
        if points == even_points(self._scale, ends, len(points)):
            return str(len(points))
        return ", ".join(map(self._scale.text, points))

    def _change_points(self) -> None:
        if count := self._count("Number of points, evenly spread", 2, _MOST_POINTS):
            self._owner()["points"] = even_points(self._scale, self._unit["range"], count)

    def _change_cycles(self) -> None:
        if count := self._count("Number of cycles", 1, _MOST_CYCLES):
            put(self._task, "cycles", count > 1 and count)

    def _count(self, question: str, least: int, most: int) -> int:
        if typed := self._panel.number(question, typed=self._key):
            count = parse(typed).counts(0)
            if least <= count <= most and parse(typed) == Ratio(count):
                return count
            self._panel.tell("It must be a whole number from {} to {}.", least, most)
        return 0

    def _change_output(self) -> None:
        options = _OUTPUTS if self._task["procedure"].startswith("transmitter") else _DISPLAY
        present = (self._unit["output"], self._unit.get("hart", False))
        if (chosen := self._panel.choose("Output", options, present)) and chosen != present:
            output = self._span(chosen[0]) if chosen[0] in ("mA", "V") else chosen[0]
            if output:
                self._set_output(output, chosen[1])

    def _span(self, unit: str) -> str:
        """Empty if it is given up or refused."""
        ends = []
        for degc in self._unit["range"]:
            if not (typed := self._panel.number("Output at {} °C, in {}", degc, unit)):
                return ""
            ends.append(short_text(parse(typed), 4))
        if ends[0] == ends[1] or max([parse(end).magnitude() for end in ends]) > Ratio(_MOST_OUTPUT):
            self._panel.tell("The ends must differ, and lie within ±{} {}.", _MOST_OUTPUT, unit)
            return ""
        return "-".join(ends) + unit

    def _set_output(self, output: str, with_hart: bool) -> None:
        self._unit["output"] = output
        put(self._unit, "hart", with_hart)
        if not (with_hart or output == "hart"):
            self._unit.pop("polling_address", None)

    def _tolerance(self) -> str:
        """Any that is more than a sum of these terms is only said to be there."""
        panel, terms, parts = self._panel, dict(self._unit.get("tolerance", ())), []
        unit = terms.pop("unit", "")
        scale = self._scale if unit == "degC" else TemperatureScale(unit)
        if "of_reading" in terms and terms.pop("scale", unit) != scale.name:
            return panel.say("as set on the PC")
        if "class" in terms:
            parts.append(panel.say("class {}", terms.pop("class")))
        for words, key in (("% of span", "of_span"), ("% of reading", "of_reading")):
            if key in terms:
                parts.append(short_text(parse(terms.pop(key)) * Ratio(100), 14) + " " + panel.say(words))
        if "fixed" in terms:
            parts.append(
                short_text(parse(terms.pop("fixed")).over(scale.degree), 7) + " " + symbol(scale.name)
            )
        return panel.say("as set on the PC") if terms else " + ".join(parts) or panel.say("none")

    def _change_tolerance(self) -> None:
        panel = self._panel
        present = "fixed" if "fixed" in self._unit.get("tolerance", ()) else "of_span"
        options = (("% of span", "of_span"), (symbol(self._scale.name), "fixed"), ("none", ""))
        term = panel.choose("Tolerance", options, present if "tolerance" in self._unit else "")
        if term == "":
            self._unit.pop("tolerance", None)
        elif term and (typed := panel.number("Tolerance, in {}", panel.label(options, term))):
            limit = parse(typed) * (Ratio(1, 100) if term == "of_span" else self._scale.degree)
            if limit > Ratio(0):
                # Rounded up, so that an error of just this size passes.
                limit = Ratio(-(-limit.numerator * 10**14 // limit.denominator), 10**14)
                self._unit["tolerance"] = {term: short_text(limit, 14), "unit": "degC"}
            else:
                panel.tell("The tolerance must be above zero.")

    def _change_reference(self) -> None:
        task = self._task
        present = "".join(task["references"])
        options = [(Phrase("typed readings"), "")] + verbatim(probe_names())
        chosen = self._panel.choose("Reference", options, present)
        if chosen not in (None, present):
            task["standards"], task["references"] = ([load_probe(chosen)], [chosen]) if chosen else ([], [])

    def _change_wires(self) -> None:
        chosen = self._panel.choose("Wires", _WIRES, self._unit.get("wires"))
        if chosen is not None:
            put(self._unit, "wires", chosen)

    def _turn(self, key: str, value: object) -> None:
        put(self._task, key, key not in self._task and value)


def _technician() -> str:
    """The name that was typed last."""
    try:
        return str(read_sealed(_TECHNICIAN_PATH, _TECHNICIAN_FORMAT)["name"])
    except (Fault, OSError):
        return ""
