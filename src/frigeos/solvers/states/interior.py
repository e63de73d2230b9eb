"""States inside the two-phase region, reached from the ends of their isotherm or isobar."""

from math import exp, inf, isnan, log

from frigeos.kernels import Vector, routine, vector
from frigeos.models.records import BY_NN, R
from frigeos.solvers.curves import NEARLY_CRITICAL
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.flash import flash
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct, is_sound_split, walk
from frigeos.solvers.states.boundary import BELOW, CROSSES, MARGIN, SEARCHED, end_ln_volume, find_boundary, has_end
from frigeos.solvers.states.point import evaluate_split, one_phase_at_volume, take_split
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import NOT_CONVERGED, OK, TOO_COLD
from frigeos.solvers.system import (
    BETA,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    VOLUME,
    System,
    hold,
    separation,
    set_bulk_volume,
)
from frigeos.solvers.two_phase import two_phase_equations

ON_BOUNDARY = 1e-12
"""A state this close to the boundary, relative to the property given, counts as saturated."""


@routine
def settle_share(n: int, system: System) -> bool:
    """Whether the solution is a sound split with β from 0 to 1. A β that rounding put just outside is moved in."""
    X = system.X
    inside = min(max(X[BETA], 0.0), 1.0)
    slack = abs(X[BETA] - inside) * (exp(X[LN_RATIO]) if inside == 0 else 1.0) * min(separation(n, X), 1.0)
    X[BETA] = inside
    return slack < 1e-9 and is_sound_split(system)


@routine
def walk_from(fluid: FluidData, system: System, start: Vector, held: int, quantity: int, target: float) -> bool:
    """Walk from a split, with one of its unknowns held, until a quantity has its target."""
    copy(LN_K + fluid.model.n, start, system.X)
    hold(system, 1, held, start[held])
    return walk(fluid.model, system, quantity, target) and settle_share(fluid.model.n, system)


@routine
def start_between(n: int, point: Point, fraction: float, quantity: int, target: float, X: Vector) -> None:
    """Interpolate between the boundary's ends; for a pure fluid that is the answer."""
    dense, light = point.boundary.dense, point.boundary.light
    for j in range(LN_K + n):
        X[j] = dense[j] + fraction * (light[j] - dense[j])
    if quantity == VOLUME and X[LN_RATIO] > 0 and (n == 1 or X[LN_RATIO] > 1):
        X[BETA] = min(max((target * exp(-X[LN_V]) - 1) / (exp(X[LN_RATIO]) - 1), 0.0), 1.0)


@routine
def newton_between(
    fluid: FluidData, system: System, point: Point, quantity: int, target: float, fraction: float
) -> bool:
    """Solve for a quantity on the point's boundary line, from a fraction of the way between its ends."""
    n, boundary = fluid.model.n, point.boundary
    start_between(n, point, fraction, quantity, target, system.X)
    if n == 1:
        return True
    hold(system, 1, boundary.quantity, boundary.value)
    hold(system, FREE_SLOT, quantity, target)
    return correct(fluid.model, system, 12, False) and settle_share(n, system)


@routine
def solve_between(
    fluid: FluidData, system: System, point: Point, quantity: int, target: float, fraction: float
) -> bool:
    """Make the point the two-phase state between the boundary's ends at which a quantity has its target."""
    n, boundary = fluid.model.n, point.boundary
    if not newton_between(fluid, system, point, quantity, target, fraction):
        find_boundary(fluid, system, point, boundary.quantity, boundary.value, True)
        clearer = separation(n, boundary.dense) > separation(n, boundary.light)
        first, second = (boundary.dense, boundary.light) if clearer else (boundary.light, boundary.dense)
        if not walk_from(fluid, system, first, boundary.quantity, quantity, target) and (
            not walk_from(fluid, system, second, boundary.quantity, quantity, target)
        ):
            start_between(n, point, fraction, quantity, target, system.X)
            if separation(n, system.X) > 3 * NEARLY_CRITICAL or quantity not in (VOLUME, LN_P):
                return False
            # Phases this alike differ from one phase of the same T and v only in second order.
            if quantity == VOLUME:
                set_bulk_volume(system.X, target)
    take_split(fluid, point, system.X)
    return True


@routine
def _helmholtz_energy(fluid: FluidData, system: System) -> float:
    """A/RT of the split in the system, up to a function of T."""
    two_phase_equations(fluid.model, system, BY_NN)
    one, two, beta = system.one, system.two, system.X[BETA]
    total = -(1 - two.F_v) * ((1 - beta) * one.v / two.v + beta)
    for i in range(fluid.model.n):
        if system.z[i] > 0:
            total += system.z[i] * (log(one.x[i] / one.v) + one.F_n[i])
    return total


@routine
def _searched_state(fluid: FluidData, system: System, point: Point, T: float, v: float) -> int:
    """Without a traced envelope: the split of lowest Helmholtz energy that can be reached from any known one."""
    model, boundary, count, lowest, anchor = fluid.model, point.boundary, LN_K + fluid.model.n, inf, vector()
    for source in range(3):
        if source == 2:
            if lowest < inf:
                break
            one_phase_at_volume(fluid, system, point, T, v, True)
            possible = point.P > 0 and point.P_v < 0
            status = flash(model, system, T, R * max(abs(point.P), 1e-3 * T / v) if not possible else R * point.P)
            if isnan(system.X[BETA]) or status == NOT_CONVERGED:
                return OK if possible and status == OK and abs(system.one.v / v - 1) < 1e-6 else NOT_CONVERGED
            copy(count, system.X, anchor)
        elif has_end(fluid, system, boundary, LIQUID if source else VAPOR):
            copy(count, boundary.dense if source else boundary.light, anchor)
        else:
            continue
        anchor[LN_T] = boundary.value
        if walk_from(fluid, system, anchor, LN_T, VOLUME, v):
            copy(count, system.X, anchor)
            energy = _helmholtz_energy(fluid, system)
            if energy < lowest - 1e-10:
                lowest = energy
                take_split(fluid, point, anchor)
    return OK if lowest < inf else NOT_CONVERGED


@routine
def state_at_volume(fluid: FluidData, system: System, point: Point, ln_T: float, v: float, evaluate: bool) -> int:
    """The state at given T and v, which no azeotrope or critical point makes ambiguous; a second liquid is ignored."""
    boundary, ln_v, T = point.boundary, log(v), exp(ln_T)
    kind = find_boundary(fluid, system, point, LN_T, ln_T, False)
    if kind == BELOW:
        return TOO_COLD
    if kind == CROSSES and (
        abs(ln_v - end_ln_volume(boundary.dense)) < MARGIN or abs(ln_v - end_ln_volume(boundary.light)) < MARGIN
    ):
        kind = find_boundary(fluid, system, point, LN_T, ln_T, True)
    is_light = has_end(fluid, system, boundary, VAPOR) and ln_v > end_ln_volume(boundary.light) + ON_BOUNDARY
    is_dense = not is_light and has_end(fluid, system, boundary, LIQUID)
    is_dense = is_dense and ln_v < end_ln_volume(boundary.dense) - ON_BOUNDARY
    if is_dense or is_light or kind not in (CROSSES, SEARCHED):
        one_phase_at_volume(fluid, system, point, T, v, True)
        if is_dense and boundary.exact:
            point.P = max(point.P, exp(boundary.dense[LN_P]) / R)  # which rounding can undercut in a cold liquid
        return OK
    status = OK
    if kind == CROSSES:
        low, high = exp(end_ln_volume(boundary.dense)), exp(end_ln_volume(boundary.light))
        fraction = min(max((v - low) / (high - low), 0.0), 1.0) if high > low else 0.5
        if not solve_between(fluid, system, point, VOLUME, v, fraction):
            kind = SEARCHED
    if kind == SEARCHED:
        status = _searched_state(fluid, system, point, T, v)
    point.v = v
    if status == OK and point.two_phase and evaluate:
        evaluate_split(fluid, system, point)
    return status
