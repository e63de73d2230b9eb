"""Arrays, mistakes and awkward input, as a new user would bring them."""

import copy
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import frigeos as fg

PAIRS = ["T p", "T q", "p q", "p h", "p s", "p u", "T rho", "p rho", "T s", "T h", "h s", "rho h", "rho s", "rho u"]
NUMBERS = ("T", "p", "rho", "v", "u", "h", "s", "g", "q", "q_molar", "Z", "cp", "cv", "gamma", "w", "joule_thomson")
pytestmark = pytest.mark.filterwarnings("ignore::frigeos.EstimatedParameterWarning")


@pytest.fixture(scope="module", params=["R134a HEOS", "R407C HEOS", "R134a GEOS+", "R407C GEOS+"])
def fluid(request):
    return fg.Fluid(*request.param.split())


@pytest.mark.parametrize("shape", [(), (1,), (0,), (2, 0), (3, 1, 2)])
def test_every_attribute_has_the_inputs_shape(fluid, shape):
    n = len(fluid.components)
    for state in (fluid.state(T=np.full(shape, 280.0), q=0.5), fluid.state(p=1e5, h=np.full(shape, 4.4e5))):
        for values in (*(getattr(state, name) for name in NUMBERS), *state.residual, state.liquid.h, state.vapor.cp):
            assert np.shape(values) == shape
            assert type(values) is (np.ndarray if shape else float)
        assert np.shape(state.phase) == np.shape(state.ok) == shape
        assert state.x.shape == state.y.shape == (*shape, n)
        assert np.shape(state.phi) == (shape if n == 1 else (*shape, n))
        assert len(state.to_frame()) == np.prod(shape)
        assert repr(state).startswith("<State")
    assert np.shape(fluid.saturation(T=np.full(shape, 280.0)).latent_heat) == shape


def test_broadcasting(fluid):
    T, p = [[250], [300], [400]], [1e4, 3e6]
    assert fluid.state(T=T, p=p).h == approx(np.array([[fluid.state(T=a, p=b).h for b in p] for (a,) in T]))
    with pytest.raises(fg.FrigeosError, match=r"T \(3,\) and p \(2,\)"):
        fluid.state(T=[250, 300, 400], p=p)


@pytest.mark.parametrize(
    "T",
    [
        (300, 320),
        range(300, 321, 20),
        pd.Series([300, 320], index=["b", "a"]),
        pd.Series([300, 320], dtype="Int64"),
        pd.Series([300.0, 320], dtype=object),
        pd.Index([300, 320]),
        np.array([300, 320], np.float32),
        np.array([300, 320], np.uint16),
        np.array([300, 320], ">f8"),
        np.array([320.0, 0, 300])[::-2],
    ],
    ids=lambda T: f"{type(T).__name__}-{getattr(T, 'dtype', '')}",
)
def test_kinds_of_array(fluid, T):
    assert fluid.state(T=T, p=1e5).rho.tolist() == fluid.state(T=[300.0, 320.0], p=1e5).rho.tolist()


@pytest.mark.parametrize(
    "T", [[300, None], pd.Series([300, pd.NA], dtype="Float64"), np.ma.array([300, 320], mask=[0, 1])], ids=type
)
def test_missing_values(fluid, T):
    assert fluid.state(T=T, p=1e5, errors="nan").ok.tolist() == [True, False]


def test_a_result_does_not_follow_its_input(fluid):
    T = np.array([300.0, 320.0])
    state, expected = fluid.state(T=T, p=1e5), fluid.state(T=T, p=1e5).h
    T[:] = 400
    assert (state.T.tolist(), state.h.tolist()) == ([300, 320], expected.tolist())


@pytest.mark.parametrize("T", ["300", 300 + 1j, True, [[300], [300, 310]], {"T": 300}, 10**400], ids=type)
def test_what_is_not_a_number(fluid, T):
    with pytest.raises(fg.FrigeosError, match="T must be a number"):
        fluid.state(T=T, p=1e5)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"T": np.nan, "p": 1e5}, "T is NaN"),
        ({"p": 1e5, "h": np.inf}, "h is infinite"),
        ({"T": 300, "p": -1}, "p must be positive"),
        ({"T": -20, "q": 1}, "T must be positive"),
        ({"T": 300, "rho": 0}, "rho must be positive"),
        ({"T": 280, "q": 1.01}, "between 0 and 1"),
        ({"p": 1e5, "q": -0.01}, "between 0 and 1"),
        ({"T": 400, "q": 0}, r"critical temperature, 3\d\d\.\d+ K"),
        ({"p": 6e6, "q": 1}, r"critical pressure, 4\d{6} Pa"),
        ({"T": 300, "rho": 1e5}, r"(covolume of GEOS\+|least volume of HEOS).*\d m3/kg"),
        ({"T": 5, "q": 1}, r"below [\d.]+ K"),
        ({"p": 1e5, "h": 1e9}, r"above [\d.]+ K"),
        ({"T": 300, "h": 1e4}, r"h runs from \d+ to \d+"),
    ],
)
def test_states_that_do_not_exist(fluid, inputs, cause):
    with pytest.raises(fg.StateError, match=cause) as caught:
        fluid.state(**inputs)
    assert fluid.name in str(caught.value)
    assert "\n" not in str(caught.value)
    state = fluid.state(**inputs, errors="nan")
    assert state.ok is False
    assert np.isnan([*(getattr(state, name) for name in NUMBERS), *state.residual, *state.x, state.vapor.h]).all()


@pytest.mark.parametrize(("h", "s"), [(0, 0), (420, 1.75), (96060, 2302)])
def test_enthalpy_and_entropy_that_no_state_has(fluid, h, s):
    with pytest.raises(fg.StateError):
        fluid.state(h=h, s=s)


@pytest.mark.filterwarnings("ignore::frigeos.ExtrapolationWarning")
def test_a_state_far_outside_the_range_is_whole_or_refused(fluid):
    state = fluid.state(T=[3e3, 53791.0, 1e6], p=[[1e5], [1.8e11]], errors="nan")
    assert (np.isfinite(state.h + state.s) == state.ok).all()


def test_an_array_names_its_first_failure_and_the_count(fluid):
    T = [280, 400, 290, np.nan]
    with pytest.raises(fg.StateError, match=r"T = 400 K.*index 1; 2 of 4"):
        fluid.saturation(T=T)
    found = fluid.saturation(T=T, errors="nan")
    assert found.ok.tolist() == np.isfinite(found.latent_heat).tolist() == [True, False, True, False]
    assert found.vapor.p[2] == approx(fluid.saturation(T=290).vapor.p)


@pytest.mark.parametrize(("T", "p"), [(900, 1e5), (400, 1.1e8)])
def test_outside_the_range_it_warns_at_the_users_line_and_answers(fluid, T, p):
    for errors in ("raise", "nan"):
        with pytest.warns(fg.ExtrapolationWarning, match="100 MPa") as caught:
            assert fluid.state(T=T, p=p, errors=errors).rho > 0
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_the_limits_of_the_range(fluid):
    assert fluid.T_min == approx(fluid.mole_fractions @ [one.T_triple for one in fluid.components])
    assert fluid.state(T=[fluid.T_min, 2 * fluid.critical.T], p=[1.0, 1e8]).ok.all()
    with pytest.warns(fg.ExtrapolationWarning, match="1 of 2"):
        assert fluid.state(T=[fluid.T_min - 1, 300], q=1).ok.all()


@pytest.mark.parametrize("pair", PAIRS)
@settings(phases=[Phase.generate])
@given(
    values=st.lists(st.floats() | st.floats(0, 1) | st.floats(1, 2e3) | st.floats(-1e5, 5e6), min_size=2, max_size=2)
)
def test_any_two_numbers_give_a_state_that_has_them_or_an_error(fluid, pair, values):
    inputs = dict(zip(pair.split(), values, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", fg.ExtrapolationWarning)
        warnings.simplefilter("ignore", fg.SecondLiquidWarning)
        try:
            state = fluid.state(**inputs)
        except (fg.StateError, fg.ConvergenceError):
            assert not fluid.state(**inputs, errors="nan").ok
            return
        for name, value in inputs.items():
            assert getattr(state, name) == approx(value, rel=1e-6, abs={"h": 0.1, "u": 0.1, "s": 1e-3}.get(name, 1e-9))
        assert state.p > 0 and state.rho > 0
        assert np.isfinite([state.T, state.p, state.h, state.s]).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fg.Fluid("R32").state(T=300), "got T$"),
        (lambda: fg.Fluid("R32").state(T=300, p=1e5, q=0), "T-p"),
        (lambda: fg.Fluid("R32").state(h=3e5, q=0), "got h and q"),
        (lambda: fg.Fluid("R32").state(T=300, p=1e5, errors="ignore"), "raise.*nan"),
        (lambda: fg.Fluid("R32").saturation(), "either T or p"),
        (lambda: fg.Fluid("R32").saturation(T=280, p=1e6), "either T or p"),
        (lambda: fg.Fluid("R32").gwp("AR9"), "AR4, AR5, AR6"),
        (lambda: fg.Fluid("R32", "REFPROP"), "choose from.*PR"),
        (lambda: fg.Fluid("R32", "PR", "Soave"), "choose from.*MC"),
        (lambda: fg.Fluid("R32", "GEOS3C", "Twu"), "GEOS3C cannot take"),
        (lambda: fg.Fluid("R32", reference="DEF"), "IIR, ASHRAE, NBP"),
        (lambda: fg.Fluid("R410A", mixing="WS"), "WongSandler"),
        (lambda: fg.Fluid(32), "a name"),
        (lambda: fg.Fluid(["R32", "R125"]), "dict"),
        (lambda: fg.Fluid({}, basis="mass"), "1 to 50"),
        (lambda: fg.Fluid({"R32": 0.5, "R125": 0.5}, basis="volume"), "mass.*mole"),
        (lambda: fg.Fluid({"R32": 50, "R125": 49}, basis="mass"), "sum to 99"),
        (lambda: fg.Fluid({"R32": 1.1, "R125": -0.1}, basis="mass"), "negative"),
        (lambda: fg.Fluid({"R32": np.nan, "R125": 1}, basis="mass"), "NaN"),
        (lambda: fg.Fluid({"R32": "half", "R125": 0.5}, basis="mass"), "number"),
        (lambda: fg.Mixture(["R410A", "R125"]), "blend"),
        (lambda: fg.Fluid("R1234fy"), "R1234yf"),
        (lambda: fg.Fluid(""), ""),
    ],
)
def test_mistakes_get_one_line_with_the_cause(call, cause):
    with pytest.raises(fg.FrigeosError, match=cause or None) as caught:
        call()
    assert "\n" not in str(caught.value)


def test_the_family_of_errors():
    for error in (fg.UnknownFluidError, fg.StateError, fg.ConvergenceError, fg.DataError):
        assert issubclass(error, fg.FrigeosError)
    assert issubclass(fg.FrigeosError, ValueError)


def test_compositions():
    named = fg.Fluid("R454B")
    assert named.mass_fractions == approx([0.689, 0.311])
    moles = dict(zip(named.components, named.mole_fractions, strict=True))
    for same in (fg.Fluid({"R32": 68.9, "R1234yf": 31.1}, basis="mass"), fg.Fluid(moles, basis="mole")):
        assert approx(1 / (0.689 / 0.052024 + 0.311 / 0.1140416), rel=1e-5) == same.M
        assert same.state(T=280, q=0.4).h == approx(named.state(T=280, q=0.4).h)
    assert fg.Fluid("R410A").gwp("AR4") == approx((675 + 3500) / 2)


@pytest.mark.parametrize("other", [0, 1e-12])
@pytest.mark.parametrize(("eos", "rel"), [("GEOS+", 1e-6), ("HEOS", 3e-6)])
def test_a_blend_of_one_component_is_the_pure_fluid(other, eos, rel):
    """R32's reference equation has a gas constant 1e-6 above the one that all mixtures take."""
    blend, pure = fg.Fluid({"R32": 1 - other, "R125": other}, eos, basis="mass"), fg.Fluid("R32", eos)
    assert approx(pure.critical.T) == blend.critical.T
    for inputs in ({"T": 280, "q": 0.3}, {"p": 1e6, "h": 3e5}, {"T": 300, "rho": 200}, {"T": 300, "p": 1e5}):
        ours, expected = blend.state(**inputs), pure.state(**inputs)
        assert (ours.T, ours.p, ours.rho, ours.s) == approx((expected.T, expected.p, expected.rho, expected.s), rel)


def everything(fluid):
    """Objects of every kind, each with an attribute to read."""
    mixture = fg.Mixture(["R744", "R152a"], "PR", "MC", fg.WongSandler(0.25, (-2200, 3300)))
    return [
        (fluid, "mole_fractions"),
        (fluid.components[0], "Tc"),
        (fluid.state(T=280.0, q=0.5), "h"),
        (fluid.state(T=[280, 290], q=0.5), "h"),
        (fluid.state(T=[280, 290], q=0.5).vapor, "cp"),
        (fluid.saturation(T=[280, 290]), "glide"),
        (fluid.critical, "p"),
        (fluid.envelope(), "T"),
        (mixture, "eos"),
        (mixture.mixing, "tau"),
        (mixture.bubble([0.4, 0.6], T=[280, 290]), "y"),
        (mixture.critical_point([[0.4, 0.6]]), "p"),
        (mixture.critical_lines()[0], "p"),
        (mixture.classify(), "T_min"),
    ]


def test_objects_are_immutable(fluid):
    for thing, name in everything(fluid):
        with pytest.raises(AttributeError):
            setattr(thing, name, 1)
        if isinstance(values := getattr(thing, name), np.ndarray):
            with pytest.raises(ValueError, match="read-only"):
                values[0] = 1


def test_editing_a_table_leaves_the_state_alone(fluid):
    state = fluid.state(T=[280, 290], q=0.5)
    frame = state.to_frame()
    frame.loc[0, "T"] = 1
    assert state.T[0] == 280


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
def test_objects_can_be_copied_and_pickled(fluid, clone):
    for thing, name in everything(fluid):
        assert np.array_equal(getattr(clone(thing), name), getattr(thing, name)), (thing, name)
