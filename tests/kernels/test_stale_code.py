"""Whatever a routine is compiled from may change, and the next call must show it."""

import compileall
import shutil
import zipfile
from pathlib import Path

import pytest

import frigeos

HELPERS = """
from frigeos.kernels import Record, inline
from {package}deeper import DEEP

CONSTANT, ATTRIBUTE = 10.0, 100.0

class Pair(Record):
    first: float; second: float

@inline
def term() -> float:
    return 1000.0 + DEEP
"""
MODEL = """
import {package}helpers as helpers
from frigeos.kernels import routine
from {package}helpers import CONSTANT, Pair, term

@routine
def total(pair: Pair) -> float:
    return CONSTANT + helpers.ATTRIBUTE + term() + pair.second
"""
EDITS = [
    ("deeper.py", "1.0", "2.0", "1112.5"),
    ("helpers.py", "10.0,", "20.0,", "1122.5"),
    ("helpers.py", "100.0\n", "200.0\n", "1222.5"),
    ("helpers.py", "1000.0 +", "1000.0 -", "1218.5"),
    ("helpers.py", "first: float; second: float", "second: float; first: float", "1218.25"),
]


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def copy_package(folder):
    """Programs that run in the folder import this copy."""
    return Path(shutil.copytree(Path(frigeos.__file__).parent, folder / "frigeos", ignore=lambda *_: ["__pycache__"]))


@pytest.mark.parametrize("package", ["", "frigeos."], ids=["the user's modules", "the package's"])
def test_a_change_in_an_imported_module_reaches_the_result(run, tmp_path, package):
    folder = copy_package(tmp_path) if package else tmp_path
    for name, text in {"deeper": "DEEP = 1.0", "helpers": HELPERS, "model": MODEL}.items():
        (folder / f"{name}.py").write_text(text.format(package=package))
    program = f"import numpy; from {package}model import *; print(total(Pair(numpy.array([0.25, 0.5]))))"
    assert run(program)[0] == ["1111.5"]
    assert run(program) == (["1111.5"], "")
    for name, old, new, result in EDITS:
        edit(folder / name, old, new)
        assert run(program)[0] == [result]


def test_a_change_in_the_compiler_reaches_the_result(run, tmp_path):
    package = copy_package(tmp_path)
    program = """
from math import exp
from frigeos.kernels import vectorized
@vectorized
def grown(x: float) -> float:
    return exp(x)
print(grown(0.0))
"""
    assert run(program)[0] == ["1.0"]
    edit(package / "kernels" / "elementary.py", "series = 1 + r", "series = 3 + r")
    assert run(program)[0] == ["3.0"]


def test_a_notebook_may_define_a_routine_again(run):
    program = """
from frigeos.kernels import inline, routine
@inline
def factor() -> float:
    return FACTOR
for FACTOR in (2.0, 3.0, 2.0):
    @routine
    def inner() -> float:
        return factor()
    @routine
    def outer() -> float:
        return 10 * inner()
    print(outer())
"""
    assert run(program)[0] == ["20.0", "30.0", "20.0"]


def test_a_frozen_program_needs_no_source_files(run, tmp_path):
    package = copy_package(tmp_path)
    (package / "model.py").write_text("from frigeos.kernels import routine\n@routine\ndef one() -> int:\n return 1")
    compileall.compile_dir(package, quiet=1, legacy=True)
    with zipfile.ZipFile(tmp_path / "frozen.zip", "w") as archive:
        for path in package.rglob("*.pyc"):
            archive.write(path, path.relative_to(tmp_path))
    shutil.rmtree(package)
    program = (
        "import sys; sys.frozen = True; sys.path.insert(0, 'frozen.zip'); from frigeos.model import one; print(one())"
    )
    assert run(program)[0] == ["1"]
    assert run(program) == (["1"], "")
