"""The settings, the clock, and what the instrument is."""

from calibrator import VERSION, const
from calibrator.drivers.ds3231 import DS3231, time_text
from calibrator.storage.space import free_bytes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.toolkit.panel import Panel

# Each is its name in `Settings`, its label, and its options.
_SETTINGS = (
    ("language", "Language 语言", (("English", "en"), ("中文", "zh"))),
    ("temperature_unit", "Temperature unit", (("°C", "degC"), ("°F", "degF"), ("K", "K"))),
    (
        "contrast",
        "Contrast",
        (("Normal", 0), ("Lightest", -2), ("Lighter", -1), ("Darker", 1), ("Darkest", 2)),
    ),
)
_CLOCK_DIGITS = const(12)


def show(panel: "Panel") -> None:
    settings, calendar = panel.context.settings, DS3231(panel.context.board.i2c)
    while True:
        fields = [
            (label, panel.label(options, getattr(settings, name))) for name, label, options in _SETTINGS
        ]
        now = calendar.now()[:16].replace("T", " ") if calendar.trusted() else panel.say("not set")
        panel.frame("Settings", ("Change",))
        key, at = panel.browse(panel.rows(fields + [("Date and time", now), ("About", VERSION)]))
        if key == "BACK":
            return
        if key == "F1" and at < len(_SETTINGS):
            name, label, options = _SETTINGS[at]
            chosen = panel.choose(label, options, getattr(settings, name))
            if chosen not in (None, getattr(settings, name)):
                setattr(settings, name, chosen)
                panel.apply_settings()
                settings.save()
        elif key == "F1" and at == len(_SETTINGS):
            _set_clock(panel, calendar)
        elif key == "F1":
            _about(panel)


def _set_clock(panel: "Panel", calendar: DS3231) -> None:
    panel.frame("Date and time", ("Enter", "Cancel"))
    question, digits = panel.screen.wrap(panel.say("Type year, month, day, hour, minute.")), ""
    while True:
        shown = "{}{}{}{}-{}{}-{}{} {}{}:{}{}".format(*(digits + "_" * _CLOCK_DIGITS))
        time, advice = None, ""
        if len(digits) == _CLOCK_DIGITS:
            month, day, hour, minute = [int(digits[at : at + 2], 10) for at in range(4, _CLOCK_DIGITS, 2)]
            time = time_text(int(digits[:4], 10), month, day, hour, minute, 0)
            advice = "" if time else panel.say("No such time from 2000 to 2099.")
        panel.screen.rows(question + ["", "> " + shown, "", advice])
        key = panel.key()
        if key in ("BACK", "F2"):
            return
        if key in ("OK", "F1") and time:
            calendar.set(time)
            return
        digits = digits[:-1] if key == "DEL" else (digits + key)[:_CLOCK_DIGITS] if key.isdigit() else digits


def _about(panel: "Panel") -> None:
    board = panel.context.board
    text = "fieldcal {}\nBoard: {}\nSerial number: {}\nFree flash: {} KiB"
    panel.ask("About", ("Close",), text, VERSION, board.name, board.serial_number, free_bytes() >> 10)
