"""Changing a HART transmitter's tag, range, unit and damping. Each change asks first, and is read back."""

from calibrator import const
from calibrator.hart import settings
from calibrator.hart.device import Device
from calibrator.hart.strings import read_tag
from calibrator.language import Phrase
from calibrator.procedures.hart_units import new_master
from calibrator.ui.toolkit.guide import Guide
from calibrator.ui.toolkit.screen import BAR_ROW
from calibrator.ui.toolkit.spelling import spell

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable
    from calibrator.ui.screens.hart.known import Known
    from calibrator.ui.toolkit.panel import Panel

_UNITS = (("°C", 32), ("°F", 33), ("K", 35), ("°R", 34), ("mV", 36), ("Ω", 37))
_LONGEST_TAG = const(8)


class _Number:
    """A setting, with the function that writes a new value of it."""

    def __init__(self, label: str, value: "Any", write: "Callable[[Any], object]", unit: str = "") -> None:
        self.label = label
        self.value = value
        self.write = write
        self.unit = unit

    def shown(self, panel: "Panel", value: "Any") -> str:
        return f"{value} {self.unit}".rstrip()

    def ask(self, panel: "Panel") -> "Any":
        return panel.number("{}, in {}", Phrase(self.label), self.unit)


class _Tag(_Number):
    def ask(self, panel: "Panel") -> "Any":
        tag = spell(panel, "Tag, up to {} characters", self.value, _LONGEST_TAG)
        return tag and tag.upper()


class _Unit(_Number):
    def shown(self, panel: "Panel", value: "Any") -> str:
        return panel.label(_UNITS, value)

    def ask(self, panel: "Panel") -> "Any":
        chosen = panel.choose("Unit", _UNITS, self.value)
        return None if chosen == self.value else chosen


def show(panel: "Panel", known: "Known") -> None:
    device, present = Device(new_master(panel.context.board, Guide(panel).idle), known.identity), None
    panel.frame("HART set-up")
    while True:
        if not present:
            panel.busy("Reading the transmitter")
            present, is_protected = _read(panel, device)
        panel.frame("HART set-up", ("Change",))
        panel.screen.text_row(BAR_ROW, f"HART {device.revision}\tID {device.address.hex().upper()}")
        key, at = panel.browse(panel.rows([(one.label, one.shown(panel, one.value)) for one in present]))
        setting = present[at]
        if key == "BACK":
            return
        if key == "F1" and is_protected:
            panel.tell("The transmitter is write protected.")
        elif key == "F1" and (new := setting.ask(panel)):
            question = "Write this to the transmitter?\n\n{}\nNow: {}\nNew: {}"
            shown = [setting.shown(panel, value) for value in (setting.value, new)]
            if panel.confirm(question, Phrase(setting.label), *shown):
                panel.busy("Writing to the transmitter")
                present = known.tag = None
                setting.write(new)


def _read(panel: "Panel", device: Device) -> tuple[list[_Number], bool]:
    """The settings, and whether they are write protected."""
    fields = settings.ask(device, 15, needed="damping_s")
    code, low, high = fields["unit"], fields["lower_range"], fields["upper_range"]
    unit = panel.label(_UNITS, code)
    return [
        _Tag("Tag", read_tag(device), lambda tag: settings.write_tag(device, tag)),
        _Number("Value at 4 mA", low, lambda new: settings.write_range(device, code, new, high), unit),
        _Number("Value at 20 mA", high, lambda new: settings.write_range(device, code, low, new), unit),
        _Unit("Unit", settings.read_unit(device), lambda new: settings.write_unit(device, new)),
        _Number("Damping", fields["damping_s"], lambda new: settings.write_damping(device, new), "s"),
    ], fields.get("write_protect") == 1
