"""A HART transmitter: connecting to it, and its live values, from which the keys lead on."""

from calibrator import const, features
from calibrator.errors import Fault, Paused
from calibrator.hart import HartError, readings, words
from calibrator.hart.device import CURRENT_IS_FIXED
from calibrator.numeric.ratio import from_counts
from calibrator.numeric.text import fixed_text
from calibrator.procedures.hart_units.finding import find
from calibrator.ui.screens.hart.loop import Loop
from calibrator.ui.toolkit.screen import BAR_ROW

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hart.device import Device
    from calibrator.ui.navigation import Visit
    from calibrator.ui.toolkit.panel import Panel

# Each stands for whether the calibrator powers the loop, and whether its 250 Ω is in it.
_LOOPS = (
    ("Our 24 V and 250 Ω", (True, True)),
    ("Outside supply, our 250 Ω", (False, True)),
    ("Outside supply and resistor", (False, False)),
)


def show(panel: "Panel") -> "Visit | None":
    wiring = panel.choose("HART: what powers the loop?", _LOOPS)
    if not wiring:
        return None
    loop = Loop(panel, *wiring)
    try:
        panel.frame("HART")
        _connect(loop)
        while (key := _watch(panel, loop.device)) != "BACK":
            try:
                with features.HART_SETUP if key == "F1" else features.HART_ACTIONS as feature:
                    action = feature.show if key == "F1" else panel.choose("HART", feature.ACTIONS)
                    following: Visit | None = action and action(loop)
                if following:
                    return following
            except (Fault, ValueError) as error:
                panel.tell("Fault\n{}.", error)
                if loop.has_our_resistor and not panel.context.outputs.closed:
                    raise Paused
    finally:
        panel.context.outputs.off()
    return None


def _connect(loop: Loop) -> None:
    if loop.is_powered:
        loop.guide.instruct(("loop",), "Wire the transmitter to the 24 V loop.")
    else:
        loop.guide.instruct(
            ("mA-input",), "The transmitter's loop: to the mA input, in series with its supply."
        )
    loop.close_relays()
    device = loop.device = find(loop.station, loop.master)
    device.command(2)
    # In multidrop the current is always fixed.
    is_left_fixed = device.status & CURRENT_IS_FIXED and not device.read_polling_address()
    if is_left_fixed and loop.panel.confirm("The transmitter's current is fixed. Release it?"):
        device.command(40, bytes(4))


def _watch(panel: "Panel", device: "Device") -> str:
    """Until a key that leads elsewhere."""
    panel.title = device.read_tag()
    panel.frame(None, ("Set up", "More"))
    panel.screen.text_row(BAR_ROW, f"HART {device.revision}\tID {device.address.hex().upper()}")
    panel.screen.rows([])
    while (key := panel.key(100)) not in ("F1", "F2", "BACK"):
        try:
            primary, current = device.command(1), device.command(2)
            rows = panel.rows(
                (
                    (
                        "Primary variable",
                        _value(primary, 1, 3, panel.say(words.unit(primary[0])) if primary else ""),
                    ),
                    ("Loop current", _value(current, 0, 4, "mA")),
                    ("Of range", _value(current, 4, 2, "%")),
                )
            )
            rows += panel.screen.wrap(panel.say("Status: {}", _warnings(panel, device.status)))
        except HartError as error:
            # No old value stays on the screen.
            rows = panel.screen.wrap(panel.say(error))
        panel.screen.rows(rows)
    return key


def _warnings(panel: "Panel", status: int) -> str:
    text = ""
    for warning in words.device_status(status):
        text = panel.say("{}, {}", text, warning) if text else panel.say(warning)
    return text or panel.say("no warnings")


def _value(data: bytes, offset: int, decimals: int, unit: str) -> str:
    counts = readings.counts(data, offset) if len(data) >= offset + 4 else None
    return (
        ("-" if counts is None else fixed_text(from_counts(counts, readings.DECIMALS), decimals)) + " " + unit
    )
