"""The one routine that traces every curve: envelopes, isotherms, isobars, azeotropic lines and critical lines.

Each step holds the unknown that changes fastest, so turning points are passed. A critical point is jumped over, by
holding a measure of the phases' difference at the same size with the other sign (Michelsen 1980,
doi:10.1016/0378-3812(80)80001-X).
"""

from math import inf

from frigeos.kernels import Record, Vector, inline, routine, vector
from frigeos.models.interface import Model, Phase
from frigeos.solvers.density import is_on_true_branch
from frigeos.solvers.equilibrium.curve import MAX_NODES, Curve, fraction_at, insert, interpolate
from frigeos.solvers.equilibrium.curve_points import point_on_segment
from frigeos.solvers.equilibrium.newton import correct, sensitivity, unknown_count
from frigeos.solvers.equilibrium.system import (
    BETA,
    CRITICAL,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    LN_VOLATILITY,
    SHIFT,
    TWO_PHASES,
    System,
    hold,
    separation,
)
from frigeos.solvers.log import CONTINUATION, count_step, enter
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.numerics.tolerances import NEARLY_CRITICAL

AT_BOUND, AT_CRITICAL_POINT, STUCK = 0, 1, 2

# Lengths are in a norm whose weights make each unknown about equally visible on a plot.
_T_WEIGHT, _SHIFT_WEIGHT, _MINOR_WEIGHT, _DENSE_WEIGHT = 8.0, 5.0, 0.3, 4.0
_FIRST_LENGTH, _LEAST_LENGTH, _LONGEST, _LONGEST_CRITICAL = 0.1, 1e-7, 4.0, 0.125
_SHRINK = 0.4  # after a failed step
_BEND = 0.02  # how far a node may lie from the previous node's tangent
# A node is on another branch if it lies this share of the step from the tangent, or its slope changes by this factor.
_STRAY, _SLOPE_KEPT, _SLOPE_GAINED = 0.3, 0.3, 3.0
_CORRECTIONS, _CRITICAL_CORRECTIONS = 7, 8
_ROUNDING = 1e-12  # of the unknowns
_SPARE_NODES = 20  # for turning points
# Below this separation the widest difference of the phases is held, unless it changes too slowly to be a parameter.
_CLOSING, _SLOW_SHARE, _SLOWEST = 0.6, 0.2, 0.01
_APPROACH, _JUMP = 0.6, 0.05  # a step goes this share of the way to a critical point, until it is this near
_ONE_LOOP = 0.3  # phases this alike in ln v lie where no model has a false loop
_SAME_T, _SAME_V = 2e-3, 0.03  # in ln T and ln v: a solved critical point further from its estimate is another one


class Bounds(Record):
    """Where a trace ends; the vectors are read up to LN_P."""

    low: Vector
    high: Vector
    stop_at_critical: bool
    most_nodes: int


@inline
def set_bounds(bounds: Bounds, ln_T_min: float, ln_p_max: float, stop_at_critical: bool) -> None:
    for j in range(LN_P + 1):
        bounds.low[j], bounds.high[j] = -inf, inf
    bounds.low[SHIFT], bounds.high[SHIFT] = 0.0, 1.0
    bounds.low[LN_T], bounds.high[LN_P], bounds.stop_at_critical = ln_T_min, ln_p_max, stop_at_critical
    bounds.most_nodes = MAX_NODES - _SPARE_NODES


@inline
def _volume_weight(phase: Phase) -> float:
    return min(1 + _DENSE_WEIGHT * phase.v_critical / phase.v, _DENSE_WEIGHT)


@inline
def _weight(system: System, unknown: int) -> float:
    if unknown == LN_V:
        return _volume_weight(system.one)
    if unknown in (LN_P, BETA):
        return _MINOR_WEIGHT
    return _T_WEIGHT if unknown == LN_T else _SHIFT_WEIGHT if unknown == SHIFT else 1.0


@routine
def _norm(count: int, system: System, change: Vector) -> float:
    size = 0.0
    for j in range(count):
        size = max(size, abs(change[j]) * _weight(system, j))
    if system.problem == TWO_PHASES:
        size = max(size, abs(change[LN_V] + change[LN_RATIO]) * _volume_weight(system.two))
    return size


@routine
def _choose_parameter(model: Model, system: System, tangent: Vector) -> tuple[int, bool]:
    """The unknown to hold, and whether holding it leads toward a critical point."""
    count, X = unknown_count(model, system), system.X
    if system.problem == TWO_PHASES and separation(model.n, X) < _CLOSING:
        widest = LN_RATIO
        for j in range(LN_K, count):
            if abs(X[j]) > abs(X[widest]):
                widest = j
        if abs(tangent[widest]) > _SLOW_SHARE * abs(X[widest]) + _SLOWEST:
            return widest, tangent[widest] * X[widest] < 0
    best = LN_T
    for j in range(count):
        if j != LN_P and abs(tangent[j]) * _weight(system, j) > abs(tangent[best]) * _weight(system, best):
            best = j
    return best, False


@routine
def _append(model: Model, system: System, curve: Curve, parameter: int, direction: float) -> None:
    count, k = unknown_count(model, system), curve.count
    tangent = curve.tangent[k]
    copy(count, system.X, curve.X[k])
    sensitivity(model, system, FREE_SLOT, tangent)
    scale = (1.0 if direction > 0 else -1.0) / _norm(count, system, tangent)
    for j in range(count):
        tangent[j] *= scale
    curve.parameter[k], curve.count = parameter, k + 1


@routine
def _insert_critical_point(model: Model, system: System, curve: Curve) -> int:
    """Put the exact critical point into the last segment, which jumped over it, and return its node."""
    count, k, X = LN_K + model.n, curve.count - 1, system.X
    estimate, slope = vector(), vector()
    interpolate(count, curve, k, fraction_at(curve, k, int(curve.parameter[k]), 0.0), estimate, slope)
    copy(count, estimate, X)
    if LN_VOLATILITY not in (system.held[0], system.held[1]):
        slot = 1 if system.held[0] == BETA else 0
        hold(system, FREE_SLOT, int(system.held[slot]), system.target[slot])
        system.problem = CRITICAL
        solved = correct(model, system, _CRITICAL_CORRECTIONS, True)
        system.problem = TWO_PHASES
        if not (solved and abs(X[LN_T] - estimate[LN_T]) < _SAME_T and abs(X[LN_V] - estimate[LN_V]) < _SAME_V):
            copy(count, estimate, X)
    X[LN_RATIO] = 0.0
    for i in range(model.n):
        X[LN_K + i] = 0.0
    insert(count, curve, k, X, slope)
    # Points beside it are interpolated, so give it close neighbors; a model need not be smooth across it.
    near = min(3 * NEARLY_CRITICAL / abs(curve.X[k + 1, int(curve.parameter[k])]), 0.5)
    if point_on_segment(model, system, curve, k + 1, near, slope):
        insert(count, curve, k + 1, X, slope)
    if point_on_segment(model, system, curve, k, 1 - near, slope):
        insert(count, curve, k, X, slope)
        k += 1
    for j in range(count):
        curve.tangent[k, j] = curve.X[k + 1, j] - curve.X[k - 1, j]
    if curve.critical < 0:
        curve.critical = k
    return k


@inline
def _is_on_false_branch(model: Model, system: System) -> bool:
    """A curve that has passed a spinodal can run on through the false loops of a model that has them."""
    one, two = system.one, system.two
    if system.problem == CRITICAL or one.liquid_edge == one.vapor_edge or abs(system.X[LN_RATIO]) < _ONE_LOOP:
        return False
    return not (is_on_true_branch(model, system.isotherm, one) and is_on_true_branch(model, system.isotherm, two))


@routine
def _try_step(
    model: Model, system: System, curve: Curve, bounds: Bounds, parameter: int, length: float
) -> tuple[float, bool]:
    """Step from the last node. Returns the distance from the tangent (infinite on failure) and if a bound is met."""
    count, X, miss = unknown_count(model, system), system.X, vector()
    last, tangent = curve.X[curve.count - 1], curve.tangent[curve.count - 1]
    held, target, bounded = parameter, last[parameter] + length * tangent[parameter], False
    for j in range(LN_P + 1):
        bound = bounds.high[j] if tangent[j] > 0 else bounds.low[j]
        if tangent[j] != 0 and (bound - last[j]) / tangent[j] < length:
            held, target, length, bounded = j, bound, (bound - last[j]) / tangent[j], True
    for j in range(count):
        X[j] = miss[j] = last[j] + length * tangent[j]
    hold(system, FREE_SLOT, held, target)
    if not correct(model, system, _CORRECTIONS, True) or _is_on_false_branch(model, system):
        return inf, False
    for j in range(count):
        miss[j] -= X[j]
        if j <= LN_P and j != held and not bounds.low[j] - _ROUNDING <= X[j] <= bounds.high[j] + _ROUNDING:
            return inf, False
    distance = _norm(count, system, miss)
    if distance > _STRAY * length + _LEAST_LENGTH or distance > 3 * _BEND:
        return inf, False
    _append(model, system, curve, parameter, tangent[held])
    ratio = curve.tangent[curve.count - 1, parameter] / tangent[parameter]
    if not _SLOPE_KEPT < ratio < _SLOPE_GAINED:
        curve.count -= 1
        return inf, False
    return distance, bounded


@routine
def trace(model: Model, system: System, curve: Curve, bounds: Bounds, direction: float) -> None:
    """Append to a curve from the solution just found, at first moving the quantity in the free slot in `direction`.

    With a direction of zero, go on from the curve's last node instead.
    """
    count, length = unknown_count(model, system), _FIRST_LENGTH
    enter(system.log, CONTINUATION)
    curve.ending = STUCK
    if direction != 0:
        _append(model, system, curve, -1, direction)
    for _ in range(4 * MAX_NODES):
        if curve.count >= bounds.most_nodes or length < _LEAST_LENGTH:
            return
        count_step(system.log, CONTINUATION)
        last, tangent = curve.X[curve.count - 1], curve.tangent[curve.count - 1]
        copy(count, last, system.X)
        parameter, closing = _choose_parameter(model, system, tangent)
        step, jumps = length, False
        if closing:
            remaining = -last[parameter] / tangent[parameter]
            jumps = abs(last[parameter]) < _JUMP and length > 2 * remaining
            step = 2 * remaining if jumps else min(length, _APPROACH * remaining)
        distance, bounded = _try_step(model, system, curve, bounds, parameter, step)
        if distance == inf:
            length = _SHRINK * step
            continue
        if bounded:
            curve.ending = AT_BOUND
            return
        if jumps:
            critical = _insert_critical_point(model, system, curve)
            if bounds.stop_at_critical:
                curve.count, curve.ending = critical + 1, AT_CRITICAL_POINT
                return
        longest = _LONGEST_CRITICAL if system.problem == CRITICAL else _LONGEST
        length = min(longest, 2 * length, step * (_BEND / (distance + _ROUNDING)) ** 0.5)
