"""Imposed phases, as in "T|liquid", which can ask for a metastable state."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.compat.coolprop.outputs import PHASES
from frigeos.compat.coolprop.quality import needs_search, state_at_quality
from frigeos.compat.coolprop.saturation import saturation_curve
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.homogeneous import homogeneous_state
from frigeos.substances.inputs import Errors, describe
from frigeos.substances.state import State, on_branch

_IS_LIQUID = {"liquid": True, "supercritical_liquid": True, "gas": False, "supercritical_gas": False}


def with_hint(fluid: Fluid, hint: str, inputs: set[str]) -> Callable[..., State]:
    """`fluid.state`, or what takes its place for this hint and these inputs."""
    phase = hint.removeprefix("phase_")
    if hint and phase not in (*PHASES, "not_imposed"):
        raise FrigeosError(f"unknown phase {hint!r}; choose from {', '.join(PHASES)} and not_imposed")
    if phase in _IS_LIQUID and inputs == {"T", "p"}:
        return partial(_on_branch, fluid, phase)
    if phase in _IS_LIQUID and inputs == {"T", "rho"}:
        return partial(_single_phase, fluid)
    if inputs == {"T", "p"} and len(fluid.components) == 1:
        return saturation_curve(fluid).state_off_curve
    return partial(state_at_quality, fluid) if needs_search(inputs) else fluid.state


def _on_branch(fluid: Fluid, phase: str, *, T: Any, p: Any, errors: Errors) -> State:
    # The stable state is solved first for its checks of the inputs and of the range.
    state = on_branch(fluid.state(T=T, p=p, errors=errors), _IS_LIQUID[phase])
    if errors == "raise" and not np.all(state.ok):
        raise StateError(f"{fluid.name} at {describe(T=T, p=p)}: there is no {phase} here, not even a metastable one")
    return state


def _single_phase(fluid: Fluid, *, T: Any, rho: Any, errors: Errors) -> State:
    checked = fluid.state(T=T, rho=rho, errors=errors)
    return homogeneous_state(engine_of(fluid), checked.T, checked.rho)
