"""A block of points: the model's lanes, and the solvers' own columns."""

from frigeos.kernels import Record, inline
from frigeos.models.interface import Column, Lanes
from frigeos.solvers.caloric import Gas

VECTOR = 8  # doubles in the widest vector register


class Block(Record):
    lanes: Lanes
    P: Column  # p/R
    target: Column
    side: Column
    change: Column  # zero once a point has settled
    T_sat: Column
    ln_p_sat: Column
    v_liquid: Column
    v_vapor: Column
    low: Column
    high: Column
    place: Column  # where a point was before those that had settled were taken out
    steps: int  # of Newton's method, for the log


@inline
def padded(block: Block, count: int) -> int:
    """Repeat the first point up to a whole number of vectors, which is quicker than finishing point by point."""
    whole, lanes = (count + VECTOR - 1) // VECTOR * VECTOR, block.lanes
    for k in range(count, whole):
        lanes.T[k], lanes.v[k], block.P[k], block.target[k] = lanes.T[0], lanes.v[0], block.P[0], block.target[0]
    return whole


@inline
def lane_gas(lanes: Lanes, k: int) -> Gas:
    return lanes.cp0[k], lanes.h0[k], lanes.s0[k]


@inline
def is_on_branch(lanes: Lanes, k: int, side: float) -> bool:
    """Whether a mechanically stable point is on the true branch of a side. Any point is on that of side zero."""
    liquid, vapor = lanes.liquid_edge[k], lanes.vapor_edge[k]
    return ((liquid if side > 0 else vapor) - lanes.v[k]) * side >= 0
