"""States inside the two-phase region, reached from the ends of their isotherm or isobar."""

from math import exp

from frigeos.kernels import Vector, routine
from frigeos.models.interface import Model
from frigeos.solvers.equilibrium.newton import correct, is_sound_split
from frigeos.solvers.equilibrium.system import (
    BETA,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_V,
    VOLUME,
    System,
    hold,
    separation,
    set_bulk_volume,
)
from frigeos.solvers.equilibrium.walk import walk
from frigeos.solvers.log import BETWEEN_ENDS, INTERPOLATION, enter
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.numerics.tolerances import NEARLY_CRITICAL
from frigeos.solvers.states.boundary import find_boundary
from frigeos.solvers.states.evaluation import take_split
from frigeos.solvers.states.records import FluidData, Point

ALIKE = 3 * NEARLY_CRITICAL
"""Phases this alike differ from one phase of the same T and v only in second order."""
_SHARE_ROUNDING = 1e-9  # how much of the volume a β outside 0 to 1 may stand for
_CORRECTIONS = 12


@routine
def settle_share(model: Model, system: System) -> bool:
    """Whether the solution is a sound split with β from 0 to 1. A β that rounding put just outside is moved in."""
    n, X = model.n, system.X
    inside = min(max(X[BETA], 0.0), 1.0)
    slack = abs(X[BETA] - inside) * (exp(X[LN_RATIO]) if inside == 0 else 1.0) * min(separation(n, X), 1.0)
    X[BETA] = inside
    return slack < _SHARE_ROUNDING and is_sound_split(model, system)


@routine
def walk_from(fluid: FluidData, system: System, start: Vector, held: int, quantity: int, target: float) -> bool:
    """Walk from a split, with one of its unknowns held, until a quantity has its target."""
    copy(LN_K + fluid.model.n, start, system.X)
    hold(system, 1, held, start[held])
    return walk(fluid.model, system, quantity, target) and settle_share(fluid.model, system)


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
    enter(system.log, BETWEEN_ENDS)
    start_between(n, point, fraction, quantity, target, system.X)
    if n == 1:
        return True
    hold(system, 1, boundary.quantity, boundary.value)
    hold(system, FREE_SLOT, quantity, target)
    return correct(fluid.model, system, _CORRECTIONS, False) and settle_share(fluid.model, system)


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
            if separation(n, system.X) > ALIKE or quantity not in (VOLUME, LN_P):
                return False
            enter(system.log, INTERPOLATION)
            if quantity == VOLUME:
                set_bulk_volume(system.X, target)
    take_split(fluid, point, system.X)
    return True
