"""The model evaluated on a block of temperatures and volumes.

Each loop reads constants from a local copy, which the compiler knows that no store can change, and is written out
for each kind of model, so that no branch is left inside it.
"""

from typing import Annotated

from frigeos.kernels import Record, Vector, inline, vector, vectorized
from frigeos.models.alpha import ALPHA_SIZE, EXPONENTIAL, PLAIN, SQUARED, alpha_form, reduced_attraction
from frigeos.models.correction import CORRECTION_SIZE, correction, has_critical_term
from frigeos.models.cubic import attractive_integral, repulsion, volume_derivatives
from frigeos.models.ideal_gas import IDEAL_GAS_SIZE, ideal_gas
from frigeos.models.records import Model
from frigeos.solvers.linear import copy

BLOCK = 64
Lanes = Annotated[Vector, BLOCK]


class Block(Record):
    """T and v, what the model gives there (named as in `Phase`), and the solvers' own columns."""

    T: Lanes
    v: Lanes
    a: Lanes
    a_t: Lanes
    a_tt: Lanes
    F: Lanes
    F_v: Lanes
    F_vv: Lanes
    F_t: Lanes
    F_vt: Lanes
    F_tt: Lanes
    cp0: Lanes
    h0: Lanes
    s0: Lanes
    P: Lanes  # p/R
    target: Lanes
    side: Lanes
    change: Lanes  # the size of the last Newton step
    T_sat: Lanes
    ln_p_sat: Lanes
    v_liquid: Lanes
    v_vapor: Lanes
    low: Lanes
    high: Lanes


@inline
def cubic_constants(model: Model) -> tuple[float, float, float]:
    return model.b[0], model.c[0], model.d[0]


@inline
def _attraction_loop(form: float, model: Model, block: Block, count: int) -> None:
    row, ac, over_Tc = vector(), model.ac[0], 1 / model.Tc[0]
    copy(ALPHA_SIZE, model.alpha[0], row)
    for k in range(count):
        block.a[k], block.a_t[k], block.a_tt[k] = reduced_attraction(form, row, ac, block.T[k] * over_Tc)


@vectorized
def block_attraction(model: Model, block: Block, count: int) -> None:
    form = alpha_form(model.alpha[0])
    if form == SQUARED:
        _attraction_loop(SQUARED, model, block, count)
    elif form == PLAIN:
        _attraction_loop(PLAIN, model, block, count)
    else:
        _attraction_loop(EXPONENTIAL, model, block, count)


@inline
def _cubic_loop(sign: float, model: Model, block: Block, count: int) -> None:
    b, c, d = cubic_constants(model)
    for k in range(count):
        v, a = block.v[k], block.a[k]
        E = attractive_integral(sign, v - d, c)
        g_v, g_vv, E_v, E_vv = volume_derivatives(v, b, c, d)
        block.F[k], block.F_v[k], block.F_vv[k] = repulsion(v, b) - a * E, g_v - a * E_v, g_vv - a * E_vv
        block.F_t[k], block.F_vt[k], block.F_tt[k] = -block.a_t[k] * E, -block.a_t[k] * E_v, -block.a_tt[k] * E


@inline
def _correction_loop(critical: bool, model: Model, block: Block, count: int) -> None:
    row, vc, over_Tc = vector(), model.vc[0], 1 / model.Tc[0]
    copy(CORRECTION_SIZE, model.correction[0], row)
    for k in range(count):
        value, e, ee, t, et, tt = correction(row, block.T[k] * over_Tc, vc / block.v[k], critical)
        block.F[k], block.F_v[k], block.F_vv[k] = block.F[k] + value, block.F_v[k] - e, block.F_vv[k] + ee
        block.F_t[k], block.F_vt[k], block.F_tt[k] = block.F_t[k] + t, block.F_vt[k] - et, block.F_tt[k] + tt


@vectorized
def block_helmholtz(model: Model, block: Block, count: int) -> None:
    """F and its derivatives, after `block_attraction`."""
    if model.c[0] < 0:
        _cubic_loop(-1.0, model, block, count)
    elif model.c[0] > 0:
        _cubic_loop(1.0, model, block, count)
    else:
        _cubic_loop(0.0, model, block, count)
    if has_critical_term(model.correction[0]):
        _correction_loop(True, model, block, count)
    elif model.corrected:
        _correction_loop(False, model, block, count)


@vectorized
def block_ideal_gas(model: Model, block: Block, count: int, with_entropy: bool) -> None:
    row = vector()
    copy(IDEAL_GAS_SIZE, model.cp0[0], row)
    if with_entropy:
        for k in range(count):
            block.cp0[k], block.h0[k], block.s0[k] = ideal_gas(row, block.T[k])
    else:
        for k in range(count):
            block.cp0[k], block.h0[k], _ = ideal_gas(row, block.T[k])


@inline
def padded(block: Block, count: int) -> int:
    """Repeat the first point up to a whole number of vectors, which is quicker than finishing point by point."""
    whole = (count + 7) // 8 * 8
    for k in range(count, whole):
        block.T[k], block.v[k], block.P[k], block.target[k] = block.T[0], block.v[0], block.P[0], block.target[0]
    return whole
