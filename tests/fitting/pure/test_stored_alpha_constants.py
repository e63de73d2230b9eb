"""The shipped constants, judged by the states that they give and not by the checks that the fit itself uses."""

import numpy as np
import pytest

import frigeos as fg
from frigeos.database import all_fluids
from frigeos.database.constants import stored_constants
from frigeos.models.registry import all_alphas, all_cubics

MODELS = [
    *((equation, None) for equation in all_cubics() if equation.constants and equation.name != "GEOS+"),
    *((equation, alpha) for equation in all_cubics() if not equation.fixed_alpha for alpha in all_alphas()),
]


@pytest.mark.parametrize(("equation", "alpha"), MODELS, ids=lambda part: part and part.name)
def test_every_fluid_has_constants_that_behave(equation, alpha):
    for record in all_fluids():
        name, Tc = record.name, record.Tc
        assert (alpha.constant if alpha else equation.constants[0]) in stored_constants(equation.family, name), name
        fluid = fg.Fluid(name, equation.name, alpha and alpha.name)

        T = np.linspace(record.T_triple, 2 * Tc, 37)
        a = np.array([fluid.parameters(each).a for each in T])
        assert (a > 0).all(), name
        if record.omega > -0.1:  # the vapor pressures of helium and the hydrogens need an alpha that rises
            assert (np.diff(a[Tc >= T] if equation.name == "GEOS3C*" else a) < 0).all(), name

        states = fluid.state(T=T[:, None], p=np.geomspace(1e3, 1e8, 8))
        assert (states.cv > 0).all(), name
        assert (states.v + states.joule_thomson * states.cp > 0).all(), name  # T (∂v/∂T) at constant p

        both = fluid.saturation(T=np.linspace(record.T_triple, Tc, 60)[:-1])
        for rising in (both.liquid.p, both.liquid.v, both.vapor.rho, both.liquid.s):
            assert (np.diff(rising) > 0).all(), name


@pytest.mark.parametrize("name", ["R32", "R125", "R134a", "R1234yf", "R290", "R717", "R744"])
def test_vapor_pressures_between_the_fitted_points(name):
    pytest.importorskip("CoolProp")
    fluid = fg.Component(name)
    table = fg.reference_table(name, T=np.linspace(max(fluid.T_triple + 1, 0.55 * fluid.Tc), 0.99 * fluid.Tc, 23))
    found = fg.compare(name, table, [equation.name + (f"-{alpha.name}" if alpha else "") for equation, alpha in MODELS])
    stiff = ["PRSV", "TBS-Twu"]  # one constant only; and Twu's form cannot follow the alpha that TBS needs
    assert found["p"].drop(stiff).max() < 0.5
    assert found["p"][stiff].max() < 1
