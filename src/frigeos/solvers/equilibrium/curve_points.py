"""Exact points between the nodes of a traced curve."""

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.interface import Model
from frigeos.solvers.equilibrium.curve import MAX_NODES, Curve, fraction_at, insert, interpolate, tangent_scales
from frigeos.solvers.equilibrium.newton import correct, sensitivity, unknown_count
from frigeos.solvers.equilibrium.system import CRITICAL, FREE_SLOT, System, hold, separation
from frigeos.solvers.numerics.brackets import safeguarded
from frigeos.solvers.numerics.tolerances import NEARLY_CRITICAL

_CORRECTIONS = 12  # Newton's steps from an interpolated point
_NOISY = 6 * NEARLY_CRITICAL  # up to this separation, rounding can keep Newton's method from settling
_MOST_STEPS = 60
# A located point has a last step this short in the fraction of its segment, misses by rounding alone, or is pinned.
_LAST_FRACTION, _EXACT, _PINNED = 4e-8, 1e-14, 1e-12
# An extremum is flat, so its place matters little. Nearer to a node than `_AT_NODE`, that node serves for it.
_TURNING_STEPS, _TURNING_FRACTION, _AT_NODE = 30, 1e-7, 1e-4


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
    if not correct(model, system, _CORRECTIONS, True):
        interpolate(count, curve, k, u, system.X, slope)
        return system.problem != CRITICAL and separation(model.n, system.X) < _NOISY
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
    for _ in range(_MOST_STEPS):
        if not point_on_segment(model, system, curve, k, u, slope):
            return False
        miss = value - X[unknown]
        step = miss / slope[unknown]
        if abs(step) < _LAST_FRACTION:
            for j in range(count):
                X[j] += step * slope[j]
        if abs(step) < _LAST_FRACTION or abs(miss) < _EXACT or high - low < _PINNED:
            X[unknown] = value
            return True
        low, high = (u, high) if miss * rise > 0 else (low, u)
        u = safeguarded(u, step, 0.0, low, high, False)
    return False


@routine
def insert_turning_points(model: Model, system: System, curve: Curve, unknown: int) -> None:
    """Add a node at each extremum of an unknown, so that it is monotonic on every segment."""
    slope = vector()
    for k in range(curve.count - 1, 0, -1):
        scales = tangent_scales(curve, k) if curve.parameter[k] >= 0 else (0.0, 0.0)
        first, last = scales[0] * curve.tangent[k - 1, unknown], scales[1] * curve.tangent[k, unknown]
        if first * last >= 0 or curve.count == MAX_NODES:
            continue
        low, high, u, solved = 0.0, 1.0, 0.5, False
        for _ in range(_TURNING_STEPS):  # regula falsi, in the Illinois form
            previous, u = u, (low * last - high * first) / (last - first)
            solved = point_on_segment(model, system, curve, k, u, slope)
            if not solved or abs(u - previous) < _TURNING_FRACTION:
                break
            if slope[unknown] * first > 0:
                low, first, last = u, slope[unknown], last * (0.5 if previous == low else 1.0)
            else:
                high, last, first = u, slope[unknown], first * (0.5 if previous == high else 1.0)
        if solved and _AT_NODE < u < 1 - _AT_NODE:
            slope[unknown] = 0.0
            insert(unknown_count(model, system), curve, k, system.X, slope)
