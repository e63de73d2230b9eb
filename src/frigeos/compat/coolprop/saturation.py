"""Refusing a T and p that lie on a pure fluid's saturation curve, where they leave the phase open."""

from functools import lru_cache
from typing import Any

import numpy as np

from frigeos.base.errors import StateError
from frigeos.substances.fixed_composition import solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.inputs import Errors, describe
from frigeos.substances.state import State, choose_states

_TOLERANCE = 1e-6  # CoolProp's, of the pressure
_BELOW_CRITICAL = 1 - 1e-9  # the critical point itself is one state
_INTERVALS = 1024


class SaturationCurve:
    """A table of vapor pressures spares nearly every single state the exact one."""

    def __init__(self, fluid: Fluid) -> None:
        self._fluid, self._T_min, self._T_max = fluid, fluid.T_min, fluid.critical.T * _BELOW_CRITICAL
        self._per_kelvin = _INTERVALS / (self._T_max - self._T_min)
        p = solve_quietly(fluid, T=np.linspace(self._T_min, self._T_max, _INTERVALS + 1), q=0.0)[0].p
        self._lowest = (p * (1 - 2 * _TOLERANCE)).tolist()
        self._highest = (np.append(p[1:], p[-1]) * (1 + 2 * _TOLERANCE)).tolist()

    def is_near(self, T: float, p: float) -> bool:
        if not self._T_min <= T < self._T_max:
            return False
        interval = int((T - self._T_min) * self._per_kelvin)
        return self._lowest[interval] <= p <= self._highest[interval]

    def state_off_curve(self, *, T: Any, p: Any, errors: Errors) -> State:
        """As `Fluid.state`, but a point on the curve fails."""
        state = self._fluid.state(T=T, p=p, errors=errors)
        if isinstance(T, float) and not self.is_near(T, p):
            return state
        saturated = solve_quietly(self._fluid, T=state.T, q=0.0)[0].p
        is_on_curve = (abs(state.p - saturated) < _TOLERANCE * state.p) & (self._T_max > state.T)
        if not np.any(is_on_curve):
            return state
        if errors == "raise":
            raise StateError(
                f"{self._fluid.name} at {describe(T=T, p=p)}: p is within {100 * _TOLERANCE:g} % of the saturation "
                "pressure, so T and p leave the phase open; give Q, or impose the phase as in 'T|liquid'"
            )
        return choose_states(~np.ravel(is_on_curve), state, None, np.shape(state.T))


@lru_cache(maxsize=256)
def saturation_curve(fluid: Fluid) -> SaturationCurve:
    return SaturationCurve(fluid)
