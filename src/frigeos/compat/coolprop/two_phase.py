"""The derivatives of `AbstractState` that are taken at equilibrium. Second ones are differences of the first."""

import math

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.compat.coolprop.derivatives import along_saturation, variables
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.slopes import ratio
from frigeos.substances.state import State

_INSIDE = 1e-13  # of the quality: on the boundary, `State.derivative` is that of the one phase
_STEP = 1e-5


def _inside(fluid: Fluid, state: State) -> State:
    if math.isnan(state.q):
        raise StateError(f"this derivative needs a saturated or two-phase state, and {fluid.name} is {state.phase}")
    return state if 0 < state.q < 1 else fluid.state(T=state.T, q=min(max(state.q, _INSIDE), 1 - _INSIDE))


def first_derivative(fluid: Fluid, state: State, *keys: str) -> float:
    (of, by, at), scale = variables(fluid, *keys)
    return scale * _inside(fluid, state).derivative(of, by=by, at=at)


def second_derivative(fluid: Fluid, state: State, *keys: str) -> float:
    (of, by, at, then_by, then_at), scale = variables(fluid, *keys)
    state = _inside(fluid, state)
    # Steps in quality go toward the middle, and are small beside the quality that doubles the volume.
    dT, dq = _STEP * state.T, math.copysign(_STEP * state.v / state.vapor.v, 0.5 - state.q)
    around = fluid.state(T=state.T + dT * np.array([1, -1, 0, 0, 0]), q=state.q + dq * np.array([0, 0, 0, 1, 2]))
    values = {name: getattr(around, name) for name in (then_by, then_at) if name != "f"}
    values |= {"f": around.u - around.T * around.s, "first": around.derivative(of, by=by, at=at)}
    slopes = {name: (one[0] - one[1], np.diff(one[2:]) @ [3, -1]) for name, one in values.items()}
    return scale * ratio(slopes, "first", then_by, then_at)


def second_saturation_derivative(fluid: Fluid, state: State, of: str, by: str, then_by: str) -> float:
    (name, first), scale = variables(fluid, of, by)
    (_, second), rescale = variables(fluid, "T", then_by)
    _inside(fluid, state)
    around = fluid.state(T=state.T * (1 + _STEP * np.array([-1, 1])), q=state.q)
    by_T = np.diff(along_saturation(around, name, first)).item() / np.diff(around.T).item()
    return scale * rescale * by_T * along_saturation(state, "T", second)


def splined_derivative(fluid: Fluid, state: State, of: str, by: str, at: str, end: float) -> float:
    """Of a density that is a cubic in h from the bubble point to the quality `end`, and smooth at both."""
    is_value = of == by == at
    names, scale = variables(fluid, of) if is_value else variables(fluid, of, by, at)
    if names not in (["rho"], ["rho", "h", "p"], ["rho", "p", "h"]):
        raise FrigeosError(
            "the spline gives the density, and its derivatives by h at constant p and by p at constant h"
        )
    if not _inside(fluid, state).q_molar <= end <= 1:
        raise StateError(f"the spline's end, {end:g}, must lie between the state's quality, {state.q_molar:g}, and 1")
    if names[1:2] != ["p"]:
        return scale * _spline(fluid, state.p, state.h, end)[0 if is_value else 1]
    low, high = (_spline(fluid, state.p * (1 + step), state.h, end)[0] for step in (-_STEP, _STEP))
    return scale * (high - low) / (2 * _STEP * state.p)


def _spline(fluid: Fluid, p: float, h: float, end: float) -> tuple[float, float]:
    """The density and its derivative by h."""
    ends = fluid.state(p=p, q_molar=[0.0, min(end, 1 - _INSIDE)])
    width, rise = np.diff(ends.h).item(), np.diff(ends.rho).item()
    first, last = width * ends.derivative("rho", by="h", at="p")
    cubic = np.polynomial.Polynomial([ends.rho[0], first, 3 * rise - 2 * first - last, first + last - 2 * rise])
    share = (h - ends.h[0]) / width
    return cubic(share), cubic.deriv()(share) / width
