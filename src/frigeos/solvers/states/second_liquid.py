"""Guarding a blend's states against a second liquid, which the other solvers ignore."""

from math import exp, inf, log, nan

from frigeos.kernels import routine
from frigeos.models.interface import BASIC, set_volume
from frigeos.solvers.density import LIQUID, VAPOR, is_liquid
from frigeos.solvers.equilibrium.flash import flash, split_is_stable
from frigeos.solvers.equilibrium.stability import AT_EQUILIBRIUM, FINE, Trial, search_tangent_plane
from frigeos.solvers.equilibrium.system import BETA, LN_K, LN_P, LN_T, System, open_system
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.states.between_ends import solve_between
from frigeos.solvers.states.boundary import CROSSES, end_on, find_boundary, forget_boundary, has_end
from frigeos.solvers.states.evaluation import one_phase_at_pressure, take_split, use_bulk
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import SECOND_LIQUID

_FLASHES, _COMPRESSION, _EXPANSION = 40, 1.5, 1.05  # factors in p, from a dew point up or from a bubble point down
_LEVEL_STEP = 0.04  # in ln T, between the isotherms that are tested
_MARGIN = 2.5  # in such steps: one up to the last stable isotherm, and more for the states between those tested
_PRESSURES = (1.0, 0.3, 0.1)  # shares of the highest, at which an isotherm's liquid is tested
_ABOVE_ENVELOPE = 1.05  # a pressure surely has one phase, or two liquids, at this many times the envelope's highest
_VAPOR_SHARES = (0.0, 1.0, 0.5, 0.85)  # the liquid changes most near the dew point


@routine
def point_is_stable(fluid: FluidData, system: System, point: Point, trial: Trial) -> bool:
    """Whether the point is one phase, or a vapor and a liquid, that no other phase would undercut."""
    model = fluid.model
    if point.two_phase:
        copy(LN_K + model.n, point.X, system.X)
        return split_is_stable(model, system, trial) and not is_liquid(model, system.isotherm, system.two)
    use_bulk(fluid, system, point.T)
    set_volume(model, system.isotherm, system.one, point.v, BASIC)
    return (
        point.P > 0
        and search_tangent_plane(model, system, system.one, model.R * point.P, trial, FINE) > -AT_EQUILIBRIUM
    )


@routine
def shows_second_liquid(fluid: FluidData, system: System, point: Point) -> bool:
    """Whether the feed is unstable as a liquid at the point's boundary, or splits into two liquids between its ends."""
    boundary, trial = point.boundary, Trial()
    side = LIQUID if has_end(fluid, system, boundary, LIQUID) else VAPOR
    take_split(fluid, point, end_on(boundary, side))
    if not point_is_stable(fluid, system, point, trial):
        return True
    T, p = point.T, fluid.model.R * point.P
    for step in range(_FLASHES):
        if (
            flash(fluid.model, system, T, p * (_COMPRESSION**step if side == VAPOR else _EXPANSION**-step))
            == SECOND_LIQUID
        ):
            return True
    return False


@routine
def _isotherm_is_stable(fluid: FluidData, system: System, point: Point, ln_T: float) -> bool:
    trial = Trial()
    for share in _PRESSURES:
        one_phase_at_pressure(fluid, system, point, exp(ln_T), share * fluid.p_max, LIQUID, nan, False)
        if share * fluid.p_max > _ABOVE_ENVELOPE * exp(fluid.envelope.X[fluid.highest, LN_P]) and (
            not point_is_stable(fluid, system, point, trial)
        ):
            return False
    if find_boundary(fluid, system, point, LN_T, ln_T, True) != CROSSES:
        return ln_T > fluid.envelope.X[fluid.hottest, LN_T]
    boundary = point.boundary
    for beta in _VAPOR_SHARES:
        if beta == 0 or beta == 1:
            take_split(fluid, point, boundary.light if beta else boundary.dense)
        elif boundary.dense[BETA] == boundary.light[BETA]:
            continue
        elif not solve_between(fluid, system, point, BETA, beta, beta):
            return False
        if not point_is_stable(fluid, system, point, trial):
            return False
    return True


@routine
def second_liquid_limit(fluid: FluidData, system: System) -> float:
    """A temperature above which no state has a second liquid: a margin above the warmest isotherm that shows one."""
    if fluid.model.has_one_liquid:  # only the states below the traced envelope need a test
        return exp(max(fluid.envelope.X[fluid.first, LN_T], fluid.envelope.X[fluid.last, LN_T]) + _LEVEL_STEP)
    point = Point()
    open_system(fluid.model.n, system, fluid.z)
    forget_boundary(point)
    point.careful = point.compressed = False
    top = ln_T = fluid.envelope.X[fluid.hottest, LN_T] + 0.5 * _LEVEL_STEP
    while ln_T > log(fluid.T_floor) and _isotherm_is_stable(fluid, system, point, ln_T):
        ln_T -= _LEVEL_STEP
    return inf if ln_T == top else exp(ln_T + _MARGIN * _LEVEL_STEP)
