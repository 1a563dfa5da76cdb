"""Compiled modules share the names of parameters and private variables, and work as they did."""

import subprocess

from fieldcal._build.firmware_files import compile_module
from fieldcal._build.shared_names import with_shared_names
from fieldcal._simulator.interpreter import find_micropython

SOURCES = {
    "first": """
_HIDDEN_TABLE = [1, 2]
class Base:
    def __init__(self, only_a_parameter, by_keyword=0):
        self._hidden_sum = only_a_parameter + by_keyword + _HIDDEN_TABLE[1]
        self._also_text = "_also_text"
    def _private_method(self):
        print(self._hidden_sum, self._also_text)
        raise ValueError
""",
    "second": """
from first import Base
class Child(Base):
    def public_method(self):
        self._one, self._two, self._three, self._four, self._five = "abcde"
        self._private_method()
Child(10, by_keyword=100).public_method()
""",
}


def test_a_program_runs_as_before_and_its_traceback_has_real_names(tmp_path):
    compiled = {}
    for name, source in SOURCES.items():
        (tmp_path / "source.py").write_text(source)
        compiled[name] = compile_module(tmp_path / "source.py", name)
    shared = with_shared_names(compiled, SOURCES)
    for name, module in shared.items():
        (tmp_path / f"{name}.mpy").write_bytes(module)

    done = subprocess.run(
        [find_micropython(), "-c", "import second"], cwd=tmp_path, capture_output=True, text=True
    )
    said = done.stdout + done.stderr
    assert "112 _also_text" in said
    assert '"second", line 6, in public_method' in said
    assert '"first", line 9, in _private_method' in said
    for name in (b"_HIDDEN_TABLE", b"_hidden_sum", b"only_a_parameter"):
        assert name in compiled["first"]
        assert name not in shared["first"]
