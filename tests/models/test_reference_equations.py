"""HEOS in the suite of derivatives and identities, with every form of term, and against CoolProp."""

from itertools import combinations

import numpy as np
import pytest
from models.cases import assert_close, derivatives, evaluate, random_fractions
from models.exact import gradient_and_hessian, mp
from models.exact_reference import ExactReference

import frigeos as fg
from frigeos.database import all_blends, all_fluids
from frigeos.database.reference import RESIDUAL_FORMS, reference_equation, reference_pair
from frigeos.models.interface import BASIC, BY_NN, BY_T

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.FrigeosWarning")

PURE = [("R744",), ("R718",), ("R717",), ("R125",), ("R134a",), ("R1234yf",), ("methanol",)]
MIXED = [("R32", "R1234yf"), ("R125", "R32", "R134a"), ("R50", "R728", "R744", "R170")]
FLUIDS = [record.name for record in all_fluids()]


def states(mixture, x):
    """T and v of a liquid, beside the critical point, of a vapor and of a nearly ideal gas."""
    equations = [reference_equation(component.name) for component in mixture.components]
    Tc, vc = np.dot(x, [(one.Tc, 1 / one.rho_c) for one in equations])
    return [(0.6 * Tc, vc / 2.9), (1.002 * Tc, vc / 1.05), (1.3 * Tc, vc / 0.2), (0.7 * Tc, vc * 1e9)]


def check_derivatives(mixture, x):
    exact, n = ExactReference(mixture), len(x)
    for T, v in states(mixture, x):

        def energy(ln_T, ln_V, *changes, T=T, v=v):
            return exact.F(T * mp.exp(ln_T), v * mp.exp(ln_V), *(a + b for a, b in zip(changes, x, strict=True)))

        value, gradient, hessian = gradient_and_hessian(energy, n + 2)
        phase = evaluate(mixture, T, v, x)
        assert_close(phase.F, value)
        for actual, expected in zip(derivatives(phase, n), (gradient, hessian), strict=True):
            assert_close(actual, expected)


def test_the_cases_hold_every_form_of_term():
    terms = [reference_equation(name).residual for (name,) in PURE]
    terms += [reference_pair(*pair).departure for names in MIXED for pair in combinations(names, 2)]
    assert {form for one in terms for form, _ in one} == set(RESIDUAL_FORMS)


@pytest.mark.parametrize("names", PURE + MIXED, ids="+".join)
def test_first_and_second_derivatives(names):
    check_derivatives(fg.Mixture(names, "HEOS"), random_fractions(len(names)))


@pytest.mark.parametrize("x", [(0.0, 0.3, 0.7), (1e-12, 0.5, 0.5 - 1e-12)])
def test_absent_and_trace_components(x):
    check_derivatives(fg.Mixture(MIXED[1], "HEOS"), x)


@pytest.mark.parametrize("names", MIXED, ids="+".join)
def test_homogeneity_reordering_and_asking_for_less(names):
    mixture, backward, n = fg.Mixture(names, "HEOS"), fg.Mixture(names[::-1], "HEOS"), len(names)
    x = random_fractions(n)
    for T, v in states(mixture, x):
        phase = evaluate(mixture, T, v, x)
        gradient, hessian = derivatives(phase, n)
        scaling = np.array([0, 1, *x])
        assert_close(gradient @ scaling, phase.F, 1e-11)
        assert hessian @ scaling == pytest.approx([*gradient[:2], *[0] * n], abs=1e-11 * np.abs(hessian).max())
        assert_close(evaluate(backward, T, v, x[::-1]).F_n[:n][::-1], phase.F_n[:n], 1e-11)
        for wanted, further in {BASIC: [], BY_T: ["F_t", "F_vt", "F_tt", "F_nt"], BY_NN: ["F_nn"]}.items():
            for name in ["F", "F_v", "F_vv", "F_n", "F_nv", *further]:
                assert_close(getattr(evaluate(mixture, T, v, x, wanted), name), getattr(phase, name), 1e-12)


@pytest.mark.parametrize("name", ["R134a", "R744", "R454B"])
def test_heat_capacity_and_sound_are_slopes_of_the_states(name):
    fluid, T, p = fg.Fluid(name), np.array([250.0, 330.0, 420.0]), np.array([5e6, 9e6, 1e6])
    state, steps = fluid.state(T=T, p=p), np.array([[-1.0], [1.0]])
    warmed, pressed = fluid.state(T=T + 1e-3 * steps, p=p), fluid.state(p=p + 100 * steps, s=state.s)
    assert np.diff(warmed.h, axis=0)[0] / 2e-3 == pytest.approx(state.cp, rel=1e-6)
    assert np.diff(warmed.s, axis=0)[0] / 2e-3 == pytest.approx(state.cp / T, rel=1e-6)
    assert 200 / np.diff(pressed.rho, axis=0)[0] == pytest.approx(state.w**2, rel=1e-5)


@pytest.fixture(scope="module")
def peer():
    pytest.importorskip("CoolProp")
    from scripts.validation import against_coolprop

    return against_coolprop


@pytest.mark.parametrize("name", FLUIDS)
def test_a_pure_fluid_is_coolprops(name, peer):
    fluid = fg.Fluid(name, "HEOS")
    assert peer.one_phase_deviation(fluid, 30, np.random.default_rng(1)) < 1e-8
    assert peer.saturation_deviation(fluid, 15) < 1e-7


@pytest.mark.parametrize("name", ["R404A", "R407C", "R410A", "R448A", "R454B", "R454C", "R455A", "R513A"])
def test_a_blend_is_coolprops(name, peer):
    fluid = fg.Fluid(name, "HEOS")
    assert peer.one_phase_deviation(fluid, 20, np.random.default_rng(1)) < 1e-6
    outcomes = peer.blend_saturation_outcomes(fluid, 5)
    assert outcomes["agree"] >= 2 and not [key for key in outcomes if key.startswith("UNSETTLED")]


def test_ambient_air_is_coolprops_pseudo_pure_air(peer):
    T, p = np.meshgrid(np.linspace(233.15, 333.15, 6), [7e4, 101325.0, 2e5])
    air = fg.Fluid("air").state(T=T.ravel(), p=p.ravel())
    for name, key in {"rho": "D", "cp": "C", "w": "A"}.items():
        assert getattr(air, name) == pytest.approx(peer.coolprop.PropsSI(key, "T", air.T, "P", air.p, "Air"), rel=5e-4)


def test_every_named_blend_runs_on_the_reference_equations():
    assert {fg.Fluid(blend.name).eos for blend in all_blends()} == {"HEOS"}
