"""Reference probes: look at a certificate's figures, type one in, or delete it."""

from calibrator import const
from calibrator.instrument.sensor_store import load_sensor
from calibrator.numeric.text import parse_counts, short_digits
from calibrator.storage.files import PROBES
from calibrator.storage.probes import load_probe, probe_names, save_probe
from calibrator.ui.screens.home.manual_work import drop_changed_probes
from calibrator.ui.toolkit.entry import edited, is_typing
from calibrator.ui.toolkit.spelling import spell

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json
    from calibrator.ui.toolkit.panel import Panel

_KINDS = (
    ("Platinum: R0, A, B, C", "cvd"),
    ("SPRT: ITS-90 coefficients", "its90"),
    ("Type S: fixed points", "type-s"),
)
_FIGURES = {
    "cvd": ("r0", "a", "b", "c"),
    "its90": (
        "rtp", "a4", "b4", "a5", "b5", "a6", "b6", "c6", "d", "a7", "b7", "c7",
        "a8", "b8", "a9", "b9", "a10", "a11",
    ),
    "type-s": ("zn", "al", "cu"),
}  # fmt: skip
_LONGEST_NAME = const(32)
_LONGEST_FIGURE = const(20)


def show(panel: "Panel") -> None:
    while True:
        names = probe_names()
        if names:
            panel.frame("Probes", ("Details", "", "New", "Delete"))
            key, at = panel.browse(names)
        else:
            text = "No probes yet. Type one in, or push a task that has one."
            key = "F3" if panel.ask("Probes", ("New",), text) else "BACK"
        if key == "BACK":
            return
        if key == "F1":
            panel.read(None, ("Close",), _details(panel, load_probe(names[at])))
        elif key == "F3" and (standard := _new(panel)):
            save_probe(standard)
            drop_changed_probes(panel)
        elif key == "F4" and not PROBES.has(names[at]):
            panel.tell("{} belongs to a stored task, and goes with it.", names[at])
        elif key == "F4" and panel.confirm("Delete the probe {}?", names[at]):
            PROBES.delete(names[at])
            drop_changed_probes(panel)


def _details(panel: "Panel", standard: "Json") -> list[str]:
    probe = standard["probe"]
    lines = [standard["id"] + "\t" + probe["kind"], panel.say("Range\t{} to {} °C", *standard["range"])]
    if "due" in standard:
        lines.append(panel.say("Due\t{}", standard["due"]))
    lines += [key + "\t" + probe[key] for key in sorted(probe) if key not in ("kind", "range", "rows")]
    return lines + ["  ".join(row) for row in probe.get("rows", ())]


def _new(panel: "Panel") -> "Json | None":
    kind = panel.choose("New probe", _KINDS)
    name = kind and spell(panel, "Name, up to {} characters", "", _LONGEST_NAME)
    if not name:
        return None
    figures, probe = _FIGURES[kind], {"kind": kind}
    panel.cursors.pop(panel.title, None)
    while True:
        panel.frame(None, ("Change", "Save", "Clear"), "Leave out what the certificate lacks")
        key, at = panel.browse([figure + "\t" + probe.get(figure, "") for figure in figures])
        if key == "BACK" and (len(probe) == 1 or panel.confirm("Leave without saving?")):
            return None
        if key == "F3":
            probe.pop(figures[at], None)
        elif key == "F2":
            panel.busy("Checking the probe")
            try:
                standard = _standard(name, probe)
                if name not in probe_names() or panel.confirm("Replace the probe {}?", name):
                    return standard
            except ValueError as error:
                panel.tell("Not saved.\n{}.", error)
        elif (key == "F1" or is_typing(key)) and (typed := _figure(panel, figures[at], key)):
            probe[figures[at]] = typed
            panel.cursors[panel.title] = at + 1


def _figure(panel: "Panel", name: str, key: str) -> "str | None":
    """With an exponent, as certificates print them. The minus key turns the sign of the part being typed."""
    panel.frame(None, ("Enter", "Cancel", "Exponent"))
    mantissa, exponent = "", None
    while key not in ("BACK", "F2"):
        if key == "F3":
            exponent = ""
        elif exponent is None:
            mantissa = edited(mantissa, key, _LONGEST_FIGURE)
        else:
            exponent = None if key == "DEL" and not exponent else edited(exponent, key, 3)
        text = mantissa if exponent is None else mantissa + "e" + exponent
        panel.screen.rows([name, "", "> " + text + "_"])
        key = panel.key()
        if key in ("OK", "F1"):
            try:
                parse_counts(text)
                return text
            except ValueError:
                pass
    return None


def _standard(name: str, probe: "Json") -> "Json":
    if probe["kind"] == "cvd" and "c" not in probe:
        probe = dict(probe, range=["0", "850"])
    sensor = load_sensor(probe)
    # Rounded inwards, to 0.001 °C.
    ends = [short_digits(end, 3).decode() for end in (-(-sensor.lowest // 100), sensor.highest // 100)]
    return {"id": name, "probe": probe, "unit": sensor.unit, "range": ends}
