"""Runs on MicroPython. It tells the bench the greatest depths of the stack, with the paths that led there.

Depths are in hundredths of a plain call, and of these kinds:
    own              the firmware, while no command from the PC is on top
    poll <state>     where it looks for a line from the PC
    command <state>  what a command adds to that
The state is "run", or "manual" where the commands of manual work are obeyed, or else "status".
"""

import builtins

import bench_link
from micropython import stack_use

# A Pico's stack holds 30 nested calls or 12 nested imports. The unix port's imports have larger buffers.
_IMPORT_IN_CALLS = 2.5
# I²C address 0x10 on the board's pins.
_BENCH = 4 << 24 | 5 << 16 | 0x10 << 8
_OBEYING = ("port.obey", "context._obey")
_IN_OUTER_LOOP = "port.run_errand"
_BEFORE_A_MODULE = (
    "heartbeat.beat",
    "features.tidy_heap",
    "packed.__init__",
    "packed.ioctl",
    "packed.stat",
    "packed.open",
    "packed._start",
    "packed._imports",
    "(flash)",
)
# Paths this close to the deepest are told too.
_NEARLY = 400

_depths, _places, _deepest = [], [], {}
_call = _base = _excess = _unreal = _polled_at = 0
_obeying_from, _state = None, "status"
# Set by the firmware: whether it has manual work in hand, and whether a run.
is_manual = is_in_a_run = bool


def _nest(left):
    return _nest(left - 1) if left else stack_use()


def _import(name, scope=None, local=None, names=(), level=0, load=builtins.__import__):
    global _unreal
    _unreal += _excess
    try:
        return load(name, scope, local, names, level)
    finally:
        _unreal -= _excess


def start():
    """To be called where the scripts will be, with the PC's files still in reach."""
    global _call, _base, _excess
    _call = (_nest(10) - _nest(0)) // 10
    builtins.__import__ = _import
    import outer

    _excess = outer.inner.used - outer.used - int(_IMPORT_IN_CALLS * _call)
    _base = _nest(0) - _call


def note(place, calls=0):
    """`calls` corrects for what is Python here and C on a Pico."""
    global _obeying_from, _polled_at, _state
    depth = (stack_use() - _base - _unreal) * 100 // _call + 100 * calls
    # What was noted at this depth or below has returned. So has all that an import called before its module.
    while _depths and (
        _depths[-1] > depth - 50 or (place.startswith("import:") and _places[-1] in _BEFORE_A_MODULE)
    ):
        _depths.pop()
        _places.pop()
    if _obeying_from is not None and len(_places) <= _obeying_from:
        _obeying_from = None
    if place in _OBEYING and _IN_OUTER_LOOP not in _places:
        _obeying_from = len(_places)
    if _obeying_from is not None:
        kind, first, figure = "command " + _state, _obeying_from, depth - _polled_at
    elif place == "poll":
        _polled_at = depth
        _state = "run" if is_in_a_run() else "manual" if is_manual() and "keys.next" in _places else "status"
        kind, first, figure = "poll " + _state, 0, depth
    else:
        kind, first, figure = "own", 0, depth
    _depths.append(depth)
    _places.append(place)
    if figure > _deepest.get(kind, 0) - _NEARLY:
        _deepest[kind] = max(figure, _deepest.get(kind, 0))
        _tell(kind, figure, _places[first:])


def _tell(kind, figure, path):
    """Of the paths that end alike, only the deepest."""
    ending = tuple([place for place in path if place not in _BEFORE_A_MODULE][-1:])
    if figure > _deepest.get((kind, ending), 0):
        _deepest[kind, ending] = figure
        bench_link.link.ask("o", _BENCH, f"{kind}|{figure}|{' '.join(path)}".encode())


builtins.note_stack = note
