"""Lets compiled modules share one set of names for their parameters and private variables.

MicroPython keeps every name for good, and the heap has room for 2,550 (docs/limits.md). The names that a
traceback shows, those of modules, classes and functions, stay as they are, and so do all public ones.
"""

import ast
import builtins
from itertools import count

_HEADER_BYTES = 4


def with_shared_names(modules: dict[str, bytes], sources: dict[str, str]) -> dict[str, bytes]:
    """Both are by the module's path."""
    trees = {path: ast.parse(source) for path, source in sources.items()}
    parameters = _only_parameters(list(trees.values()))
    return {path: _renamed(modules[path], parameters | _private_variables(trees[path])) for path in modules}


def _only_parameters(trees: list[ast.Module]) -> set[str]:
    """Those that no call gives by keyword, and that name nothing else."""
    parameters, others = set(), set(dir(builtins))
    for node in (node for tree in trees for node in ast.walk(tree)):
        match node:
            case ast.arg(arg=name):
                parameters.add(name)
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)) | ast.Constant(value=str(name)):
                others.add(name)
            case ast.alias(name=name) | ast.ImportFrom(module=str(name)) | ast.FunctionDef(name=name):
                others.update(name.split("."))
            case ast.Module(body=body) | ast.ClassDef(body=body):
                others.update(_variables(body))
    return parameters - others


def _variables(body: list[ast.stmt]) -> set[str]:
    statements = [one for one in body if not isinstance(one, ast.FunctionDef | ast.ClassDef)]
    return {node.id for one in statements for node in ast.walk(one) if isinstance(node, ast.Name)}


def _private_variables(tree: ast.Module) -> set[str]:
    nodes = list(ast.walk(tree))
    kept = {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    names = _variables(tree.body)
    bases = {ast.unparse(base) for node in nodes if isinstance(node, ast.ClassDef) for base in node.bases}
    # A class from another module has the same shared names, on the same object.
    if bases <= kept | set(dir(builtins)):
        names |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    kept |= {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    return {name for name in names - kept if name.startswith("_") and not name.startswith("__")}


def _renamed(module: bytes, names: set[str]) -> bytes:
    """An .mpy file begins with its table of names, and its code refers to them by their places."""
    entries, at = _number(module, _HEADER_BYTES)
    _, at = _number(module, at)
    pieces, shared = [module[:at]], count()
    for _ in range(entries):
        size, start = _number(module, at)
        # An odd number stands for a built-in name. An even one is twice the length of the name after it.
        end = start if size & 1 else start + size // 2 + 1
        if not size & 1 and module[start : end - 1].decode() in names:
            name = b"_%d" % next(shared)
            pieces.append(bytes([2 * len(name)]) + name + b"\0")
        else:
            pieces.append(module[at:end])
        at = end
    return b"".join(pieces) + module[at:]


def _number(module: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the highest first. Returns it, and the place after it."""
    number = module[at] & 0x7F
    while module[at] & 0x80:
        at += 1
        number = number << 7 | module[at] & 0x7F
    return number, at + 1
