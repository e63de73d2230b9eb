"""The properties of solved states, per kilogram."""

from math import exp, isnan, log, nan

from frigeos.kernels import Vector, at, inline, routine, vector
from frigeos.models.interface import (
    BY_T,
    Energy,
    Model,
    energy_of,
    ideal_gas,
    set_composition,
    set_temperature,
    set_volume,
)
from frigeos.solvers.caloric import (
    Gas,
    cp_less_cv,
    enthalpy,
    entropy,
    isochoric_heat_capacity,
    joule_thomson,
    mixing_entropy,
    residual_cv,
    residual_enthalpy,
    residual_entropy,
    sound_speed,
)
from frigeos.solvers.equilibrium.system import System, phase_compositions
from frigeos.solvers.numerics.linear import copy
from frigeos.solvers.states.records import FluidData, molar_mass
from frigeos.solvers.states.rows import BETA_ROW, LN_K_ROW, LN_RATIO_ROW, LN_V_ROW, P_ROW, RHO_ROW, T_ROW
from frigeos.solvers.states.saturation_table import LIQUID_VOLUME, VAPOR_VOLUME, place_in_table, read_table

# Properties come in groups, which are computed when one of their members is first read.
CALORIC = ("h", "s", "cp", "cv", "w")
FURTHER = ("joule_thomson", "h_residual", "s_residual", "cp_residual", "cv_residual")

Group = tuple[float, float, float, float, float]


@inline
def caloric_group(
    R: float, M: float, zeros: tuple[float, float], T: float, p: float, v: float, gas: Gas, F: Energy
) -> Group:
    """Of one phase. `zeros` are added to its molar h and s over R, and M is the molar mass of the whole fluid."""
    unit, cv = R / M, isochoric_heat_capacity(gas, F)
    h, s = enthalpy(T, p * v / (R * T), gas, F) + zeros[0], entropy(R, T, v, gas, F)[0] + zeros[1]
    return unit * h, unit * s, unit * (cv + cp_less_cv(F)), unit * cv, sound_speed(unit * T, cv, F)


@inline
def _further_group(R: float, M: float, mixing: float, T: float, p: float, v: float, gas: Gas, F: Energy) -> Group:
    """Residuals are from the ideal gas at the same T and p; `mixing` is added to the entropy's."""
    unit, Z, cv = R / M, p * v / (R * T), residual_cv(F)
    h, s = residual_enthalpy(T, Z, F), residual_entropy(F) + log(Z) + mixing
    return (
        joule_thomson(v / R, isochoric_heat_capacity(gas, F), F),
        unit * h,
        unit * s,
        unit * (cv - 1 + cp_less_cv(F)),
        unit * cv,
    )


@routine
def coexisting_phases(
    fluid: FluidData, z: Vector, state: Vector, stride: int, x: Vector, y: Vector
) -> tuple[float, float]:
    """The molar volumes of a two-phase state's liquid and vapor; their mole fractions go to x and y."""
    n, ln_K = fluid.model.n, vector()
    if n == 1:
        Tc, x[0], y[0] = fluid.model.Tc[0], 1.0, 1.0
        piece, u = place_in_table(fluid.table, Tc, min(state[T_ROW * stride], Tc))
        return exp(read_table(fluid.table, LIQUID_VOLUME, piece, u)), exp(
            read_table(fluid.table, VAPOR_VOLUME, piece, u)
        )
    for i in range(n):
        ln_K[i] = state[(LN_K_ROW + i) * stride]
    phase_compositions(n, z, state[BETA_ROW * stride], ln_K, x, y)
    return exp(state[LN_V_ROW * stride]), exp(state[LN_V_ROW * stride] + state[LN_RATIO_ROW * stride])


@routine
def _evaluate(model: Model, system: System, x: Vector, v: float) -> None:
    """In the system's first phase, at the temperature of its isotherm."""
    copy(model.n, x, system.one.x)
    set_composition(model, system.isotherm, system.one, BY_T)
    set_volume(model, system.isotherm, system.one, v, BY_T)


@routine
def _read_phase(
    fluid: FluidData, system: System, further: bool, z: Vector, x: Vector, p: float, v: float, gas: Vector, out: Vector
) -> None:
    """A group of the phase x in the bulk z, whose ideal gas serves for both since it is linear in the composition."""
    model, T, M, own_gas = fluid.model, system.isotherm.T, molar_mass(fluid, z), (gas[0], gas[1], gas[2])
    _evaluate(model, system, x, v)
    F, mixing = energy_of(system.one), mixing_entropy(model.n, x)
    if further:
        group = _further_group(model.R, M, mixing - mixing_entropy(model.n, z), T, p, v, own_gas, F)
    else:
        group = caloric_group(model.R, M, (fluid.h_zero, fluid.s_zero + mixing), T, p, v, own_gas, F)
    out[0], out[1], out[2], out[3], out[4] = group


@routine
def state_properties(
    fluid: FluidData,
    system: System,
    further: bool,
    count: int,
    z: Vector,
    z_step: int,
    states: Vector,
    stride: int,
    out: Vector,
    step: int,
) -> None:
    """Write a group of properties to rows of `out` that are `step` apart. Two phases have only an h and an s."""
    model, gas, x, y, own, other = fluid.model, vector(), vector(), vector(), vector(), vector()
    h_place = 1 if further else 0
    for k in range(count):
        state, bulk = at(states, k), at(z, k * z_step)
        T, p, beta = state[T_ROW * stride], state[P_ROW * stride], state[BETA_ROW * stride]
        set_temperature(model, system.isotherm, T)
        gas[0], gas[1], gas[2] = ideal_gas(model, bulk, T, True)
        if 0 < beta < 1:
            liquid, vapor = coexisting_phases(fluid, bulk, state, stride, x, y)
            _read_phase(fluid, system, further, bulk, x, p, liquid, gas, own)
            _read_phase(fluid, system, further, bulk, y, p, vapor, gas, other)
            for j in range(5):
                own[j] = own[j] + beta * (other[j] - own[j]) if h_place <= j <= h_place + 1 else nan
        else:
            _read_phase(
                fluid, system, further, bulk, bulk, p, molar_mass(fluid, bulk) / state[RHO_ROW * stride], gas, own
            )
        for j in range(5):
            out[j * step + k] = own[j]


@routine
def fugacity_coefficients(
    fluid: FluidData, system: System, count: int, z: Vector, z_step: int, states: Vector, stride: int, out: Vector
) -> None:
    """n values a point, NaN inside the two-phase region."""
    model = fluid.model
    for k in range(count):
        state, x = at(states, k), at(z, k * z_step)
        T, p, v = state[T_ROW * stride], state[P_ROW * stride], molar_mass(fluid, x) / state[RHO_ROW * stride]
        set_temperature(model, system.isotherm, T)
        _evaluate(model, system, x, nan if 0 < state[BETA_ROW * stride] < 1 else v)
        for i in range(model.n):
            out[k * model.n + i] = exp(system.one.F_n[i]) * model.R * T / (p * v)


@routine
def split_phases(
    fluid: FluidData, count: int, z: Vector, z_step: int, states: Vector, stride: int, rho: Vector, x: Vector, y: Vector
) -> None:
    """The liquid's and the vapor's density (two a point) and mole fractions (n a point), NaN in one phase."""
    n = fluid.model.n
    for k in range(count):
        own_x, own_y = at(x, k * n), at(y, k * n)
        liquid = vapor = nan
        for i in range(n):
            own_x[i] = own_y[i] = nan
        if not isnan(states[BETA_ROW * stride + k]):
            liquid, vapor = coexisting_phases(fluid, at(z, k * z_step), at(states, k), stride, own_x, own_y)
        rho[2 * k], rho[2 * k + 1] = molar_mass(fluid, own_x) / liquid, molar_mass(fluid, own_y) / vapor
