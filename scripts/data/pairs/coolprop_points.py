"""Checked saturation points of CoolProp's mixture model."""

import math
from itertools import pairwise

import CoolProp.CoolProp as coolprop
import numpy as np

from frigeos.database import find_fluid
from scripts.data.pairs.cache import kept

HIGHEST_PRESSURE = 10e6
FRACTIONS = (0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95)
FRACTIONS_OF_A_GAS = (0.005, 0.02, 0.05, 0.1, 0.2, 0.3, 0.45)


def mixture_state(names):
    return coolprop.AbstractState("HEOS", "&".join(find_fluid(name).coolprop_name for name in names))


def saturate(state, inputs, first, second, least_ratio=1.5):
    """Update to a saturated state. False if CoolProp fails, or if its phases are alike or not in equilibrium."""
    try:
        state.update(inputs, first, second)
        liquid, vapor = state.saturated_liquid_keyed_output, state.saturated_vapor_keyed_output
        return (
            liquid(coolprop.iDmolar) > least_ratio * vapor(coolprop.iDmolar) > 0
            and math.isclose(liquid(coolprop.iP), vapor(coolprop.iP), rel_tol=1e-3)
            and liquid(coolprop.iCpmolar) > 0
            and vapor(coolprop.iCpmolar) > 0
        )
    except (ValueError, RuntimeError):
        return False


def _isotherm(state, probe, T, fractions):
    """Rows of T, p, x, y; none if the liquid splits, which shows as a fugacity that falls as its fraction rises."""
    rows, fugacities = [], []
    for x in fractions:
        state.set_mole_fractions([x, 1 - x])
        if not saturate(state, coolprop.QT_INPUTS, 0, T) or state.p() > HIGHEST_PRESSURE:
            continue
        both = []
        for z, output in (
            (state.mole_fractions_liquid(), state.saturated_liquid_keyed_output),
            (state.mole_fractions_vapor(), state.saturated_vapor_keyed_output),
        ):
            probe.set_mole_fractions(z)
            probe.update(coolprop.DmolarT_INPUTS, output(coolprop.iDmolar), T)
            both.append([probe.fugacity(0), probe.fugacity(1)])
        if np.allclose(*both, rtol=1e-3, atol=0):
            rows.append([T, state.p(), x, state.mole_fractions_vapor()[0]])
            fugacities.append(both[0])
    stable = all(after[0] > before[0] and after[1] < before[1] for before, after in pairwise(fugacities))
    return rows if stable and len(rows) > 2 else []


@kept
def binary_points(first, second):
    """Five isotherms from 0.62 to 0.92 of the mean critical temperature, or from the higher triple point."""
    fluids = find_fluid(first), find_fluid(second)
    state, probe = mixture_state((first, second)), mixture_state((first, second))
    probe.specify_phase(coolprop.iphase_gas)
    mean_Tc = math.sqrt(fluids[0].Tc * fluids[1].Tc)
    lowest = max(0.62 * mean_Tc, *(fluid.T_triple + 1 for fluid in fluids))
    rows = []
    for T in np.linspace(lowest, max(0.92 * mean_Tc, 1.15 * lowest), 5).tolist():
        fractions = FRACTIONS
        if fluids[0].Tc * 1.1 < T:
            fractions = FRACTIONS_OF_A_GAS
        elif fluids[1].Tc * 1.1 < T:
            fractions = [1 - x for x in reversed(FRACTIONS_OF_A_GAS)]
        rows += _isotherm(state, probe, T, fractions)
    return rows
