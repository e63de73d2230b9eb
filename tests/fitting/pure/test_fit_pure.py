import pickle
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frigeos as fg
from frigeos.substances.definition.component import with_constants

pytestmark = pytest.mark.filterwarnings("error::frigeos.FrigeosWarning")

OWN = {"Tc": 380.0, "pc": 3.5e6, "omega": 0.3, "M": 0.114, "cp0": (20.0, 0.3), "T_triple": 170.0}
T = np.linspace(180, 375, 25)


def own(**constants):
    return fg.Component("mine", **(OWN | constants))


def table_of(fluid, T=T, noise=0.0, densities=False):
    liquid = fluid.saturation(T=T).liquid
    columns = {"T": T, "p": liquid.p * (1 + noise)} | ({"rho_liquid": liquid.rho} if densities else {})
    return fg.PropertyTable(columns, "saturation")


@pytest.fixture(scope="module")
def pressures():
    return table_of(fg.Fluid(own(mathias_copeman=(0.8, -0.1, 0.5)), "PR", "MC"))


@pytest.mark.parametrize(
    ("eos", "alpha", "name", "truth"),
    [
        *((eos, "MC", "mathias_copeman", (0.85, -0.1, 0.6)) for eos in ("SRK", "PR", "SW", "TBS", "C1")),
        ("PR", "Twu", "twu", (0.25, 0.84, 2.2)),
        ("PRSV", None, "kappa1", 0.04),
        ("GEOS3C", None, "geos3c", (0.3, 0.7, -0.5)),
    ],
)
def test_known_constants_come_back(eos, alpha, name, truth):
    fit = fg.fit_pure(table_of(fg.Fluid(own(**{name: truth}), eos, alpha), densities=True), own(), eos=eos, alpha=alpha)
    assert fit.constants[name] == pytest.approx(truth, abs=1e-5)
    assert fit.component.constants(eos, alpha) == fit.constants
    assert fit.table["max_p"].item() < 1e-5


@settings(max_examples=12)
@given(L=st.floats(0.15, 0.8), M=st.floats(0.8, 0.95), N=st.floats(1.0, 2.5))
def test_twu_constants_come_back_from_anywhere(L, M, N):
    fit = fg.fit_pure(table_of(fg.Fluid(own(twu=(L, M, N)), "SRK", "Twu")), own(), eos="SRK", alpha="Twu")
    assert fit.component.twu == pytest.approx((L, M, N), abs=1e-3)


def test_standard_errors_are_the_scatter_of_repeated_fits():
    truth, rng = fg.Fluid(own(mathias_copeman=(0.8, -0.1, 0.5)), "PR", "MC"), np.random.default_rng(1)
    tables = [table_of(truth, noise=rng.normal(0, 1e-3, T.size)) for _ in range(50)]
    fits = pd.concat(fg.fit_pure(table, own(), eos="PR", alpha="MC").table for table in tables)
    for name in ("c1", "c2", "c3"):
        assert fits[f"{name}_se"].mean() == pytest.approx(fits[name].std(), rel=0.25)


def test_constants_belong_to_the_fitted_equation(pressures):
    fit = pickle.loads(pickle.dumps(fg.fit_pure(pressures, own(), eos="PR", alpha="MC")))
    assert fit.component.constants("SRK", "MC") == own().constants("SRK", "MC")
    assert fit.component.constants("PR", "MC") == fit.constants != own().constants("PR", "MC")


def test_a_fluid_without_molar_mass_or_cp0(pressures):
    bare = fg.Component("bare", Tc=380.0, pc=3.5e6, omega=0.3)
    fit = fg.fit_pure(pressures, bare, eos="PR", alpha="MC")
    assert fit.component.M is None
    assert fit.component.mathias_copeman == pytest.approx((0.8, -0.1, 0.5), abs=1e-5)
    by_mass = table_of(fg.Fluid(own(geos3c=(0.3, 0.7, -0.5)), "GEOS3C"), densities=True)
    with pytest.raises(fg.FrigeosError, match="give M="):
        fg.fit_pure(by_mass, bare, eos="GEOS3C")
    molar = {"T": T, "p": by_mass.columns["p"], "rho_liquid_molar": by_mass.columns["rho_liquid"] / OWN["M"]}
    fit = fg.fit_pure(fg.PropertyTable(molar, "saturation"), bare, eos="GEOS3C")
    assert fit.component.geos3c == pytest.approx((0.3, 0.7, -0.5), abs=1e-5)


@pytest.mark.parametrize("component", [fg.Component("R134a"), own()], ids=repr)
def test_geos_plus_refits_twu_and_zc_and_keeps_its_correction(component):
    before = component.constants("GEOS+")
    L, M, N = before["twu"]
    changed = {"Zc": before["Zc"] + 0.002, "twu": (1.02 * L, M, N)}
    truth = fg.Fluid(with_constants(component, "GEOS+", changed), "GEOS+")
    grid = np.linspace(180, 370, 20)
    with_densities = fg.fit_pure(table_of(truth, grid, densities=True), component).constants
    assert with_densities["correction"] == before["correction"]
    assert with_densities["Zc"] == pytest.approx(changed["Zc"], abs=1e-7)
    assert with_densities["twu"] == pytest.approx(changed["twu"], abs=1e-3)
    assert fg.fit_pure(table_of(truth, grid), component).constants["Zc"] == before["Zc"]

    liquid = truth.state(T=[250.0, 300.0, 340.0, 340.0], p=[5e6, 2e7, 8e6, 1e5])  # the last is a vapor
    compressed = fg.PropertyTable({"T": liquid.T, "p": liquid.p, "rho": liquid.rho}, "single-phase")
    fit = fg.fit_pure([table_of(truth, grid), compressed], component)
    assert fit.constants["Zc"] == pytest.approx(changed["Zc"], abs=1e-7)
    assert fit.table["n"].item() == 23


def test_a_refit_after_overriding_tc_ends_the_warning():
    table = table_of(fg.Fluid("R134a"), np.linspace(200, 370, 15))
    moved = fg.Component("R134a", Tc=374.5)
    with pytest.warns(fg.EstimatedParameterWarning):
        fg.Fluid(moved)
    fluid = fg.Fluid(fg.fit_pure(table, moved).component, "GEOS+")
    assert fluid.saturation(T=table.columns["T"]).liquid.p == pytest.approx(table.columns["p"], rel=5e-3)


def test_a_geos_plus_fit_that_spoils_cp_says_so():
    table, (_, M, N) = f"{fg.__path__[0]}/examples/r152a_vapor_pressure.csv", fg.Component("R152a").constants()["twu"]
    with pytest.warns(fg.FrigeosWarning, match="moves the liquid's cp of R152a"):
        fg.fit_pure(table, "R152a")
    assert fg.fit_pure(table, "R152a", fixed={"M": M, "N": N}).table["aad_p"].item() < 2


def test_geos3c_keeps_its_covolume_without_densities(pressures):
    with pytest.warns(fg.FrigeosWarning, match="no liquid densities"):
        fit = fg.fit_pure(pressures, own(), eos="GEOS3C")
    assert fit.component.geos3c[0] == own().geos3c[0]
    assert np.isnan(fit.table["C1_se"].item())


def test_misbehavior_is_reported_and_can_be_ruled_out():
    wild = fg.Fluid(own(mathias_copeman=(0.8, 0.6, -6.0)), "PR", "MC")
    table = table_of(wild, np.linspace(310, 375, 12))
    with pytest.warns(fg.FrigeosWarning, match="alpha rises with temperature from 170 to .*cv is negative"):
        assert fg.fit_pure(table, own(), eos="PR", alpha="MC").faults
    assert wild.parameters(171.0).a > wild.parameters(170.0).a
    fit = fg.fit_pure(table, own(), eos="PR", alpha="MC", constrain=True)
    tame, grid = fg.Fluid(fit.component, "PR", "MC"), np.linspace(170, 760, 100)
    assert (np.diff([tame.parameters(each).a for each in grid]) < 0).all()
    assert (tame.state(T=grid, p=1e8).cv > 0).all()
    assert fit.table["aad_p"].item() < 0.5


def test_fixed_constants_and_weights(pressures):
    fit = fg.fit_pure(pressures, own(), eos="PR", alpha="MC", fixed={"c3": 0.5})
    assert fit.component.mathias_copeman == pytest.approx((0.8, -0.1, 0.5), abs=1e-6)
    only_evaluated = fg.fit_pure(pressures, own(), eos="PR", alpha="MC", fixed={"c1": 0.8, "c2": -0.1, "c3": 0.5})
    assert only_evaluated.table["max_p"].item() < 1e-9

    def kappa1(table, weights=None):
        return fg.fit_pure(table, own(), eos="PRSV", weights=weights).constants["kappa1"]

    repeated = {name: np.append(values, values[[0, 0]]) for name, values in pressures.columns.items()}
    weighted = kappa1(pressures, [3] + [1] * 24)
    assert weighted == pytest.approx(kappa1(fg.PropertyTable(repeated, "saturation")), abs=1e-7)
    assert abs(weighted - kappa1(pressures)) > 1e-4


def test_points_above_tc_are_counted(pressures):
    columns = {"T": [*T, 390.0], "p": [*pressures.columns["p"], 4e6]}
    with pytest.warns(fg.FrigeosWarning, match="1 of 26 points is left out, the first at 390 K"):
        fit = fg.fit_pure(fg.PropertyTable(columns, "saturation"), own(), eos="PR", alpha="MC")
    assert fit.table[["n", "failed"]].values.tolist() == [[26, 1]]
    assert fit.table["max_p"].item() < 1e-5


@pytest.mark.parametrize("factor", [1e-5, 0.5, 1e3])
@pytest.mark.parametrize(("eos", "alpha"), [("PR", "MC"), ("SRK", "Twu"), ("PRSV", None), (None, None)])
def test_wrong_units_never_pass_in_silence(pressures, factor, eos, alpha):
    table = fg.PropertyTable({"T": T, "p": factor * pressures.columns["p"]}, "saturation")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with pytest.raises(fg.FrigeosError, match="units"):
            fg.fit_pure(table, own(), eos=eos, alpha=alpha)
            raise fg.FrigeosError(" ".join(str(each.message) for each in caught))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"eos": "PR"}, "has no constants; give alpha="),
        ({"eos": "GEOS3C", "alpha": "MC"}, "cannot take"),
        ({"eos": "PRSV", "fixed": {"c1": 1}}, "some of kappa1"),
        ({"weights": [1, 2]}, "25 numbers"),
        ({"component": None}, "name the fluid"),
        ({"table": None}, "no reference equation for mine"),
        ({"table": fg.PropertyTable({"T": [300, 300, 310], "p": [7e5, 7e5, 9e5]}, "saturation")}, "there are 2"),
        ({"table": fg.PropertyTable({"T": [300, 310], "p": [7e5, 0]}, "saturation")}, "index 1: p = 0"),
        ({"table": fg.PropertyTable({"T": [300], "p": [7e6], "rho": [1e3]}, "single-phase")}, "needs vapor pressures"),
    ],
)
def test_bad_input(pressures, arguments, message):
    with pytest.raises(fg.FrigeosError, match=message):
        fg.fit_pure(**({"table": pressures, "component": own()} | arguments))


def test_the_reference_points_need_no_coolprop(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    stored = fg.Component("R152a").constants("PRSV")["kappa1"]
    assert fg.fit_pure("R152a", eos="PRSV").constants["kappa1"] == pytest.approx(stored, abs=0.01)


def test_measured_pressures_and_densities(outside_data):
    files = [outside_data / f"measured/pure/R1234yf__{name}.csv" for name in ("psat", "density")]
    fit = fg.fit_pure(files, "R1234yf", constrain=True)
    assert fit.table["aad_p"].item() < 0.3
    assert fit.table["aad_v"].item() < 0.5
    cp, shipped = (fg.Fluid(each).state(T=280.0, q=0).cp for each in (fit.component, "R1234yf"))
    assert cp == pytest.approx(shipped, rel=0.03)
