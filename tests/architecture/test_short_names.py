from hypothesis import given
from hypothesis import strategies as st

from fieldcal._build.firmware_files import compile_module
from fieldcal._build.mpy_names import names_in, renamed, with_names
from fieldcal._build.short_names import short_names


def shortened(modules, outside=()):
    words = {
        word
        for source in modules.values()
        for word in "".join(c if c.isalnum() or c == "_" else " " for c in source).split()
    }
    return short_names(modules, list(outside), words)


@given(st.lists(st.sets(st.integers(0, 30), min_size=1), min_size=1, max_size=8))
def test_names_that_meet_in_a_module_stay_apart(used):
    modules = {
        f"calibrator/m{index}.py": "\n".join(f"def name{n}(): pass" for n in names)
        for index, names in enumerate(used)
    }
    short = shortened(modules)
    for names in used:
        assert len({short[f"name{n}"] for n in names}) == len(names)


def test_names_that_never_meet_share_one():
    short = shortened({"calibrator/a.py": "def first(): pass", "calibrator/b.py": "def second(): pass"})
    assert short["first"] == short["second"]


def test_attributes_stay_apart_through_inheritance():
    short = shortened(
        {
            "calibrator/a.py": "class Base:\n def __init__(self): self.oldest = 1",
            "calibrator/b.py": "class Middle(Base):\n def __init__(self): self.older = 1",
            "calibrator/c.py": "class Leaf(Middle):\n def __init__(self): self.young = 1",
        }
    )
    assert len({short["oldest"], short["older"], short["young"]}) == 3


def test_names_that_others_can_spell_are_kept():
    source = """
import gc
class Link:
    def append(self, as_keyword, mem_free, txdone): pass
    def as_text(self, uart): uart.txdone(); gc.mem_free(); dict(as_keyword=1); getattr(self, "as_text")
    def for_the_pc(self): pass
"""
    assert set(shortened({"calibrator/a.py": source}, ["link.for_the_pc()"])) == {"Link", "uart"}


def test_a_rewritten_module_runs(tmp_path, unix_port):
    (tmp_path / "m.py").write_text("def long_name(argument):\n    return argument + 1\n")
    module = renamed(compile_module(tmp_path / "m.py", "m"), {"long_name": "short"})
    module = with_names(module, [b"added%d" % number * 12 for number in range(200)])
    (tmp_path / "m.mpy").write_bytes(module)
    (tmp_path / "m.py").unlink()
    assert b"long_name" not in names_in(module)
    assert unix_port("sys.path.append(given)\nimport m\nprint(m.short(41))", str(tmp_path)) == [42]
