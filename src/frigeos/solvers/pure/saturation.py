"""Saturated states of a block, from the fluid's table."""

from math import exp, log, nan

from frigeos.kernels import inline, routine, vectorized
from frigeos.solvers.pure.block import Block
from frigeos.solvers.states.records import FluidData
from frigeos.solvers.states.saturation_table import (
    LIQUID_VOLUME,
    PRESSURE,
    VAPOR_VOLUME,
    place_in_table,
    read_table,
    saturation_temperature,
)


@routine
def _read_logarithms(fluid: FluidData, block: Block, count: int, with_vapor: bool) -> None:
    table, Tc, floor = fluid.table, fluid.model.Tc[0], fluid.T_floor
    for k in range(count):
        T = block.T_sat[k]
        piece, u = place_in_table(table, Tc, T if floor <= T <= Tc else Tc)
        block.ln_p_sat[k] = read_table(table, PRESSURE, piece, u)
        block.v_liquid[k] = read_table(table, LIQUID_VOLUME, piece, u)
        block.v_vapor[k] = read_table(table, VAPOR_VOLUME, piece, u) if with_vapor else 0.0


@vectorized
def block_saturation(fluid: FluidData, block: Block, count: int, with_vapor: bool) -> None:
    """ln p and both volumes at `T_sat`; those of the critical point where it is outside the table."""
    _read_logarithms(fluid, block, count, with_vapor)
    for k in range(count):
        block.v_liquid[k] = exp(block.v_liquid[k])
    if with_vapor:
        for k in range(count):
            block.v_vapor[k] = exp(block.v_vapor[k])


@vectorized
def _take_logarithms(R: float, block: Block, count: int) -> None:
    for k in range(count):
        block.ln_p_sat[k] = log(R * block.P[k])


@routine
def block_saturation_at_pressure(fluid: FluidData, block: Block, count: int) -> None:
    """The same at `P`. `T_sat` is NaN below the table and Tc above it."""
    table, Tc = fluid.table, fluid.model.Tc[0]
    _take_logarithms(fluid.model.R, block, count)
    for k in range(count):
        ln_p = block.ln_p_sat[k]
        is_inside = table.ln_p[table.count] <= ln_p < table.ln_p[0]
        block.T_sat[k] = saturation_temperature(table, Tc, ln_p) if is_inside else Tc if ln_p >= table.ln_p[0] else nan
    block_saturation(fluid, block, count, True)


@inline
def mixed_volume(block: Block, k: int, q: float) -> float:
    return (1 - q) * block.v_liquid[k] + q * block.v_vapor[k]


@vectorized
def saturation_pressures(R: float, block: Block, count: int) -> None:
    for k in range(count):
        block.P[k] = exp(block.ln_p_sat[k]) * (1 / R)
