"""The critical lines of a binary, by continuation on the critical conditions."""

from math import log, nan

from frigeos.kernels import inline, routine, vector
from frigeos.models.interface import BY_NN, Model
from frigeos.solvers.density import LIQUID, phase_stiffness, set_pressure
from frigeos.solvers.equilibrium.continuation import STUCK, Bounds, set_bounds, trace
from frigeos.solvers.equilibrium.critical_point import is_stable_critical_point
from frigeos.solvers.equilibrium.curve import Curve, clear, reverse
from frigeos.solvers.equilibrium.curve_points import point_on_segment
from frigeos.solvers.equilibrium.envelope import LN_P_CEILING
from frigeos.solvers.equilibrium.newton import correct
from frigeos.solvers.equilibrium.system import (
    CRITICAL,
    FREE_SLOT,
    LN_P,
    LN_T,
    LN_V,
    SHIFT,
    System,
    hold,
    open_binary,
    use_temperature,
)
from frigeos.solvers.numerics.linear import copy

_LN_P_FLOOR = 0.0
_CORRECTIONS, _ROUGH_CORRECTIONS = 10, 40  # from a pure critical point, and from a point of a grid
_COMPOSITIONS = 40  # the parts of the grid on which liquids are tested
_WARMEST, _COOLING = 1.1, 1.02  # liquids are cooled from this many times the higher Tc, by this factor a step
_MOST_HOPS, _HOPS, _SAME_LINE = 4, (0.01, 0.02, 0.04), 0.05  # in mole fraction, and in ln T
_BISECTIONS = 16  # toward a critical end point


@inline
def _open(system: System, curve: Curve, bounds: Bounds, T_min: float) -> None:
    open_binary(system)
    system.problem = CRITICAL
    clear(curve)
    set_bounds(bounds, log(T_min), LN_P_CEILING, False)
    bounds.low[LN_P] = _LN_P_FLOOR


@routine
def _hop(model: Model, system: System, curve: Curve, direction: float) -> bool:
    """Solve beyond the cusp that the terms of R744 or water put where the line has the mixture's reducing density."""
    last = curve.X[curve.count - 1]
    for hop in _HOPS:
        copy(LN_P + 1, last, system.X)
        system.X[SHIFT] += direction * hop
        hold(system, FREE_SLOT, SHIFT, system.X[SHIFT])
        if 0 < system.X[SHIFT] < 1 and correct(model, system, _ROUGH_CORRECTIONS, True):
            return abs(system.X[LN_T] - last[LN_T]) < _SAME_LINE and abs(system.X[LN_V] - last[LN_V]) < 2 * _SAME_LINE
    return False


@routine
def trace_from_pure(model: Model, system: System, curve: Curve, component: int, T_min: float, gap: float) -> None:
    """The line that starts at a component's critical point, from where the other's mole fraction is `gap`."""
    bounds = Bounds()
    _open(system, curve, bounds, T_min)
    system.X[LN_T], system.X[LN_V] = log(model.Tc[component]), log(model.vc[component])
    hold(system, FREE_SLOT, SHIFT, gap if component else 1 - gap)
    if correct(model, system, _ROUGH_CORRECTIONS if gap else _CORRECTIONS, True):
        direction = 2.0 * component - 1
        trace(model, system, curve, bounds, direction)
        for _ in range(_MOST_HOPS if model.has_one_liquid else 0):
            if curve.ending != STUCK or curve.count >= bounds.most_nodes or not _hop(model, system, curve, direction):
                break
            trace(model, system, curve, bounds, direction)


@routine
def _least_stable_liquid(model: Model, system: System, T: float, p: float) -> float:
    """The lowest curvature of the Gibbs energy on a grid of compositions; that liquid is left in `system.X`."""
    phase, lowest = system.one, 1.0
    use_temperature(model, system, T)
    for k in range(1, _COMPOSITIONS):
        phase.x[0], phase.x[1] = k / _COMPOSITIONS, 1 - k / _COMPOSITIONS
        set_pressure(model, system.isotherm, phase, p, LIQUID, nan, BY_NN)
        bend = phase.F_nn[0, 1] - (1 - phase.F_nv[0]) * (1 - phase.F_nv[1]) / phase_stiffness(phase)
        curvature = -bend  # x1 x2 d²(g/RT)/dx² equals -n d ln f1/dn2
        if curvature < lowest:
            lowest, system.X[SHIFT], system.X[LN_V], system.X[LN_T] = curvature, phase.x[0], log(phase.v), log(T)
    return lowest


@routine
def trace_liquid_liquid(model: Model, system: System, curve: Curve, T_min: float, p: float) -> None:
    """Cool the liquids at this pressure until one splits, and trace the line through that point; empty if none does."""
    bounds = Bounds()
    _open(system, curve, bounds, T_min)
    T, was_stable = _WARMEST * max(model.Tc[0], model.Tc[1]), False
    while True:
        stable = _least_stable_liquid(model, system, T, p) > 0
        if was_stable and not stable:
            break
        if T_min >= T:
            return
        T, was_stable = max(T / _COOLING, T_min), stable
    for direction in (1.0, 0.0):
        _least_stable_liquid(model, system, T, p)
        hold(system, FREE_SLOT, LN_P, log(p))
        if not correct(model, system, _ROUGH_CORRECTIONS, True):
            return
        trace(model, system, curve, bounds, direction)
        if direction > 0:
            reverse(LN_P + 1, curve)
            curve.parameter[0] = -1


@routine
def _move_to_end_point(model: Model, system: System, curve: Curve, k: int, stable: float) -> None:
    """Bisect segment k, whose stable end is at fraction `stable`, and put the last stable point at its other end."""
    unstable, found, slope, target = 1 - stable, vector(), vector(), k - int(stable)
    copy(LN_P + 1, curve.X[k - 1 + int(stable)], found)
    for _ in range(_BISECTIONS):
        middle = 0.5 * (stable + unstable)
        if point_on_segment(model, system, curve, k, middle, slope) and is_stable_critical_point(
            model, system, system.X
        ):
            stable = middle
            copy(LN_P + 1, system.X, found)
        else:
            unstable = middle
    copy(LN_P + 1, found, curve.X[target])


@routine
def keep_stable_part(model: Model, system: System, curve: Curve) -> int:
    """Cut the curve after its first run of stable points, at a critical end point, and return where that run starts."""
    first = 0
    open_binary(system)
    system.problem = CRITICAL
    while first < curve.count and not is_stable_critical_point(model, system, curve.X[first]):
        first += 1
    for k in range(first + 1, curve.count):
        if not is_stable_critical_point(model, system, curve.X[k]):
            _move_to_end_point(model, system, curve, k, 0.0)
            curve.count = k + 1
            break
    if 0 < first < curve.count:
        _move_to_end_point(model, system, curve, first, 1.0)
        return first - 1
    return first
