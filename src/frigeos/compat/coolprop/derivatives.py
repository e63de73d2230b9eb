"""Derivatives by CoolProp's keys: in one phase, "d(Hmass)/d(T)|P", and along saturation, "d(P)/d(T)|sigma"."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.compat.coolprop.keys import find_key, per_kilogram
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.homogeneous import homogeneous_state
from frigeos.substances.slopes import Slopes, one_phase_slopes, ratio
from frigeos.substances.state import State

_FIRST = re.compile(r"d\((\w+)\)/d\((\w+)\)\|(\w+)")
_SECOND = re.compile(rf"d\({_FIRST.pattern}\)/d\((\w+)\)\|(\w+)")
_VARIABLES = {
    "T": "T",
    "P": "p",
    "Dmass": "rho",
    "Hmass": "h",
    "Smass": "s",
    "Umass": "u",
    "Gmass": "g",
    "Helmholtzmass": "f",
}
_STEP = 1e-5  # of T and v; models have no third derivatives, so second ones are differences of the analytic first


def compressibility(state: State) -> Any:
    """Isothermal, 1/Pa."""
    return state.cp / (state.cv * state.rho * state.w**2)


def expansivity(state: State) -> Any:
    """Isobaric, 1/K."""
    return (1 + state.rho * state.cp * state.joule_thomson) / state.T


def variables(fluid: Fluid, of: str, *pairs: str) -> tuple[list[str], float]:
    """Our names for a derivative's keys, and the factor to its unit. `pairs` vary and are held, in turn."""
    names, powers = zip(*map(_variable, (of, *pairs)), strict=True)
    if any(by == held for by, held in zip(names[1::2], names[2::2], strict=False)):
        raise FrigeosError(f"a derivative of {of} by {' and '.join(pairs[::2])} varies what it holds constant")
    return list(names), fluid.M ** (powers[0] - sum(powers[1::2]))


def _variable(text: str) -> tuple[str, int]:
    key, power = per_kilogram(find_key(text))
    if key not in _VARIABLES:
        raise FrigeosError(f"a derivative cannot have {text!r}; use T, P, D, H, S, U, G or Helmholtzmass")
    return _VARIABLES[key], power


def derivative_reader(text: str, fluid: Fluid) -> Callable[[State], Any]:
    found = _FIRST.fullmatch(text) or _SECOND.fullmatch(text)
    if found is None:
        raise FrigeosError(f"a derivative is written as 'd(H)/d(T)|P' or 'd(d(H)/d(T)|P)/d(P)|T', not as {text!r}")
    keys = found.groups()
    read: Callable[..., Any]
    if len(keys) > 3:
        read = partial(_second, fluid)
    elif keys[2].lower() == "sigma":
        keys, read = keys[:2], along_saturation
    else:
        read = _first
    names, scale = variables(fluid, *keys)
    return lambda state: scale * read(state, *names)


def along_saturation(state: State, of: str, by: str) -> Any:
    def by_T(name: str) -> Any:
        if name == "f":
            return -state.s - state.p * by_T("v")
        return state.derivative(name, by="T", at="q")

    return by_T(of) / by_T(by)


def _slopes(state: State) -> Slopes:
    return one_phase_slopes(state.T, state.p, state.rho, state.s, state.cp, state.cv, state.w, state.joule_thomson)


def _first(state: State, of: str, by: str, at: str) -> Any:
    """NaN in two phases."""
    return ratio(_slopes(state), of, by, at) + 0 * state.cp


def _second(fluid: Fluid, state: State, of: str, by: str, at: str, then_by: str, then_at: str) -> Any:
    T = np.multiply.outer(1 + _STEP * np.array([1, -1, 0, 0]), state.T + 0 * state.cp)
    v = np.multiply.outer(1 + _STEP * np.array([0, 0, 1, -1]), state.v)
    around = _first(homogeneous_state(engine_of(fluid), T, 1 / v), of, by, at)
    slope = (around[0] - around[1]) / (T[0] - T[1]), (around[2] - around[3]) / (v[2] - v[3])
    return ratio(_slopes(state) | {"first": slope}, "first", then_by, then_at)


def _fundamental_derivative(fluid: Fluid, state: State) -> Any:
    return 1 + state.rho * _second(fluid, state, "p", "rho", "s", "rho", "s") / (2 * state.w**2)


def _phase_identification(fluid: Fluid, state: State) -> Any:
    """Of Venkatarathnam and Oellrich (2011): above 1 for a liquid."""
    thermal, elastic = (
        _second(fluid, state, "p", by, at, "rho", "T") / _first(state, "p", by, at)
        for by, at in (("T", "rho"), ("rho", "T"))
    )
    return 2 - state.rho * (thermal - elastic)


CURVATURES: dict[str, Callable[[Fluid, State], Any]] = {
    "fundamental_derivative_of_gas_dynamics": _fundamental_derivative,
    "PIP": _phase_identification,
}
