"""A resident core, one table of features and one loader, with no import circle."""

import ast
import graphlib
import re

import pytest

from calibrator.instrument.adjustment import RANGE_COUNT
from calibrator.instrument.ranges import RANGES
from fieldcal._build.firmware_files import PACKAGE, firmware_files
from fieldcal._simulator.bench.flash import BLOCK_BYTES, Flash
from fieldcal._simulator.flash_image import mounted, write_files
from fieldcal._simulator.simulator import Simulator
from support.every_feature import ENTRIES
from support.rig import SHORT_TASK, Rig


def modules(package):
    def name(path):
        return ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")

    return {name(path): ast.parse(path.read_text("utf-8")) for path in package.rglob("*.py")}


def import_graph(trees):
    """Also the imports that are only for the type checker."""
    graph = {name: set() for name in trees}
    for name, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                graph[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                members = {f"{node.module}.{alias.name}" for alias in node.names}
                graph[name] |= {member if member in trees else node.module for member in members}
    return {name: imported & trees.keys() - {name} for name, imported in graph.items()}


def test_a_circle_is_noticed():
    trees = {"a": ast.parse("from b import x"), "b": ast.parse("if TYPE_CHECKING:\n    import a")}
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(import_graph(trees)).prepare()


def test_there_is_no_import_circle():
    trees = modules(PACKAGE)
    assert set(graphlib.TopologicalSorter(import_graph(trees)).static_order()) == trees.keys()


def test_no_function_imports_and_only_the_loader_touches_the_modules():
    for name, tree in modules(PACKAGE).items():
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            assert not any(isinstance(node, ast.Import | ast.ImportFrom) for node in ast.walk(function)), name
        source = ast.unparse(tree)
        loads = any(word in source for word in ("__import__", "sys.modules", "Feature("))
        assert loads == (name == "calibrator.features"), name


def test_every_feature_loads_and_leaves_only_the_core(unix_port):
    script = """
import calibrator.application
from calibrator import features
core = set(sys.modules)
for name in given:
    with features.part(name):
        added = len(sys.modules) - len(core)
    print(json.dumps([name, added > 0, set(sys.modules) == core]))
"""
    assert len(ENTRIES) > 70
    assert unix_port(script, ENTRIES) == [[name, True, True] for name in ENTRIES]


def test_the_pack_loads_a_feature_under_its_own_names_and_keeps_no_paths():
    main = b"""
import sys
from packed import pack
pack.load("calibrator.application")
pack.load("calibrator.ui.screens.run.course")
from calibrator.procedures.run.run import Run
print("same class:", sys.modules["calibrator.ui.screens.run.course"].Run is Run, "module" in sys.modules)
print("path:", sys.modules["calibrator.procedures.steps"].__file__)
"""
    rig = Rig(SHORT_TASK)
    write_files(rig.circuit.flash, {"main.py": main})
    with Simulator(rig.circuit, "320K") as simulator:
        said = simulator.call(lambda: bytes(simulator._serial.output))
    assert b"same class: True False" in said
    assert b"path: /packed/module.mpy" in said


def test_the_firmware_takes_at_most_700_kib_of_flash():
    flash = Flash()
    write_files(flash, firmware_files())
    with mounted(flash) as files:
        assert files.used_block_count * BLOCK_BYTES <= 700 * 1024


def test_the_adjustment_knows_how_many_ranges_there_are():
    assert len(RANGES) == RANGE_COUNT


def test_all_names_fit_the_interpreters_seventh_pool():
    """With its 2,551st name MicroPython asks for 28 KB in one block, which a heap in use does not have."""
    load_all = b"""
import micropython
from calibrator import features
from calibrator.ui import logo
from packed import pack
features.import_with(pack.load)
pack.load("calibrator.application")
for entry in "%s".split():
    features.part(entry).load()
micropython.qstr_info()
""" % " ".join(ENTRIES).encode()
    rig = Rig(SHORT_TASK)
    write_files(rig.circuit.flash, {"main.py": load_all})
    with Simulator(rig.circuit, "2M") as simulator:
        said = simulator.call(lambda: bytes(simulator._serial.output))
    assert 2000 < int(re.search(rb"n_qstr=(\d+)", said)[1]) <= 2550
