"""A new cubic, alpha function or mixing rule takes one file. For the first two, no kernel is compiled."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.constants import R
from scipy.integrate import quad

import frigeos as fg

MANUAL = Path(__file__).parents[2] / "docs" / "architecture.md"

# Melhem's form: ln α = m (1 - Tr) + n (1 - √Tr)², and 1 - Tr = 2y - y².
MELHEM = """
from math import log, sqrt

from frigeos.models.cubic.alpha import EXPONENTIAL, alpha_row
from frigeos.models.recipes import Alpha

RECIPES = [
    Alpha(
        "Melhem",
        "melhem",
        row=lambda c: alpha_row(EXPONENTIAL, (0, 2 * c[0], c[1] - c[0])),
        estimate=lambda alpha: ((log(alpha) - 0.4 * (1 - sqrt(0.7)) ** 2) / 0.3, 0.4),
    )
]
"""

PROGRAM = """
import importlib, json, sys
import frigeos as fg

folder, place, model = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
if place:
    importlib.import_module(f"frigeos.models.cubic.{folder}").__path__.append(place)
component = fg.Component("R32")
fluid = fg.Fluid(component, **model)
T = [0.7 * component.Tc, 0.9 * component.Tc]
liquid = fluid.state(T=T, q=0.0)
bubble = fg.Mixture(["R32", "R134a"], **model).bubble([1 - 1e-9, 1e-9], T=T[1])
found = {"T": T, "p": liquid.p.tolist(), "p_bubble": float(bubble.p), "constants": component.constants(**model)}
found |= {"v_liquid": (fluid.M / liquid.rho).tolist(), "v_vapor": (fluid.M / liquid.vapor.rho).tolist()}
if "alpha" in model:
    data = fg.VLEData([T[1]] * 2, [1.02 * found["p"][1], 0.7 * found["p"][1]], [1, 0.5], [1, 0.6], ["R32", "R134a"])
    found["p_refitted"] = fg.fit_vle(data, **model, mixing=fg.VanDerWaals(), refit_alpha=True).points["p_calc"][0]
print(json.dumps(found | {"compiled": "frigeos.kernels.compiler" in sys.modules}))
"""


def run(folder, place, model):
    """In a process of its own, which looks for the package's files in `place` too."""
    command = [sys.executable, "-c", PROGRAM, folder, str(place), json.dumps(model)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def r32():
    run("alphas", "", {"eos": "PR", "alpha": "Twu"})  # compiles whatever the cache still lacks
    return fg.Component("R32")


@pytest.fixture
def with_file(r32, tmp_path):
    def calculate(folder, text, **model):
        (tmp_path / "added.py").write_text(text, encoding="utf-8")
        found = run(folder, tmp_path, model)
        assert not found["compiled"]
        assert found["p_bubble"] == pytest.approx(found["p"][1], rel=1e-6)
        return found

    return calculate


def test_the_manuals_file_adds_van_der_waals_equation(with_file, r32):
    (text,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    found = with_file("equations", text, eos="vdW")
    vc = 3 / 8 * R * r32.Tc / r32.pc
    # Maxwell's construction on the reduced equation at 0.7 and 0.9 Tc, which holds for any fluid.
    assert np.divide(found["p"], r32.pc) == pytest.approx([0.200458, 0.646998], abs=1e-6)
    assert np.divide(found["v_liquid"], vc) == pytest.approx([0.467193, 0.603402], abs=1e-6)
    assert np.divide(found["v_vapor"], vc) == pytest.approx([7.81114, 2.34884], abs=1e-5)


def test_one_file_adds_melhems_alpha_function(with_file, r32):
    found = with_file("alphas", MELHEM, eos="SRK", alpha="Melhem")
    m, n = found["constants"]["melhem"]
    root = 2 ** (1 / 3) - 1
    ac, b = (R * r32.Tc) ** 2 / (9 * root * r32.pc), root * R * r32.Tc / (3 * r32.pc)

    def pressure(v, T):
        alpha = np.exp(m * (1 - T / r32.Tc) + n * (1 - np.sqrt(T / r32.Tc)) ** 2)
        return R * T / (v - b) - ac * alpha / (v * (v + b))

    for T, p, liquid, vapor in zip(*(found[key] for key in ("T", "p", "v_liquid", "v_vapor")), strict=True):
        assert [pressure(liquid, T), pressure(vapor, T)] == pytest.approx([p, p], rel=1e-6)
        area = quad(pressure, liquid, vapor, (T,), epsrel=1e-10, limit=200)[0]
        assert area == pytest.approx(p * (vapor - liquid), rel=1e-7)
    assert -1 - np.log10(found["p"][0] / r32.pc) == pytest.approx(r32.omega, abs=1e-6)
    assert found["p_refitted"] == pytest.approx(1.02 * found["p"][1], rel=1e-4)


# The arithmetic mean of the attractions in place of the geometric one.
ARITHMETIC = """
from dataclasses import dataclass

from frigeos.kernels import routine
from frigeos.models.cubic.records import CubicPhase, mix, set_pairs
from frigeos.models.mixing import quadratic
from frigeos.models.mixing.quadratic import QuadraticIsotherm, QuadraticModel, quadratic_sum, set_pair
from frigeos.models.mixing.recipe import SYMMETRIC, MixingRule, Rule

@dataclass(frozen=True)
class Arithmetic(MixingRule):
    k: float = 0.0
    dk_dT: float = 0.0

@routine
def pairs(model: QuadraticModel, at_T: QuadraticIsotherm) -> None:
    for i in range(model.n):
        for j in range(i + 1):
            a, a_t, a_tt = at_T.a[i] + at_T.a[j], at_T.a_t[i] + at_T.a_t[j], at_T.a_tt[i] + at_T.a_tt[j]
            set_pair(model, at_T, i, j, a / 2, a_t / 2, a_tt / 2)

@routine
def mixed(model: QuadraticModel, at_T: QuadraticIsotherm, phase: CubicPhase, wanted: int) -> None:
    phase.scale = 1.0
    quadratic_sum(model.n, at_T, phase, wanted, phase.a)

RECIPES = [
    Rule(
        "mean", "arithmetic mean", Arithmetic, {"k": SYMMETRIC, "dk_dT": SYMMETRIC}, QuadraticModel,
        quadratic.fill_quadratic, {set_pairs: pairs, mix: mixed}, (quadratic.K, quadratic.K_SLOPE), [{"k12": 0.0}],
    )
]
"""

WITH_RULE = """
import json, sys
import frigeos as fg, frigeos.models.mixing.rules as rules
rules.__path__.append(sys.argv[1])
from frigeos.models.mixing.rules.added import Arithmetic

names, x1 = ["R32", "R134a"], [0.1, 0.3, 0.5, 0.7, 0.9]
truth = fg.Mixture(names, "PR", mixing=Arithmetic(0.04))
points = truth.bubble([[x, 1 - x] for x in x1], T=290)
fit = fg.fit_vle(fg.VLEData(points.T, points.p, x1, points.y[:, 0], names), "PR", mixing="mean")
fit.save("model.json")
fit.report("report.html")
a = [truth.fluid([x, 1 - x], basis="mole").parameters(290).a for x in (1, 0, 0.5)]
print(json.dumps({"a": a, "k": fg.load("model.json").mixing.k}))
"""


def test_one_file_adds_a_mixing_rule_to_mixtures_fits_reports_and_model_files(tmp_path):
    (tmp_path / "added.py").write_text(ARITHMETIC, encoding="utf-8")
    done = subprocess.run([sys.executable, "-c", WITH_RULE, tmp_path], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    first, second, mixed = found["a"]
    assert mixed == pytest.approx((first + second) * (0.25 + 0.25 * 0.96), rel=1e-12)
    assert found["k"] == pytest.approx(0.04, abs=1e-6)
    assert "arithmetic mean" in (tmp_path / "report.html").read_text(encoding="utf-8")
