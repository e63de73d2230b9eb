"""One state from any pair of properties: the quickest method that applies, then a check that it is the stable state."""

from math import exp, isnan, log

from frigeos.kernels import inline, routine, vector
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.equilibrium.newton import correct
from frigeos.solvers.equilibrium.stability import Trial
from frigeos.solvers.equilibrium.system import (
    BETA,
    ENTHALPY,
    ENTROPY,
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
    mean_of,
)
from frigeos.solvers.log import COMPRESSED_SEARCH, HOT_SEARCH, NEW_PHASE, WALK_IN, WITHOUT_ENVELOPE, enter
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.numerics.tolerances import NO_SHARE
from frigeos.solvers.states.at_pressure import flash_point, state_at_pressure
from frigeos.solvers.states.at_quality import state_at_quality
from frigeos.solvers.states.at_volume import state_at_volume
from frigeos.solvers.states.between_ends import settle_share, walk_from
from frigeos.solvers.states.boundary import SEARCHED, end_on, find_boundary, forget_boundary, has_end
from frigeos.solvers.states.evaluation import one_phase_at_volume, take_split
from frigeos.solvers.states.folded import split_from_many_starts
from frigeos.solvers.states.on_isobar import state_on_isobar
from frigeos.solvers.states.records import FluidData, Point, is_within
from frigeos.solvers.states.second_liquid import point_is_stable
from frigeos.solvers.states.temperature_search import FIRST_REDUCED_T, match_temperature
from frigeos.solvers.states.volume_search import match_volume
from frigeos.solvers.status import (
    NO_STATE,
    NO_TWO_PHASES,
    NOT_CONVERGED,
    OK,
    OUT_OF_RANGE,
    SECOND_LIQUID,
    TOO_DENSE,
    TOO_HOT,
    UNSTABLE,
)

_HIGHEST_PRESSURE = 1e12  # v is then so near its bound that rounding in it spoils h and u
_BEYOND_RANGE = 1.001  # the first search ends this far above the range, so that it finds a state at its end
_COLD_LIQUID_Z = 1e-4  # below this, rounding in the volume shows in the pressure
_CORRECTIONS = 30  # from a split in which one phase was replaced


@inline
def _held_value(quantity: int, value: float) -> float:
    return log(value) if quantity in (LN_T, LN_P) else value


@routine
def _attempt(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    forget_boundary(point)
    point.proven, point.misses = False, 0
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
    a, point.proven = a / fluid.model.R if first == LN_P else a, False
    if second == VOLUME:
        ln_T = log(FIRST_REDUCED_T * mean_of(fluid.model.n, system, fluid.model.Tc))
        return match_temperature(fluid, system, point, b, first, a, ln_T, True)
    return match_volume(fluid, system, point, first, a, second, b)


@routine
def _try_new_phase(
    fluid: FluidData, system: System, point: Point, trial: Trial, first: int, a: float, second: int, b: float
) -> bool:
    """From an unstable point, solve again with the phase that undercuts it in place of the liquid, or of the vapor."""
    model, start, X = fluid.model, vector(), system.X
    if not point.two_phase:
        return False
    enter(system.log, NEW_PHASE)
    for replaced in range(2):
        copy(LN_K + model.n, point.X, X)
        kept = 1 - 2 * replaced  # +1 keeps the vapor
        for i in range(model.n):
            K = exp(X[LN_K + i])
            own = system.z[i] / ((1 - X[BETA]) + X[BETA] * K) * (K if kept > 0 else 1.0)
            X[LN_K + i] = kept * log(own / (trial.x[i] + NO_SHARE)) if own > 0 else 0.0
        if kept > 0:
            X[LN_V], X[LN_RATIO] = log(trial.v), X[LN_V] + X[LN_RATIO] - log(trial.v)
        else:
            X[LN_RATIO] = log(trial.v) - X[LN_V]
        hold(system, 1, first, _held_value(first, a))
        hold(system, FREE_SLOT, second, _held_value(second, b))
        if correct(model, system, _CORRECTIONS, True) and settle_share(model, system):
            copy(LN_K + model.n, point.X, start)
            take_split(fluid, point, X)
            if point_is_stable(fluid, system, point, Trial()):
                return True
            take_split(fluid, point, start)
    return False


@inline
def _needs_test(fluid: FluidData, point: Point) -> bool:
    may_split = fluid.T_second_liquid > point.T or fluid.p_max < fluid.model.R * point.P
    return fluid.model.n > 1 and not point.proven and may_split


@routine
def _find_stable(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    trial, status = Trial(), OK
    for careful in range(1 if fluid.model.has_one_liquid and fluid.has_envelope else 2):
        point.careful = careful > 0
        if careful:
            enter(system.log, WITHOUT_ENVELOPE)
        previous, status = status, _attempt(fluid, system, point, first, a, second, b)
        if status != OK:
            if fluid.model.n == 1 or status != NOT_CONVERGED:
                return previous if previous == SECOND_LIQUID else status
            status = previous if previous == SECOND_LIQUID else status
            continue
        if first == LN_P or second == LN_P:
            point.P = (a if first == LN_P else b) / fluid.model.R
        elif not point.two_phase and point.P * point.v < _COLD_LIQUID_Z * point.T:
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
    point.careful = not fluid.model.has_one_liquid
    enter(system.log, WALK_IN)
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


@inline
def _may_be_compressed(fluid: FluidData, first: int, second: int, status: int) -> bool:
    """Whether an isotherm may have h again beyond a second liquid, or an isentrope beyond states of negative cv."""
    has_gap = status != OK and first == ENTROPY and fluid.model.n == 1 and fluid.T_sound > 0
    return second == ENTHALPY and (has_gap or (status == SECOND_LIQUID and first == LN_T))


@routine
def _with_fallbacks(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    # The range is searched first, because far above it a model may take the same values again.
    point.T_ceiling, point.compressed = _BEYOND_RANGE * fluid.T_max, False
    status = _find_stable(fluid, system, point, first, a, second, b)
    if status == TOO_HOT:
        enter(system.log, HOT_SEARCH)
        point.T_ceiling = fluid.T_ceiling
        status = _find_stable(fluid, system, point, first, a, second, b)
    elif _may_be_compressed(fluid, first, second, status):
        enter(system.log, COMPRESSED_SEARCH)
        point.compressed = True
        status = OK if _find_stable(fluid, system, point, first, a, second, b) == OK else status
    can_walk = fluid.model.n > 1 and first in (LN_T, LN_P) and second not in (QUALITY, BETA)
    if status in (NOT_CONVERGED, NO_STATE, SECOND_LIQUID, UNSTABLE) and can_walk:
        status = OK if _walk_in(fluid, system, point, first, a, second, b) else status
    is_below = status == NO_TWO_PHASES and fluid.has_envelope and point.boundary.kind == SEARCHED
    is_missed = is_below or status in (NOT_CONVERGED, SECOND_LIQUID, UNSTABLE)
    if is_missed and fluid.model.has_one_liquid and fluid.model.n > 1:
        point.careful = False
        status = OK if split_from_many_starts(fluid, system, point, first, a, second, b) else status
    return status


@routine
def solve_state(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    """A status, and the state in the point. T, p, v, q and the model's own h, s and u are given, in these pairs:

    T with p, v, h, s or q; p with v, h, s, u or q; h, s or u with v; s with h.
    """
    model = fluid.model
    is_packed = second == VOLUME and model.has_linear_bound and b <= mean_of(model.n, system, model.v_least)
    if is_packed or (first == LN_P and a > _HIGHEST_PRESSURE):
        return TOO_DENSE
    if first == LN_T and a > fluid.T_ceiling:
        return TOO_HOT
    status = _with_fallbacks(fluid, system, point, first, a, second, b)
    if status != OK:
        return status
    T, P = (a if first == LN_T else point.T), point.P
    if isnan(P):
        return TOO_DENSE
    if not is_within(T, model.R * P, fluid.T_min, fluid.T_max, fluid.p_max):
        status = OUT_OF_RANGE
    if not point.two_phase and (status != OK or fluid.T_sound > T or fluid.p_sound < model.R * P):
        one_phase_at_volume(fluid, system, point, T, point.v, False)
        point.P = P
        if not (P > 0 and point.cv > 0 and point.P_v < 0):
            return UNSTABLE
    return status
