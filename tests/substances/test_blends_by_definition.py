"""A blend's departures, names and range, where they differ from those of one phase or of its components' means."""

import warnings
from functools import partial

import numpy as np
import pytest
from models.exact import Exact
from pytest import approx
from scipy.constants import R

import frigeos as fg


@pytest.mark.parametrize("eos", ["GEOS+", "PR"])
@pytest.mark.parametrize("name", ["R134a", "R407C", "R455A"])
def test_two_phases_depart_from_the_ideal_gas_of_the_whole_fluid(name, eos):
    fluid = fg.Fluid(name, eos)
    state, gas = fluid.state(T=280, q=[0, 0.1, 0.5, 0.9, 1]), fluid.state(T=280, p=1e-3)
    h, u, s = state.h - gas.h, state.u - gas.u, state.s - gas.s + R / fluid.M * np.log(state.p / gas.p)
    for quantity, expected in {"h": h, "u": u, "s": s, "g": h - 280 * s, "f": u - 280 * s}.items():
        assert getattr(state.residual, quantity) == approx(expected, rel=1e-6)


@pytest.mark.parametrize("eos", ["GEOS+", "PR"])
@pytest.mark.parametrize(("pair", "k", "side"), [(["R744", "R170"], 0.13, -1), (["R50", "R600"], 0.02, 1)])
def test_names_change_at_the_critical_point_of_the_blend_itself(pair, k, side, eos):
    mixture, z = fg.Mixture(pair, eos, mixing=fg.VanDerWaals(k)), [0.5, 0.5]
    Tc, pc, _ = mixture.critical_point(z)
    assert side * (Tc - np.mean([one.Tc for one in mixture.components])) > 5
    T, p = Tc + np.array([-30, -3, -0.1, 0.1, 3, 30]), 1.5 * pc
    expected = ["liquid"] * 3 + ["supercritical"] * 3
    assert mixture.flash(z, T=T, p=p).phase.tolist() == expected
    assert mixture.fluid(z, basis="mole").state(T=T, p=p).phase.tolist() == expected


def wong_sandler(k, tau12, tau21):
    """In matrices, as `Exact` needs them."""
    return fg.WongSandler([[0, k], [k, 0]], [[0, tau12], [tau21, 0]])


HOT_WONG_SANDLER = [
    (["R116", "R143a"], wong_sandler(0.18, 3100, -550), [0.5, 0.5]),
    (["R14", "R134a"], wong_sandler(0.5, 1500, 1500), [0.5, 0.5]),
    (["R728", "R134a"], wong_sandler(0.5, 500, 500), [0.8, 0.2]),
]


def warns(calculate, **inputs):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        calculate(**inputs)
    return any(warning.category is fg.ExtrapolationWarning for warning in caught)


@pytest.mark.parametrize(("pair", "rule", "z"), HOT_WONG_SANDLER)
def test_a_flash_warns_with_its_fluid_where_the_mixing_rule_ends_the_range_early(pair, rule, z):
    mixture = fg.Mixture(pair, "PR", mixing=rule)
    fluid = mixture.fluid(z, basis="mole")
    temperatures = np.linspace(0.9, 1.8, 46) * fluid.critical.T
    of_fluid = [warns(fluid.state, T=T, p=1e3) for T in temperatures]
    assert [warns(mixture.flash, z=z, T=T, p=1e3) for T in temperatures] == of_fluid
    assert not of_fluid[0] and of_fluid[-1]


@pytest.mark.filterwarnings("ignore::frigeos.ExtrapolationWarning")
@pytest.mark.parametrize(("pair", "rule", "z"), HOT_WONG_SANDLER)
def test_there_is_no_state_where_wong_and_sandlers_covolume_is_negative(pair, rule, z):
    mixture, T = fg.Mixture(pair, "PR", mixing=rule), np.arange(450.0, 800.0, 10.0)
    exact = Exact(mixture)
    b = np.array([float(exact.cubic(one, tuple(z)).b) for one in T])
    is_negative, is_usual = b < 0, (b > 0) & (b < 2 * b[0])  # the rest lie beside a pole of b
    assert is_negative.any() and is_usual[-1]
    for calculate in (mixture.fluid(z, basis="mole").state, partial(mixture.flash, z)):
        ok = calculate(T=T, p=1e5, errors="nan").ok
        assert ok[is_usual].all() and not ok[is_negative].any()
