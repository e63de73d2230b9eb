"""The volumes of a block at given T and p."""

from math import log, nan

from frigeos.kernels import inline, vectorized
from frigeos.models.interface import set_lane_compressibilities, set_lane_temperatures
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.numerics.tolerances import LAST_STEP
from frigeos.solvers.pure.block import Block, is_on_branch
from frigeos.solvers.pure.saturation import block_saturation
from frigeos.solvers.states.records import FluidData

_MOST_STEPS = 14
_LEAST_FLATTENED = 0.3  # the share of the slope that taking out the pole must leave
_FIRM = 1e-3  # a smaller stiffness is left to the general solver
# A liquid or a dense gas starts at no more than this share of vc; a gas is dense from this reduced ideal density.
_DENSE_START, _DENSE_GAS = 0.6, 0.5
_EITHER = 0


@inline
def _newton_step(block: Block, count: int, least: float, vc: float) -> int:
    """Step in the density, on (p - p0)(1 - ρ v_least) in a dense phase. Returns how many points have not settled."""
    lanes, moving = block.lanes, 0
    for k in range(count):
        v, Z = lanes.v[k], 1 - lanes.F_v[k]
        excess, slope, room = Z - block.target[k] * v, Z + lanes.F_vv[k], v - least
        # Both are multiplied by the room, which spares a division.
        miss, plain = excess * room, slope * room
        flattened = plain - excess * least if v < vc else plain
        flattened = flattened if flattened > _LEAST_FLATTENED * plain else _LEAST_FLATTENED * plain
        # The step is v/(1 - miss/flattened) - v; it may go at most halfway to the bound.
        step = v * miss / (flattened - miss if miss < 0.5 * flattened else 0.5 * flattened)
        step = step if step > -0.5 * room else -0.5 * room
        settled = (abs(step) < LAST_STEP * plain) & (abs(step) < LAST_STEP * room) & (slope > _FIRM)
        lanes.v[k], block.change[k] = v + step, 0.0 if settled else 1.0
        moving += not settled
    return moving


@vectorized
def solve_at_temperature(fluid: FluidData, block: Block, count: int) -> None:
    """Set v from T and P; NaN where the stable root was not found."""
    model, lanes = fluid.model, block.lanes
    R, Tc, vc, dense = model.R, model.Tc[0], model.vc[0], _DENSE_START * model.vc[0]
    for k in range(count):
        block.T_sat[k] = lanes.T[k]
    block_saturation(fluid, block, count, False)
    set_lane_temperatures(model, lanes, count)
    for k in range(count):
        T, liquid = lanes.T[k], block.v_liquid[k]
        ideal = block.target[k] = block.P[k] / T
        is_liquid = (log(R * block.P[k]) > block.ln_p_sat[k]) & (Tc > T)
        block.side[k] = LIQUID if is_liquid else VAPOR if Tc > T else _EITHER
        gas = 1 / ideal if ideal * vc < _DENSE_GAS else dense
        lanes.v[k] = (liquid if liquid < dense else dense) if is_liquid else gas
    for _ in range(_MOST_STEPS):
        block.steps += 1
        set_lane_compressibilities(model, lanes, count)
        if _newton_step(block, count, model.v_least[0], vc) == 0:
            break
    for k in range(count):
        is_found = (block.change[k] == 0) & is_on_branch(lanes, k, block.side[k])
        lanes.v[k] = lanes.v[k] if is_found else nan
