"""What the multiparameter model adds to the records of the interface.

A surface is a sum of terms in τ and δ: a component's residual energy, or a departure function. Its terms come in
groups that share one shape, the exponential in δ, which is computed once for all surfaces that have it.
"""

from typing import Annotated

from frigeos.kernels import Matrix, Record, Vector
from frigeos.models.interface import LANES, MAX_COMPONENTS, Column, Lanes, Model, Phase

MOST_PURE_TERMS, MOST_GAS_TERMS, MOST_NONANALYTIC, HIGHEST_POWER = 56, 16, 3, 15
MOST_SURFACES, MOST_TERMS, MOST_SHAPES, MOST_RARE = MAX_COMPONENTS + 40, 2200, 500, 40

ByTerm = Annotated[Vector, MOST_TERMS]
ByShape = Annotated[Vector, MOST_SHAPES]
BySurface = Annotated[Vector, MOST_SURFACES]


class Terms(Record):
    """n τ^t δ^d exp(-β (τ - γ)² - k τ^m + 1/(β_bell (τ - γ)² + b)), times the shape. Rare terms have k or β_bell."""

    count: int
    n: ByTerm
    t: ByTerm
    d: ByTerm
    beta: ByTerm
    gamma: ByTerm
    k: ByTerm
    m: ByTerm
    beta_bell: ByTerm
    b: ByTerm
    twin: ByTerm  # in a pure fluid, the first term whose factor in τ differs only in n, or else the term itself
    rare_count: int
    rare: Annotated[Vector, MOST_RARE]
    highest_power: int


class Shapes(Record):
    """exp(-c δ^l - η (δ - ε)² - slope δ). The first is 1."""

    count: int
    c: ByShape
    power: ByShape
    eta: ByShape
    epsilon: ByShape
    slope: ByShape


class MultiFluidModel(Model):
    """The components' surfaces come first. Each `end` is the index after the last one that belongs there."""

    terms: Terms
    shapes: Shapes
    group_end: ByTerm
    group_shape: ByTerm
    surface_count: int
    surface_end: BySurface
    nonanalytic_count: Vector
    nonanalytic: Matrix  # eight numbers a term
    T_reducing: Vector
    v_reducing: Vector
    # For i > j: the square of β, and the factor of the pair's term in each reducing function.
    beta_T: Matrix
    pair_T: Matrix
    beta_v: Matrix
    pair_v: Matrix
    departure: Matrix  # the surface of each pair
    departure_weight: Matrix
    liquid_spinodal: Matrix
    vapor_spinodal: Matrix
    # The ideal gas: cp0/R has a constant, powers c (T/T_reducing)^p, and Einstein's terms.
    cp_constant: Vector
    power_count: Vector
    power_c: Matrix
    power_p: Matrix
    einstein_count: Vector
    einstein_n: Matrix
    einstein_theta: Matrix
    einstein_sign: Matrix


class Reducing(Record):
    """T_r, or the reducing volume of all the moles, with the derivatives of its logarithm by the mole numbers."""

    value: float
    n: Vector
    nn: Matrix


class MultiFluidPhase(Phase):
    T_reducing: Reducing
    v_reducing: Reducing
    tau: float
    weight: BySurface
    energies: Annotated[Vector, 6 * MOST_SURFACES]
    # Each term's factor in τ, with its derivatives by ln T.
    factor: ByTerm
    factor_t: ByTerm
    factor_tt: ByTerm
    # Each shape at the last density, as `shape_of` gives it.
    shape: ByShape
    shape_rate: ByShape
    shape_bend: ByShape


class MultiFluidLanes(Lanes):
    tau: Column
    ln_tau: Column
    factors: Annotated[Vector, MOST_PURE_TERMS * LANES]
