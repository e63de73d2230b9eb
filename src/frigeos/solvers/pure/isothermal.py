"""The volumes of a block at given T and p."""

from math import log, nan

from frigeos.kernels import inline, vector, vectorized
from frigeos.models.correction import CORRECTION_SIZE, correction, has_critical_term
from frigeos.models.cubic import volume_derivatives
from frigeos.models.records import Model, R
from frigeos.solvers.density import LIQUID, VAPOR
from frigeos.solvers.linear import copy
from frigeos.solvers.pure.block import Block, block_attraction, cubic_constants
from frigeos.solvers.pure.saturation import block_saturation
from frigeos.solvers.states.records import FluidData

CONVERGED = 1e-8
"""The size of a last Newton step."""
_EITHER = 0


@inline
def _newton_loop(corrected: bool, critical: bool, model: Model, block: Block, count: int) -> None:
    """Newton's method in the density on (p - p0)(1 - bρ), as in `branch_volume`, for all points until none moves."""
    b, c, d = cubic_constants(model)
    row, vc, over_Tc = vector(), model.vc[0], 1 / model.Tc[0]
    copy(CORRECTION_SIZE, model.correction[0], row)
    for _ in range(14):
        moving = 0
        for k in range(count):
            v, T = block.v[k], block.T[k]
            g_v, g_vv, E_v, E_vv = volume_derivatives(v, b, c, d)
            Z, F_vv = 1 - g_v + block.a[k] * E_v, g_vv - block.a[k] * E_vv
            if corrected:
                term = correction(row, T * over_Tc, vc / v, critical)
                Z, F_vv = Z + term[1], F_vv + term[2]
            excess, slope = Z - block.target[k] * v, Z + F_vv
            flattened = slope + excess * g_v if v < vc else slope
            flattened = flattened if flattened > 0.3 * slope else 0.3 * slope
            # The step is v/(1 - excess/flattened) - v; it may go at most halfway to the covolume.
            step = v * excess / (flattened - excess if excess < 0.5 * flattened else 0.5 * flattened)
            step = step if step > 0.5 * (b - v) else 0.5 * (b - v)
            settled = (abs(step) < CONVERGED * (v - b) * slope) & (abs(step) < CONVERGED * (v - b)) & (slope > 1e-3)
            block.v[k], block.change[k] = v + step, 0.0 if settled else 1.0
            moving += not settled
        if moving == 0:
            break


@vectorized
def solve_at_temperature(fluid: FluidData, block: Block, count: int) -> None:
    """Set v from T and P; NaN where the stable root was not found."""
    model, Tc, vc = fluid.model, fluid.model.Tc[0], fluid.model.vc[0]
    for k in range(count):
        block.T_sat[k] = block.T[k]
    block_saturation(fluid, block, count, False)
    block_attraction(model, block, count)
    for k in range(count):
        T, liquid = block.T[k], block.v_liquid[k]
        ideal = block.target[k] = block.P[k] / T
        is_liquid = (log(R * block.P[k]) > block.ln_p_sat[k]) & (Tc > T)
        block.side[k] = LIQUID if is_liquid else VAPOR if Tc > T else _EITHER
        gas = 1 / ideal if ideal * vc < 0.5 else 0.6 * vc
        block.v[k] = (liquid if liquid < 0.6 * vc else 0.6 * vc) if is_liquid else gas
    if has_critical_term(model.correction[0]):
        _newton_loop(True, True, model, block, count)
    elif model.corrected:
        _newton_loop(True, False, model, block, count)
    else:
        _newton_loop(False, False, model, block, count)
    for k in range(count):
        is_found = (block.change[k] == 0) & ((vc - block.v[k]) * block.side[k] >= 0)
        block.v[k] = block.v[k] if is_found else nan
