"""The state at given T and v, on which the bracketed searches build."""

from math import exp, inf, isnan, log

from frigeos.kernels import routine, vector
from frigeos.models.interface import BY_NN
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.equilibrium.flash import flash
from frigeos.solvers.equilibrium.system import BETA, LN_K, LN_P, LN_T, VOLUME, System
from frigeos.solvers.equilibrium.two_phase import two_phase_equations
from frigeos.solvers.log import ONE_PHASE, enter
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.numerics.tolerances import ON_BOUNDARY
from frigeos.solvers.states.between_ends import solve_between, walk_from
from frigeos.solvers.states.boundary import BELOW, CROSSES, MARGIN, SEARCHED, end_ln_volume, find_boundary, has_end
from frigeos.solvers.states.evaluation import evaluate_split, one_phase_at_volume, take_split
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import NOT_CONVERGED, OK, TOO_COLD

_LOWER = 1e-10  # in A/RT: a split that is lower by less is the same one
_LEAST_Z = 1e-3  # of the flash that stands in where one phase would have no positive pressure
_SAME_ROOT = 1e-6  # relative, in the volume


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
            status = flash(model, system, T, model.R * (point.P if possible else max(abs(point.P), _LEAST_Z * T / v)))
            if isnan(system.X[BETA]) or status == NOT_CONVERGED:
                return OK if possible and status == OK and abs(system.one.v / v - 1) < _SAME_ROOT else NOT_CONVERGED
            copy(count, system.X, anchor)
        elif has_end(fluid, system, boundary, LIQUID if source else VAPOR):
            copy(count, boundary.dense if source else boundary.light, anchor)
        else:
            continue
        anchor[LN_T] = boundary.value
        if walk_from(fluid, system, anchor, LN_T, VOLUME, v):
            copy(count, system.X, anchor)
            energy = _helmholtz_energy(fluid, system)
            if energy < lowest - _LOWER:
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
        enter(system.log, ONE_PHASE)
        one_phase_at_volume(fluid, system, point, T, v, True)
        if is_dense and boundary.exact:  # rounding can put a cold liquid below its vapor pressure
            point.P = max(point.P, exp(boundary.dense[LN_P]) / fluid.model.R)
        return OK
    status = OK
    if kind == CROSSES:
        low, high = exp(end_ln_volume(boundary.dense)), exp(end_ln_volume(boundary.light))
        fraction = min(max((v - low) / (high - low), 0.0), 1.0) if high > low else 0.5
        if not solve_between(fluid, system, point, VOLUME, v, fraction):
            kind, point.misses = SEARCHED, point.misses + fluid.model.has_one_liquid
    if kind == SEARCHED:
        status = _searched_state(fluid, system, point, T, v)
        point.misses += fluid.model.has_one_liquid and fluid.has_envelope and status != OK
    point.v = v
    if status == OK and point.two_phase and evaluate:
        evaluate_split(fluid, system, point)
    return status
