"""Checks the HART transmitter on a run's input against the task, and notes who it is."""

from calibrator import const
from calibrator.errors import Fault
from calibrator.hart.device import CURRENT_IS_FIXED, Device
from calibrator.hart.ranges import range_celsius
from calibrator.hart.strings import read_tag
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse
from calibrator.procedures.hart_units import new_master
from calibrator.procedures.hart_units.reading import patiently

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.run.run import Run
    from calibrator.procedures.unit import Unit

# Of an identity in hexadecimal. What follows counts the changes made to the device.
_LASTING_DIGITS = const(24)


def identify(run: "Run", unit: "Unit") -> None:
    device = Device(new_master(run.board, run.guide.idle), run.hart_identity)
    tag = patiently(run.guide, read_tag, device)
    if unit.output_unit == "mA":
        low, high = range_celsius(patiently(run.guide, device.command, 15))
        if device.status & CURRENT_IS_FIXED:
            raise Fault("The loop current of {} is fixed: it is in a loop test, or in multidrop", unit.tag)
        ends = (unit.low, unit.high) if unit.slope == unit.gain else (unit.high, unit.low)
        for own, stated in zip((low, high), ends):
            if (parse(own) - stated).magnitude() > Ratio(2, 1000):
                low, high = unit.scale.text(low), unit.scale.label(high)
                raise Fault("{} is ranged {} to {}, unlike its task", unit.tag, low, high)
    identity = device.identity.hex()
    known = [
        entry
        for entry in run.history.entries("hart")
        if (entry["unit"], entry.get("tag")) == (unit.tag, tag)
        and entry["identity"].startswith(identity[:_LASTING_DIGITS])
    ]
    if not known:
        run.log("hart", {"unit": unit.tag, "tag": tag, "revision": device.revision, "identity": identity})
