"""Evaluating a `Point`, in one phase or two."""

from math import exp, log

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.interface import BY_NN, BY_T, Phase, energy_of, ideal_gas, set_composition, set_volume
from frigeos.solvers.caloric import (
    Gas,
    enthalpy,
    entropy,
    isochoric_heat_capacity,
    mixing_entropy,
    pressure,
    stiffness,
    thermal_pressure,
)
from frigeos.solvers.density import find_volume
from frigeos.solvers.equilibrium.newton import correct, sensitivity
from frigeos.solvers.equilibrium.quantities import measure
from frigeos.solvers.equilibrium.system import (
    BETA,
    ENERGY,
    ENTHALPY,
    ENTROPY,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_T,
    VOLUME,
    System,
    bulk_volume,
    hold,
    separation,
    use_temperature,
)
from frigeos.solvers.equilibrium.two_phase import two_phase_equations
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.numerics.tolerances import NEARLY_CRITICAL
from frigeos.solvers.states.records import FluidData, Point


@inline
def use_bulk(fluid: FluidData, system: System, T: float) -> None:
    """Make the system's first phase the whole fluid."""
    use_temperature(fluid.model, system, T)
    copy(fluid.model.n, system.z, system.one.x)
    set_composition(fluid.model, system.isotherm, system.one, BY_T)


@routine
def _read_bulk(fluid: FluidData, system: System, point: Point, v: float, with_entropy: bool) -> None:
    model, phase, T = fluid.model, system.one, system.isotherm.T
    set_volume(model, system.isotherm, phase, v, BY_T)
    gas, F = ideal_gas(model, system.z, T, with_entropy), energy_of(phase)
    point.two_phase, point.T, point.v = False, T, v
    point.P, point.P_t, point.P_v = pressure(T, v, F)
    point.h, point.cv = enthalpy(T, 1 - phase.F_v, gas, F), isochoric_heat_capacity(gas, F)
    point.s = entropy(model.R, T, v, gas, F)[0] + mixing_entropy(model.n, system.z) if with_entropy else 0.0


@routine
def one_phase_at_volume(fluid: FluidData, system: System, point: Point, T: float, v: float, with_entropy: bool) -> None:
    use_bulk(fluid, system, T)
    _read_bulk(fluid, system, point, v, with_entropy)


@routine
def one_phase_at_pressure(
    fluid: FluidData, system: System, point: Point, T: float, p: float, side: int, guess: float, with_entropy: bool
) -> None:
    use_bulk(fluid, system, T)
    v = find_volume(fluid.model, system.isotherm, system.one, p, side, guess)
    _read_bulk(fluid, system, point, v, with_entropy)


@inline
def take_split(fluid: FluidData, point: Point, X: Vector) -> None:
    """Make a split the point, with only T, P and v evaluated."""
    copy(LN_K + fluid.model.n, X, point.X)
    point.two_phase, point.T, point.P, point.v = True, exp(X[LN_T]), exp(X[LN_P]) / fluid.model.R, bulk_volume(X)


@inline
def _saturated_heat_capacity(phase: Phase, T: float, gas: Gas, P_t: float) -> float:
    """A pure phase's part in the two-phase cv."""
    F = energy_of(phase)
    excess = P_t * phase.v / T - thermal_pressure(F)
    return isochoric_heat_capacity(gas, F) + excess * excess / stiffness(F)


@routine
def evaluate_split(fluid: FluidData, system: System, point: Point) -> None:
    """Add h, s and the slopes to a two-phase point."""
    model, count, T, row, change = fluid.model, LN_K + fluid.model.n, point.T, vector(), vector()
    copy(count, point.X, system.X)
    two_phase_equations(model, system, BY_NN + BY_T)
    point.h, point.s = measure(model, system, ENTHALPY, row), measure(model, system, ENTROPY, row)
    one, two, beta = system.one, system.two, point.X[BETA]
    gas, point.P_v = ideal_gas(model, system.z, T, False), 0.0
    if separation(model.n, point.X) < NEARLY_CRITICAL:
        point.P_t, point.cv = point.P - T * one.F_vt / one.v, isochoric_heat_capacity(gas, energy_of(one))
    elif model.n == 1:
        point.P_t = T * (one.F_t + one.F_v - two.F_t - two.F_v) / (two.v - one.v)  # Clapeyron's equation
        point.cv = (1 - beta) * _saturated_heat_capacity(one, T, gas, point.P_t)
        point.cv += beta * _saturated_heat_capacity(two, T, gas, point.P_t)
    else:
        hold(system, 1, LN_T, point.X[LN_T])
        hold(system, FREE_SLOT, VOLUME, point.v)
        correct(model, system, 1, True)
        sensitivity(model, system, FREE_SLOT, change)
        point.P_v = point.P * point.v * change[LN_P]
        sensitivity(model, system, 1, change)
        measure(model, system, ENERGY, row)
        point.P_t, point.cv = point.P * change[LN_P], 0.0
        for j in range(count):
            point.cv += row[j] * change[j] / T


@routine
def read_point(point: Point, quantity: int) -> tuple[float, float, float]:
    """A quantity with its derivatives by ln T and ln v. LN_P stands for P itself, which may be negative."""
    if quantity == LN_P:
        return point.P, point.P_t, point.P_v
    if quantity == VOLUME:
        return point.v, 0.0, point.v
    if quantity == LN_T:
        return log(point.T), 1.0, 0.0
    if quantity == ENTROPY:
        return point.s, point.cv, point.v * point.P_t / point.T
    if quantity == ENERGY:
        return point.h - point.P * point.v, point.cv * point.T, point.v * (point.P_t - point.P)
    return point.h, point.cv * point.T + point.v * point.P_t, point.v * (point.P_t + point.P_v)


@inline
def shift_point(point: Point, ln_T: float, ln_v: float) -> None:
    """Apply a last, tiny Newton step without evaluating again."""
    T, v = point.T, point.v
    point.h += (point.cv * T + v * point.P_t) * ln_T + v * (point.P_t + point.P_v) * ln_v
    point.s += point.cv * ln_T + v * point.P_t / T * ln_v
    point.P += point.P_t * ln_T + point.P_v * ln_v
    point.T, point.v = T + T * ln_T, v + v * ln_v
