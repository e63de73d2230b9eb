"""First derivatives in one phase, "d(Hmass)/d(T)|P", and along a pure fluid's saturation curve, "d(P)/d(T)|sigma"."""

import re
from collections.abc import Callable
from typing import Any

from frigeos.base.errors import FrigeosError
from frigeos.compat.coolprop.keys import find_key, per_kilogram
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State

_DERIVATIVE = re.compile(r"d\((\w+)\)/d\((\w+)\)\|(\w+)")
_VARIABLES = ("T", "P", "Dmass", "Hmass", "Smass", "Umass", "Gmass", "Helmholtzmass")


def compressibility(state: State) -> Any:
    """Isothermal, 1/Pa."""
    return state.cp / (state.cv * state.rho * state.w**2)


def expansivity(state: State) -> Any:
    """Isobaric, 1/K."""
    return (1 + state.rho * state.cp * state.joule_thomson) / state.T


def derivative_reader(text: str, fluid: Fluid) -> Callable[[State], Any]:
    found = _DERIVATIVE.fullmatch(text)
    if found is None:
        raise FrigeosError(f"frigeos has first derivatives only, such as 'd(Hmass)/d(T)|P'; not {text!r}")
    (of, power_of), (by, power_by) = _variable(found[1]), _variable(found[2])
    held = None if found[3].lower() == "sigma" else _variable(found[3])[0]
    if held == by:
        raise FrigeosError(f"{text!r} varies what it holds constant")
    if held is None and len(fluid.components) > 1:
        raise FrigeosError(f"{text!r}: frigeos has derivatives along the saturation curve for pure fluids only")
    scale = fluid.M ** (power_of - power_by)

    def read(state: State) -> Any:
        slopes = _slopes(state)
        if held is None:  # Clapeyron's equation, in which T and p alone need no single phase
            dT, dp = state.vapor.v - state.liquid.v, state.vapor.s - state.liquid.s
        else:
            dT, dp = slopes[held][1], -slopes[held][0]
        change_of, change_by = (slopes[key][0] * dT + slopes[key][1] * dp for key in (of, by))
        try:
            return scale * change_of / change_by
        except ZeroDivisionError:
            return float("nan")

    return read


def _variable(text: str) -> tuple[str, int]:
    key, power = per_kilogram(find_key(text))
    if key not in _VARIABLES:
        raise FrigeosError(f"a derivative cannot have {text!r}; use T, P, D, H, S, U, G or Helmholtzmass")
    return key, power


def _slopes(state: State) -> dict[str, tuple[Any, Any]]:
    """Each variable's derivatives by T at constant p, and by p at constant T."""
    T, p, v, s, cp = state.T, state.p, state.v, state.s, state.cp
    v_T, v_p = v * expansivity(state), -v * compressibility(state)
    return {
        "T": (1.0, 0.0),
        "P": (0.0, 1.0),
        "Dmass": (-v_T / v**2, -v_p / v**2),
        "Hmass": (cp, v - T * v_T),
        "Smass": (cp / T, -v_T),
        "Umass": (cp - p * v_T, -T * v_T - p * v_p),
        "Gmass": (-s, v),
        "Helmholtzmass": (-s - p * v_T, -p * v_p),
    }
