"""The states of a block at given p and h, s or u."""

from math import log, nan

from frigeos.kernels import inline, routine, vectorized
from frigeos.models.records import R
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.pure.block import Block, block_attraction, block_helmholtz, block_ideal_gas
from frigeos.solvers.pure.isothermal import CONVERGED
from frigeos.solvers.pure.saturation import block_saturation_at_pressure, mixed_volume
from frigeos.solvers.states.interior import ON_BOUNDARY
from frigeos.solvers.states.records import FluidData
from frigeos.solvers.system import ENTHALPY, ENTROPY

TWO_PHASE = 0


@inline
def _read(block: Block, k: int, is_entropy: bool, work: float) -> tuple[float, float, float]:
    """s, or u plus `work` times pv at the given pressure, with its derivatives by ln T and ln v."""
    T, v, F_t, F_vt = block.T[k], block.v[k], block.F_t[k], block.F_vt[k]
    cv, pv = block.cp0[k] - 1 - F_t - block.F_tt[k], work * block.P[k] * v
    if is_entropy:
        return block.s0[k] + log(v / (R * T)) - F_t - block.F[k], cv, 1 - block.F_v[k] - F_vt
    return block.h0[k] - T * (1 + F_t) + pv, cv * T, pv - T * F_vt


@inline
def _step_loop(block: Block, count: int, b: float, is_entropy: bool, work: float) -> int:
    moving = 0
    for k in range(count):
        T, v, Z = block.T[k], block.v[k], 1 - block.F_v[k]
        value, value_t, value_v = _read(block, k, is_entropy, work)
        # The pressure equation as pv - p0 v, which is linear for an ideal gas.
        miss, pv = block.target[k] - value, block.P[k] * v
        excess, excess_t, excess_v = T * Z - pv, T * (Z - block.F_vt[k]), -T * block.F_vv[k] - pv
        inverse = 1 / (value_t * excess_v - value_v * excess_t)
        ln_T, ln_v = (miss * excess_v + value_v * excess) * inverse, -(value_t * excess + excess_t * miss) * inverse
        room = 1 - b / v
        # Far from the answer a liquid's steps are cut apart: its volume shrinks much less than its tangent says.
        ln_T = ln_T if ln_T > -0.35 else -0.35
        ln_v = ln_v if ln_v > -0.35 * room else -0.35 * room
        ln_T, ln_v = (ln_T if ln_T < 0.7 else 0.7), (ln_v if ln_v < 1.5 * room * room else 1.5 * room * room)
        stays = (block.side[k] == TWO_PHASE) | (block.change[k] == 0)
        settled = (abs(ln_T) < CONVERGED) & (abs(ln_v) < CONVERGED) & (Z + block.F_vv[k] > 0) & (value_t > 0)
        block.T[k], block.v[k] = (T if stays else T + T * ln_T), (v if stays else v + v * ln_v)
        block.change[k] = 0.0 if stays | settled else 1.0
        moving += not (stays | settled)
    return moving


@vectorized
def _newton_step(fluid: FluidData, block: Block, count: int, quantity: int) -> int:
    """Move T and v, and return how many points have not settled."""
    if quantity == ENTROPY:
        return _step_loop(block, count, fluid.model.b[0], True, 0.0)
    return _step_loop(block, count, fluid.model.b[0], False, 1.0 if quantity == ENTHALPY else 0.0)


@vectorized
def _read_ends(fluid: FluidData, block: Block, count: int, quantity: int) -> None:
    """The quantity in the saturated vapor goes to `high`, and in the liquid to `low`."""
    work = 1.0 if quantity == ENTHALPY else 0.0
    for side in range(2):
        for k in range(count):
            block.high[k], block.v[k] = block.low[k], block.v_liquid[k] if side else block.v_vapor[k]
        block_helmholtz(fluid.model, block, count)
        if quantity == ENTROPY:
            for k in range(count):
                block.low[k] = _read(block, k, True, 0.0)[0]
        else:
            for k in range(count):
                block.low[k] = _read(block, k, False, work)[0]


@routine
def solve_on_isobar(fluid: FluidData, block: Block, count: int, quantity: int) -> None:
    """Set T and v from P and the target, and `low` to q, or NaN in one phase. v is NaN where nothing was found."""
    model, Tc, vc, with_entropy = fluid.model, fluid.model.Tc[0], fluid.model.vc[0], quantity == ENTROPY
    block_saturation_at_pressure(fluid, block, count)
    for k in range(count):
        block.T[k] = block.T_sat[k]
    block_attraction(model, block, count)
    block_ideal_gas(model, block, count, with_entropy)
    _read_ends(fluid, block, count, quantity)
    for k in range(count):
        low, high, target = block.low[k], block.high[k], block.target[k]
        slack = 0.01 * ON_BOUNDARY * block.cp0[k] * (1.0 if with_entropy else block.T[k])
        q = 0.0 if target < low + slack else 1.0 if target > high - slack else (target - low) / (high - low)
        is_inside = (low - slack <= target) & (target <= high + slack) & (block.T[k] < Tc)
        block.side[k] = TWO_PHASE if is_inside else LIQUID if target < low else VAPOR
        block.low[k], block.change[k] = q if is_inside else nan, 1.0
        block.v[k] = mixed_volume(block, k, q)
    for iteration in range(16):
        if iteration:
            block_attraction(model, block, count)
            block_ideal_gas(model, block, count, with_entropy)
        block_helmholtz(model, block, count)
        if _newton_step(fluid, block, count, quantity) == 0:
            break
    for k in range(count):
        T, T_sat, side = block.T[k], block.T_sat[k], block.side[k]
        # Below Tc the state must be on its own side of the loop and of the saturation temperature.
        is_stable = (Tc <= T) | (((vc - block.v[k]) * side >= 0) & ((T_sat - T) * side > -1e-9))
        block.v[k] = block.v[k] if (block.change[k] == 0) & is_stable else nan
