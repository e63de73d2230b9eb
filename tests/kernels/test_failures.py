"""What cannot be compiled or linked gives an error that says what to do, and never ends the process."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from frigeos.kernels.failures import TESTED_RELEASES

PROGRAM = """
import sys
import numpy as np
from frigeos import FrigeosError
from frigeos.kernels import routine
{before}
@routine
def kernel(x: float) -> float:
    return {result}
try:
    kernel(2.0)
except FrigeosError as error:
    print(error)
"""
ABSENT = "from numba import types; absent = types.ExternalFunction('no_such_function', types.float64(types.float64))"


@pytest.mark.parametrize(
    ("before", "result", "said"),
    [
        (ABSENT, "absent(x)", ("cannot link __main__.kernel", "no_such_function")),
        ("import numba.core.codegen as c; del c.JITCodeLibrary", "x", ("cannot compile", "JITCodeLibrary", "numba 0.")),
        ("import llvmlite.binding as b; del b.create_mcjit_compiler", "x", ("cannot link", "create_mcjit_compiler")),
        ("sys.modules['numba'] = None", "x", ("cannot compile",)),
        ("sys.modules['llvmlite'] = None", "x", ("cannot load llvmlite",)),
        ("", "np.ones(int(x)).sum()", ("from Numba's run time",)),
    ],
    ids=["a missing symbol", "another Numba", "another llvmlite", "no Numba", "no llvmlite", "allocation"],
)
def test_a_failure_names_its_cause_and_what_to_install(run, before, result, said):
    if "mcjit" in before:
        run(PROGRAM.format(before="", result=result))  # Numba needs that function too, so compile beforehand
    message = " ".join(run(PROGRAM.format(before=before, result=result))[0])
    assert [part for part in (*said, "pip install numba==") if part not in message] == []


def test_the_advised_releases_are_the_newest_series_allowed():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    allowed = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    for name, version in (release.split("==") for release in TESTED_RELEASES):
        major, minor, _ = version.split(".")
        assert version in allowed[name] and f"{major}.{int(minor) + 1}" not in allowed[name]
