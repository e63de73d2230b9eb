"""Solved equilibria against the independent Helmholtz energy in high precision."""

import numpy as np
import pytest
from models.cases import every_model, random_fractions, random_rule
from models.exact import Exact, R, mp, mpf, slope

import frigeos as fg

FLUIDS = ("R32", "R744", "R134a")


def exact_saturation(exact, T, liquid, vapor):
    """The pressure and both molar volumes, by Newton's method from nearby volumes."""

    def side(ln_v):
        def energy(change):
            return exact.F(T, mp.exp(ln_v + change), 1) - ln_v - change

        Z = -slope(energy)
        return Z * mp.exp(-ln_v), energy(0) + Z, slope(lambda e: slope(lambda f: energy(e + f))) + Z

    ln_v = [mp.log(liquid), mp.log(vapor)]
    for _ in range(3):
        (p1, g1, stiff1), (p2, g2, stiff2) = map(side, ln_v)
        v1, v2 = map(mp.exp, ln_v)
        p = (g2 - g1 + p1 * v1 - p2 * v2) / (v1 - v2)
        ln_v = [ln_v[0] + (p1 - p) * v1 / stiff1, ln_v[1] + (p2 - p) * v2 / stiff2]
    return [float(value) for value in (p * R * T, *map(mp.exp, ln_v))]


def check_saturation(fluid):
    exact, Tc = Exact(fluid.mixture), fluid.components[0].Tc
    for T in [*np.linspace(fluid.T_min, 0.97 * Tc, 6), 0.999 * Tc, 0.99999 * Tc]:
        found = fluid.saturation(T=T)
        values = found.liquid.p, fluid.M / found.liquid.rho, fluid.M / found.vapor.rho
        p, *volumes = exact_saturation(exact, T, *values[1:])
        assert values[0] == pytest.approx(p, rel=1e-10, abs=0)
        # On so flat an isotherm as the last, rounding in double precision moves the volumes by up to 1e-7.
        assert values[1:] == pytest.approx(volumes, rel=1e-10 if 0.9999 * Tc > T else 1e-6, abs=0)
        assert pytest.approx(T, rel=1e-11) == fluid.saturation(p=values[0]).liquid.T


@every_model
def test_saturation_of_every_model(eos, alpha):
    check_saturation(fg.Fluid("R134a", eos, alpha))


@pytest.mark.parametrize("eos", ["PR", "GEOS+"])
@pytest.mark.parametrize("name", ["R290", "R744", "R717", "R718", "R32", "R728", "R1234yf", "R704"])
def test_saturation_of_unlike_fluids(name, eos):
    check_saturation(fg.Fluid(name, eos))


@every_model
def test_the_critical_point_is_the_one_given(eos, alpha):
    fluid = fg.Fluid("R143a", eos, alpha)
    exact, component, critical = Exact(fluid.mixture), fluid.components[0], fluid.critical
    assert (critical.T, critical.p) == pytest.approx((component.Tc, component.pc), rel=1e-12)
    v = mpf(fluid.M / critical.rho)
    # So flat an isotherm has neither slope nor curvature: either would show as 1e-8 or more.
    pressures = [float(exact.pressure(critical.T, v * (1 + step), [1])) for step in (-1e-4, 0, 1e-4)]
    assert pressures == pytest.approx([critical.p] * 3, rel=5e-11)
    if eos.startswith("GEOS3C"):
        assert pytest.approx(component.Zc, rel=1e-12) == critical.Z


@every_model
@pytest.mark.parametrize("rule", ["vdW", "WS"])
def test_equilibria_have_equal_pressures_and_fugacities(eos, alpha, rule):
    mixture, z, T = fg.Mixture(FLUIDS, eos, alpha, random_rule(rule, 3)), random_fractions(3), 280.0
    bubble, dew = mixture.bubble(z, T=T), mixture.dew(z, T=T)
    flash, exact = mixture.flash(z, T=T, p=0.3 * bubble.p + 0.7 * dew.p), Exact(mixture)
    assert flash.x + flash.vapor_fraction * (flash.y - flash.x) == pytest.approx(z, abs=1e-10)
    for point in (bubble, dew, flash):
        assert point.rho_liquid > 2 * point.rho_vapor
        sides = (T, 1 / mpf(point.rho_liquid), point.x.tolist()), (T, 1 / mpf(point.rho_vapor), point.y.tolist())
        assert [float(exact.pressure(*side)) for side in sides] == pytest.approx([point.p] * 2, rel=1e-8)
        liquid, vapor = (np.array(exact.ln_fugacities(*side), dtype=float) for side in sides)
        assert liquid == pytest.approx(vapor, abs=1e-8)
