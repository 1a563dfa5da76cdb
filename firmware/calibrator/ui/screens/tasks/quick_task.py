"""A task for one unit, made on the instrument. What the form leaves out takes the specification's default."""

from calibrator import const
from calibrator.language import Phrase
from calibrator.storage import files
from calibrator.storage.files import TASKS
from calibrator.storage.probes import probe_names
from calibrator.ui.screens import notices
from calibrator.ui.screens.home.manual_work import drop_changed_probes
from calibrator.ui.screens.tasks.draft import Draft
from calibrator.ui.screens.tasks.stored_form import stored_form
from calibrator.ui.toolkit.choices import PROCEDURES, sensor_label, sensor_options, verbatim
from calibrator.ui.toolkit.entry import is_typing
from calibrator.ui.toolkit.spelling import spell

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Field
    from calibrator.ui.navigation import Visit
    from calibrator.ui.toolkit.panel import Panel

# Each stands for an output, and whether HART is read beside it.
_DISPLAY = (("Display", ("display", False)),)
_OUTPUTS = (
    ("4-20 mA", ("4-20mA", False)),
    ("4-20 mA with HART", ("4-20mA", True)),
    ("1-5 V", ("1-5V", False)),
    ("HART PV only", ("hart", False)),
) + _DISPLAY
_TOLERANCES = (("% of span", "of_span"), ("°C", "fixed"), ("none", ""))
_LONGEST_TAG = const(32)


def show(panel: "Panel") -> "Visit | None":
    draft = panel.draft = panel.draft or Draft()
    while True:
        fields = _fields(panel, draft)
        panel.frame("Quick task", ("Change", "Start", "Save"))
        key, at = panel.browse(panel.rows(fields))
        change = fields[at][2]
        if key == "BACK":
            return None
        if key in ("F2", "F3"):
            if not draft.tag:
                _change_tag(panel, draft, key)
            if draft.tag and _save(panel, draft):
                draft.polling_address = 0
                panel.cursors[panel.say("Tasks")] = TASKS.names().index(draft.tag)
                return notices.start(draft.tag) if key == "F2" else None
        elif change and (key == "F1" or (is_typing(key) and change in _TYPED_AT_ONCE)):
            change(panel, draft, key)


def _fields(panel: "Panel", draft: Draft) -> "list[Field]":
    tolerance = panel.label(_TOLERANCES, draft.tolerance_term)
    fields: list[Field] = [
        ("Tag", draft.tag, _change_tag),
        ("Procedure", panel.label(PROCEDURES, draft.procedure), _change_procedure),
        ("Sensor", panel.say(sensor_label(draft.sensor)), _change_sensor),
        ("Range from", draft.low + " °C", _change_low),
        ("Range to", draft.high + " °C", _change_high),
        ("Output", panel.label(_OUTPUTS, (draft.output, draft.with_hart)), _change_output),
        (
            "Tolerance",
            draft.tolerance + " " + tolerance if draft.tolerance_term else tolerance,
            _change_tolerance,
        ),
        ("Points", draft.points, _change_points),
    ]
    if draft.procedure != "transmitter":
        fields.append(("Reference", draft.reference or panel.say("typed readings"), _change_reference))
    return fields


def _change_tag(panel: "Panel", draft: Draft, _: str) -> None:
    draft.tag = spell(panel, "Tag, up to {} characters", draft.tag, _LONGEST_TAG) or draft.tag


def _change_procedure(panel: "Panel", draft: Draft, _: str) -> None:
    chosen = panel.choose("Procedure", PROCEDURES, draft.procedure)
    if chosen and chosen != draft.procedure:
        draft.procedure, draft.with_hart = chosen, False
        draft.output = "4-20mA" if chosen.startswith("transmitter") else "display"


def _change_sensor(panel: "Panel", draft: Draft, _: str) -> None:
    draft.sensor = panel.choose("Sensor", sensor_options(), draft.sensor) or draft.sensor


def _change_low(panel: "Panel", draft: Draft, key: str) -> None:
    draft.low = panel.number("{}, in {}", Phrase("Range from"), "°C", typed=key) or draft.low


def _change_high(panel: "Panel", draft: Draft, key: str) -> None:
    draft.high = panel.number("{}, in {}", Phrase("Range to"), "°C", typed=key) or draft.high


def _change_output(panel: "Panel", draft: Draft, _: str) -> None:
    options = _OUTPUTS if draft.procedure.startswith("transmitter") else _DISPLAY
    if chosen := panel.choose("Output", options, (draft.output, draft.with_hart)):
        draft.output, draft.with_hart = chosen


def _change_tolerance(panel: "Panel", draft: Draft, _: str) -> None:
    term = panel.choose("Tolerance", _TOLERANCES, draft.tolerance_term)
    if term == "":
        draft.tolerance_term = term
    elif term and (typed := panel.number("Tolerance, in {}", panel.label(_TOLERANCES, term))):
        draft.tolerance, draft.tolerance_term = typed, term


def _change_points(panel: "Panel", draft: Draft, key: str) -> None:
    draft.points = panel.number("Number of points", typed=key) or draft.points


def _change_reference(panel: "Panel", draft: Draft, _: str) -> None:
    chosen = panel.choose(
        "Reference", [(Phrase("typed readings"), "")] + verbatim(probe_names()), draft.reference
    )
    draft.reference = draft.reference if chosen is None else chosen


_TYPED_AT_ONCE = (_change_low, _change_high, _change_points)


def _save(panel: "Panel", draft: Draft) -> bool:
    panel.busy("Checking the task")
    try:
        task = stored_form(draft)
    except ValueError as error:
        panel.tell("Not saved.\n{}.", error)
        return False
    if TASKS.has(draft.tag) and not panel.confirm("Replace the task {}?", draft.tag):
        return False
    files.save(TASKS.path(draft.tag), task)
    drop_changed_probes(panel)
    return True
