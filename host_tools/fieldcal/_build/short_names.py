"""Chooses short names for the compiled firmware, as a minifier does.

MicroPython keeps every name that it has loaded for as long as it runs, at 11 bytes plus its length. The
firmware's own names would take a third of the heap. Two of them can share a short one if no module, and
no group of modules joined by inheritance, uses both: no object or function can then hold both.
"""

import array
import ast
import builtins
import hashlib
import io
from collections import Counter
from collections.abc import Iterator
from itertools import count
from string import ascii_letters

# Their attributes may be meant wherever a name of the firmware's is spelt the same.
_BUILT_IN = (
    *(str, bytearray, list, dict, set, int, memoryview, range, OSError, StopIteration),
    *(builtins, array.array, io.BytesIO, io.TextIOWrapper, hashlib.sha256(), (_ for _ in ())),
)
# Of MicroPython's own `select.poll` objects and streams.
_ALSO_BUILT_IN: tuple[str, ...] = ("poll", "ipoll", "register", "unregister", "modify", "ioctl", "self")
# Of its frame buffers.
_ALSO_BUILT_IN += ("blit", "fill", "hline", "line", "pixel", "rect", "vline")


def short_names(modules: dict[str, str], outside: list[str], compiled: set[str]) -> dict[str, str]:
    """`modules` are sources by path. Names in the sources `outside` stay, and so do those not `compiled`."""
    trees = {path: ast.parse(source) for path, source in modules.items()}
    kept = {name for holder in _BUILT_IN for name in dir(holder)} | set(_ALSO_BUILT_IN)
    kept |= {part for path in modules for part in path.partition(".")[0].split("/")}
    kept |= {name for source in outside for name in _names(ast.parse(source))}
    defined: set[str] = set()
    members: set[str] = set()
    attributes: set[str] = set()
    for tree in trees.values():
        kept.update(_spelt_out(tree))
        defined.update(_defined(tree))
        members.update(_members(tree))
        attributes.update(node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute))
    # An attribute that no class or module of the firmware defines belongs to something else.
    free = (defined & compiled) - kept - (attributes - members)
    groups = [{name for name in names & free if not name.startswith("__")} for names in _groups(trees)]

    chosen: dict[str, str] = {}
    uses = Counter(name for group in groups for name in group)
    for name in sorted(uses, key=lambda name: (-uses[name], name)):
        taken = {chosen.get(other) for group in groups if name in group for other in group}
        candidates = (f"_{letter}{number or ''}" for number in count() for letter in ascii_letters)
        chosen[name] = next(short for short in candidates if short not in taken and short not in compiled)
    return chosen


def _names(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        for field in ("id", "attr", "name", "asname", "arg"):
            if isinstance(name := getattr(node, field, None), str):
                yield name


def _defined(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name) | ast.arg(arg=name):
                yield name
            case ast.Name(id=name, ctx=ast.Store()) | ast.Attribute(attr=name, ctx=ast.Store()):
                yield name


def _members(tree: ast.Module) -> Iterator[str]:
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(attr=name, ctx=ast.Store()):
                yield name
            case ast.Module(body=body) | ast.ClassDef(body=body):
                for statement in body:
                    if isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
                        yield statement.name
                    else:
                        yield from _defined(statement)


def _spelt_out(tree: ast.AST) -> Iterator[str]:
    """Names that may be used as text, or by code that is not the firmware's."""
    foreign = {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    for node in ast.walk(tree):
        match node:
            case ast.Constant(value=str(name)) | ast.keyword(arg=str(name)):
                yield name
            case ast.Attribute(value=ast.Name(id=holder), attr=name) if holder in foreign:
                yield name
            case ast.Import() | ast.ImportFrom() if not getattr(node, "module", "").startswith("calibrator"):
                yield from _names(node)
            case ast.ClassDef(bases=bases):
                text = " ".join(map(ast.unparse, bases))
                if "Protocol" in text:
                    yield from (item.name for item in node.body if isinstance(item, ast.FunctionDef))
                elif "Exception" in text or "Error" in text or "Fault" in text:
                    yield node.name


def _groups(trees: dict[str, ast.Module]) -> list[set[str]]:
    """The names of each module, together with those of every module that its classes inherit from."""
    classes = {
        path: [node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]
        for path, tree in trees.items()
    }
    groups = []
    for path in trees:
        family = [path]
        for member in family:
            bases = {name for one in classes[member] for base in one.bases for name in _names(base)}
            family += [
                other
                for other in trees
                if other not in family and bases & {one.name for one in classes[other]}
            ]
        groups.append({name for member in family for name in _names(trees[member])})
    return groups
