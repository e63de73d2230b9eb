"""The compiler and its cache, tried in fresh processes on a small module of the test's own."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from frigeos.kernels import compiler, machine
from frigeos.kernels.checking import CHECKED
from frigeos.models.cubic import lanes
from frigeos.solvers.pure import isobaric, isothermal

MODULE = """
from math import exp, log
from frigeos.kernels import Vector, routine, vectorized

@routine
def factor() -> float:
    return {factor}

@routine
def scaled(x: float) -> float:
    return factor() * x

@vectorized
def both(count: int, x: Vector, logs: Vector, exps: Vector) -> None:
    for k in range(count):
        logs[k], exps[k] = log(x[k]), exp(x[k])
"""
USE = "import sys, sample; print(sample.scaled(2.0), 'numba' in sys.modules)"


@pytest.fixture(autouse=True)
def sample(tmp_path):
    (tmp_path / "sample.py").write_text(MODULE.format(factor=3.0))


def test_the_first_run_compiles_and_says_so_once(run):
    printed, notice = run(USE)
    assert printed == ["6.0", "True"] and notice.count("compiling") == 1
    printed, notice = run(USE)
    assert (printed, notice) == (["6.0", "False"], "")


def test_two_processes_may_start_at_once_and_damage_is_mended(run, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        assert [printed[0] for printed, _ in pool.map(lambda _: run(USE), range(2))] == ["6.0", "6.0"]
    stored = list((tmp_path / "cache").iterdir())
    assert len(stored) == 2
    for path in stored:
        path.write_bytes(path.read_bytes()[:-9])
    assert run(USE)[0] == ["6.0", "True"]


def test_an_upgrade_under_a_running_program_leaves_no_stale_code(run):
    upgrade = f"import sample; open('sample.py', 'w').write({MODULE.format(factor=5.0)!r}); print(sample.scaled(2.0))"
    assert run(upgrade)[0] == ["6.0"]
    assert run(USE)[0][0] == "10.0"


@pytest.mark.parametrize(("python", "in_process"), [("sys.executable", False), ("'/missing/python'", True)])
def test_workers_compile_the_package_and_this_process_does_without_them(run, python, in_process):
    program = f"""
import os, sys
from frigeos.kernels.loading import load
from frigeos.cli.compile import all_routines
sys.executable = {python}
leaf = min((one for one in all_routines() if not one.callees()), key=lambda one: len(one.function.__code__.co_code))
print(load(leaf) > 0, "numba.core.cpu" in sys.modules, "NUMBA_OPT" in os.environ)
"""
    assert run(program)[0] == ["True", str(in_process), "False"]


def test_this_process_makes_the_code_of_a_worker_and_leaves_the_users_numba_alone(run, tmp_path):
    program = """
import sys, numba
from frigeos.cli.compile import all_routines
from frigeos.kernels.loading import load_all
sys.frozen = {frozen}
power = numba.njit(lambda x, n: x**n)
power(2.0, 3)
load_all([one for one in all_routines() if one.symbol.startswith("frigeos.solvers.numerics.")])
print("frigeos.kernels.compiler" in sys.modules, int(numba.config.OPT), numba.njit(lambda x, n: x**n + 1)(2.0, 3))
"""
    assert run(program.format(frozen=False), cache="workers")[0] == ["False", "3", "9.0"]
    assert run(program.format(frozen=True), cache="here", NUMBA_DEBUGINFO="1")[0] == ["True", "3", "9.0"]
    workers, here = ({path.name: path.read_bytes() for path in (tmp_path / n).iterdir()} for n in ("workers", "here"))
    assert workers and workers == here


def test_without_any_writable_folder_it_warns_and_answers(run, tmp_path):
    (tmp_path / "file").write_text("")
    program = f"from frigeos.kernels import cache; only = cache.folders()[:1]; cache.folders = lambda: only; {USE}"
    printed, notice = run(program, cache="file/cache")
    assert printed[0] == "6.0" and "FRIGEOS_CACHE" in notice


def test_the_vector_logarithm_and_exponential_are_exact_to_rounding(run):
    program = """
import numpy as np, sample
x = np.concatenate([np.geomspace(1e-300, 1e300, 20001), np.linspace(-699, 699, 20000), np.linspace(0.5, 2, 20001)])
logs, exps = np.empty((2, x.size))
sample.both(x.size, x, logs, exps)
positive, moderate = (x > 0) & (x != 1), abs(x) < 700
print(abs(logs[positive] / np.log(x[positive]) - 1).max(), abs(exps[moderate] / np.exp(x[moderate]) - 1).max())
print(np.isnan(logs[x < 0]).all() and np.isnan(exps[~moderate]).all())
"""
    *errors, refused = run(program)[0]
    assert np.array(errors, float).max() < 5e-16 and refused == "True"


@pytest.mark.skipif(CHECKED, reason="checked loops are not vectorized")
@pytest.mark.parametrize(
    "routine",
    [lanes.set_lane_volumes, lanes.set_lane_compressibilities, isothermal.solve_at_temperature, isobaric._newton_step],
)
def test_block_loops_become_vector_instructions(routine):
    code = str(compiler.optimized_module(routine, machine.target_machine()))
    divisions = [line for line in code.splitlines() if " fdiv " in line]
    assert any("x double>" in line for line in divisions)
    assert "@llvm.log" not in code and "@log(" not in code
