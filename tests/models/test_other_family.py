"""A model that is no cubic takes one file and one line, and no solver changes for it.

The expected values come from its pressure and chemical potentials as textbooks give them, in high precision.
"""

import pickle

import numpy as np
import pytest
from models.hard_spheres import OMEGA_A, OMEGA_B, PHASE_ROUTINES, HardSpheres, R, SphereModel
from mpmath import mp

import frigeos as fg
from frigeos.models import interface
from frigeos.models.registry import register
from scripts.validation.round_trips import run

register(HardSpheres("spheres"))
register(HardSpheres("spheres-one-by-one", with_lanes=False))

pytestmark = pytest.mark.filterwarnings("ignore::frigeos.ExtrapolationWarning")
with_and_without_lanes = pytest.mark.parametrize("eos", ["spheres", "spheres-one-by-one"])
R32, R134A = fg.Component("R32"), fg.Component("R134a")


def energy(components, T, V, *moles):
    """A/RT, up to a function of T that is linear in the mole numbers."""
    b = sum(n * OMEGA_B * R * one.Tc / one.pc for n, one in zip(moles, components, strict=True))
    root_a = sum(n * R * one.Tc * mp.sqrt(OMEGA_A / one.pc) for n, one in zip(moles, components, strict=True))
    eta, ideal = b / V, sum(n * (mp.log(n / V) - 1) for n in moles)
    return ideal + sum(moles) * (4 * eta - 3 * eta**2) / (1 - eta) ** 2 - root_a**2 / (R * T * V)


def potentials(components, T, v, x):
    """p, and each chemical potential over RT."""
    orders = np.eye(1 + len(x), dtype=int).tolist()
    with mp.workdps(40):
        slopes = [mp.diff(lambda *point: energy(components, T, *point), (v, *x), order) for order in orders]
    return float(-R * T * slopes[0]), [float(slope) for slope in slopes[1:]]


@with_and_without_lanes
def test_the_saturation_curve(eos):
    fluid = fg.Fluid(R32, eos)
    for T in fluid.critical.T * np.array([0.45, 0.7, 0.9, 0.999]):
        state = fluid.state(T=T, q=0.5)
        liquid, vapor = (potentials([R32], T, fluid.M / side.rho, [1]) for side in (state.liquid, state.vapor))
        assert state.liquid.rho > 1.1 * state.vapor.rho
        assert (liquid[0], vapor[0]) == pytest.approx((state.p, state.p), rel=1e-7)
        assert liquid[1] == pytest.approx(vapor[1], abs=1e-9)
        step = 1e-5 * (fluid.critical.T - T)
        slope = np.diff(fluid.state(T=[T - step, T + step], q=0).p).item() / (2 * step)
        assert state.vapor.h - state.liquid.h == pytest.approx(T * (state.vapor.v - state.liquid.v) * slope, rel=1e-6)


def test_the_critical_point_is_the_models_own():
    critical = fg.Fluid(R32, "spheres").critical
    assert 1e-3 < abs(critical.T / R32.Tc - 1) < 0.02
    assert pytest.approx(0.35896, abs=1e-5) == critical.Z
    p = [potentials([R32], critical.T, R32.M / critical.rho * share, [1])[0] for share in (0.999, 1, 1.001)]
    assert p == pytest.approx([critical.p] * 3, rel=3e-9)


@with_and_without_lanes
def test_states_come_back_from_every_pair(eos):
    tally = run([fg.Fluid(R32, eos), fg.Fluid({R32: 0.4, R134A: 0.6}, eos, basis="mole")], 1200, seed=1)
    assert not tally.failures, "\n".join(tally.examples)
    assert tally["round trips"] > 10 * tally["states"]


def test_lanes_and_the_general_solver_agree():
    inputs = {"T": np.linspace(200, 600, 30)[:, None], "p": np.geomspace(1e4, 5e7, 30)}
    quick, general = (fg.Fluid(R32, eos).state(**inputs).to_frame() for eos in ("spheres", "spheres-one-by-one"))
    assert set(quick.phase) == {"liquid", "vapor", "supercritical"}
    for name in ("rho", "h", "s", "cp", "w"):
        assert quick[name].to_numpy() == pytest.approx(general[name].to_numpy(), rel=1e-9)


@pytest.mark.parametrize(("x1", "T"), [(0.1, 220.0), (0.5, 280.0), (0.9, 330.0), (0.3, 360.0)])
def test_a_binarys_bubble_points(x1, T):
    point = fg.Mixture([R32, R134A], "spheres").bubble([x1, 1 - x1], T=T)
    liquid = potentials([R32, R134A], T, 1 / point.rho_liquid, point.x)
    vapor = potentials([R32, R134A], T, 1 / point.rho_vapor, point.y)
    assert point.y[0] > x1 + 1e-3 and point.stable
    assert (liquid[0], vapor[0]) == pytest.approx((point.p, point.p), rel=1e-8)
    assert liquid[1] == pytest.approx(vapor[1], abs=1e-9)


def test_what_is_built_on_states_works_too(tmp_path):
    mixture = fg.Mixture([R32, R134A], "spheres")
    blend = mixture.fluid([0.5, 0.5], basis="mass")
    assert 1 < fg.cycle(blend, 270, 310, superheat=10).cop < 270 / 40
    assert mixture.classify() == "I"
    mixture.save(tmp_path / "model.json")
    assert fg.load(tmp_path / "model.json").dew([0.5, 0.5], p=1e6).T == mixture.dew([0.5, 0.5], p=1e6).T
    assert pickle.loads(pickle.dumps(blend.state(T=300, p=1e5))).h == blend.state(T=[300], p=1e5).h[0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fg.Fluid(R32, "spheres", alpha="Twu"), "no cubic"),
        (lambda: fg.Mixture([R32, R134A], "spheres", mixing=fg.VanDerWaals(0.1)), "takes no mixing rule"),
        (lambda: fg.Fluid(R32, "spheres").parameters(), "needs a cubic"),
        (lambda: register(HardSpheres("pr")), "already"),
    ],
)
def test_what_only_a_cubic_has_is_refused(call, cause):
    with pytest.raises(fg.FrigeosError, match=cause):
        call()


def test_a_model_that_lacks_a_routine_is_refused_before_it_can_be_called():
    routines = {declared: own for declared, own in PHASE_ROUTINES.items() if declared is not interface.compressibility}
    with pytest.raises(TypeError, match="no routine for compressibility"):
        interface.link(SphereModel(), routines)
