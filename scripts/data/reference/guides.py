"""What keeps the solvers on an equation's true branches: its spinodals, highest density and coldest liquid.

They are found by scanning CoolProp's evaluation of the equation.
"""

import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.optimize import brentq

from frigeos.database.reference import SPINODAL_KNOTS, WIDEST_SPINODAL

ROOM = 1.08  # the bound lies this far above the densest state of the range, and of the extension below it


class Surface:
    def __init__(self, name):
        self.name, self.state = name, coolprop.AbstractState("HEOS", name)
        self.state.specify_phase(coolprop.iphase_gas)
        self.Tc, self.rho_c = self.state.T_critical(), self.state.rhomolar_critical()

    def at(self, T, delta):
        """p and the stiffness, with the density over the critical one."""
        state = self.state
        state.update(coolprop.DmolarT_INPUTS, delta * self.rho_c, T)
        own = state.delta()
        return state.p(), 1 + 2 * own * state.dalphar_dDelta() + own**2 * state.d2alphar_dDelta2()

    def branch_end(self, T, deltas):
        """Where the stiffness first reaches zero, or stops falling toward it; None if it never starts to."""
        last, last_stiffness = None, np.inf
        for place, delta in enumerate(deltas):
            stiffness = self.at(T, delta)[1]
            if stiffness <= 0:
                return last and brentq(lambda delta: self.at(T, delta)[1], last, delta, xtol=1e-7)
            if stiffness > last_stiffness:
                return last if place > 1 else None
            last, last_stiffness = delta, stiffness
        return None

    def saturated(self, T):
        """The liquid's and the vapor's density over the critical one."""
        return [coolprop.PropsSI("Dmolar", "T", T, "Q", q, self.name) / self.rho_c for q in (0, 1)]


def spinodals(surface):
    """The liquid's and the vapor's volume over the critical one at each knot.

    Each scan starts from saturation or, below the equation's range, from just outside the last knot's value. Where a
    branch is lost, the value stays.
    """
    liquid, vapor = [1.0], [1.0]
    for k in range(1, SPINODAL_KNOTS):
        w = WIDEST_SPINODAL * (k / (SPINODAL_KNOTS - 1)) ** 2
        T = surface.Tc / (1 + w * w)
        dense, light = surface.saturated(T) if surface.state.Tmin() <= T else (liquid[-1] + 0.35, vapor[-1] * 1e-3)
        liquid.append(surface.branch_end(T, np.linspace(dense, 1, 300)) or liquid[-1])
        vapor.append(surface.branch_end(T, np.geomspace(max(light, vapor[-1] * 1e-3), 1, 400)) or vapor[-1])
    return [[float(f"{1 / delta:.5g}") for delta in side] for side in (liquid, vapor)]


def least_volume(surface, liquid_volumes, T_min, T_max, p_max):
    """Over the critical volume. Where the range allows, it stops short of where an isotherm turns over."""
    step, wanted, possible = 0.02, 0.0, np.inf
    knots = WIDEST_SPINODAL * np.linspace(0, 1, SPINODAL_KNOTS) ** 2
    for T in np.geomspace(T_min, T_max, 30):
        w = np.sqrt(max(surface.Tc / T - 1, 0))
        delta = 1 / np.interp(w, knots, liquid_volumes) + 0.25
        while delta < 9 and (found := surface.at(T, delta))[1] > 0:
            wanted = max(wanted, delta) if found[0] < p_max else wanted
            delta += step
        possible = min(possible, delta - step)
    return float(f"{1 / min(ROOM * (wanted + step), max(possible, wanted + step)):.4g}")


def coldest_sound_liquid(surface, T_triple):
    """The triple point; or the temperature below which the extended equation's liquid has no positive heat capacity."""
    state, (delta, _) = surface.state, surface.saturated(surface.state.Tmin())
    for T in np.arange(np.floor(state.Tmin()), T_triple, -1.0):
        for _ in range(8):
            p, stiffness = surface.at(T, delta)
            delta -= p / (stiffness * surface.rho_c * state.gas_constant() * T)
        if state.cvmolar() <= 0:
            return float(T + 1)
    return min(T_triple, state.Tmin())
