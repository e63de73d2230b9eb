"""One state from any pair of properties: the quickest method that applies, then a check that it is the stable state."""

from math import exp, isnan, log

from frigeos.kernels import inline, routine, vector
from frigeos.models.records import WONG_SANDLER, R
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.envelope import mean_of
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct
from frigeos.solvers.stability import Trial
from frigeos.solvers.states.boundary import end_on, find_boundary, forget_boundary, has_end
from frigeos.solvers.states.direct import flash_point, state_at_pressure, state_at_quality, state_on_isobar
from frigeos.solvers.states.interior import settle_share, state_at_volume, walk_from
from frigeos.solvers.states.nested import match_temperature, match_volume
from frigeos.solvers.states.point import one_phase_at_volume, take_split
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.states.second_liquid import point_is_stable
from frigeos.solvers.status import (
    NO_STATE,
    NOT_CONVERGED,
    OK,
    OUT_OF_RANGE,
    SECOND_LIQUID,
    TOO_DENSE,
    TOO_HOT,
    UNSTABLE,
)
from frigeos.solvers.system import (
    BETA,
    ENTHALPY,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    QUALITY,
    VOLUME,
    System,
    hold,
)


@inline
def _held_value(quantity: int, value: float) -> float:
    return log(value) if quantity in (LN_T, LN_P) else value


@routine
def _attempt(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    forget_boundary(point)
    point.proven = False
    if second in (QUALITY, BETA):
        return state_at_quality(fluid, system, point, first, _held_value(first, a), second, b)
    if first == LN_T:
        if second == LN_P:
            return state_at_pressure(fluid, system, point, a, b)
        if second == VOLUME:
            return state_at_volume(fluid, system, point, log(a), b, False)
        return match_volume(fluid, system, point, LN_T, log(a), second, b)
    if first == LN_P and not point.careful and state_on_isobar(fluid, system, point, a, second, b):
        return OK
    a, point.proven = a / R if first == LN_P else a, False
    if second == VOLUME:
        ln_T = log(0.9 * mean_of(fluid.model.n, system, fluid.model.Tc))
        return match_temperature(fluid, system, point, b, first, a, ln_T, True)
    return match_volume(fluid, system, point, first, a, second, b)


@routine
def _try_new_phase(
    fluid: FluidData, system: System, point: Point, trial: Trial, first: int, a: float, second: int, b: float
) -> bool:
    """From an unstable point, solve again with the phase that undercuts it in place of the liquid, or of the vapor."""
    model, start, X = fluid.model, vector(), system.X
    for replaced in range(2):
        copy(LN_K + model.n, point.X, X)
        if not point.two_phase:
            return False
        kept = 1 - 2 * replaced  # +1 keeps the vapor
        for i in range(model.n):
            K = exp(X[LN_K + i])
            own = system.z[i] / ((1 - X[BETA]) + X[BETA] * K) * (K if kept > 0 else 1.0)
            X[LN_K + i] = kept * log(own / (trial.x[i] + 1e-200)) if own > 0 else 0.0
        if kept > 0:
            X[LN_V], X[LN_RATIO] = log(trial.v), X[LN_V] + X[LN_RATIO] - log(trial.v)
        else:
            X[LN_RATIO] = log(trial.v) - X[LN_V]
        hold(system, 1, first, _held_value(first, a))
        hold(system, FREE_SLOT, second, _held_value(second, b))
        if correct(model, system, 30, True) and settle_share(model.n, system):
            copy(LN_K + model.n, point.X, start)
            take_split(fluid, point, X)
            if point_is_stable(fluid, system, point, Trial()):
                return True
            take_split(fluid, point, start)
    return False


@inline
def _needs_test(fluid: FluidData, point: Point) -> bool:
    return fluid.model.n > 1 and not point.proven and (fluid.T_second_liquid > point.T or fluid.p_max < R * point.P)


@routine
def _find_stable(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    trial, status = Trial(), OK
    for careful in range(2):
        point.careful = careful > 0
        previous, status = status, _attempt(fluid, system, point, first, a, second, b)
        if status != OK:
            if fluid.model.n == 1 or status != NOT_CONVERGED:
                return previous if previous == SECOND_LIQUID else status
            status = previous if previous == SECOND_LIQUID else status
            continue
        if first == LN_P or second == LN_P:
            point.P = (a if first == LN_P else b) / R
        elif not point.two_phase and point.P * point.v < 1e-4 * point.T:
            # Rounding can put a cold liquid's pressure below its vapor pressure; this keeps it above.
            state_at_volume(fluid, system, point, log(point.T), point.v, False)
        if not _needs_test(fluid, point) or point_is_stable(fluid, system, point, trial):
            return OK
        if second == LN_P:
            return flash_point(fluid, system, point, a, b)
        if _try_new_phase(fluid, system, point, trial, first, a, second, b):
            return OK
        status = SECOND_LIQUID
    return status


@routine
def _walk_in(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> bool:
    """The last resort on a blend's isotherm or isobar: follow the split from either end, and test where it arrives."""
    point.careful = True
    forget_boundary(point)
    find_boundary(fluid, system, point, first, log(a), True)
    for side in (VAPOR, LIQUID):
        if has_end(fluid, system, point.boundary, side) and (
            walk_from(fluid, system, end_on(point.boundary, side), first, second, _held_value(second, b))
        ):
            take_split(fluid, point, system.X)
            if point_is_stable(fluid, system, point, Trial()):
                return True
    return False


@routine
def solve_state(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    """A status, and the state in the point. T, p, v, q and the model's own h, s and u are given, in these pairs:

    T with p, v, h, s or q; p with v, h, s, u or q; h, s or u with v; s with h.
    """
    if second == VOLUME and fluid.model.rule != WONG_SANDLER and b <= mean_of(fluid.model.n, system, fluid.model.b):
        return TOO_DENSE
    if first == LN_P and a > 1e12:  # v is then so near the covolume that rounding in it spoils h and u
        return TOO_DENSE
    if first == LN_T and a > fluid.T_ceiling:
        return TOO_HOT
    # The range is searched first, because far above it a model may take the same values again.
    point.T_ceiling, point.compressed = 1.001 * fluid.T_max, False
    status = _find_stable(fluid, system, point, first, a, second, b)
    if status == TOO_HOT:
        point.T_ceiling = fluid.T_ceiling
        status = _find_stable(fluid, system, point, first, a, second, b)
    elif status == SECOND_LIQUID and first == LN_T and second == ENTHALPY:
        point.compressed = True
        status = OK if _find_stable(fluid, system, point, first, a, second, b) == OK else status
    can_walk = fluid.model.n > 1 and first in (LN_T, LN_P) and second not in (QUALITY, BETA)
    if status in (NOT_CONVERGED, NO_STATE, SECOND_LIQUID) and can_walk:
        status = OK if _walk_in(fluid, system, point, first, a, second, b) else status
    if status != OK:
        return status
    T, p, v = (a if first == LN_T else point.T), R * point.P, point.v
    if isnan(p):
        return TOO_DENSE
    if fluid.T_min * (1 - 1e-9) <= T <= fluid.T_max * (1 + 1e-9) and 0 < p <= fluid.p_max * (1 + 1e-9):
        return OK
    if not point.two_phase:
        one_phase_at_volume(fluid, system, point, T, v, False)
        point.P = p / R
        if not (p > 0 and point.cv > 0 and point.P_v < 0):
            return UNSTABLE
    return OUT_OF_RANGE
