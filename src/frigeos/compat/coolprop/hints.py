"""Imposed phases, as in "T|liquid", which can ask for a metastable state."""

from collections.abc import Callable
from functools import partial
from math import nan
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.compat.coolprop.outputs import PHASES
from frigeos.kernels import Vector, routine
from frigeos.models.helmholtz import set_composition, set_temperature
from frigeos.models.records import BASIC, Isotherm, Model, Phase
from frigeos.solvers.density import LIQUID, VAPOR, branch_volume
from frigeos.solvers.linear import copy
from frigeos.solvers.states.batch import BETA_ROW, RHO_ROW
from frigeos.substances.fluid import Fluid
from frigeos.substances.inputs import Errors, describe
from frigeos.substances.state import State

_SIDES = {"liquid": LIQUID, "supercritical_liquid": LIQUID, "gas": VAPOR, "supercritical_gas": VAPOR}


def with_hint(fluid: Fluid, hint: str, inputs: set[str]) -> Callable[..., State]:
    """`fluid.state`, or what takes its place where the hint changes the result."""
    phase = hint.removeprefix("phase_")
    if hint and phase not in (*PHASES, "not_imposed"):
        raise FrigeosError(f"unknown phase {hint!r}; choose from {', '.join(PHASES)} and not_imposed")
    if phase in _SIDES and inputs == {"T", "p"}:
        return partial(_on_branch, fluid, phase)
    if phase in _SIDES and inputs == {"T", "rho"}:
        return partial(_single_phase, fluid, phase)
    return fluid.state


@routine
def branch_volumes(model: Model, z: Vector, side: int, count: int, T: Vector, p: Vector, v: Vector) -> None:
    isotherm, phase = Isotherm(), Phase()
    copy(model.n, z, phase.x)
    for k in range(count):
        v[k] = nan
        if T[k] > 0:
            set_temperature(model, isotherm, T[k])
            set_composition(model, isotherm, phase, BASIC)
            v[k] = branch_volume(model, isotherm, phase, p[k], side, nan)


def _on_branch(fluid: Fluid, phase: str, *, T: Any, p: Any, errors: Errors) -> State:
    stable = fluid.state(T=T, p=p, errors=errors)  # for its checks of the inputs and of the range
    temperatures, pressures, v = np.array([np.ravel(stable.T), np.ravel(stable.p), np.ravel(stable.v)])
    branch_volumes(fluid._engine.data.model, fluid._engine.z, _SIDES[phase], v.size, temperatures, pressures, v)
    if errors == "raise" and np.isnan(v).any():
        raise StateError(f"{fluid.name} at {describe(T=T, p=p)}: there is no {phase} here, not even a metastable one")
    rows = stable._rows.copy()
    rows[RHO_ROW], rows[BETA_ROW] = fluid.M / v, nan
    rows[:, np.isnan(v)] = nan
    return fluid._state_of(rows, np.shape(T))


def _single_phase(fluid: Fluid, phase: str, *, T: Any, rho: Any, errors: Errors) -> State:
    state = fluid.state(T=T, rho=rho, errors=errors)
    if np.any((state.q > 1e-9) & (state.q < 1 - 1e-9)):
        raise StateError(f"{fluid.name}: T and D lie in the two-phase region; a metastable {phase} needs T and P")
    return state
