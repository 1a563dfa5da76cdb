"""The code that is loaded only while it is in use, and its loader. All other code is the resident core.

A board has no ROM for Python: what is imported lives on the heap, and all of it would not fit.
"""

import gc
import sys

from calibrator import const
from calibrator.heartbeat import beat

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable

_SHORT_BYTES = const(64 * 1024)

_import: "Callable[[str, Callable[[], None]], object]" = lambda name, _: __import__(name)  # noqa: E731


def import_with(load: "Callable[[str, Callable[[], None]], object]") -> None:
    """On a board, the pack of modules imports them more cheaply."""
    global _import
    _import = load


def tidy_heap(parts: int = 3) -> None:
    """Collects now, and again once one of so many `parts` of the free heap has been handed out.

    Nothing is ever moved. What lives on among garbage that reached the heap's end leaves no large block free.
    """
    gc.collect()
    gc.threshold(gc.mem_free() // parts)  # type: ignore[attr-defined]


class Feature:
    """A module, with all that it imports. `with FEATURE as module:` has it loaded for the block.

    A feature may load another. Its functions and objects stop working when it is unloaded.
    """

    # If so, manual work ends first.
    takes_the_terminals = False
    # In KiB on the 64-bit port: what its screens take at most, with what they load in turn.
    room = 20

    def __init__(self, entry: str, takes_the_terminals: bool = False, room: int = 0) -> None:
        self._entry = entry
        # Most have neither, and there are many.
        if takes_the_terminals or room:
            self.takes_the_terminals, self.room = takes_the_terminals, room

    def has_room(self) -> bool:
        gc.collect()
        return bool(gc.mem_free() >= self.room * 1024)  # type: ignore[attr-defined]

    @property
    def is_loaded(self) -> bool:
        return self._entry in _loaded

    def load(self) -> "Any":
        entry = "calibrator." + self._entry
        if self._entry not in _loaded:
            beat()
            # Where the heap is short, the modules must come to lie close together.
            tidy_heap(8 if gc.mem_free() < _SHORT_BYTES else 3)  # type: ignore[attr-defined]
            before = set(sys.modules)
            try:
                _import(entry, beat)
            finally:
                modules = [name for name in sys.modules if name not in before]
                if entry not in sys.modules:
                    _drop(modules)
            gc.threshold(gc.mem_free() // 3)  # type: ignore[attr-defined]
            _loaded[self._entry] = (0, modules)
        users, modules = _loaded[self._entry]
        _loaded[self._entry] = (users + 1, modules)
        return sys.modules[entry]

    def unload(self, *_: object) -> None:
        users, modules = _loaded.pop(self._entry)
        if users > 1:
            _loaded[self._entry] = (users - 1, modules)
        else:
            _drop(modules)

    __enter__ = load
    __exit__ = unload


# For each feature in memory: the number of its users, and the modules that it brought.
_loaded: dict[str, tuple[int, list[str]]] = {}


def _drop(modules: list[str]) -> None:
    for name in modules:
        package, _, module = name.rpartition(".")
        # Emptied, or one stale pointer on the stack would keep all of the feature from the collector.
        sys.modules.pop(name).__dict__.clear()
        if package in sys.modules:
            sys.modules[package].__dict__.pop(module, None)


def part(entry: str) -> Feature:
    """A module that a feature loads for a while, where its parts would not fit together.

    It is named where it is used, since a line in the table below takes heap from every feature.
    """
    return Feature(entry)


# The main features, which the menus lead to.
HOME = Feature("ui.screens.home.home")
MENUS = Feature("ui.screens.menus")
TASKS = Feature("ui.screens.tasks.listing", room=46)
QUICK_TASK = Feature("ui.screens.tasks.form", room=60)
RECORDS = Feature("ui.screens.records.listing", room=46)
CALCULATOR = Feature("ui.screens.calculator", room=26)
SETTINGS = Feature("ui.screens.settings")
PROBES = Feature("ui.screens.probes", room=40)
SELF_ADJUSTMENT = Feature("ui.screens.self_adjustment", takes_the_terminals=True)
HEAT_BY_HAND = Feature("ui.screens.heat_source", takes_the_terminals=True)
HART = Feature("ui.screens.hart.connection")
RUN = Feature("ui.screens.run.run", takes_the_terminals=True)

# Manual work stays loaded behind the menus, so that its inputs and outputs go on. Its screens do not.
MANUAL_WORK = Feature("ui.screens.home.manual_work")
# Once a log is started, this stays as well.
LOG = Feature("instrument.manual.log")

HART_VALUES = Feature("ui.screens.hart.values")
TRIM_ON_THE_SPOT = Feature("ui.screens.hart.trim", takes_the_terminals=True)

PROTOCOLS = {
    "hart-ascii": Feature("heat_sources.hart_ascii"),
    "fluke-scpi": Feature("heat_sources.fluke_scpi"),
    "julabo": Feature("heat_sources.julabo"),
    "eurotherm-modbus": Feature("heat_sources.eurotherm"),
    "yudian-modbus": Feature("heat_sources.yudian"),
}
FITTING = {
    "SPRT": Feature("sensors.fitting.its90"),
    "RTD": Feature("sensors.fitting.rtd"),
    "type S": Feature("sensors.fitting.type_s"),
}
