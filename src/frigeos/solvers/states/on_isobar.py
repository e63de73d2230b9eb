"""The state at given p and h, s, u or v, by comparing with the ends of the isobar."""

from math import exp, inf, isfinite, isnan, log, nan

from frigeos.kernels import Vector, inline, routine
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.equilibrium.bubble_dew import PROVEN
from frigeos.solvers.equilibrium.system import ENTROPY, LN_P, LN_T, VOLUME, System, mean_of
from frigeos.solvers.log import ISOBAR_SEARCH, count_step, enter
from frigeos.solvers.numerics.brackets import safeguarded
from frigeos.solvers.numerics.tolerances import ON_BOUNDARY, SATURATED_SHARE
from frigeos.solvers.states.between_ends import solve_between, walk_from
from frigeos.solvers.states.boundary import ABOVE, MARGIN, SEARCHED, end_ln_volume, end_on, find_boundary, has_end
from frigeos.solvers.states.evaluation import (
    one_phase_at_pressure,
    one_phase_at_volume,
    read_point,
    shift_point,
    take_split,
)
from frigeos.solvers.states.records import FluidData, Point

_MOST_STEPS, _FREE_STEPS = 80, 6  # after the free ones, a step that stalls is replaced by bisection
_LAST_STEP = 3e-8  # in ln T and ln v; it is taken to first order
_COOLING, _HEATING = -0.3, 0.7  # the longest steps in ln T
_COLLAPSED = 1e-14  # the width of a bracket in ln T that holds no further double
_TRUSTED = 0.2  # the largest change in ln v that is extrapolated for a start
_LIKELY_ABOVE = 0.7  # of the mean critical pressure: above it, an isobar without a dew point has one phase only
_T_MARGIN = 0.2  # the share of `MARGIN` that applies to ln T, with a factor of two to spare


@routine
def _one_phase_on_isobar(
    fluid: FluidData, system: System, point: Point, p: float, quantity: int, target: float, side: int, bound: float
) -> bool:
    """From the one-phase state in the point, search along the isobar, on one side of a bound on ln T."""
    floor, ceiling = log(fluid.T_floor), log(point.T_ceiling)
    low, high = (floor, bound) if side == LIQUID else (bound, ceiling)
    ln_T, last_step = log(point.T), inf
    enter(system.log, ISOBAR_SEARCH)
    for iteration in range(_MOST_STEPS):
        count_step(system.log, ISOBAR_SEARCH)
        value, value_t, value_v = read_point(point, quantity)
        expansion = -point.P_t / point.P_v
        step = (target - value) / (value_t + value_v * expansion)
        if isnan(step):
            return False
        if abs(step) * max(1.0, abs(expansion)) < _LAST_STEP and iteration > 0:
            shift_point(point, step, step * expansion)
            return point.P_v < 0 and point.cv > 0
        low, high = (ln_T, high) if value < target else (low, ln_T)
        if quantity != ENTROPY and step > -0.5:
            step = log(1 + step)  # h, u and a vapor's v are nearly linear in T
        step = min(max(step, _COOLING), _HEATING)
        moved = safeguarded(ln_T, step, last_step, low, high, iteration > _FREE_STEPS)
        ln_T, last_step = moved, moved - ln_T
        if high - low < _COLLAPSED:
            return False
        guess = point.v * (1 + last_step * expansion) if abs(last_step * expansion) < _TRUSTED else nan
        one_phase_at_pressure(fluid, system, point, exp(ln_T), p, side, guess, quantity == ENTROPY)
    return False


@inline
def _read_end(fluid: FluidData, system: System, point: Point, X: Vector, quantity: int) -> tuple[float, float, float]:
    """A quantity at an end of the isobar, and how much it changes with ln T and ln v there."""
    one_phase_at_volume(fluid, system, point, exp(X[LN_T]), exp(end_ln_volume(X)), quantity == ENTROPY)
    P = exp(X[LN_P]) / fluid.model.R
    point.h += point.v * (P - point.P)  # a liquid's own pressure is too sensitive to errors in its volume
    point.P = P
    value, value_t, value_v = read_point(point, quantity)
    return value, abs(value_t), abs(value_v)


@routine
def _warm_vapor(fluid: FluidData, system: System, point: Point, p: float, quantity: int, target: float) -> bool:
    """On an isobar below the traced envelope's ends, a gas that is warmer than the dew line needs neither end."""
    curve, k = fluid.envelope, fluid.first
    while k < fluid.hottest and curve.X[k, LN_P] < log(p):
        k += 1
    one_phase_at_pressure(fluid, system, point, exp(curve.X[k, LN_T]), p, VAPOR, nan, quantity == ENTROPY)
    is_warmer = curve.X[k, LN_P] >= log(p) and target > read_point(point, quantity)[0]
    return is_warmer and _one_phase_on_isobar(fluid, system, point, p, quantity, target, VAPOR, curve.X[k, LN_T])


@routine
def _from_dew_point(fluid: FluidData, system: System, point: Point, quantity: int, target: float) -> bool:
    """On an isobar whose bubble point lies below the lowest temperature."""
    if not walk_from(fluid, system, point.boundary.light, LN_P, quantity, target):
        return False
    take_split(fluid, point, system.X)
    return fluid.T_floor <= point.T


@routine
def state_on_isobar(fluid: FluidData, system: System, point: Point, p: float, quantity: int, target: float) -> bool:
    """The state at p with given h, s, u or v, or False where only a bracketed search can tell."""
    boundary, ln_p = point.boundary, log(p)
    kind = find_boundary(fluid, system, point, LN_P, ln_p, False)
    is_above = kind == SEARCHED and ln_p > log(_LIKELY_ABOVE * mean_of(fluid.model.n, system, fluid.model.pc))
    if kind == ABOVE or (is_above and not has_end(fluid, system, boundary, VAPOR)):
        T = mean_of(fluid.model.n, system, fluid.model.Tc)
        one_phase_at_pressure(fluid, system, point, T, p, LIQUID, nan, quantity == ENTROPY)
        return _one_phase_on_isobar(fluid, system, point, p, quantity, target, LIQUID, log(point.T_ceiling))
    is_below = kind == SEARCHED and fluid.model.has_one_liquid and fluid.has_envelope
    if is_below and _warm_vapor(fluid, system, point, p, quantity, target):
        return True
    low, high = -inf, inf
    for side in (VAPOR, LIQUID):
        if not has_end(fluid, system, boundary, side):
            continue
        end = end_on(boundary, side)
        value, by_T, by_v = _read_end(fluid, system, point, end, quantity)
        if not boundary.exact and abs(target - value) < MARGIN * (_T_MARGIN * by_T + by_v):
            if find_boundary(fluid, system, point, LN_P, ln_p, True) != kind:
                return False
            value, by_T, by_v = _read_end(fluid, system, point, end, quantity)
        if abs(target - value) <= ON_BOUNDARY * (value if quantity == VOLUME else SATURATED_SHARE * by_T):
            take_split(fluid, point, end)
            return True
        if (target - value) * side < 0:
            point.proven = side == VAPOR and boundary.light_is == PROVEN
            return _one_phase_on_isobar(fluid, system, point, p, quantity, target, side, end[LN_T])
        low, high = (value, high) if side == LIQUID else (low, value)
    if isfinite(high - low):
        return solve_between(fluid, system, point, quantity, target, (target - low) / (high - low))
    return fluid.model.has_one_liquid and isfinite(high) and _from_dew_point(fluid, system, point, quantity, target)
