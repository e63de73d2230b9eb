"""Inputs that users of other libraries have reported as failing. The expected values are from reference equations.

The default model must meet them; a plain cubic must find the right phase, a solution that is not trivial, and its way
back.
"""

import pickle

import numpy as np
import pytest
from pytest import approx

import frigeos as fg

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.EstimatedParameterWarning")


@pytest.fixture(params=["HEOS", "GEOS+", "PR"])
def eos(request):
    return request.param


def check(fluid, state, phase, **expected):
    assert state.phase == phase
    if not np.isnan(state.q):
        assert state.liquid.rho > 1.01 * state.vapor.rho
    for pair in (("p", "h"), ("p", "s"), ("T", "rho"), ("rho", "u")):
        again = fluid.state(**{name: getattr(state, name) for name in pair})
        assert (again.T, again.p, again.rho) == approx((state.T, state.p, state.rho), rel=1e-6)
    if fluid.eos != "PR":
        for name, value in expected.items():
            allowed = {"T": 1.0, "h": 2e3, "q_molar": 0.03}.get(name, 0.015 * value)
            assert getattr(state, name) == approx(value, abs=allowed)


def test_no_hole_in_a_saturation_curve(eos):
    fluid = fg.Fluid("R410A", eos)
    check(fluid, fluid.state(p=2.61e6, q=0), "liquid", T=316.2)
    assert (np.diff(fluid.state(p=np.linspace(2.5e6, 2.7e6, 201), q=0).T) > 0).all()


def test_near_a_blends_critical_point(eos):
    fluid = fg.Fluid("R410A", eos)
    check(fluid, fluid.state(p=min(4.768e6, 0.999 * fluid.critical.p), q=0), "liquid", T=343.2)


def test_no_trivial_solution(eos):
    fluid = fg.Fluid("R513A", eos)
    check(fluid, fluid.state(T=min(367.433, fluid.critical.T - 0.02), q=0.5), "two-phase", p=3.573e6)


def test_just_inside_the_dew_line(eos):
    fluid = fg.Fluid("R407C", eos)
    check(fluid, fluid.state(p=257_662, s=fluid.state(p=257_662, q=1).s - 2.5), "two-phase", T=257.6)


def test_inside_the_glide(eos):
    fluid = fg.Fluid("R407C", eos)
    check(fluid, fluid.state(T=285.71, p=787_580), "two-phase", q_molar=0.37)


def test_inverting_a_state_just_computed(eos):
    fluid = fg.Fluid("R410A", eos)
    check(fluid, fluid.state(rho=300, h=fluid.state(rho=300, p=1e6).h), "two-phase", p=1e6, T=280.3)


@pytest.mark.parametrize("hair", [1e-3, 1.0])
def test_just_inside_the_bubble_line(eos, hair):
    fluid = fg.Fluid("R1233zd(E)", eos)
    check(fluid, fluid.state(p=485_209, h=fluid.state(p=485_209, q=0).h + hair), "two-phase", T=341.1)


def test_root_choice():
    with pytest.warns(fg.ExtrapolationWarning):
        assert fg.Fluid("R744", "PR").state(T=400, p=331e6).rho == approx(1307, rel=0.015)


@pytest.mark.parametrize("name", ["R134a", "R407C"])
def test_entropy_rises_as_cp_says(eos, name):
    fluid, T, p = fg.Fluid(name, eos), np.array([250, 320, 400, 400]), np.array([2e6, 2e5, 1e6, 6e6])
    slope = (fluid.state(T=T + 1e-3, p=p).s - fluid.state(T=T - 1e-3, p=p).s) / 2e-3
    assert T * slope == approx(fluid.state(T=T, p=p).cp, rel=1e-6)


def test_a_listed_blend_loads(eos):
    fluid = fg.Fluid("R401A", eos)
    check(fluid, fluid.state(T=300, p=101_325), "vapor", rho=3.9)


def test_a_blends_reference_state(eos):
    fluid = fg.Fluid("R454B", eos)
    check(fluid, fluid.state(T=282.928, p=2.154e6), "liquid", h=216.1e3)
    assert fg.Fluid("R454B", eos, reference="ASHRAE").state(T=233.15, q=0).h == approx(0, abs=1e-3)


def test_mass_or_moles(eos):
    fluid = fg.Fluid({"R32": 21.5, "R1234yf": 78.5}, eos, basis="mass")
    check(fluid, fluid.state(T=273.15, q=0), "liquid", p=0.578e6)
    assert fluid.mole_fractions[0] == approx(0.3752, abs=1e-4)
    with pytest.raises(fg.FrigeosError, match="basis"):
        fg.Fluid({"R32": 21.5, "R1234yf": 78.5}, eos)
    with pytest.raises(fg.FrigeosError, match=r"sum to 1\.1"):
        fg.Fluid({"R32": 0.3, "R1234yf": 0.8}, eos, basis="mass")


def test_names(eos):
    names = [fg.Fluid(name, eos).name for name in ("r134a", "R-134a", "HFC-134a", "R1234ze(z)", "R1233zde")]
    assert names == ["R134a"] * 3 + ["R1234ze(Z)", "R1233zd(E)"]


@pytest.mark.parametrize("name", ["R32", "R454B"])
def test_arrays_and_pickling(eos, name):
    fluid = pickle.loads(pickle.dumps(fg.Fluid(name, eos)))
    T = [[250, 280], [310, 500]]
    with pytest.raises(fg.StateError, match=r"index \(1, 1\)"):
        fluid.state(T=T, q=0.5)
    state = fluid.state(T=T, q=0.5, errors="nan")
    assert state.ok.tolist() == [[True, True], [True, False]]
    assert np.isnan(state.p[1, 1])
    assert state.p[0, 1] == approx(fg.Fluid(name, eos).state(T=280, q=0.5).p, rel=1e-9)
