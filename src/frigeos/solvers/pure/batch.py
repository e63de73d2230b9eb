"""Arrays of a pure fluid's states, and their caloric properties. The arguments are as in `states`."""

from math import log, nan

from frigeos.kernels import Codes, Vector, at, routine, vectorized
from frigeos.models.records import R
from frigeos.solvers.linear import copy
from frigeos.solvers.pure.block import BLOCK, Block, block_attraction, block_helmholtz, block_ideal_gas, padded
from frigeos.solvers.pure.isobaric import solve_on_isobar
from frigeos.solvers.pure.isothermal import solve_at_temperature
from frigeos.solvers.pure.saturation import (
    block_saturation,
    block_saturation_at_pressure,
    mixed_volume,
    saturation_pressures,
)
from frigeos.solvers.states.batch import BETA_ROW, P_ROW, PENDING, RHO_ROW, T_ROW, molar_input
from frigeos.solvers.states.properties import departures, sound_speed
from frigeos.solvers.states.records import FluidData
from frigeos.solvers.status import OK
from frigeos.solvers.system import BETA, ENERGY, ENTHALPY, ENTROPY, LN_P, LN_T, QUALITY

BLOCK_PAIRS = frozenset(
    [(LN_T, second) for second in (LN_P, QUALITY, BETA)]
    + [(LN_P, second) for second in (QUALITY, BETA, ENTHALPY, ENTROPY, ENERGY)]
)


@vectorized
def _solve_saturated(fluid: FluidData, block: Block, count: int, first: int) -> None:
    if first == LN_P:
        block_saturation_at_pressure(fluid, block, count)
    else:
        wet = 0
        for k in range(count):
            block.T_sat[k], wet = block.T[k], wet + (block.target[k] != 0)
        block_saturation(fluid, block, count, wet > 0)
        saturation_pressures(block, count)
    Tc = fluid.model.Tc[0]
    for k in range(count):
        T, q = block.T_sat[k], block.target[k]
        block.T[k], block.low[k], v = T, q, mixed_volume(block, k, q)
        block.v[k] = v if Tc > T else nan


@vectorized
def solve_blocks(
    fluid: FluidData, first: int, second: int, count: int, a: Vector, b: Vector, out: Vector, stride: int, status: Codes
) -> int:
    """Solve one of `BLOCK_PAIRS`, and return how many points are left pending."""
    block, M, pending, T_min = Block(), fluid.model.M[0], 0, max(fluid.T_min, fluid.T_floor)
    T_max, p_max, pressures = fluid.T_max, fluid.p_max, b if second == LN_P else a
    for start in range(0, count, BLOCK):
        size, given, other, row = min(BLOCK, count - start), at(a, start), at(b, start), at(out, start)
        for k in range(size):
            block.T[k], block.P[k] = given[k], pressures[start + k] * (1 / R)
        if second in (QUALITY, BETA):
            for k in range(size):
                block.target[k] = molar_input(fluid, M, QUALITY, other[k])
        elif second != LN_P:
            for k in range(size):
                block.target[k] = molar_input(fluid, M, second, other[k])
        whole = padded(block, size)
        if second == LN_P:
            solve_at_temperature(fluid, block, whole)
        elif second in (QUALITY, BETA):
            _solve_saturated(fluid, block, whole, first)
        else:
            solve_on_isobar(fluid, block, whole, second)
        for k in range(size):
            row[T_ROW * stride + k] = block.T[k]
        for k in range(size):
            row[RHO_ROW * stride + k] = M / block.v[k]
        if second == LN_P:
            for k in range(size):
                block.P[k], block.low[k] = other[k], nan
        elif first == LN_P:
            copy(size, given, block.P)
        else:
            for k in range(size):
                block.P[k] *= R
        copy(size, block.P, at(row, P_ROW * stride))
        copy(size, block.low, at(row, BETA_ROW * stride))
        for k in range(size):
            T, p = block.T[k], block.P[k]
            solved = (block.v[k] > 0) & (T_min <= T) & (T_max >= T) & (p > 0) & (p <= p_max)
            status[start + k] = OK if solved else PENDING
            pending += not solved
    return pending


@vectorized
def _caloric(fluid: FluidData, block: Block, count: int) -> None:
    """Replace F, F_v, F_vv, F_t and F_vt by h, s, cp, cv and w."""
    M, h_zero, s_zero = fluid.model.M[0], fluid.h_zero, fluid.s_zero
    block_helmholtz(fluid.model, block, count)
    for k in range(count):
        T, p, cp0, F_v, F_vv, F_vt = block.T[k], block.P[k], block.cp0[k], block.F_v[k], block.F_vv[k], block.F_vt[k]
        h, s, cp, cv = departures(p * block.v[k] / (R * T), block.F[k], F_v, F_vv, block.F_t[k], F_vt, block.F_tt[k])
        block.F[k], block.F_v[k] = R / M * (block.h0[k] + T * h + h_zero), R / M * (block.s0[k] - log(p) + s + s_zero)
        block.F_vv[k], block.F_t[k] = R / M * (cp0 + cp), R / M * (cp0 - 1 + cv)
        block.F_vt[k] = sound_speed(T, M, cp0 - 1 + cv, F_v, F_vv, F_vt)


@routine
def block_properties(fluid: FluidData, count: int, states: Vector, stride: int, out: Vector, step: int) -> None:
    """The `CALORIC` group. Here the block's P is the pressure itself."""
    block, M = Block(), fluid.model.M[0]
    for start in range(0, count, BLOCK):
        size, state, row = min(BLOCK, count - start), at(states, start), at(out, start)
        q, wet = at(state, BETA_ROW * stride), 0
        for k in range(size):
            block.T[k] = block.T_sat[k] = state[T_ROW * stride + k]
            block.P[k], block.v[k] = state[P_ROW * stride + k], M / state[RHO_ROW * stride + k]
            wet += (q[k] > 0) & (q[k] < 1)
        whole = padded(block, size)
        block_attraction(fluid.model, block, whole)
        block_ideal_gas(fluid.model, block, whole, True)
        if wet:
            block_saturation(fluid, block, size, True)
            for k in range(size):
                block.v[k] = block.v_liquid[k] if 0 < q[k] < 1 else block.v[k]
        _caloric(fluid, block, whole)
        for k in range(size):
            row[k], row[step + k], row[2 * step + k] = block.F[k], block.F_v[k], block.F_vv[k]
            row[3 * step + k], row[4 * step + k] = block.F_t[k], block.F_vt[k]
        if wet:
            for k in range(size):
                block.v[k] = block.v_vapor[k]
            _caloric(fluid, block, whole)
            for k in range(size):
                if 0 < q[k] < 1:
                    row[k] += q[k] * (block.F[k] - row[k])
                    row[step + k] += q[k] * (block.F_v[k] - row[step + k])
                    row[2 * step + k] = row[3 * step + k] = row[4 * step + k] = nan
