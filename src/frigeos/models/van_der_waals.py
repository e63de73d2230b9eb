"""Van der Waals mixing: a quadratic in x, with the asymmetric term of Mathias, Klotz and Prausnitz (1991)."""

from math import exp, log, sqrt

from frigeos.kernels import Matrix, Vector, inline, matrix, routine, vector
from frigeos.models.records import BY_NN, BY_T, SLOPE_TEMPERATURE, Isotherm, Jet, Model, Phase


@inline
def set_pair(model: Model, isotherm: Isotherm, i: int, j: int, mean: float, mean_t: float, mean_tt: float) -> None:
    """Store the cross term mean (1 - k) of a pair."""
    k_t = model.dk_dT[i, j] * isotherm.T
    factor = 1 - model.k[i, j] - model.dk_dT[i, j] * (isotherm.T - SLOPE_TEMPERATURE)
    isotherm.pair[i, j] = isotherm.pair[j, i] = mean * factor
    isotherm.pair_t[i, j] = isotherm.pair_t[j, i] = mean_t * factor - mean * k_t
    isotherm.pair_tt[i, j] = isotherm.pair_tt[j, i] = mean_tt * factor - (2 * mean_t + mean) * k_t


@inline
def quadratic_sum(n: int, isotherm: Isotherm, phase: Phase, wanted: int, out: Jet) -> None:
    """The double sum of the pair terms over the mole numbers."""
    x = phase.x
    value = 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += isotherm.pair[i, j] * x[j]
        out.n[i] = 2 * row
        value += x[i] * row
    out.value = value
    if wanted & BY_T:
        t = tt = 0.0
        for i in range(n):
            row_t = row_tt = 0.0
            for j in range(n):
                row_t += isotherm.pair_t[i, j] * x[j]
                row_tt += isotherm.pair_tt[i, j] * x[j]
            out.nt[i] = 2 * row_t
            t += x[i] * row_t
            tt += x[i] * row_tt
        out.t, out.tt = t, tt
    if wanted & BY_NN:
        for i in range(n):
            for j in range(n):
                out.nn[i, j] = 2 * isotherm.pair[i, j]


@routine
def van_der_waals_pairs(model: Model, isotherm: Isotherm) -> None:
    root, slope, bend = vector(), isotherm.slope, isotherm.bend
    for i in range(model.n):
        root[i], inverse = sqrt(isotherm.a[i]), 1 / isotherm.a[i]
        slope[i] = isotherm.a_t[i] * inverse
        bend[i] = isotherm.a_tt[i] * inverse - slope[i] * slope[i]
        if model.asymmetric:
            isotherm.sixth_root[i] = exp(log(root[i]) / 3)
        isotherm.pair[i, i], isotherm.pair_t[i, i] = isotherm.a[i], isotherm.a_t[i]
        isotherm.pair_tt[i, i] = isotherm.a_tt[i]
        for j in range(i):
            mean, rate = root[i] * root[j], 0.5 * (slope[i] + slope[j])
            set_pair(model, isotherm, i, j, mean, mean * rate, mean * (rate * rate + 0.5 * (bend[i] + bend[j])))


@routine
def add_asymmetry(model: Model, isotherm: Isotherm, phase: Phase, wanted: int) -> None:
    """Add Σi ni √ai (Σj nj (l_ij √aj)^⅓)³ / n², which is unchanged when a component is split into two alike."""
    n, x, a, root, term, S = model.n, phase.x, phase.a, isotherm.sixth_root, matrix(), vector()
    total, total_n = 0.0, vector()
    for i in range(n):
        inner = 0.0
        for j in range(n):
            term[i, j] = root[i] * root[j] * model.asymmetry[i, j]
            inner += x[j] * term[i, j]
        S[i] = inner
        total += x[i] * inner * inner * inner
    for j in range(n):
        by_j = S[j] * S[j] * S[j]
        for i in range(n):
            by_j += 3 * x[i] * S[i] * S[i] * term[i, j]
        total_n[j] = by_j
        a.n[j] += by_j - 2 * total
    a.value += total
    if wanted & BY_NN:
        for j in range(n):
            for k in range(j + 1):
                inner = 0.0
                for i in range(n):
                    inner += x[i] * S[i] * term[i, j] * term[i, k]
                by_both = 6 * (inner + total) + 3 * term[j, k] * (S[j] * S[j] - S[k] * S[k])
                a.nn[j, k] = a.nn[k, j] = a.nn[j, k] + by_both - 2 * (total_n[j] + total_n[k])
    if wanted & BY_T:
        _add_asymmetry_by_T(n, isotherm, phase, term, S)


@inline
def _add_asymmetry_by_T(n: int, isotherm: Isotherm, phase: Phase, term: Matrix, S: Vector) -> None:
    x, a, slope, bend, total_t = phase.x, phase.a, isotherm.slope, isotherm.bend, 0.0
    for i in range(n):
        S_t = S_tt = 0.0
        for j in range(n):
            part, rate = x[j] * term[i, j], (slope[i] + slope[j]) * (1 / 6)
            S_t += part * rate
            S_tt += part * (rate * rate + (bend[i] + bend[j]) * (1 / 6))
        square = 3 * S[i] * S[i]
        total_t += x[i] * square * S_t
        a.tt += x[i] * (6 * S[i] * S_t * S_t + square * S_tt)
        a.nt[i] += square * S_t
        for j in range(n):
            a.nt[j] += x[i] * term[i, j] * (6 * S[i] * S_t + square * (slope[i] + slope[j]) * (1 / 6))
    a.t += total_t
    for i in range(n):
        a.nt[i] -= 2 * total_t
