"""Every derivative of every model, against high-precision differences of an independent Helmholtz energy."""

import numpy as np
import pytest
from models.cases import (
    COMPONENTS,
    assert_close,
    derivatives,
    evaluate,
    every_model,
    random_fractions,
    random_rule,
    states,
)
from models.exact import Exact, gradient_and_hessian, mp, mpf

import frigeos as fg
from frigeos.models.interface import BASIC, BY_NN, BY_T
from frigeos.solvers.equilibrium.criticality import cubic_form, stability_limit
from frigeos.solvers.equilibrium.system import LN_T, LN_V, System, open_system
from frigeos.substances.defined import definition_of


def check_derivatives(mixture, T, v, x):
    exact, n = Exact(mixture), len(x)

    def energy(ln_T, ln_V, *changes):
        return exact.F(T * mp.exp(ln_T), v * mp.exp(ln_V), *(a + b for a, b in zip(changes, x, strict=True)))

    value, gradient, hessian = gradient_and_hessian(energy, n + 2)
    phase = evaluate(mixture, T, v, x)
    assert_close(phase.F, value)
    for actual, expected in zip(derivatives(phase, n), (gradient, hessian), strict=True):
        assert_close(actual, expected)


@every_model
@pytest.mark.parametrize(("rule", "n"), [("vdW", 1), ("vdW", 2), ("WS", 2), ("vdW", 3), ("WS", 4)])
def test_first_and_second_derivatives(eos, alpha, rule, n):
    mixture, x = fg.Mixture(COMPONENTS[:n], eos, alpha, random_rule(rule, n)), random_fractions(n)
    for T, v in states(mixture, x):
        check_derivatives(mixture, T, v, x)


@pytest.mark.parametrize("rule", ["vdW", "WS"])
@pytest.mark.parametrize("eos", ["GEOS3C", "GEOS+"])
@pytest.mark.parametrize("x", [(0.0, 0.3, 0.7, 0.0), (1e-12, 0.5, 0.2, 0.3 - 1e-12), (0.0, 0.0, 1.0, 0.0)])
def test_absent_and_trace_components(eos, rule, x):
    mixture = fg.Mixture(COMPONENTS, eos, mixing=random_rule(rule, 4))
    for T, v in states(mixture, x):
        check_derivatives(mixture, T, v, x)


@pytest.mark.parametrize("rule", ["vdW", "WS"])
def test_smooth_where_c_changes_sign(rule):
    mixture = fg.Mixture(COMPONENTS[:2], "GEOS3C", mixing=random_rule(rule, 2))
    negative, positive = definition_of(mixture).model.c[:2]
    assert negative < 0 < positive
    at_zero = positive / (positive - negative)
    # The steps also cross the change from series to closed forms, on both sides.
    for x1 in [at_zero, at_zero + 1e-7, at_zero - 1e-7, *np.linspace(0, 1, 41)]:
        check_derivatives(mixture, *next(states(mixture, (x1, 1 - x1))), (x1, 1 - x1))


@every_model
def test_cubic_parameters(eos, alpha):
    for component in COMPONENTS:
        fluid = fg.Fluid(component, eos, alpha)
        for T in (200.0, component.Tc, 600.0):
            a, b, c, d, _ = map(float, Exact(fluid.mixture).cubic(mpf(T), (1,)))
            found = fluid.parameters(T)
            assert found.a == pytest.approx(a, rel=1e-10)
            assert (found.b / b, found.c / b**2, found.d / b) == pytest.approx((1, c / b**2, d / b), abs=1e-11)


@pytest.mark.parametrize("rule", ["vdW", "WS"])
@pytest.mark.parametrize("wanted", [BASIC, BY_T, BY_NN])
def test_asking_for_less_changes_nothing(rule, wanted):
    mixture, x = fg.Mixture(COMPONENTS, "GEOS+", mixing=random_rule(rule, 4)), random_fractions(4)
    further = {BASIC: [], BY_T: ["F_t", "F_vt", "F_tt", "F_nt"], BY_NN: ["F_nn"]}[wanted]
    for T, v in states(mixture, x):
        some, everything = evaluate(mixture, T, v, x, wanted), evaluate(mixture, T, v, x)
        for name in ["F", "F_v", "F_vv", "F_n", "F_nv", *further]:
            assert_close(getattr(some, name), getattr(everything, name), 1e-12)


@every_model
@pytest.mark.parametrize(("rule", "n"), [("WS", 2), ("vdW", 3)])
def test_critical_conditions(eos, alpha, rule, n):
    """The lowest eigenvalue of Heidemann and Khalil's matrix, and the third derivative along its eigenvector."""
    mixture, z = fg.Mixture(COMPONENTS[:n], eos, alpha, random_rule(rule, n)), random_fractions(n)
    exact = Exact(mixture)
    for T, v in states(mixture, z):
        system = System()
        open_system(n, system, z)
        system.X[[LN_T, LN_V]] = np.log([T, v])
        lowest, third = (
            stability_limit(definition_of(mixture).model, system),
            cubic_form(definition_of(mixture).model, system),
        )
        matrix = np.eye(n) + np.sqrt(np.outer(z, z)) * evaluate(mixture, T, v, z).F_nn[:n, :n]
        assert lowest == pytest.approx(np.linalg.eigvalsh(matrix)[0], rel=1e-9, abs=1e-9)
        mode = system.mode[:n]
        # Inverse iteration is quick near a critical point, where the vector is needed, and slow this far from one.
        assert matrix @ mode == pytest.approx(lowest * mode, abs=1e-6)

        def energy(s, T=T, v=v, mode=mode):
            moles = [share + s * change for share, change in zip(z, np.sqrt(z) * mode, strict=True)]
            return exact.F(T, v, *moles) + sum(amount * mp.log(amount) for amount in moles)

        h = mpf("1e-12")
        expected = (energy(2 * h) - 2 * energy(h) + 2 * energy(-h) - energy(-2 * h)) / (2 * h**3)
        assert third == pytest.approx(float(expected), rel=1e-9, abs=1e-9)
