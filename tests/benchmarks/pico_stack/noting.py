"""A firmware, and stand-ins for the board, that tell `stack_gauge` wherever they are."""

import ast
import contextlib
import shutil
import tempfile
from pathlib import Path
from unittest import mock

from pico_time.recording import firmware_of

from fieldcal._build.firmware_files import BOARDS
from fieldcal._simulator import simulator

_NESTED = "from micropython import stack_use\nused = stack_use()\n"
_TELL_THE_STATE = """
__import__("stack_gauge").is_manual = lambda: self.instrument
__import__("stack_gauge").is_in_a_run = lambda: self.run_place
"""
# By stand-in and function: what it first does. On a Pico the flash is read by C, so one call is taken off.
_IN_STAND_INS = {
    "start.py": {
        "run": "import stack_gauge; stack_gauge.start()",
        "readblocks": "note_stack('(flash)', -1)",
        "writeblocks": "note_stack('(flash)', -1)",
    },
    "machine.py": {"readfrom_mem_into": "address == 0x10 and note_stack('poll', -1)"},
}


def _prefix(node, code):
    node.body[:0] = ast.parse(code).body


def _noting(expression, place):
    return ast.BoolOp(ast.Or(), [ast.parse(f"note_stack({place!r})", mode="eval").body, expression])


def _add_notes(path):
    tree, module = ast.parse(path.read_text("utf-8")), path.stem
    # The builder leaves out a package's file that is only a docstring.
    if len(tree.body) <= 1 and module == "__init__":
        return
    for node in list(ast.walk(tree)):
        if isinstance(node, ast.FunctionDef):
            if (module, node.name) == ("context", "__init__") and "self.instrument" in ast.unparse(node):
                node.body += ast.parse(_TELL_THE_STATE).body
            _prefix(node, f"note_stack('{module}.{node.name}')")
        elif isinstance(node, ast.Lambda):
            node.body = _noting(node.body, "lambda")
        elif isinstance(node, ast.ListComp | ast.SetComp | ast.GeneratorExp):
            node.elt = _noting(node.elt, "for")
        elif isinstance(node, ast.DictComp):
            node.value = _noting(node.value, "for")
    _prefix(tree, f"note_stack('import:{module}')")
    path.write_text(ast.unparse(tree), "utf-8")


def noting_firmware(checkout):
    with tempfile.TemporaryDirectory() as copy:
        for part in ("firmware", "host_tools", "boards"):
            shutil.copytree(
                Path(checkout, part), Path(copy, part), ignore=shutil.ignore_patterns("__pycache__")
            )
        for source in Path(copy, "firmware").rglob("*.py"):
            _add_notes(source)
        # The builder imports the package on the PC.
        with Path(copy, "host_tools/sitecustomize.py").open("w") as file:
            file.write("import builtins\nbuiltins.note_stack = lambda place: None\n")
        return firmware_of(copy)


@contextlib.contextmanager
def noting_stand_ins():
    with tempfile.TemporaryDirectory() as boards:
        unix = Path(shutil.copytree(BOARDS / "unix", Path(boards, "unix")))
        shutil.copy(Path(__file__).with_name("stack_gauge.py"), unix)
        (unix / "outer.py").write_text(_NESTED + "import inner\n")
        (unix / "inner.py").write_text(_NESTED)
        for name, additions in _IN_STAND_INS.items():
            tree = ast.parse((unix / name).read_text("utf-8"))
            for node in ast.walk(tree):
                if isinstance(node, ast.FunctionDef) and node.name in additions:
                    _prefix(node, additions[node.name])
            (unix / name).write_text(ast.unparse(tree), "utf-8")
        with mock.patch.object(simulator, "BOARDS", Path(boards)):
            yield
