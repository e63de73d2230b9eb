"""The properties of solved states, all from the Helmholtz energy."""

from math import exp, isnan, log, nan, sqrt

from frigeos.kernels import Vector, at, inline, routine, vector
from frigeos.models.helmholtz import set_composition, set_temperature, set_volume
from frigeos.models.ideal_gas import ideal_mixture, mixing_entropy
from frigeos.models.records import BY_T, Isotherm, Phase, R
from frigeos.solvers.linear import copy
from frigeos.solvers.states.batch import (
    BETA_ROW,
    LN_K_ROW,
    LN_RATIO_ROW,
    LN_V_ROW,
    P_ROW,
    RHO_ROW,
    T_ROW,
)
from frigeos.solvers.states.pure_saturation import LIQUID_VOLUME, VAPOR_VOLUME, place_in_table, read_table
from frigeos.solvers.states.records import FluidData, molar_mass
from frigeos.solvers.system import phase_compositions

# Properties come in groups, which are computed when one of their members is first read.
CALORIC = ("h", "s", "cp", "cv", "w")
FURTHER = ("joule_thomson", "h_residual", "s_residual", "cp_residual", "cv_residual")


@inline
def departures(
    Z: float, F: float, F_v: float, F_vv: float, F_t: float, F_vt: float, F_tt: float
) -> tuple[float, float, float, float]:
    """h/RT, s/R, cp/R and cv/R, less those of the ideal gas at the same T and p. Z must come from the given p."""
    stiffness, thermal = 1 - F_v + F_vv, 1 - F_v - F_vt
    cv = -F_t - F_tt
    # At a critical point the stiffness is zero but for rounding, and cp is infinite.
    work = Z - 1 if Z < 0.5 else -F_v  # whichever rounding harms less
    return work - F_t, log(Z) - F_t - F, cv - 1 + thermal * thermal / max(stiffness, 1e-300), cv


@inline
def sound_speed(T: float, M: float, cv: float, F_v: float, F_vv: float, F_vt: float) -> float:
    thermal = 1 - F_v - F_vt
    return sqrt(R * T / M * (1 - F_v + F_vv + thermal * thermal / cv))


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
def _evaluate(
    fluid: FluidData, isotherm: Isotherm, phase: Phase, p: float, v: float
) -> tuple[float, float, float, float]:
    set_composition(fluid.model, isotherm, phase, BY_T)
    set_volume(fluid.model, isotherm, phase, v, BY_T)
    Z = p * v / (R * isotherm.T)
    return departures(Z, phase.F, phase.F_v, phase.F_vv, phase.F_t, phase.F_vt, phase.F_tt)


@routine
def state_properties(
    fluid: FluidData,
    further: bool,
    count: int,
    z: Vector,
    z_step: int,
    states: Vector,
    stride: int,
    out: Vector,
    step: int,
) -> None:
    """Write a group of properties, per kilogram, to rows of `out` that are `step` apart."""
    model, isotherm, phase, y = fluid.model, Isotherm(), Phase(), vector()
    for k in range(count):
        state, row, bulk = at(states, k), at(out, k), at(z, k * z_step)
        T, p, beta, M = state[T_ROW * stride], state[P_ROW * stride], state[BETA_ROW * stride], molar_mass(fluid, bulk)
        v, mixing = M / state[RHO_ROW * stride], mixing_entropy(model.n, bulk)
        set_temperature(model, isotherm, T)
        cp0, h0, s0 = ideal_mixture(model, bulk, T, True)
        if 0 < beta < 1:
            liquid, vapor = coexisting_phases(fluid, bulk, state, stride, phase.x, y)
            h, s, _, _ = _evaluate(fluid, isotherm, phase, p, liquid)
            s += mixing_entropy(model.n, phase.x)
            copy(model.n, y, phase.x)
            h_vapor, s_vapor, _, _ = _evaluate(fluid, isotherm, phase, p, vapor)
            h += beta * (h_vapor - h)
            s += beta * (s_vapor + mixing_entropy(model.n, y) - s) - mixing
            cp = cv = nan
        else:
            copy(model.n, bulk, phase.x)
            h, s, cp, cv = _evaluate(fluid, isotherm, phase, p, v)
        unit = R / M
        if further:
            stiffness, thermal = 1 - phase.F_v + phase.F_vv, 1 - phase.F_v - phase.F_vt
            row[0] = -v / R * (phase.F_vt + phase.F_vv) / (stiffness * (cp0 - 1 + cv) + thermal * thermal)
            row[step], row[2 * step], row[3 * step], row[4 * step] = unit * T * h, unit * s, unit * cp, unit * cv
        else:
            row[0], row[step] = unit * (h0 + T * h + fluid.h_zero), unit * (s0 - log(p) + mixing + s + fluid.s_zero)
            row[2 * step], row[3 * step] = unit * (cp0 + cp), unit * (cp0 - 1 + cv)
            row[4 * step] = sound_speed(T, M, cp0 - 1 + cv, phase.F_v, phase.F_vv, phase.F_vt)


@routine
def fugacity_coefficients(
    fluid: FluidData, count: int, z: Vector, z_step: int, states: Vector, stride: int, out: Vector
) -> None:
    """n values a point, NaN inside the two-phase region."""
    model, isotherm, phase = fluid.model, Isotherm(), Phase()
    for k in range(count):
        state = at(states, k)
        copy(model.n, at(z, k * z_step), phase.x)
        T, p, v = state[T_ROW * stride], state[P_ROW * stride], molar_mass(fluid, phase.x) / state[RHO_ROW * stride]
        set_temperature(model, isotherm, T)
        _evaluate(fluid, isotherm, phase, p, nan if 0 < state[BETA_ROW * stride] < 1 else v)
        for i in range(model.n):
            out[k * model.n + i] = exp(phase.F_n[i]) * R * T / (p * v)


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
