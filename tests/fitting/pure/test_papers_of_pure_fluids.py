"""Feroiu and Geană (2011), Ioniță et al. (2014) and the vapor pressures of Madani et al. (2008, 2012).

The expected deviations were recomputed against CoolProp by a separate program; the papers' own differ in places.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import frigeos as fg
from frigeos.base.constants import R

EXAMPLES = Path(fg.__file__).parent / "examples"
PRINTED_R143A = (0.2464, 0.8819, -0.8637)
R23 = fg.Component("R23", Tc=299.29, pc=48.32e5, Zc=0.2581, omega=0.263, geos3c=(0.2989, 0.6897, -0.5128))
DEVIATIONS = {
    "R143a": {"SRK": (2.27, 22.1), "PR": (0.52, 8.16), "SW": (0.95, 10.8), "GEOS3C": (1.36, 3.75)},
    "R152a": {"SRK": (3.37, 23.8), "PR": (0.81, 9.67), "SW": (2.31, 11.8), "GEOS3C": (0.31, 4.31)},
    "R23": {"SRK": (3.22, 20.3), "PR": (1.09, 6.61), "TBS": (1.05, 3.78), "GEOS3C": (0.17, 4.21)},
}
REFITS = {"R143a": (0.2572, 0.7865, -0.6631), "R152a": (0.2741, 0.7798, -0.6352), "R23": (0.3009, 0.6842, -0.5037)}


@cache
def papers_grid(name):
    pytest.importorskip("CoolProp")
    fluid = fg.Component(name)
    return fg.reference_table(name, T=None if name == "R23" else np.arange(fluid.T_triple, fluid.Tc, 2))


@pytest.mark.parametrize("name", DEVIATIONS)
def test_deviations_on_saturation(name):
    component = fg.Component(name, geos3c=PRINTED_R143A if name == "R143a" else None)
    found = fg.compare(component, papers_grid(name), eos=DEVIATIONS[name])
    np.testing.assert_allclose(found[["p", "v_liquid"]], list(DEVIATIONS[name].values()), rtol=0.01, atol=0.025)
    assert not found["failed"].any()


def test_derivative_properties_are_those_of_feroius_table_3():
    found = fg.compare("R143a", papers_grid("R143a"), eos=["SRK", "PR", "SW"])
    printed = {
        "cp_vapor": [11.9, 12.3, 12.2],
        "w_liquid": [11.4, 10.3, 10.4],
        "joule_thomson_vapor": [37.6, 37.3, 37.3],
    }
    for name, values in printed.items():  # the paper has another cp0, and a point closer to Tc
        np.testing.assert_allclose(found[name], values, rtol=0.12, err_msg=name)


@pytest.mark.parametrize(
    ("eos", "printed"), [("SRK", 0.6374), ("PR", 0.5723), ("TBS", 0.6212), ("C1", 0.5081), ("GEOS3C", 0.6085)]
)
def test_covolumes_of_r23(eos, printed):
    fluid = fg.Fluid("R23", eos)  # the paper's Zc is printed with too few digits for this
    assert 1e3 * fluid.parameters().b / fluid.M == pytest.approx(printed, abs=3e-4)


@pytest.mark.parametrize("eos", ["GEOS3C", "GEOS3C*"])
@pytest.mark.parametrize("component", [R23, *map(fg.Component, ["R143a", "R152a", "R744", "R718"])], ids=repr)
def test_geos3c_returns_the_experimental_critical_point(component, eos):
    fluid = fg.Fluid(component, eos)
    critical = fluid.critical
    assert (critical.T, critical.p, critical.Z) == pytest.approx((component.Tc, component.pc, component.Zc), rel=1e-8)
    # The cubic in v has a triple root there.
    (a, b, c, d), RT, p = fluid.parameters(), R * component.Tc, component.pc
    cubic = np.polyadd(np.polymul([p, -p * b - RT], [1, -2 * d, d * d + c]), [a, -a * b]) / p
    np.testing.assert_allclose(cubic, np.poly([component.Zc * RT / p] * 3), rtol=1e-8)


def test_cp_jumps_at_tc_with_geos3c_alone():
    T = R23.Tc * np.array([1 - 1e-9, 1 + 1e-9])
    plain, starred = (fg.Fluid(R23, eos).state(T=T, p=80e5) for eos in ("GEOS3C", "GEOS3C*"))
    assert plain.cp[1] / plain.cp[0] < 0.95
    assert plain.h[1] == pytest.approx(plain.h[0], rel=1e-7)
    assert starred.cp == pytest.approx([plain.cp[0]] * 2, rel=1e-6)


@pytest.mark.parametrize(("name", "aads"), [("R143a", (0.16, 3.74)), ("R152a", (0.31, 4.31)), ("R23", (0.17, 4.21))])
def test_geos3c_refits(name, aads):
    fit = fg.fit_pure(papers_grid(name), name, eos="GEOS3C")
    row = fit.table.iloc[0]
    assert (abs(np.subtract(fit.component.geos3c, REFITS[name])) < [0.004, 0.01, 0.015]).all()
    assert (row["aad_p"], row["aad_v"]) == pytest.approx(aads, abs=0.025)


def test_the_database_has_the_printed_constants_unless_they_are_wrong():
    assert fg.Component("R152a").geos3c == (0.2733, 0.7819, -0.6391)
    assert fg.Component("R23").constants("GEOS3C*")["geos3c"] == R23.geos3c
    assert fg.Component("R143a").geos3c == pytest.approx(REFITS["R143a"], abs=0.005)


@pytest.mark.parametrize(
    ("name", "Tc", "pc", "printed"),
    [("R152a", 386.35, 4.499e6, (0.82549, -0.74729, 3.4462)), ("R143a", 346.25, 3.759e6, (0.7191, 0.2039, -0.8472))],
)
@pytest.mark.filterwarnings("ignore:with the fitted")
def test_mathias_copeman_fits_are_as_good_as_madanis(name, Tc, pc, printed):
    table = fg.read_properties(EXAMPLES / f"{name.lower()}_vapor_pressure.csv")
    T, p = table.columns["T"], table.columns["p"]
    theirs = fg.Component(name, Tc=Tc, pc=pc, mathias_copeman=printed)
    ours = fg.fit_pure(table, fg.Component(name, Tc=Tc, pc=pc), eos="PR", alpha="MC").component
    ours, theirs = (fg.Fluid(each, "PR", "MC").saturation(T=T).liquid.p / p - 1 for each in (ours, theirs))
    assert ours @ ours <= theirs @ theirs
    assert abs(ours).mean() < abs(theirs).mean() + 5e-5  # the same to the papers' 0.01 %, though squares were fitted


def attractive_integral(V, c, d):
    """Eq. 18."""
    if c < 0:
        return np.log((V - d + np.sqrt(-c)) / (V - d - np.sqrt(-c))) / (2 * np.sqrt(-c))
    return np.arctan(np.sqrt(c) / (V - d)) / np.sqrt(c)


@pytest.mark.parametrize(
    ("name", "eos", "alpha"),
    [
        *(("R143a", eos, None) for eos in ("SRK", "PR", "PRSV", "SW", "TBS", "C1", "GEOS3C", "GEOS3C*")),
        ("R152a", "PR", "MC"),
        ("R23", "SRK", "Twu"),
        ("R702", "SW", None),  # c > 0
    ],
)
@pytest.mark.parametrize(("Tr", "pr"), [(0.6, 0.001), (0.6, 2.0), (0.95, 0.5), (0.98, 1.1), (1.05, 1.5), (1.7, 10.0)])
def test_departure_functions_are_feroius_eqs_9_to_17(name, eos, alpha, Tr, pr):
    fluid = fg.Fluid(name, eos, alpha)
    M, T, p = fluid.M, Tr * fluid.components[0].Tc, pr * fluid.components[0].pc
    state = fluid.state(T=T, p=p)
    a, b, c, d = fluid.parameters(T)
    step = 1e-3 * T
    around = np.array([fluid.parameters(T + k * step).a for k in range(-2, 3)])
    a_T, a_TT = around @ [1, -8, 0, 8, -1] / (12 * step), around @ [-1, 16, -30, 16, -1] / (12 * step**2)
    V, RT = state.v * M, R * T
    Z, E, repulsion, denominator = p * V / RT, attractive_integral(V, c, d), np.log(V / (V - b)), (V - d) ** 2 + c
    p_T, p_V = R / (V - b) - a_T / denominator, -RT / (V - b) ** 2 + 2 * a * (V - d) / denominator**2
    cv = T * a_TT * E
    expected = {
        "u": -(a - T * a_T) * E,
        "h": -(a - T * a_T) * E + RT * (Z - 1),
        "s": -R * repulsion + R * np.log(Z) + a_T * E,
        "f": RT * repulsion - RT * np.log(Z) - a * E,
        "g": RT * repulsion + RT * (Z - 1) - RT * np.log(Z) - a * E,
        "cv": cv,
        "cp": cv - T * p_T**2 / p_V - R,
    }
    assert RT / (V - b) - a / denominator == pytest.approx(p, rel=1e-8)
    assert {key: M * value for key, value in state.residual._asdict().items()} == pytest.approx(expected, rel=1e-6)
    assert np.log(state.phi) == pytest.approx(repulsion + Z - 1 - np.log(Z) - a * E / RT, rel=1e-8)
    cv0 = M * fluid.state(T=T, p=1e-4).cv
    gamma = (cv0 + R + expected["cp"]) / (cv0 + cv)
    assert state.w == pytest.approx(np.sqrt(-gamma * V**2 / M * p_V), rel=1e-6)
