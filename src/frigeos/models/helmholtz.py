"""The model as solvers see it. Evaluate in three steps, repeating only what changed:

set_temperature(model, isotherm, T)
set_composition(model, isotherm, phase, wanted)      after filling phase.x with mole fractions
set_volume(model, isotherm, phase, v, wanted)        leaves F = A_res/RT and its derivatives in the phase
"""

from math import nan

from frigeos.kernels import inline, routine, vector
from frigeos.models.alpha import alpha_form, reduced_attraction
from frigeos.models.correction import correction, has_critical_term
from frigeos.models.cubic import attractive_integral, c_by_two_moles, integral_by_c, repulsion, volume_derivatives
from frigeos.models.records import BY_NN, BY_T, WONG_SANDLER, Isotherm, Model, Phase
from frigeos.models.van_der_waals import add_asymmetry, quadratic_sum, van_der_waals_pairs
from frigeos.models.wong_sandler import mix_wong_sandler, wong_sandler_pairs


@routine
def set_temperature(model: Model, isotherm: Isotherm, T: float) -> None:
    isotherm.T = T
    for i in range(model.n):
        row = model.alpha[i]
        isotherm.a[i], isotherm.a_t[i], isotherm.a_tt[i] = reduced_attraction(
            alpha_form(row), row, model.ac[i], T / model.Tc[i]
        )
    if model.rule == WONG_SANDLER:
        wong_sandler_pairs(model, isotherm)
    else:
        van_der_waals_pairs(model, isotherm)


@inline
def _set_reduced_temperature(model: Model, T: float, phase: Phase) -> None:
    """T over the temperature at which the mixed cubic, as one fluid, would be about critical."""
    n, x, linear, quadratic = model.n, phase.x, 0.0, 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += model.Tc_pair[i, j] * x[j]
        phase.ln_t_n[i] = 2 * row
        linear, quadratic = linear + x[i] * model.ac[i], quadratic + x[i] * row
    phase.over_ac_sum, phase.over_Tc_sum = 1 / linear, 1 / quadratic
    phase.t = T * linear * phase.over_Tc_sum
    for i in range(n):
        phase.ln_t_n[i] = 1 + model.ac[i] * phase.over_ac_sum - phase.ln_t_n[i] * phase.over_Tc_sum


@routine
def set_composition(model: Model, isotherm: Isotherm, phase: Phase, wanted: int) -> None:
    b = d = vc = plus = minus = 0.0
    for i in range(model.n):
        x = phase.x[i]
        b, d, vc = b + x * model.b[i], d + x * model.d[i], vc + x * model.vc[i]
        plus, minus = plus + x * model.root_plus[i], minus + x * model.root_minus[i]
    # Mixing the roots of c keeps the poles d ± √-c linear in x, like b, and is smooth where the signs of c differ.
    phase.b, phase.c, phase.d, phase.vc = b, plus * plus - minus * minus, d, vc
    for i in range(model.n):
        phase.c_n[i] = 2 * (plus * model.root_plus[i] - minus * model.root_minus[i])
    if model.corrected:
        _set_reduced_temperature(model, isotherm.T, phase)
    if model.rule == WONG_SANDLER:
        mix_wong_sandler(model, isotherm, phase, wanted)
    else:
        phase.scale = 1.0
        quadratic_sum(model.n, isotherm, phase, wanted, phase.a)
        if model.asymmetric:
            add_asymmetry(model, isotherm, phase, wanted)


@inline
def covolume(phase: Phase) -> float:
    return phase.b / phase.scale


@inline
def dividing_volume(phase: Phase) -> float:
    """The critical volume that the phase would have as a pure fluid: it parts the liquid root from the vapor root."""
    return phase.vc / phase.scale


@inline
def _set_cubic(model: Model, phase: Phase, u: float, wanted: int) -> None:
    n, a, c_n, E_n = model.n, phase.a, phase.c_n, vector()
    b, c, w = phase.b, phase.c, u - phase.d
    A, g, E = a.value, repulsion(u, b), attractive_integral(c, w, c)
    g_v, g_vv, E_v, E_vv = volume_derivatives(u, b, c, phase.d)
    E_c, E_cc = integral_by_c(w, c, E)
    r, q = 1 / (u - b), 1 / (w * w + c)
    phase.F, phase.F_v, phase.F_vv = g - A * E, g_v - A * E_v, g_vv - A * E_vv
    for i in range(n):
        E_n[i] = q * model.d[i] + E_c * c_n[i]
        E_nv = u * q * q * (c_n[i] - 2 * w * model.d[i])
        phase.F_n[i] = g + model.b[i] * r - a.n[i] * E - A * E_n[i]
        phase.F_nv[i] = g_v - model.b[i] * u * r * r - a.n[i] * E_v - A * E_nv
    if wanted & BY_T:
        phase.F_t, phase.F_vt, phase.F_tt = -a.t * E, -a.t * E_v, -a.tt * E
        for i in range(n):
            phase.F_nt[i] = -a.nt[i] * E - a.t * E_n[i]
    if wanted & BY_NN:
        for i in range(n):
            b_i, d_i = model.b[i] * r, model.d[i]
            for j in range(i + 1):
                b_j, d_j = model.b[j] * r, model.d[j]
                E_nn = q * q * (2 * w * d_i * d_j - d_i * c_n[j] - d_j * c_n[i])
                E_nn += E_cc * c_n[i] * c_n[j] + E_c * c_by_two_moles(model, i, j)
                attraction = a.nn[i, j] * E + a.n[i] * E_n[j] + a.n[j] * E_n[i] + A * E_nn
                phase.F_nn[i, j] = phase.F_nn[j, i] = b_i + b_j + b_i * b_j - attraction


@routine
def _add_correction(model: Model, phase: Phase, delta: float, wanted: int) -> None:
    """Each component's term at the mixture's δ and t, weighted by x. Suffix e is a derivative by ln δ."""
    n, own_e, own_t, e_n, t_n = model.n, vector(), vector(), vector(), phase.ln_t_n
    total = total_e = total_ee = total_t = total_et = total_tt = 0.0
    for i in range(n):
        row = model.correction[i]
        value, e, ee, t, et, tt = correction(row, phase.t, delta, has_critical_term(row))
        x, own_e[i], own_t[i] = phase.x[i], e, t
        total, total_e, total_ee = total + x * value, total_e + x * e, total_ee + x * ee
        total_t, total_et, total_tt = total_t + x * t, total_et + x * et, total_tt + x * tt
        phase.F_n[i] += value
    phase.F, phase.F_v, phase.F_vv = phase.F + total, phase.F_v - total_e, phase.F_vv + total_ee
    inverse = 1 / phase.vc
    for i in range(n):
        e_n[i] = model.vc[i] * inverse
        phase.F_n[i] += total_e * e_n[i] + total_t * t_n[i]
        phase.F_nv[i] -= own_e[i] + total_ee * e_n[i] + total_et * t_n[i]
    if wanted & BY_T:
        phase.F_t, phase.F_vt, phase.F_tt = phase.F_t + total_t, phase.F_vt - total_et, phase.F_tt + total_tt
        for i in range(n):
            phase.F_nt[i] += own_t[i] + total_et * e_n[i] + total_tt * t_n[i]
    if wanted & BY_NN:
        for i in range(n):
            linear_i = model.ac[i] * phase.over_ac_sum
            by_e = own_e[i] + (total_ee - total_e) * e_n[i] + total_et * t_n[i]
            by_t = own_t[i] + total_et * e_n[i] + total_tt * t_n[i]
            for j in range(n):
                linear_j = model.ac[j] * phase.over_ac_sum
                t_nn = (1 + linear_i - t_n[i]) * (1 + linear_j - t_n[j]) - 2 * model.Tc_pair[i, j] * phase.over_Tc_sum
                t_nn -= 1 + linear_i * linear_j
                phase.F_nn[i, j] += (
                    by_e * e_n[j] + by_t * t_n[j] + own_e[j] * e_n[i] + own_t[j] * t_n[i] + total_t * t_nn
                )


@routine
def _undo_scaling(model: Model, phase: Phase, wanted: int) -> None:
    """The chain rule from the scaled volume, which depends on T and n, to the volume itself."""
    n, s = model.n, phase.ln_scale
    F_v, F_vv, F_nv = phase.F_v, phase.F_vv, phase.F_nv
    if wanted & BY_NN:
        for i in range(n):
            for j in range(n):
                phase.F_nn[i, j] += F_nv[i] * s.n[j] + (F_nv[j] + F_vv * s.n[j]) * s.n[i] + F_v * s.nn[i, j]
    if wanted & BY_T:
        for i in range(n):
            phase.F_nt[i] += F_nv[i] * s.t + (phase.F_vt + F_vv * s.t) * s.n[i] + F_v * s.nt[i]
        phase.F_tt += (2 * phase.F_vt + F_vv * s.t) * s.t + F_v * s.tt
        phase.F_t += F_v * s.t
        phase.F_vt += F_vv * s.t
    for i in range(n):
        phase.F_n[i] += F_v * s.n[i]
        F_nv[i] += F_vv * s.n[i]


@routine
def set_volume(model: Model, isotherm: Isotherm, phase: Phase, v: float, wanted: int) -> None:
    """Everything is NaN at or below the covolume."""
    phase.v = v
    u = v * phase.scale
    u = u if u > phase.b else nan
    _set_cubic(model, phase, u, wanted)
    if model.corrected:
        _add_correction(model, phase, phase.vc / u, wanted)
    if model.rule == WONG_SANDLER:
        _undo_scaling(model, phase, wanted)


@routine
def compressibility(model: Model, isotherm: Isotherm, phase: Phase, v: float) -> tuple[float, float]:
    """Z and the stiffness (∂p/∂ρ)/RT alone, which need no logarithm."""
    u = v * phase.scale
    g_v, g_vv, E_v, E_vv = volume_derivatives(u, phase.b, phase.c, phase.d)
    F_v, F_vv = g_v - phase.a.value * E_v, g_vv - phase.a.value * E_vv
    if model.corrected:
        delta = phase.vc / u
        for i in range(model.n):
            term = correction(model.correction[i], phase.t, delta, has_critical_term(model.correction[i]))
            F_v -= phase.x[i] * term[1]
            F_vv += phase.x[i] * term[2]
    return 1 - F_v, 1 - F_v + F_vv
