"""Rules that hold for every file: integers only, one direction of imports, and a bench that stands apart."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FIRMWARE = sorted([*(ROOT / "firmware").rglob("*.py"), *(ROOT / "boards/pico").rglob("*.py")])
# A package may import only those in its own layer and below.
LAYERS = [
    ["numeric", "language"],
    ["drivers", "sensors", "uncertainty", "storage"],
    ["instrument", "hart", "heat_sources"],
    ["procedures"],
    ["ui", "remote"],
]


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def floating_point(source):
    found = [name for name in imports(source) if name.split(".")[0] in ("math", "cmath")]
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Constant(value=float() | complex()) | ast.Div() | ast.Name(id="float" | "complex"):
                found.append(ast.dump(node))
            case ast.BinOp(op=ast.Pow(), right=ast.UnaryOp(op=ast.USub(), operand=ast.Constant())):
                found.append("negative power")
    return found


@pytest.mark.parametrize(
    "source",
    ["x = 0.5", "x = 1e3", "x = a / b", "x /= 2", "import math", "from math import pi", "float(x)", "10**-3"],
)
def test_floating_point_is_noticed(source):
    assert floating_point(source)


def test_firmware_has_no_floating_point():
    assert len(FIRMWARE) > 50
    found = {path.name: floating_point(path.read_text("utf-8")) for path in FIRMWARE}
    assert {name: uses for name, uses in found.items() if uses} == {}


def test_bench_imports_nothing_that_leads_to_the_firmware():
    files = list((ROOT / "host_tools/fieldcal/_simulator/bench").rglob("*.py"))
    used = {name for path in files for name in imports(path.read_text("utf-8"))}
    ours = {name for name in used if name.split(".")[0] in ("calibrator", "fieldcal", "board")}
    assert ours
    assert [
        name for name in ours if not name.startswith(("fieldcal._simulator.bench", "fieldcal._errors"))
    ] == []


def test_only_the_board_file_imports_machine_and_none_the_bench():
    for path in (ROOT / "firmware").rglob("*.py"):
        modules = {name.split(".")[0] for name in imports(path.read_text("utf-8"))}
        assert not modules & {"machine", "fieldcal", "bench_link", "bench_time"}, path


def test_imports_point_one_way():
    height = {package: index for index, layer in enumerate(LAYERS) for package in layer}
    for package, own in height.items():
        for path in (ROOT / "firmware/calibrator" / package).rglob("*.py"):
            for name in imports(path.read_text("utf-8")):
                if name.startswith("calibrator."):
                    assert height.get(name.split(".")[1], 0) <= own, f"{path} imports {name}"
