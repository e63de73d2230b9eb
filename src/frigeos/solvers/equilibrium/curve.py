"""A traced curve, as nodes with tangents, and cubic Hermite interpolation between them."""

from typing import Annotated

from frigeos.kernels import Matrix, Record, Vector, inline, routine
from frigeos.solvers.numerics.brackets import safeguarded
from frigeos.solvers.numerics.linear import copy

MAX_NODES = 500
_MOST_STEPS = 60
_SETTLED = 1e-7  # a last Newton step in the fraction of a segment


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
def tangent_scales(curve: Curve, k: int) -> tuple[float, float]:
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
    scales = tangent_scales(curve, k)
    for j in range(count):
        X[j], slope[j] = _cubic(curve, k, j, scales, u)


@routine
def fraction_at(curve: Curve, k: int, unknown: int, value: float) -> float:
    """Where the interpolant of segment k, whose ends lie on either side of a value, takes it."""
    scales, rise = tangent_scales(curve, k), curve.X[k, unknown] - curve.X[k - 1, unknown]
    low, high, u = 0.0, 1.0, (value - curve.X[k - 1, unknown]) / rise
    for _ in range(_MOST_STEPS):
        here, slope = _cubic(curve, k, unknown, scales, u)
        if here == value:
            return u
        step = (value - here) / slope
        if abs(step) < _SETTLED:
            return u + step
        low, high = (u, high) if (value - here) * rise > 0 else (low, u)
        u = safeguarded(u, step, 0.0, low, high, False)
    return u


@inline
def crosses(curve: Curve, k: int, unknown: int, value: float) -> bool:
    before, after = curve.X[k - 1, unknown], curve.X[k, unknown]
    return curve.parameter[k] >= 0 and before != after and min(before, after) <= value <= max(before, after)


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
