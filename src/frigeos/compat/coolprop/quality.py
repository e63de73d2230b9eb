"""States from a quality with a density, an enthalpy or an entropy, by a search along that line."""

from typing import Any

import numpy as np

from frigeos.base.errors import StateError
from frigeos.base.numbers import Floats
from frigeos.substances.fixed_composition import solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.inputs import Errors, describe, invalid_value
from frigeos.substances.state import State

_QUALITIES, _SOUGHT = {"q", "q_molar"}, {"rho", "h", "s"}
_FROM_CRITICAL = np.linspace(1, 0, 80) ** 3  # closer together where the line turns fastest
_HALVINGS = 48


def needs_search(inputs: set[str]) -> bool:
    return bool(inputs & _QUALITIES and inputs & _SOUGHT)


def state_at_quality(fluid: Fluid, *, errors: Errors, **inputs: Any) -> State:
    """Of several such states, the coldest, as with `Fluid.state`."""
    (quality,), (name,) = inputs.keys() & _QUALITIES, inputs.keys() & _SOUGHT
    shape = np.broadcast_shapes(*map(np.shape, inputs.values()))
    q, wanted = (np.broadcast_to(inputs[key], shape).reshape(-1, 1) for key in (quality, name))

    def excess(T: Floats) -> Floats:
        return getattr(solve_quietly(fluid, **{"T": T, quality: q})[0], name) - wanted

    grid = fluid.critical.T - (fluid.critical.T - fluid.T_min) * _FROM_CRITICAL
    signs = np.sign(excess(grid))
    crosses = signs[:, :-1] * signs[:, 1:] <= 0
    first, found = crosses.argmax(axis=1)[:, None], np.any(crosses, axis=1, keepdims=True)
    if errors == "raise" and not found.all():
        cause = invalid_value(quality, q.item()) or invalid_value(name, wanted.item())
        raise StateError(
            f"{fluid.name} at {describe(**inputs)}: "
            + (cause or f"no state of this quality between {grid[0]:.5g} K and the critical temperature has it")
        )
    cold, warm, cold_sign = grid[first], grid[first + 1], np.take_along_axis(signs, first, axis=1)
    for _ in range(_HALVINGS):
        middle = (cold + warm) / 2
        is_short = excess(middle) * cold_sign > 0
        cold, warm = np.where(is_short, middle, cold), np.where(is_short, warm, middle)
    solution: Any = {"T": np.where(found, cold, np.nan).reshape(shape), quality: q.reshape(shape)}
    return fluid.state(**solution, errors=errors)
