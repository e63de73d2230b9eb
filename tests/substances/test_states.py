"""Every attribute of a state, tied to the others by thermodynamics."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import frigeos as fg

R = 8.31446261815324
RULES = {"vdW": fg.VanDerWaals(0.02, 1e-4, 0.01), "WS": fg.WongSandler(0.25, (-1500, 2500), 0.3, 2e-4, (1.0, -2.0))}
CASES = [("R134a", "PR"), ("R134a", "GEOS+"), ("R143a", "GEOS3C"), ("vdW", None), ("WS", "PR"), ("WS", None)]
CASES += [("R134a", "HEOS"), ("R407C", "HEOS")]
T, P = np.array([250.0, 300.0, 300.0, 420.0, 420.0]), np.array([3e6, 5e7, 2e5, 2e6, 9e6])


@pytest.fixture(scope="module", params=CASES, ids=str)
def fluid(request):
    name, eos = request.param
    if name in RULES:
        return fg.Fluid({"R744": 0.2, "R152a": 0.8}, eos, mixing=RULES[name], basis="mole")
    return fg.Fluid(name, eos)


def gas_constant_of(fluid):
    """R134a's reference equation has that of its day (Tillner-Roth and Baehr 1994)."""
    return 8.314471 if (fluid.name, fluid.eos) == ("R134a", "HEOS") else R


def partial(fluid, of, by, **at):
    up, down = (getattr(fluid.state(**at | {by: at[by] * factor}), of) for factor in (1 + 1e-4, 1 - 1e-4))
    return (up - down) / (2e-4 * at[by])


def test_definitions(fluid):
    state = fluid.state(T=T, p=P)
    assert state.phase.tolist() == ["liquid", "liquid", "vapor", "vapor", "supercritical"]
    assert state.ok.all()
    assert state.v * state.rho == approx(1)
    assert state.h == approx(state.u + P * state.v)
    assert state.g == approx(state.h - T * state.s)
    assert state.gamma == approx(state.cp / state.cv)
    assert approx(P * state.v * fluid.M / (gas_constant_of(fluid) * T)) == state.Z
    for undefined in (state.q, state.q_molar, state.x, state.y, state.liquid.rho, state.vapor.h):
        assert np.isnan(undefined).all()


def test_derivatives(fluid):
    state = fluid.state(T=T, p=P)
    assert partial(fluid, "h", "T", T=T, p=P) == approx(state.cp, rel=1e-5)
    assert partial(fluid, "g", "T", T=T, p=P) == approx(-state.s, rel=1e-6)
    assert partial(fluid, "g", "p", T=T, p=P) == approx(state.v, rel=1e-6)
    assert partial(fluid, "u", "T", T=T, rho=state.rho) == approx(state.cv, rel=1e-6)
    assert partial(fluid, "p", "rho", rho=state.rho, s=state.s) == approx(state.w**2, rel=1e-5)
    assert partial(fluid, "T", "p", p=P, h=state.h) == approx(state.joule_thomson, rel=1e-4)


def test_departures_are_from_the_dilute_gas(fluid):
    state, gas, gas_constant = fluid.state(T=T, p=P), fluid.state(T=T, p=1e-3), gas_constant_of(fluid) / fluid.M
    residual = state.residual
    for name in ("u", "h", "cv", "cp"):
        assert getattr(residual, name) == approx(getattr(state, name) - getattr(gas, name), rel=1e-6)
    assert residual.s == approx(state.s - gas.s + gas_constant * np.log(P / 1e-3), rel=1e-6)
    assert residual.f == approx(residual.u - T * residual.s)
    assert residual.g == approx(gas_constant * T * (np.log(state.phi).reshape(5, -1) @ fluid.mole_fractions))
    assert gas.cp - gas.cv == approx(gas_constant)


@pytest.mark.parametrize("q", [0.0, 1e-9, 0.3, 1.0])
def test_two_phases(fluid, q):
    state = fluid.state(T=280.0, q=q)
    liquid, vapor = state.liquid, state.vapor
    assert state.phase == {0: "liquid", 1: "vapor"}.get(q, "two-phase")
    assert (liquid.phase, vapor.phase, liquid.q, vapor.q) == ("liquid", "vapor", 0, 1)
    assert (liquid.T, liquid.p, vapor.T, vapor.p) == approx((280, state.p) * 2)
    assert state.q == approx(q, rel=1e-6, abs=1e-12)
    for name in ("v", "u", "h", "s", "g"):
        assert getattr(state, name) == approx((1 - q) * getattr(liquid, name) + q * getattr(vapor, name), rel=1e-8)
    assert state.x + state.q_molar * (state.y - state.x) == approx(fluid.mole_fractions, abs=1e-9)
    assert state.x * liquid.phi == approx(state.y * vapor.phi, rel=1e-8)
    assert np.isfinite([state.Z, liquid.cp, vapor.w]).all()
    for name in ("cp", "cv", "gamma", "w", "joule_thomson", "phi"):
        assert np.all(np.isnan(getattr(state, name)) == (0 < q < 1)), name


def test_vapor_fraction_by_moles(fluid):
    by_mass = fluid.state(T=280.0, q=[0, 0.3, 1])
    assert fluid.state(T=280.0, q_molar=by_mass.q_molar).h == approx(by_mass.h)
    assert fluid.state(p=by_mass.p[1], q_molar=by_mass.q_molar[1]).q == approx(0.3)


def test_heat_is_T_ds_through_the_glide(fluid):
    state = fluid.state(p=1e6, q=np.linspace(0, 1, 401))
    assert np.diff(state.h) == approx((state.T[1:] + state.T[:-1]) / 2 * np.diff(state.s), rel=1e-5)


def test_saturation(fluid):
    at_T = fluid.saturation(T=280.0)
    at_p = fluid.saturation(p=at_T.vapor.p)
    assert approx((280,) * 3) == (at_T.liquid.T, at_T.vapor.T, at_p.vapor.T)
    assert at_p.liquid.p == approx(at_p.vapor.p)
    assert (at_T.liquid.p > 1.1 * at_T.vapor.p) == (len(fluid.components) > 1)
    for found in (at_T, at_p):
        assert found.glide == approx(280 - at_p.liquid.T, abs=1e-7)
        assert found.latent_heat == approx(at_p.vapor.h - at_p.liquid.h)
    assert {"p_liquid", "rho_vapor", "glide", "latent_heat"} <= set(fluid.saturation(T=[260, 280]).to_frame())


@pytest.mark.parametrize("eos", ["HEOS", "GEOS+", "SRK", "TBS"])
def test_clapeyron(eos):
    fluid, T = fg.Fluid("R32", eos), np.array([180.0, 270.0, 345.0])
    found = fluid.saturation(T=T)
    expected = found.latent_heat / (T * (found.vapor.v - found.liquid.v))
    assert partial(fluid, "p", "T", T=T, q=0) == approx(expected, rel=1e-5)


def test_envelope_passes_through_the_critical_point(fluid):
    envelope, critical = fluid.envelope(), fluid.critical
    assert envelope.critical == approx((critical.T, critical.p), rel=1e-6)
    assert envelope.T.min() <= 1.05 * fluid.T_min
    assert envelope.cricondenbar.p >= critical.p * (1 - 1e-9)
    below = (envelope.T > 240) & (envelope.T < 0.98 * critical.T)
    found = fluid.state(T=envelope.T[below], q=np.where(envelope.is_bubble[below], 0, 1))
    assert found.p == approx(envelope.p[below], rel=1e-7)
    assert found.rho == approx(envelope.rho[below], rel=1e-7)


@pytest.mark.parametrize(
    ("reference", "where", "h", "s"),
    [("IIR", {"T": 273.15}, 2e5, 1e3), ("ASHRAE", {"T": 233.15}, 0, 0), ("NBP", {"p": 101325}, 0, 0)],
)
def test_reference_states(fluid, reference, where, h, s):
    other = fluid.mixture.fluid(fluid.mole_fractions, basis="mole", reference=reference)
    liquid = other.state(**where, q=0)
    assert (liquid.h, liquid.s) == approx((h, s), abs=1e-3)
    assert (fluid.reference, other.reference) == ("IIR", reference)
    for name in ("h", "s"):
        assert np.ptp(getattr(other.state(T=T, p=P), name) - getattr(fluid.state(T=T, p=P), name)) < 1e-6


def test_default_reference_without_a_liquid_at_the_ice_point():
    nitrogen = fg.Fluid("nitrogen")
    assert nitrogen.reference == "NBP"
    assert nitrogen.state(p=101325, q=0).h == approx(0, abs=1e-3)
    with pytest.raises(fg.StateError, match=r"IIR.*273\.15"):
        fg.Fluid("nitrogen", reference="IIR")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "reference"), [("R744", "NBP"), ("water", "IIR"), ("water", "ASHRAE")])
def test_a_reference_state_may_lie_below_the_triple_point(name, reference):
    assert np.isfinite(fg.Fluid(name, reference=reference).state(T=300, p=1e5).h)


@pytest.mark.parametrize("eos", ["HEOS", "GEOS+", "PR"])
def test_of_two_solutions_the_lower_pressure_is_returned(eos):
    fluid = fg.Fluid("R134a", eos)
    compressed = fluid.state(T=260.0, p=3e7)
    found = fluid.state(T=260.0, h=compressed.h)
    assert (found.phase, found.h) == ("two-phase", approx(compressed.h))


def test_cp_of_geos3c_jumps_at_Tc_and_that_of_its_variant_does_not():
    """R23's 80 bar isobar, in Ioniță et al. 2014."""
    T = fg.Component("R23").Tc + np.array([-1e-6, 1e-6])
    jump, smooth = (np.ptp(fg.Fluid("R23", eos).state(T=T, p=8e6).cp) for eos in ("GEOS3C", "GEOS3C*"))
    assert smooth < 1e-3 < 50 < jump


@given(T=st.floats(235, 600), p=st.floats(1e-2, 5e7))
def test_a_scalar_and_an_array_give_the_same_stable_state(fluid, T, p):
    one, many = fluid.state(T=T, p=p), fluid.state(T=[T] * 9, p=p)
    for name in ("rho", "h", "s", "cp", "w", "q", "joule_thomson"):
        assert type(getattr(one, name)) is float
        assert getattr(many, name) == approx(getattr(one, name), rel=1e-8, nan_ok=True)
    assert one.phase == "two-phase" or one.cp > one.cv > 0
    assert fluid.state(T=T, p=1.01 * p).rho > one.rho
    assert fluid.state(T=T + 1, p=p).s > one.s
