"""The check of other systems sees what each really needs, and fails for what one lacks."""

import os
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "scripts" / "validation" / "platforms.py"
PORTABLE = """
from math import hypot
from frigeos.kernels import Vector, matrix, routine

@routine
def fill(count: int, values: Vector) -> None:
    for k in range(count):
        values[k] = 1.5

@routine
def with_a_large_frame(x: float) -> float:
    rows = matrix()
    fill(3, rows[0])
    return hypot(x, rows[0, 1])
"""
GNU_ONLY = """
from numba import types
from frigeos.kernels import routine

exp10 = types.ExternalFunction("exp10", types.float64(types.float64))

@routine
def decade(x: float) -> float:
    return exp10(x)
"""


def check(folder, module, *systems):
    (folder / "sample.py").write_text(module)
    path = os.pathsep.join([str(folder), *filter(None, sys.path)])
    command = [sys.executable, SCRIPT, *systems, "--module", "sample"]
    environment = os.environ | {"PYTHONPATH": path, "FRIGEOS_CHECKED": "0"}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_each_system_gets_its_own_code(tmp_path):
    done = check(tmp_path, PORTABLE)
    assert done.returncode == 0, done.stderr
    assert set(done.stdout.splitlines()) == {
        "windows-x64: 2 routines need __chkstk (1), _hypot (1)",
        "macos-arm64: 2 routines need hypot (1), memset_pattern16 (1)",
        "linux-arm64: 2 routines need hypot (1)",
    }


def test_a_function_that_a_system_lacks_fails_the_check(tmp_path):
    done = check(tmp_path, GNU_ONLY, "windows-x64")
    assert done.returncode == 1
    assert "FAILED: windows-x64 is not known to have exp10, needed by sample.decade" in done.stdout
