"""The last resort in a model of one liquid, whose two-phase region is folded where that liquid would split."""

from math import exp, log

from frigeos.kernels import routine
from frigeos.solvers.equilibrium.newton import correct
from frigeos.solvers.equilibrium.system import BETA, FREE_SLOT, LN_K, LN_P, LN_T, System, hold, mean_of
from frigeos.solvers.log import MANY_STARTS, count_step, enter
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.states.at_quality import state_at_quality
from frigeos.solvers.states.between_ends import settle_share
from frigeos.solvers.states.boundary import forget_boundary
from frigeos.solvers.states.evaluation import take_split
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import OK

_WARMEST, _LEVEL_STEP = 0.7, 0.04  # the share of the mean Tc up to which isotherms are tried, and their step in ln T
_VAPOR_SHARES = (0.0, 0.3, 0.6, 0.8, 0.9, 0.97, 1.0)
_CORRECTIONS = 25


@routine
def _from_isotherm(
    fluid: FluidData, system: System, point: Point, ln_T: float, first: int, a: float, second: int, b: float
) -> bool:
    forget_boundary(point)
    for beta in _VAPOR_SHARES:
        if state_at_quality(fluid, system, point, LN_T, ln_T, BETA, beta) != OK:
            continue
        count_step(system.log, MANY_STARTS)
        copy(LN_K + fluid.model.n, point.X, system.X)
        hold(system, 1, first, log(a) if first in (LN_T, LN_P) else a)
        hold(system, FREE_SLOT, second, log(b) if second == LN_P else b)
        is_split = correct(fluid.model, system, _CORRECTIONS, True) and settle_share(fluid.model, system)
        if is_split and fluid.T_floor <= exp(system.X[LN_T]):
            take_split(fluid, point, system.X)
            return True
    return False


@routine
def split_from_many_starts(
    fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float
) -> bool:
    """Newton's method from a grid of splits. Searches along one line cannot follow a fold; this can land on it."""
    enter(system.log, MANY_STARTS)
    ln_T = log(_WARMEST * mean_of(fluid.model.n, system, fluid.model.Tc))
    if first == LN_T and _from_isotherm(fluid, system, point, log(a), first, a, second, b):
        return True
    while ln_T > log(fluid.T_floor):
        if _from_isotherm(fluid, system, point, ln_T, first, a, second, b):
            return True
        ln_T -= _LEVEL_STEP
    return False
