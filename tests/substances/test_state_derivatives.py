"""`State.derivative` against differences of states."""

from itertools import permutations

import numpy as np
import pytest

import frigeos as fg

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.FrigeosWarning")
VARIABLES = ("T", "p", "rho", "v", "u", "h", "s", "g")
FLUIDS = {
    "R134a": lambda: fg.Fluid("R134a"),
    "R290, PR": lambda: fg.Fluid("R290", "PR"),
    "R407C": lambda: fg.Fluid("R407C"),
    "R455A, GEOS+": lambda: fg.Fluid("R455A", "GEOS+"),
    "Wong-Sandler": lambda: fg.Mixture(["R744", "R152a"], "PR", mixing=fg.WongSandler(0.2, (900, -300))).fluid(
        [0.3, 0.7], basis="mole"
    ),
    "one absent": lambda: fg.Mixture(["R32", "R125", "R134a"]).fluid([0.4, 0, 0.6], basis="mole"),
}


@pytest.fixture(scope="module", params=FLUIDS)
def fluid(request):
    return FLUIDS[request.param]()


def differences(fluid, inputs, varied):
    """Of every variable, to the fourth order."""
    step = 2e-4 * inputs[varied]
    states = fluid.state(**inputs | {varied: inputs[varied] + step * np.array([-2, -1, 1, 2])})
    return {name: np.diff(getattr(states, name)) @ [-1, 7, -1] / (12 * step) for name in VARIABLES}


@pytest.mark.parametrize(
    "inputs",
    [{"T": 330.0, "p": 4e5}, {"T": 260.0, "p": 6e6}, {"T": 420.0, "p": 7e6}, {"T": 280.0, "q": 0.35}],
    ids=["vapor", "liquid", "supercritical", "two-phase"],
)
def test_every_derivative_agrees_with_differences(fluid, inputs):
    state = fluid.state(**inputs)
    first, second = (differences(fluid, inputs, name) for name in inputs)
    locked = [{"rho", "v"}]
    if "q" in inputs and len(fluid.components) == 1:
        locked += [{"T", "p"}, {"T", "g"}, {"p", "g"}]
    for of, by, at in permutations(VARIABLES, 3):
        if {by, at} not in locked and {of, at} not in locked:
            change, step = (first[name] * second[at] - second[name] * first[at] for name in (of, by))
            assert state.derivative(of, by=by, at=at) == pytest.approx(change / step, rel=1e-6, abs=0), (of, by, at)


@pytest.mark.parametrize("q", [0.0, 0.35, 1.0])
def test_along_a_line_of_constant_quality(fluid, q):
    inputs = {"T": 280.0, "q": q}
    state, slopes = fluid.state(**inputs), differences(fluid, inputs, "T")
    for of, by in permutations(VARIABLES, 2):
        assert state.derivative(of, by=by, at="q") == pytest.approx(slopes[of] / slopes[by], rel=1e-6, abs=0), (of, by)


def test_on_the_boundary_it_is_that_of_the_one_phase(fluid):
    ends = fluid.state(T=280, q=[0, 1])
    assert ends.derivative("h", by="T", at="p") == pytest.approx(ends.cp, rel=1e-10)
    assert ends.derivative("p", by="rho", at="s") == pytest.approx(ends.w**2, rel=1e-10)


def test_an_array_may_hold_one_phase_two_and_failed_points(fluid):
    wet = fluid.state(T=280, q=0.5)
    h = wet.h + np.array([[-2.5e5, 0], [2.5e5, np.nan]])
    states = fluid.state(p=wet.p, h=h, errors="nan")
    alone = [fluid.state(p=wet.p, h=one).derivative("rho", by="p", at="h") for one in h.ravel()[:3]]
    np.testing.assert_allclose(states.derivative("rho", by="p", at="h"), np.reshape([*alone, np.nan], (2, 2)), 1e-7)
    assert np.isnan(states.derivative("h", by="p", at="q")).tolist() == [[True, False], [True, True]]
    assert type(alone[0]) is float


def test_a_coexisting_liquid_follows_its_own_bubble_line():
    blend = fg.Fluid("R407C")
    wet = blend.state(T=[280.0], q=0.5)
    own = blend.mixture.fluid(wet.x[0], basis="mole").state(T=280.0, q=0)
    assert wet.liquid.derivative("p", by="T", at="q") == pytest.approx([own.derivative("p", by="T", at="q")], rel=1e-8)


def test_what_cannot_vary_is_nan():
    wet = fg.Fluid("R134a").state(T=280, q=0.5)
    assert np.isnan(wet.derivative("h", by="T", at="p"))
    assert wet.derivative("T", by="h", at="p") == 0


def test_the_critical_isochore_continues_the_saturation_curve():
    fluid = fg.Fluid("R290", "PR")
    below = fluid.state(T=fluid.critical.T - 0.01, q=0.5).derivative("p", by="T", at="q")
    assert fluid.critical.derivative("p", by="T", at="v") == pytest.approx(below, rel=1e-3)


def test_without_cp0_only_the_caloric_ones_are_refused():
    fluid = fg.Fluid(fg.Component("mine", Tc=370.0, pc=4.2e6, omega=0.15, M=0.044), "PR")
    inputs = {"T": 280.0, "q": 0.0}
    low, high = fluid.state(T=[279.999, 280.001], q=0).rho
    assert fluid.state(**inputs).derivative("rho", by="T", at="q") == pytest.approx((high - low) / 0.002, rel=1e-6)
    with pytest.raises(fg.FrigeosError, match="give cp0="):
        fluid.state(**inputs).derivative("h", by="T", at="q")


@pytest.mark.parametrize(
    ("of", "by", "at", "cause"),
    [
        ("cp", "T", "p", "`of` must be one of T, p"),
        ("h", "q", "p", "`by` must be one of"),
        ("h", "T", ["p"], "`at` must be one of"),
        ("h", "T", "T", "T cannot vary at constant T"),
        ("h", "v", "rho", "v cannot vary at constant rho"),
    ],
)
def test_bad_names_are_refused(of, by, at, cause):
    with pytest.raises(fg.FrigeosError, match=cause):
        fg.Fluid("R134a").state(T=300, p=1e5).derivative(of, by=by, at=at)
