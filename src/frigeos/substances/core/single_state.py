"""The short way to one ordinary state: one kernel call on one buffer. Warnings and errors are left to the long way."""

import ctypes
from collections.abc import Callable
from typing import Any

from frigeos.solvers.single_state import SCALAR_HEAD, solve_pure_scalar, solve_scalar
from frigeos.solvers.states.properties import CALORIC
from frigeos.solvers.states.rows import BETA_ROW, P_ROW, RHO_ROW, T_ROW, row_count
from frigeos.solvers.status import OK
from frigeos.substances.core.engine import PAIRS, QUANTITIES, Engine
from frigeos.substances.core.workspace import TRACING, workspace

Call = Callable[[float, float], float]
Argument = tuple[str, float]
"""A keyword of `Fluid.state`, and the factor from the given value to its unit."""

SLOTS = {name: 1 + place for place, name in enumerate(CALORIC)}
SLOTS |= {
    name: SCALAR_HEAD + row for name, row in {"T": T_ROW, "p": P_ROW, "rho": RHO_ROW, "q_molar": BETA_ROW}.items()
}
"""Where the buffer has each property."""


def has_short_way(engine: Engine) -> bool:
    return not TRACING and not engine.definition.lacking_cp0


def buffer_type(engine: Engine) -> Any:
    return ctypes.c_double * (SCALAR_HEAD + row_count(engine.n))


def scalar_kernel(engine: Engine, first: int, second: int) -> Callable[..., int]:
    """It takes the engine's data, both codes, both values and the buffer twice, and returns a status."""
    if (first, second) in engine.block_pairs:
        return solve_pure_scalar.native
    general = solve_scalar.native
    return lambda data, *arguments: general(data, workspace(), *arguments)


def one_property(
    engine: Engine, output: Argument, first: Argument, second: Argument, undefined: float | None, otherwise: Call
) -> Call:
    """A function of two values that gives one property, without the cost of building a `State`.

    A property that is NaN gives `undefined`. If that is None, and for any state but an ordinary one, the call goes to
    `otherwise`.
    """
    if output[0] not in SLOTS or not has_short_way(engine):
        return otherwise
    in_order = (first[0], second[0]) in PAIRS
    (name_a, scale_a), (name_b, scale_b) = (first, second) if in_order else (second, first)
    code_a, code_b, slot, scale = QUANTITIES[name_a], QUANTITIES[name_b], SLOTS[output[0]], output[1]
    kernel, make_buffer, data = scalar_kernel(engine, code_a, code_b), buffer_type(engine), engine.data

    def call(value1: float, value2: float) -> float:
        a, b = (value1, value2) if in_order else (value2, value1)
        buffer = make_buffer()
        if kernel(data, code_a, code_b, a * scale_a, b * scale_b, buffer, buffer) == OK:
            value = buffer[slot]
            if value == value:
                return value * scale
            if undefined is not None:
                return undefined
        return otherwise(value1, value2)

    return call
