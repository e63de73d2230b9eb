"""Arrays of states: checking and converting inputs per kilogram, solving, and storing what defines each state."""

from math import inf, isfinite, nan

from frigeos.kernels import Codes, Vector, at, inline, routine
from frigeos.models.records import R
from frigeos.solvers.states.records import FluidData, Point, molar_mass
from frigeos.solvers.states.solve import solve_state
from frigeos.solvers.status import BAD_INPUT, OK, OUT_OF_RANGE
from frigeos.solvers.system import (
    BETA,
    ENERGY,
    ENTHALPY,
    ENTROPY,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    QUALITY,
    VOLUME,
    System,
    open_system,
)

# The rows of a result, each with an entry for every point. BETA_ROW is NaN in one phase. Only a blend has the rows
# from LN_V_ROW on (the liquid's ln v, ln(vV/vL), and each ln K), and only in two phases.
T_ROW, P_ROW, RHO_ROW, BETA_ROW, LN_V_ROW, LN_RATIO_ROW, LN_K_ROW = range(7)

PENDING = -1
"""The status of a point that a quicker kernel has left for this one."""


@inline
def molar_input(fluid: FluidData, M: float, quantity: int, value: float) -> float:
    """A user's T, p, rho, h, s, u or q in the solvers' terms, or NaN if it is not valid."""
    if quantity in (ENTHALPY, ENERGY, ENTROPY):
        value = value * (M / R) - (fluid.s_zero if quantity == ENTROPY else fluid.h_zero)
        return value if isfinite(value) else nan
    if quantity in (QUALITY, BETA):
        return value if 0 <= value <= 1 else nan
    return nan if not 0 < value < inf else M / value if quantity == VOLUME else value


@routine
def solve_states(
    fluid: FluidData,
    first: int,
    second: int,
    count: int,
    a: Vector,
    b: Vector,
    z: Vector,
    z_step: int,
    out: Vector,
    stride: int,
    status: Codes,
) -> int:
    """Solve the pending points, and return their worst status.

    Point k has the mole fractions at z[k * z_step]. They may vary only if the fluid has no envelope.
    """
    n, system, point, worst = fluid.model.n, System(), Point(), OK
    for k in range(count):
        if status[k] != PENDING:
            continue
        open_system(n, system, at(z, k * z_step))
        M = molar_mass(fluid, system.z)
        x, y = molar_input(fluid, M, first, a[k]), molar_input(fluid, M, second, b[k])
        code = solve_state(fluid, system, point, first, x, second, y) if isfinite(x + y) else BAD_INPUT
        status[k], worst, row = code, max(worst, code), at(out, k)
        solved = code <= OUT_OF_RANGE
        row[T_ROW * stride] = nan if not solved else x if first == LN_T else point.T
        row[P_ROW * stride] = nan if not solved else x if first == LN_P else y if second == LN_P else R * point.P
        row[RHO_ROW * stride] = nan if not solved else b[k] if second == VOLUME else M / point.v
        row[BETA_ROW * stride] = point.X[BETA] if solved and point.two_phase else nan
        if n > 1 and solved and point.two_phase:
            row[LN_V_ROW * stride], row[LN_RATIO_ROW * stride] = point.X[LN_V], point.X[LN_RATIO]
            for i in range(n):
                row[(LN_K_ROW + i) * stride] = point.X[LN_K + i]
    return worst
