"""What PropsSI does without CoolProp at hand: consistency with the library, and refusals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frigeos
from frigeos.compat.coolprop import PhaseSI, PropsSI


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (("T_freeze", "R32"), "no incompressible fluids"),
        (("viscosity", "R32"), "not a constant"),
        (("Tau", "T", 300, "P", 1e5, "PR::R32"), "no reducing state"),
        (("hmass", "T", 300, "P", 1e5, "R32"), "did you mean 'Hmass'"),
        (("T", "R32"), "not a constant"),
        (("acentric", "R410A.mix"), "no value"),
        (("D", "C", 300, "P", 1e5, "R32"), "cannot be an input"),
        (("T", "U", 3e5, "Q", 0.5, "R32"), "no input pair U-Q"),
        (("D", "T", 300, "T", 300, "R32"), "no input pair T-T"),
        (("D", "T", 300, "P", 1e5, "R33"), "unknown fluid"),
        (("D", "T", 300, "P", 1e5, "OTHER::R32"), "no backend 'OTHER'"),
        (("D", "T", 100, "P", 1e5, "INCOMP::MEG-20%"), "no backend 'INCOMP'"),
        (("M", "R32[0.5]&R125[0.6]"), "sum to 1.1"),
        (("M", "R32[0]&R125[0]"), "sum to 0"),
        (("M", "R32[1.5]&R125[-0.5]"), "negative"),
        (("M", "R32&R125"), "needs its fraction"),
        (("M", "R32[x]&R125[0.5]"), "not a number"),
        (("M", "R32[0.5]&r-32[0.5]"), "comes twice"),
        (("P", "T", 400, "Q", 0, "R32"), "critical temperature"),
        (("D", "T", float("nan"), "P", 1e5, "R32"), "NaN"),
        (("D", "T", [-1, -2], "P", 1e5, "R32"), "must be positive"),
        (("D", "T", [1, 2], "P", [1, 2, 3], "R32"), "do not broadcast"),
        (("C", "T", 280, "Q", 0.5, "R32"), "not defined inside the two-phase region"),
        (("d(D)/d(H)|P", "T", 280, "Q", 0.5, "R32"), "not defined inside the two-phase region"),
        (("d(P)/d(T)|sigma", "T", 280, "P", 1e5, "R32"), "not defined at this state"),
        (("d(d(H)/d(T)|P)/d(T)|P", "T", 280, "Q", 0.5, "R32"), "not defined inside the two-phase region"),
        (("d(H)/d(T)", "T", 280, "P", 1e5, "R32"), "a derivative is written as"),
        (("d(H)/d(T)|T", "T", 280, "P", 1e5, "R32"), "holds constant"),
        (("D", "T|gas", 280, "P|gas", 1e5, "R32"), "only one"),
        (("D", "T|vapor", 280, "P", 1e5, "R32"), "unknown phase"),
        (("D", "T|gas", 250, "P", 5e6, "R32"), "not even a metastable one"),
    ],
    ids=str,
)
def test_a_failure_is_a_value_error_that_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        PropsSI(*call)


@pytest.mark.parametrize("call", [("D", "T", 300, "P", 1e5), ("D", "T", 300, "R32"), (1, "T", 300, "P", 1e5, "R32")])
def test_a_wrong_form_of_call_is_a_type_error(call):
    with pytest.raises(TypeError, match="use PropsSI"):
        PropsSI(*call)


def test_phasesi_reports_a_failure_in_its_result():
    assert PhaseSI("T", -1, "P", 1e5, "R32").startswith("unknown: R32 at T = -1 K")


def test_a_hint_picks_the_side_at_the_saturation_pressure():
    p = PropsSI("P", "T", 280, "Q", 0, "R32")
    for hint, q in (("liquid", 0), ("gas", 1)):
        for key in ("D", "H", "C"):
            expected = PropsSI(key, "T", 280, "Q", q, "R32")
            assert PropsSI(key, f"T|{hint}", 280, "P", p, "R32") == pytest.approx(expected, rel=1e-8)


@given(st.sampled_from(["R744", "R407C.mix"]), st.floats(230, 290), st.floats(0, 1))
def test_states_are_those_of_the_library_on_another_zero(name, T, q):
    fluid = frigeos.Fluid(name.removesuffix(".mix"))
    state, liquid = fluid.state(T=T, q_molar=q), fluid.state(T=250, q=0)
    p, h = PropsSI(["P", "H"], "T", T, "Q", q, name)
    assert (p, h - PropsSI("H", "T", 250, "Q", 0, name)) == pytest.approx((state.p, state.h - liquid.h), abs=1e-2)
    assert PropsSI("T", "Hmolar", h * fluid.M, "P", p, name) == pytest.approx(T)


def test_arrays_of_any_shape_broadcast():
    T, p = np.array([[300.0], [320.0]]), np.array([1e5, 2e5, 3e5])
    table = PropsSI(["D", "Z"], "T", T, "P", p, "R32")
    state = frigeos.Fluid("R32").state(T=T, p=p)
    assert table == pytest.approx(np.stack([state.rho, state.Z], axis=-1))
    table[:] = 0  # CoolProp's arrays can be written to


@pytest.mark.parametrize("name", ["R32", "R407C.mix"])
@pytest.mark.parametrize(
    "inputs", [("P", 1e6, "T", 330), ("Q", 0.4, "T", 280), ("P", 1e6, "Qmass", 1), ("Hmolar", 2e4, "P", 1e6)]
)
def test_one_point_is_the_same_alone_and_in_an_array(name, inputs):
    outputs = ["T", "P", "Q", "D", "Dmolar", "H", "Smolar", "Cpmolar", "O", "A", "U", "Phase"]
    for output, value in zip(outputs, PropsSI(outputs, *inputs, name), strict=True):
        if np.isfinite(value):
            assert PropsSI(output, *inputs, name) == pytest.approx(value, rel=1e-9)
        else:
            with pytest.raises(ValueError, match="not defined"):
                PropsSI(output, *inputs, name)


def test_density_with_quality_in_an_array():
    rho = PropsSI("D", "T", [250, 330], "Q", 0.2, "R32")
    assert PropsSI("T", "D", [*rho, 5000], "Q", 0.2, "R32") == pytest.approx([250, 330, np.inf], rel=1e-10)


def test_a_blend_has_derivatives_along_its_dew_line():
    low, high = PropsSI("Helmholtzmolar", "P", [1e6 - 10, 1e6 + 10], "Q", 1, "R407C.mix")
    slope = PropsSI("d(Helmholtzmolar)/d(P)|sigma", "P", 1e6, "Q", 1, "R407C.mix")
    assert slope == pytest.approx((high - low) / 20, rel=1e-6)


def test_a_state_outside_the_range_warns():
    with pytest.warns(frigeos.ExtrapolationWarning):
        assert PropsSI("D", "T", 900, "P", 1e5, "R32") == pytest.approx(1e5 * 0.052024 / (8.31446 * 900), rel=1e-3)
