"""Calls fit a small thread's stack, and results are small to send."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import frigeos as fg

# In a process of its own, since an overflow ends it.
IN_SMALL_THREAD = """
import threading, warnings
import numpy as np
import frigeos as fg
from frigeos.compat.coolprop import PropsSI
from frigeos.database import all_fluids
from frigeos.database.reference import reference_pair

warnings.simplefilter("ignore")
many = [one.name for one in sorted(all_fluids(), key=lambda one: abs(one.Tc - 390))[:50]]
paired = []
for one in sorted(all_fluids(), key=lambda one: abs(one.Tc - 390)):
    if all(reference_pair(one.name, other) for other in {*paired, "R134a"} - {one.name}):
        paired.append(one.name)
k = 0.01 * (1 - np.eye(50))
l = 1e-3 * (np.tri(50, k=-1) - np.tri(50, k=-1).T)

def everything():
    for mixture in (
        fg.Mixture(["R32"]),
        fg.Mixture(["R744", "R170"]),
        fg.Mixture(["R744", "R152a"], "PR", mixing=fg.WongSandler(0.249, (-2211, 3343))),
        fg.Mixture(many, mixing=fg.VanDerWaals(k, asymmetry=l)),
        fg.Mixture(many, "PR", mixing=fg.WongSandler(k, 1e4 * k)),
        fg.Mixture(["R744", "R170"], "HEOS"),
        fg.Mixture(paired[:50], "HEOS"),
    ):
        n = len(mixture.components)
        z = np.full(n, 1 / n)
        fluid = mixture.fluid(z, basis="mole")
        T = 0.85 * fluid.critical.T
        wet = fluid.state(T=T, q=0.4)
        assert fluid.state(h=wet.h, s=wet.s).ok and fluid.state(T=[T], h=[wet.h]).ok and wet.liquid.phi is not None
        assert mixture.flash(z, T=T, p=wet.p).stable and mixture.dew(z, T=T).ok and fluid.envelope().critical
        assert not mixture.bubble(z, T=1.3 * fluid.critical.T, errors="nan").ok  # which searches the envelope
        if n == 2:
            assert mixture.tie_lines(T=T, p=wet.p) and mixture.pxy(T).ok.any() and mixture.classify()
            mixture.azeotropic_line()
    assert PropsSI("D", "T|liquid", 300, "P", 1e5, "R134a") > 1000
    print("done")

threading.stack_size(256 * 1024)
thread = threading.Thread(target=everything)
thread.start()
thread.join()
"""


def test_every_kind_of_call_fits_half_of_a_small_stack():
    """The other half of 512 kB is left to the program that calls."""
    done = subprocess.run([sys.executable, "-c", IN_SMALL_THREAD], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "done\n"), done.stderr


@pytest.mark.filterwarnings("ignore::frigeos.EstimatedParameterWarning")
@pytest.mark.parametrize("name", ["R134a", "R407C", "R438A"])
def test_a_pickled_state_is_small_and_whole(name):
    state = fg.Fluid(name, reference="ASHRAE").state(p=1e6, q=0.3)
    for one in (state, state.liquid):
        packed = pickle.dumps(one)
        assert len(packed) < 1000
        again = pickle.loads(packed)
        np.testing.assert_allclose(again.to_frame().drop(columns="phase"), one.to_frame().drop(columns="phase"), 1e-12)
        assert again.vapor.h == one.vapor.h and again.x.tolist() == one.x.tolist()


def test_a_pickle_keeps_constants_of_your_own_and_reaches_another_process():
    own = fg.Component("R32", pc=5.7e6, mathias_copeman=(0.8, -0.4, 1.0))
    fluid = fg.Fluid({own: 0.5, "R125": 0.5}, "PR", "MC", fg.VanDerWaals(0.02), basis="mass")
    state = fluid.state(T=280, p=[1e5, 5e6])
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).h.tolist())"
    done = subprocess.run([sys.executable, "-c", program], input=pickle.dumps(state), capture_output=True, check=True)
    assert done.stdout.decode().strip() == str(state.h.tolist())


def test_a_pickled_equilibrium_is_small():
    point = fg.Mixture(["R32", "R125"]).bubble([0.5, 0.5], T=280)
    assert len(pickle.dumps(point)) < 1200 and pickle.loads(pickle.dumps(point)).stable
