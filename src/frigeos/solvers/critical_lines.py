"""The critical lines of a binary."""

from math import log, nan

from frigeos.kernels import inline, routine, vector
from frigeos.models.records import BY_NN, Model
from frigeos.solvers.continuation import Bounds, set_bounds, trace
from frigeos.solvers.critical_point import is_stable_critical_point
from frigeos.solvers.curves import Curve, clear, point_on_segment, reverse
from frigeos.solvers.density import LIQUID, set_pressure
from frigeos.solvers.envelope import LN_P_CEILING
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct
from frigeos.solvers.system import (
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

_LN_P_FLOOR = 0.0


@inline
def _open(system: System, curve: Curve, bounds: Bounds, T_min: float) -> None:
    open_binary(system)
    system.problem = CRITICAL
    clear(curve)
    set_bounds(bounds, log(T_min), LN_P_CEILING, False)
    bounds.low[LN_P] = _LN_P_FLOOR


@routine
def trace_from_pure(model: Model, curve: Curve, component: int, T_min: float) -> None:
    """The line that starts at a component's critical point."""
    system, bounds = System(), Bounds()
    _open(system, curve, bounds, T_min)
    system.X[LN_T], system.X[LN_V] = log(model.Tc[component]), log(model.vc[component])
    hold(system, FREE_SLOT, SHIFT, 1.0 - component)
    if correct(model, system, 10, True):
        trace(model, system, curve, bounds, 2.0 * component - 1)


@routine
def _least_stable_liquid(model: Model, system: System, T: float, p: float) -> float:
    """The lowest curvature of the Gibbs energy on a grid of compositions; that liquid is left in `system.X`."""
    phase, lowest = system.one, 1.0
    use_temperature(model, system, T)
    for k in range(1, 40):
        phase.x[0], phase.x[1] = k / 40, 1 - k / 40
        set_pressure(model, system.isotherm, phase, p, LIQUID, nan, BY_NN)
        stiffness = 1 - phase.F_v + phase.F_vv
        bend = phase.F_nn[0, 1] - (1 - phase.F_nv[0]) * (1 - phase.F_nv[1]) / stiffness
        curvature = -bend  # x1 x2 d²(g/RT)/dx² equals -n d ln f1/dn2
        if curvature < lowest:
            lowest, system.X[SHIFT], system.X[LN_V], system.X[LN_T] = curvature, phase.x[0], log(phase.v), log(T)
    return lowest


@routine
def trace_liquid_liquid(model: Model, curve: Curve, T_min: float, p: float) -> None:
    """Cool the liquids at this pressure until one splits, and trace the line through that point; empty if none does."""
    system, bounds = System(), Bounds()
    _open(system, curve, bounds, T_min)
    T, was_stable = 1.1 * max(model.Tc[0], model.Tc[1]), False
    while True:
        stable = _least_stable_liquid(model, system, T, p) > 0
        if was_stable and not stable:
            break
        if T_min >= T:
            return
        T, was_stable = max(T / 1.02, T_min), stable
    for direction in (1.0, 0.0):
        _least_stable_liquid(model, system, T, p)
        hold(system, FREE_SLOT, LN_P, log(p))
        if not correct(model, system, 40, True):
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
    for _ in range(16):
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
def keep_stable_part(model: Model, curve: Curve) -> int:
    """Cut the curve after its first run of stable points, at a critical end point, and return where that run starts."""
    system, first = System(), 0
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
