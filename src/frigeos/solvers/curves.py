"""A traced curve, as nodes with tangents: interpolation, and exact points between the nodes."""

from typing import Annotated

from frigeos.kernels import Matrix, Record, Vector, inline, routine, vector
from frigeos.models.records import Model
from frigeos.solvers.linear import copy, safeguarded
from frigeos.solvers.newton import correct, sensitivity, unknown_count
from frigeos.solvers.system import CRITICAL, FREE_SLOT, System, hold, separation

MAX_NODES = 500
NEARLY_CRITICAL = 1.2e-3
"""For phases closer than this, interpolating from the critical point is more accurate than solving."""


class Curve(Record):
    """Segment k runs from node k - 1 to node k, and is a cubic in the unknown `parameter[k]`; -1 marks a gap."""

    count: int
    critical: int  # the node at the first critical point, or -1
    ending: int
    parameter: Annotated[Vector, MAX_NODES]
    X: Annotated[Matrix, MAX_NODES]
    tangent: Annotated[Matrix, MAX_NODES]  # of any length, pointing toward later nodes


@inline
def clear(curve: Curve) -> None:
    curve.count, curve.critical = 0, -1


@inline
def _tangent_scales(curve: Curve, k: int) -> tuple[float, float]:
    j = int(curve.parameter[k])
    span = curve.X[k, j] - curve.X[k - 1, j]
    return span / curve.tangent[k - 1, j], span / curve.tangent[k, j]


@inline
def _cubic(curve: Curve, k: int, j: int, scales: tuple[float, float], u: float) -> tuple[float, float]:
    start, rise = curve.X[k - 1, j], curve.X[k, j] - curve.X[k - 1, j]
    first, last = scales[0] * curve.tangent[k - 1, j], scales[1] * curve.tangent[k, j]
    square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise
    return start + u * (first + u * (square + u * cube)), first + u * (2 * square + 3 * u * cube)


@routine
def interpolate(count: int, curve: Curve, k: int, u: float, X: Vector, slope: Vector) -> None:
    """The point at a fraction u of segment k, and its derivative by u."""
    scales = _tangent_scales(curve, k)
    for j in range(count):
        X[j], slope[j] = _cubic(curve, k, j, scales, u)


@routine
def fraction_at(curve: Curve, k: int, unknown: int, value: float) -> float:
    """Where the interpolant of segment k, whose ends lie on either side of a value, takes it."""
    scales, rise = _tangent_scales(curve, k), curve.X[k, unknown] - curve.X[k - 1, unknown]
    low, high, u = 0.0, 1.0, (value - curve.X[k - 1, unknown]) / rise
    for _ in range(60):
        here, slope = _cubic(curve, k, unknown, scales, u)
        if here == value:
            return u
        step = (value - here) / slope
        if abs(step) < 1e-7:
            return u + step
        low, high = (u, high) if (value - here) * rise > 0 else (low, u)
        u = safeguarded(u, step, 0.0, low, high, False)
    return u


@inline
def crosses(curve: Curve, k: int, unknown: int, value: float) -> bool:
    before, after = curve.X[k - 1, unknown], curve.X[k, unknown]
    return curve.parameter[k] >= 0 and before != after and min(before, after) <= value <= max(before, after)


@inline
def _is_nearly_critical(model: Model, system: System) -> bool:
    return system.problem != CRITICAL and separation(model.n, system.X) < NEARLY_CRITICAL


@routine
def point_on_segment(model: Model, system: System, curve: Curve, k: int, u: float, slope: Vector) -> bool:
    """Solve at a fraction u of segment k; `slope` gets the derivative by u. The system must hold what the curve did."""
    count, j = unknown_count(model, system), int(curve.parameter[k])
    interpolate(count, curve, k, u, system.X, slope)
    if _is_nearly_critical(model, system):
        return True
    hold(system, FREE_SLOT, j, system.X[j])
    if not correct(model, system, 12, True):
        # A little further out, rounding can still keep Newton's method from settling.
        interpolate(count, curve, k, u, system.X, slope)
        return system.problem != CRITICAL and separation(model.n, system.X) < 6 * NEARLY_CRITICAL
    sensitivity(model, system, FREE_SLOT, slope)
    for i in range(count):
        slope[i] *= curve.X[k, j] - curve.X[k - 1, j]
    return True


@routine
def locate(model: Model, system: System, curve: Curve, k: int, unknown: int, value: float) -> bool:
    """Solve for the point of segment k where an unknown has a value. Safe at a turning point of that unknown."""
    count, X, slope = unknown_count(model, system), system.X, vector()
    rise = curve.X[k, unknown] - curve.X[k - 1, unknown]
    low, high, u = 0.0, 1.0, fraction_at(curve, k, unknown, value)
    for _ in range(60):
        if not point_on_segment(model, system, curve, k, u, slope):
            return False
        miss = value - X[unknown]
        step = miss / slope[unknown]
        if abs(step) < 4e-8:
            for j in range(count):
                X[j] += step * slope[j]
        if abs(step) < 4e-8 or abs(miss) < 1e-14 or high - low < 1e-12:
            X[unknown] = value
            return True
        low, high = (u, high) if miss * rise > 0 else (low, u)
        u = safeguarded(u, step, 0.0, low, high, False)
    return False


@routine
def insert(count: int, curve: Curve, k: int, X: Vector, tangent: Vector) -> None:
    """Split segment k at a new node, which becomes node k."""
    for later in range(curve.count, k, -1):
        copy(count, curve.X[later - 1], curve.X[later])
        copy(count, curve.tangent[later - 1], curve.tangent[later])
        curve.parameter[later] = curve.parameter[later - 1]
    copy(count, X, curve.X[k])
    copy(count, tangent, curve.tangent[k])
    curve.count += 1
    curve.critical += curve.critical >= k


@routine
def insert_turning_points(model: Model, system: System, curve: Curve, unknown: int) -> None:
    """Add a node at each extremum of an unknown, so that it is monotonic on every segment."""
    slope = vector()
    for k in range(curve.count - 1, 0, -1):
        scales = _tangent_scales(curve, k) if curve.parameter[k] >= 0 else (0.0, 0.0)
        first, last = scales[0] * curve.tangent[k - 1, unknown], scales[1] * curve.tangent[k, unknown]
        if first * last >= 0 or curve.count == MAX_NODES:
            continue
        low, high, u, solved = 0.0, 1.0, 0.5, False
        for _ in range(30):  # regula falsi, in the Illinois form
            previous, u = u, (low * last - high * first) / (last - first)
            solved = point_on_segment(model, system, curve, k, u, slope)
            if not solved or abs(u - previous) < 1e-7:
                break
            if slope[unknown] * first > 0:
                low, first, last = u, slope[unknown], last * (0.5 if previous == low else 1.0)
            else:
                high, last, first = u, slope[unknown], first * (0.5 if previous == high else 1.0)
        if solved and 1e-4 < u < 1 - 1e-4:
            slope[unknown] = 0.0
            insert(unknown_count(model, system), curve, k, system.X, slope)


@routine
def reverse(count: int, curve: Curve) -> None:
    last = curve.count - 1
    for k in range(last // 2 + 1):
        for j in range(count):
            curve.X[k, j], curve.X[last - k, j] = curve.X[last - k, j], curve.X[k, j]
            curve.tangent[k, j], curve.tangent[last - k, j] = -curve.tangent[last - k, j], -curve.tangent[k, j]
    for k in range(1, last // 2 + 1):
        curve.parameter[k], curve.parameter[last + 1 - k] = curve.parameter[last + 1 - k], curve.parameter[k]
    if curve.critical >= 0:
        curve.critical = last - curve.critical
