"""Q is by mass in every method of the TESPy engine, which only a blend with a glide can show."""

import pytest

import frigeos as fg

pytest.importorskip("tespy")
from frigeos.compat.tespy import FrigeosWrapper


def test_every_method_with_a_quality_follows_the_lever_rule_by_mass():
    fluid, T = fg.Fluid("R455A", "PR"), 280.0
    engine, p = FrigeosWrapper("mine", model=fluid), fluid.state(T=T, q=[0, 1]).p.mean()
    state = fluid.state(T=T, p=p)
    Q = (state.v - state.liquid.v) / (state.vapor.v - state.liquid.v)
    assert abs(Q - state.q_molar) > 0.01
    assert engine.h_QT(Q, T) == pytest.approx(state.h)
    assert engine.s_QT(Q, T) == pytest.approx(state.s)
    assert engine.d_QT(Q, T) == pytest.approx(state.rho)
    assert engine.h_pQ(p, Q) == pytest.approx(state.h)
    assert engine.p_sat_TQ(T, Q) == pytest.approx(p)
    assert engine.Q_ph(p, state.h) == pytest.approx(Q)
