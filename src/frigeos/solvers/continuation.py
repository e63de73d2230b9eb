"""The one routine that traces every curve: envelopes, isotherms, isobars, azeotropic lines and critical lines.

Each step holds the unknown that changes fastest, so turning points are passed. A critical point is jumped over, by
holding a measure of the phases' difference at the same size with the other sign.
"""

from math import inf

from frigeos.kernels import Record, Vector, inline, routine, vector
from frigeos.models.helmholtz import dividing_volume
from frigeos.models.records import Model, Phase
from frigeos.solvers.curves import MAX_NODES, NEARLY_CRITICAL, Curve, fraction_at, insert, interpolate, point_on_segment
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct, sensitivity, unknown_count
from frigeos.solvers.system import (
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

AT_BOUND, AT_CRITICAL_POINT, STUCK = 0, 1, 2

_BEND = 0.02  # how far a node may lie from the previous node's tangent, in the weighted norm
_JUMP = 0.05
_SPARE_NODES = 20  # for turning points


class Bounds(Record):
    """Where a trace ends; the vectors are read up to LN_P."""

    low: Vector
    high: Vector
    stop_at_critical: bool


@inline
def set_bounds(bounds: Bounds, ln_T_min: float, ln_p_max: float, stop_at_critical: bool) -> None:
    for j in range(LN_P + 1):
        bounds.low[j], bounds.high[j] = -inf, inf
    bounds.low[SHIFT], bounds.high[SHIFT] = 0.0, 1.0
    bounds.low[LN_T], bounds.high[LN_P], bounds.stop_at_critical = ln_T_min, ln_p_max, stop_at_critical


@inline
def _volume_weight(phase: Phase) -> float:
    return min(1 + 4 * dividing_volume(phase) / phase.v, 4.0)


@inline
def _weight(system: System, unknown: int) -> float:
    if unknown == LN_V:
        return _volume_weight(system.one)
    return 8.0 if unknown == LN_T else 5.0 if unknown == SHIFT else 0.3 if unknown in (LN_P, BETA) else 1.0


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
    if system.problem == TWO_PHASES and separation(model.n, X) < 0.6:
        widest = LN_RATIO
        for j in range(LN_K, count):
            if abs(X[j]) > abs(X[widest]):
                widest = j
        if abs(tangent[widest]) > 0.2 * abs(X[widest]) + 0.01:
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
        solved = correct(model, system, 8, True)
        system.problem = TWO_PHASES
        if not (solved and abs(X[LN_T] - estimate[LN_T]) < 2e-3 and abs(X[LN_V] - estimate[LN_V]) < 0.03):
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
    if not correct(model, system, 7, True):
        return inf, False
    for j in range(count):
        miss[j] -= X[j]
        if j <= LN_P and j != held and not bounds.low[j] - 1e-12 <= X[j] <= bounds.high[j] + 1e-12:
            return inf, False
    distance = _norm(count, system, miss)
    if distance > 0.3 * length + 1e-7 or distance > 3 * _BEND:
        return inf, False
    _append(model, system, curve, parameter, tangent[held])
    ratio = curve.tangent[curve.count - 1, parameter] / tangent[parameter]
    if not 0.3 < ratio < 3:
        curve.count -= 1
        return inf, False
    return distance, bounded


@routine
def trace(model: Model, system: System, curve: Curve, bounds: Bounds, direction: float) -> None:
    """Append to a curve from the solution just found, at first moving the quantity in the free slot in `direction`.

    With a direction of zero, go on from the curve's last node instead.
    """
    count, length = unknown_count(model, system), 0.1
    curve.ending = STUCK
    if direction != 0:
        _append(model, system, curve, -1, direction)
    for _ in range(4 * MAX_NODES):
        if curve.count >= MAX_NODES - _SPARE_NODES or length < 1e-7:
            return
        last, tangent = curve.X[curve.count - 1], curve.tangent[curve.count - 1]
        copy(count, last, system.X)
        parameter, closing = _choose_parameter(model, system, tangent)
        step, jumps = length, False
        if closing:
            remaining = -last[parameter] / tangent[parameter]
            jumps = abs(last[parameter]) < _JUMP and length > 2 * remaining
            step = 2 * remaining if jumps else min(length, 0.6 * remaining)
        distance, bounded = _try_step(model, system, curve, bounds, parameter, step)
        if distance == inf:
            length = 0.4 * step
            continue
        if bounded:
            curve.ending = AT_BOUND
            return
        if jumps:
            critical = _insert_critical_point(model, system, curve)
            if bounds.stop_at_critical:
                curve.count, curve.ending = critical + 1, AT_CRITICAL_POINT
                return
        longest = 0.125 if system.problem == CRITICAL else 4.0
        length = min(longest, 2 * length, step * (_BEND / (distance + 1e-12)) ** 0.5)
