"""Curves of a binary: isotherms and isobars, with their tie lines and azeotropes. The first phase is the liquid."""

from math import inf, log

from frigeos.kernels import Matrix, inline, routine, vector
from frigeos.models.records import BY_NN, Model
from frigeos.solvers.continuation import AT_BOUND, STUCK, Bounds, set_bounds, trace
from frigeos.solvers.criticality import lowest_mode
from frigeos.solvers.curves import NEARLY_CRITICAL, Curve, clear, crosses, insert_turning_points, locate, reverse
from frigeos.solvers.density import is_liquid
from frigeos.solvers.envelope import LN_P_CEILING, boundary_point
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct, is_sound_split
from frigeos.solvers.saturation_point import BUBBLE, saturation_point
from frigeos.solvers.status import OK
from frigeos.solvers.system import (
    BETA,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_T,
    LN_VOLATILITY,
    SHIFT,
    System,
    hold,
    open_binary,
    separation,
)
from frigeos.solvers.two_phase import two_phase_equations

BINARY_UNKNOWNS = LN_K + 2
MAX_TIE_LINES = 4


@inline
def free_quantity(quantity: int) -> int:
    return LN_P if quantity == LN_T else LN_T


@inline
def _below_critical(model: Model, i: int, quantity: int, value: float) -> bool:
    # Closer than this, the two phases of the pure fluid cannot be told apart well enough to start from.
    return value < log(model.Tc[i] if quantity == LN_T else model.pc[i]) - 1e-7


@routine
def _start_at(model: Model, system: System, quantity: int, value: float, x1: float, quick: bool) -> bool:
    """Solve the bubble point of a liquid, and leave the system ready to trace from it."""
    system.X[SHIFT] = x1
    hold(system, 0, SHIFT, x1)
    if quick:
        solved = saturation_point(model, system, quantity, value, BUBBLE)
    else:
        solved = boundary_point(model, system, quantity, value, BUBBLE) == OK
    hold(system, 0, quantity, value)
    hold(system, 1, BETA, BUBBLE)
    hold(system, FREE_SLOT, SHIFT, x1)
    return solved and correct(model, system, 5, True)


@routine
def trace_binary(model: Model, system: System, curve: Curve, quantity: int, value: float) -> bool:
    """All branches of the isotherm or isobar at ln T or ln p, with gaps between them. False if a solver failed."""
    bounds, complete = Bounds(), True
    open_binary(system)
    clear(curve)
    set_bounds(bounds, log(0.1 * min(model.Tc[0], model.Tc[1])), LN_P_CEILING, True)
    if quantity == LN_T:
        bounds.low[LN_T] = -inf
    for end in range(2):
        joined = curve.count > 0 and curve.ending == AT_BOUND and curve.X[curve.count - 1, SHIFT] == 1
        if not joined and _below_critical(model, 1 - end, quantity, value):
            if _start_at(model, system, quantity, value, end, False):
                trace(model, system, curve, bounds, 1.0 - 2 * end)
                complete = complete and curve.ending != STUCK
            else:
                complete = False
    if curve.count == 0 and complete:
        # Above both critical points, a closed loop can remain.
        for k in range(19):
            x1 = 0.5 + 0.05 * ((k + 1) // 2) * (1 - 2 * (k % 2))
            if _start_at(model, system, quantity, value, x1, False):
                trace(model, system, curve, bounds, -1.0)
                reverse(BINARY_UNKNOWNS, curve)
                curve.parameter[0] = -1
                _start_at(model, system, quantity, value, x1, False)
                trace(model, system, curve, bounds, 0.0)
                break
    hold(system, 0, quantity, value)
    hold(system, 1, BETA, BUBBLE)
    insert_turning_points(model, system, curve, free_quantity(quantity))
    return complete


@routine
def _is_tie_line(model: Model, system: System) -> bool:
    """Whether the point is a vapor and a liquid that would not split at once."""
    if separation(2, system.X) < 30 * NEARLY_CRITICAL:
        return separation(2, system.X) > 0
    ln_p, mode = system.X[LN_P], vector()
    two_phase_equations(model, system, BY_NN)
    system.X[LN_P], mode[0], mode[1] = ln_p, 0.0, 0.0
    if not is_sound_split(system) or is_liquid(model, system.isotherm, system.two):
        return False
    return lowest_mode(2, system.one, mode) > 0


@routine
def find_tie_lines(model: Model, system: System, curve: Curve, unknown: int, value: float, found: Matrix) -> int:
    """Put the curve's points where an unknown has a value into rows of `found`. Returns their count, or -1."""
    count = 0
    for k in range(1, curve.count):
        repeated = k > 1 and curve.parameter[k - 1] >= 0 and curve.X[k - 1, unknown] == value
        if count < MAX_TIE_LINES and crosses(curve, k, unknown, value) and not repeated:
            if not locate(model, system, curve, k, unknown, value):
                return -1
            if _is_tie_line(model, system):
                copy(BINARY_UNKNOWNS, system.X, found[count])
                count += 1
    return count


@routine
def find_azeotrope(model: Model, system: System, curve: Curve) -> bool:
    """Solve for the first point of a traced isotherm or isobar where the phases have the same composition."""
    for k in range(1, curve.count):
        before = curve.X[k - 1, LN_K] - curve.X[k - 1, LN_K + 1]
        after = curve.X[k, LN_K] - curve.X[k, LN_K + 1]
        if curve.parameter[k] >= 0 and before * after < 0:
            for j in range(BINARY_UNKNOWNS):
                system.X[j] = curve.X[k - 1, j] + (curve.X[k, j] - curve.X[k - 1, j]) * before / (before - after)
            hold(system, FREE_SLOT, LN_VOLATILITY, 0.0)
            if correct(model, system, 20, True) and 0 < system.X[SHIFT] < 1 and _is_tie_line(model, system):
                return True
    return False


@routine
def trace_azeotropes(model: Model, system: System, curve: Curve, T_min: float) -> None:
    """The azeotropic line, from low to high temperature; empty if no isotherm up to the higher Tc has an azeotrope."""
    bounds, ln_T_max = Bounds(), log(max(model.Tc[0], model.Tc[1]))
    for k in range(1, 40):
        ln_T = ln_T_max + (log(T_min) - ln_T_max) * k / 40
        if trace_binary(model, system, curve, LN_T, ln_T) and find_azeotrope(model, system, curve):
            clear(curve)
            set_bounds(bounds, log(T_min), LN_P_CEILING, True)
            hold(system, 0, LN_VOLATILITY, 0.0)
            for direction in (-1.0, 0.0):
                hold(system, FREE_SLOT, LN_T, ln_T)
                correct(model, system, 5, True)
                trace(model, system, curve, bounds, direction)
                if direction < 0:
                    reverse(BINARY_UNKNOWNS, curve)
                    curve.parameter[0] = -1
                    copy(BINARY_UNKNOWNS, curve.X[curve.count - 1], system.X)
            return
    clear(curve)
