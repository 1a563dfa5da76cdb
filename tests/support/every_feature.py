"""All that the loader is ever asked for: the features in its table, and the parts that they name."""

import ast

from calibrator import features
from fieldcal._build.firmware_files import PACKAGE, firmware_files


def _parts():
    """A part is named by a text, which may be one of two that a variable `entry` is given."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(func=ast.Attribute(ast.Name("features"), "part"), args=[ast.Constant(entry)]):
                    yield entry
                case ast.Assign([ast.Name("entry")], ast.IfExp(_, ast.Constant(one), ast.Constant(other))):
                    yield from (one, other)


_LISTED = [*vars(features).values(), *features.FITTING.values(), *features.PROTOCOLS.values()]
ENTRIES = sorted({one._entry for one in _LISTED if isinstance(one, features.Feature)} | set(_parts()))

_LOAD_EACH = b"""
    with open("entries") as entries:
        for entry in entries:
            with features.part(entry.strip()):
                pass
    del entries, entry
    application.run(board"""


def after_using(entries):
    """Files with which the firmware starts as if it had used these: their names stay on the heap for good."""
    main = firmware_files()["main.py"].replace(b"\n    application.run(board", _LOAD_EACH)
    assert _LOAD_EACH in main
    return {"main.py": main, "entries": "\n".join(entries).encode()}
