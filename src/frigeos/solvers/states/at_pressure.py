"""The state at given T and p, by comparing with the ends of the isotherm, or else by a flash."""

from math import exp, isnan, log, nan

from frigeos.kernels import routine
from frigeos.solvers.density import LIQUID, VAPOR, find_volume, phase_stiffness
from frigeos.solvers.equilibrium.flash import flash
from frigeos.solvers.equilibrium.system import BETA, LN_P, LN_T, System, mean_of, separation, set_bulk_volume
from frigeos.solvers.log import ONE_PHASE, enter
from frigeos.solvers.numerics.tolerances import NEARLY_CRITICAL
from frigeos.solvers.states.between_ends import solve_between
from frigeos.solvers.states.boundary import BELOW, CROSSES, MARGIN, SEARCHED, end_ln_volume, find_boundary
from frigeos.solvers.states.evaluation import take_split, use_bulk
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import NOT_CONVERGED, OK, TOO_COLD

_NEARLY_ONE_PHASE = 2 * NEARLY_CRITICAL
_FIRM = 1e-3  # the least stiffness at which the pressure fixes a volume better than the split does
_VAPOR_LIKE = 0.4  # of p vc/RT; above the two-phase region it only chooses the start


@routine
def _take_volume_of_one_phase(fluid: FluidData, system: System, point: Point, T: float, p: float) -> None:
    """Two phases this alike have the volume of one, which rounding disturbs far less."""
    use_bulk(fluid, system, T)
    v = find_volume(fluid.model, system.isotherm, system.one, p, LIQUID, point.v)
    if abs(v / point.v - 1) < NEARLY_CRITICAL and phase_stiffness(system.one) > _FIRM:
        set_bulk_volume(point.X, v)
        point.v = v


@routine
def state_at_pressure(fluid: FluidData, system: System, point: Point, T: float, p: float) -> int:
    boundary, ln_p, R = point.boundary, log(p), fluid.model.R
    kind = SEARCHED
    if fluid.model.n == 1 or fluid.has_envelope or fluid.T_floor > T:
        kind = find_boundary(fluid, system, point, LN_T, log(T), False)
    if kind == BELOW:
        return TOO_COLD
    if kind == CROSSES and min(abs(ln_p - boundary.dense[LN_P]), abs(ln_p - boundary.light[LN_P])) < MARGIN:
        kind = find_boundary(fluid, system, point, LN_T, boundary.value, True)
    side, guess = (VAPOR if p * mean_of(fluid.model.n, system, fluid.model.vc) < _VAPOR_LIKE * R * T else LIQUID), nan
    if kind == CROSSES:
        high, low = boundary.dense[LN_P], boundary.light[LN_P]
        if ln_p <= low:
            side = VAPOR
        elif ln_p >= high:
            side, guess = LIQUID, exp(end_ln_volume(boundary.dense))
        elif solve_between(fluid, system, point, LN_P, ln_p, (high - ln_p) / (high - low)):
            if separation(fluid.model.n, point.X) < _NEARLY_ONE_PHASE:
                _take_volume_of_one_phase(fluid, system, point, T, p)
            return OK
        else:
            kind = SEARCHED
    if kind == SEARCHED:
        return flash_point(fluid, system, point, T, p)
    enter(system.log, ONE_PHASE)
    use_bulk(fluid, system, T)
    point.two_phase, point.T, point.P = False, T, p / R
    point.v = find_volume(fluid.model, system.isotherm, system.one, p, side, guess)
    return OK if point.v > 0 else NOT_CONVERGED


@routine
def flash_point(fluid: FluidData, system: System, point: Point, T: float, p: float) -> int:
    status = flash(fluid.model, system, T, p)
    point.proven = True
    if isnan(system.X[BETA]):
        point.two_phase, point.T, point.P, point.v = False, T, p / fluid.model.R, system.one.v
    else:
        take_split(fluid, point, system.X)
    return status
