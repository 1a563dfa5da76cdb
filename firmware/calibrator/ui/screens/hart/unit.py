"""Which transmitter on the loop is worked with, and what it is as a task's unit."""

from calibrator import const, features
from calibrator.errors import Fault
from calibrator.hart import HartError
from calibrator.hart.discovery import scan
from calibrator.hart.ranges import range_celsius
from calibrator.hart.strings import read_tag
from calibrator.language import Phrase
from calibrator.numeric.text import parse
from calibrator.ui.navigation import FromHome, Instead, Visit
from calibrator.ui.screens.tasks.draft import Draft
from calibrator.ui.toolkit.choices import choose_sensor

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.ui.screens.hart.loop import Loop

# The upper limits in °C by which a transmitter's sensor is guessed. No common command tells it.
_SENSORS_BY_LIMIT = {
    850: "Pt100",
    1372: "K",
    1200: "J",
    400: "T",
    1000: "E",
    1300: "N",
    1768: "S",
    1820: "B",
    150: "Cu50",
}
_SCAN_ROWS = const(6)


def choose_by_scan(loop: "Loop") -> None:
    panel = loop.panel
    panel.frame("Scan addresses", ("Stop",))
    panel.screen.rows([])
    found: list[tuple[Phrase, tuple[bytes, int] | None]] = []
    present = None
    for address, device in scan(loop.master):
        if isinstance(device, HartError):
            found.append((Phrase("{}\t{}", address, Phrase("two devices, or noise")), None))
        elif device:
            found.append((Phrase("{}\t{}", address, read_tag(device)), (device.identity, address)))
            # An identity also counts the changes made, so it is no key.
            present = found[-1][1] if device.address == loop.device.address else present
        rows = [panel.say("Looking at polling address {} of 63", address)]
        panel.screen.rows(rows + [panel.say(row) for row, _ in found[-_SCAN_ROWS:]])
        if panel.key(0) in ("F1", "OK", "BACK"):
            break
    if not found:
        panel.tell("No device answers.")
    elif chosen := panel.choose(None, found, present):
        loop.known.identity, loop.known.polling_address = chosen
        loop.known.tag = None


def described(loop: "Loop") -> "Draft | None":
    """Once the operator has confirmed its sensor."""
    device, draft = loop.device, Draft()
    loop.panel.busy("Reading the transmitter")
    draft.tag = read_tag(device)
    draft.low, draft.high = range_celsius(device.command(15))
    try:
        # The sensor's limits lie one byte further on than the range does in its reply.
        limit = parse(range_celsius(device.command(14)[1:])[1]).counts(0)
    except HartError:
        limit = 0
    sensor = choose_sensor(loop.panel, _SENSORS_BY_LIMIT.get(limit), title="Which sensor is it set for?")
    if not sensor:
        return None
    draft.sensor = sensor
    return draft


def make_task(loop: "Loop") -> "Visit | None":
    draft, earlier = described(loop), loop.panel.draft
    if not draft:
        return None
    # The tag is to be a file's name too.
    for sign in '\\/:*?"<>':
        draft.tag = draft.tag.replace(sign, "-")
    draft.tag = draft.tag.strip(" .")
    draft.polling_address = loop.known.polling_address
    # In multidrop the current is parked.
    draft.output, draft.with_hart = ("hart", False) if draft.polling_address else ("4-20mA", True)
    if parse(draft.low) > parse(draft.high):
        draft.low, draft.high = draft.high, draft.low
        draft.output = "20-4mA" if draft.with_hart else "hart"
    loop.panel.draft = draft.task(earlier)
    return FromHome(features.QUICK_TASK)


def trim(loop: "Loop") -> "Visit | None":
    if not (draft := described(loop)):
        return None
    loop.panel.frame("Trim")
    if parse(draft.low) >= parse(draft.high):
        raise Fault("A range that falls cannot be trimmed here")
    question = "Trim {} at {} and {} °C?\n\nThis changes it for good, and leaves no record as a task does."
    if not loop.panel.confirm(question, draft.tag, draft.low, draft.high):
        return None
    return Instead(features.TRIM_ON_THE_SPOT, loop.known, draft)
