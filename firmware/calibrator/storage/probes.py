"""The reference probes that the calibrator knows: those typed in, and those of the stored tasks.

Each is a standard as a task stores it. One that was typed in hides a task's probe of the same name.
"""

from calibrator import const
from calibrator.errors import Fault, Invalid
from calibrator.heartbeat import beat
from calibrator.sensors.tables import listed_name
from calibrator.storage import files
from calibrator.storage.files import PROBES, TASKS
from calibrator.storage.sealed import read_sealed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Json

FORMAT = const(1)


def of_task(name: str) -> "list[Json]":
    beat()
    try:
        standards = files.load_task(name).get("standards", ())
    except (Fault, OSError):
        # Starting the task reports it.
        return []
    return [standard for standard in standards if "probe" in standard]


def probe_names() -> list[str]:
    names = set(PROBES.names())
    for task in TASKS.names():
        names.update([standard["id"] for standard in of_task(task)])
    return sorted(names)


def save_probe(standard: "Json") -> None:
    files.save(PROBES.path(standard["id"]), dict(standard, format=FORMAT))


def load_probe(name: str) -> "Json":
    if PROBES.has(name):
        stored = read_sealed(PROBES.path(name), FORMAT)
        del stored["format"]
        return stored
    found = None
    for task in TASKS.names():
        for standard in of_task(task):
            if standard["id"] == name:
                if found and found["probe"] != standard["probe"]:
                    raise Fault("The stored tasks differ in the certificate of {}", name)
                found = standard
    if not found:
        raise Fault("There is no probe {}", name)
    return found


def description_of(function: str) -> "str | Json":
    """A sensor's name stays. "TASK/ID" is a probe of that task, and "/ID" one of `probe_names`."""
    task, is_probe, name = function.partition("/")
    if not is_probe or listed_name(function):
        return function
    try:
        standards = of_task(task) if task else [load_probe(name)]
    except Fault as fault:
        raise Invalid(*fault.args)
    for standard in standards:
        if standard["id"] == name:
            certificate: Json = standard["probe"]
            return certificate
    raise Invalid("No stored task has this probe")
