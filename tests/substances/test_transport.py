"""Viscosity, conductivity and surface tension."""

import json
import pickle
import warnings

import numpy as np
import pytest
from pytest import approx

import frigeos as fg
from frigeos.base.units import to_si
from frigeos.database import all_blends, all_fluids
from frigeos.database.transport import PATH

quiet = pytest.mark.filterwarnings("ignore::frigeos.FrigeosWarning")
QUANTUM = {"parahydrogen": pytest.mark.xfail(strict=True, reason="its viscosity rises from 13.8 to 14.3 K")}
NAMES = ("viscosity", "conductivity", "prandtl", "surface_tension")


@pytest.fixture(scope="module")
def measure():
    pytest.importorskip("CoolProp")
    from scripts.validation import transport_accuracy

    return transport_accuracy


def test_a_liquid_that_coolprop_has_no_viscosity_for():
    liquid = fg.Fluid("R1233zd(E)").state(T=273.15, q=0)
    assert (liquid.viscosity, liquid.conductivity) == approx((399e-6, 0.0904), rel=0.1)
    assert liquid.prandtl == approx(liquid.cp * liquid.viscosity / liquid.conductivity)


def test_which_states_have_which_property():
    fluid = fg.Fluid("R407C")
    states = fluid.state(T=280, q=[0, 0.5, 1])
    assert np.isnan(states.viscosity).tolist() == np.isnan(states.prandtl).tolist() == [False, True, False]
    assert (states.surface_tension > 0).all() and (states.liquid.viscosity > states.vapor.viscosity).all()
    assert states.liquid.viscosity[0] == approx(states.viscosity[0])
    assert states.vapor.conductivity[2] == approx(states.conductivity[2])
    gas = fluid.state(T=300, p=1e5)
    assert isinstance(gas.viscosity, float) and np.isnan(gas.surface_tension)
    assert pickle.loads(pickle.dumps(gas)).viscosity == approx(gas.viscosity)
    failed = fluid.state(T=[280, 400], q=0, errors="nan")
    assert all(np.isnan(getattr(failed, name)).tolist() == [False, True] for name in NAMES)


@quiet
@pytest.mark.parametrize(
    "name", [pytest.param(one.name, marks=QUANTUM.get(one.name, ())) for one in (*all_fluids(), *all_blends())]
)
def test_values_are_positive_and_a_liquid_thins_as_it_warms(name):
    fluid = fg.Fluid(name)
    Tc = fluid.critical.T
    liquid, vapor = (fluid.state(T=np.linspace(fluid.T_min, 0.98 * Tc, 40), q=q) for q in (0, 1))
    field = fluid.state(T=np.linspace(fluid.T_min, 2 * Tc, 15)[:, None], p=np.geomspace(1e2, 1e8, 10), errors="nan")
    for state, kept in ((liquid, liquid.ok), (vapor, vapor.ok), (field, field.ok & np.isnan(field.q))):
        assert (state.viscosity[kept] > 0).all() and (state.conductivity[kept] > 0).all()
    assert (np.diff(liquid.viscosity) < 0).all() and (np.diff(liquid.surface_tension) < 0).all()
    assert liquid.surface_tension[-1] > 0


@quiet
@pytest.mark.parametrize("name", ["R134a", "R290", "R454B", "R744", "water", "air"])
def test_values_have_no_jump(name):
    """Across the end of the fitted entropies too, which the cold isotherm passes."""
    fluid = fg.Fluid(name)
    for T, low in ((1.05 * fluid.critical.T, 1e3), (fluid.T_min + 2, 2 * fluid.critical.p)):
        states = fluid.state(T=T, p=np.geomspace(low, 1e8, 6000))
        for values in (states.viscosity, states.conductivity):
            assert abs(np.diff(np.log(values), 2)).max() < 2e-3


@quiet
def test_a_blend_of_one_component_has_the_pure_fluids_values():
    blend, pure = fg.Fluid({"R32": 1 - 1e-9, "R125": 1e-9}, basis="mole"), fg.Fluid("R32")
    for name in NAMES:
        assert getattr(blend.state(T=280, q=[0, 1]), name) == approx(getattr(pure.state(T=280, q=[0, 1]), name), 1e-5)


def test_estimates_cubics_and_states_outside_the_range_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert all(getattr(fg.Fluid("R410A").state(T=280, q=0), name) > 0 for name in NAMES)
        assert fg.Fluid("air").state(T=293.15, p=101325).viscosity == approx(18.2e-6, rel=2e-3)
        assert fg.plot.diagram("R134a", "T-viscosity", ax=_offscreen()).get_xlabel() == "Viscosity [µPa s]"
    with pytest.warns(fg.EstimatedParameterWarning, match=r"viscosity of R1132\(E\) is estimated") as caught:
        assert fg.Fluid("R1132(E)").state(T=250, q=0).viscosity > 0
    assert caught[0].filename == __file__
    with pytest.warns(fg.EstimatedParameterWarning, match="states of PR"):
        assert fg.Fluid("R32", "PR").state(T=250, q=0).conductivity > 0
    with pytest.warns(fg.ExtrapolationWarning, match="1 of 2 states lie outside the range of its viscosity"):
        assert (fg.Fluid("R134a").state(T=[300, 600], p=1e5).viscosity > 0).all()


def _offscreen():
    from matplotlib.figure import Figure

    return Figure().subplots()


@quiet
def test_a_fluid_of_your_own_is_near_the_real_one_with_its_constants():
    real = fg.Component("R152a")
    constants = {"Tc": real.Tc, "pc": real.pc, "omega": real.omega, "M": real.M}
    own, right = fg.Fluid(fg.Component("mine", **constants)).state(T=280, q=0), fg.Fluid(real).state(T=280, q=0)
    assert (own.viscosity, own.surface_tension) == approx((right.viscosity, right.surface_tension), rel=0.2)
    with pytest.raises(fg.FrigeosError, match="cp0"):
        _ = own.conductivity


def test_a_saved_models_fluids_keep_their_fitted_constants(tmp_path):
    fluid = fg.Fluid("R454B")
    fluid.mixture.save(tmp_path / "model.json")
    loaded = fg.load(tmp_path / "model.json").fluid(fluid.mole_fractions, basis="mole").state(T=280, q=0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert [getattr(loaded, name) for name in NAMES] == approx([getattr(fluid.state(T=280, q=0), n) for n in NAMES])


@quiet
@pytest.mark.parametrize("quantity", ["viscosity", "conductivity"])
def test_water_air_and_r744_have_their_published_correlations(measure, quantity):
    T, p = np.r_[np.linspace(274, 1100, 12), 647.2, 648, 650], np.r_[np.geomspace(1e3, 1e8, 8), 22.1e6, 22.3e6, 23e6]
    assert measure.against_reference("Water", quantity, T, p) < 0.01
    assert measure.against_reference("Air", quantity, np.linspace(230, 500, 6), np.geomspace(1e3, 1e6, 4)) < 0.01
    T, p = np.r_[np.linspace(220, 1000, 12), 304.2, 305], np.r_[np.geomspace(1e3, 1e8, 8), 7.4e6, 7.6e6]
    assert measure.against_reference("CO2", quantity, T, p) < 0.01


def test_waters_surface_tension(measure):
    T = np.linspace(274, 646, 20)
    theirs = measure.PropsSI("I", "T", T, "Q", 0, "Water")
    assert fg.Fluid("water").state(T=T, q=0).surface_tension == approx(theirs, rel=1e-3)


@pytest.mark.parametrize("name", ["R134a", "R125", "R290", "R600a"])
@pytest.mark.parametrize(("quantity", "key"), [("viscosity", "V"), ("conductivity", "L")])
def test_a_fit_follows_its_source_at_other_points(measure, name, quantity, key):
    T = np.linspace(235, 320, 7)
    for q, limit in ((0, 1.5), (1, 3)):
        ours = getattr(fg.Fluid(name).state(T=T, q=q), quantity)
        assert measure.percent(ours, measure.PropsSI(key, "T", T, "Q", q, name)).mean() < limit


def test_the_recorded_deviations_meet_their_targets(measure):
    for quantity, liquid, vapor in (("viscosity", 1, 1.5), ("conductivity", 1, 2)):
        assert measure.against_sources(quantity, "liquid").median() < liquid
        assert measure.against_sources(quantity, "vapor").median() < vapor
    left_out = json.loads(PATH.read_text(encoding="utf-8"))["left out"]
    assert [left_out[name]["median"] < limit for name, limit in zip(left_out, (12, 6, 3), strict=True)] == [True] * 3


@pytest.mark.parametrize(
    ("quantity", "q", "limit"),
    [
        ("viscosity", 0, 3),
        ("viscosity", 1, 3),
        ("conductivity", 0, 3),
        pytest.param("conductivity", 1, 5, marks=pytest.mark.xfail(strict=True, reason="it is 5.6 %")),
    ],
)
def test_blends_against_gellers_correlations(measure, quantity, q, limit):
    assert measure.against_geller(quantity, q).median() < limit


@quiet
@pytest.mark.parametrize(
    ("quantity", "pure", "blends"), [("viscosity", 3, 3), ("conductivity", 2.5, None), ("surface_tension", 2, 4)]
)
def test_against_measurements(measure, outside_data, quantity, pure, blends):
    medians = measure.against_measurements(quantity).groupby("blend").deviation.median()
    assert medians[False] < pure
    assert blends is None or medians[True] < blends


def test_inch_pound_units():
    """NIST Special Publication 811, appendix B."""
    assert to_si(1, "lb/(ft h)", "viscosity") == approx(4.133789e-4)
    assert to_si(1, "Btu/(h ft °F)", "conductivity") == approx(1.730735)
    assert to_si(1, "lbf/ft", "surface_tension") == approx(14.59390)
    assert [to_si(1, unit, "viscosity") for unit in ("mPa·s", "cP", "µPa s", "uPa.s")] == approx(
        [1e-3, 1e-3, 1e-6, 1e-6]
    )
