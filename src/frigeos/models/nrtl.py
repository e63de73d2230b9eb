"""The NRTL excess energy of Renon and Prausnitz (1968), with τ in J/mol and linear in T."""

from math import exp

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.records import BY_NN, BY_T, SLOPE_TEMPERATURE, Isotherm, Jet, Model, R


@inline
def nrtl_weights(model: Model, isotherm: Isotherm) -> None:
    inverse = 1 / (R * isotherm.T)
    for i in range(model.n):
        for j in range(model.n):
            tau = (model.tau[i, j] + model.dtau_dT[i, j] * (isotherm.T - SLOPE_TEMPERATURE)) * inverse
            isotherm.tau[i, j] = tau
            isotherm.weight[i, j] = 1.0 if i == j else exp(-model.nonrandomness[i, j] * tau)


@routine
def subtract_excess_energy(model: Model, isotherm: Isotherm, x: Vector, wanted: int, out: Jet) -> None:
    """Subtract n gE/RT = Σi ni <τ>i, where <τ>i is the mean of τji weighted by nj Gji."""
    n, tau, G = model.n, isotherm.tau, isotherm.weight
    share, spread, tau_t = vector(), vector(), vector()
    for i in range(n):
        total = mean = 0.0
        for j in range(n):
            total += x[j] * G[j, i]
            mean += x[j] * G[j, i] * tau[j, i]
        inverse = 1 / total
        mean *= inverse
        out.value -= x[i] * mean
        out.n[i] -= mean
        for j in range(n):
            share[j] = G[j, i] * inverse
            spread[j] = share[j] * (tau[j, i] - mean)  # the derivative of the mean by nj
            out.n[j] -= x[i] * spread[j]
        if wanted & BY_NN:
            for j in range(n):
                out.nn[i, j] -= spread[j]
                out.nn[j, i] -= spread[j]
                for k in range(n):
                    out.nn[j, k] += x[i] * (spread[j] * share[k] + spread[k] * share[j])
        if wanted & BY_T:
            mean_t = total_t = mean_tt = 0.0
            for j in range(n):
                tau_t[j] = model.dtau_dT[j, i] / R - tau[j, i]  # and its own derivative is -tau_t
                rate = -model.nonrandomness[j, i] * tau_t[j]
                total_t += x[j] * share[j] * rate
                mean_t += x[j] * (spread[j] * rate + share[j] * tau_t[j])
                mean_tt += x[j] * (spread[j] * rate * (rate - 1) + share[j] * tau_t[j] * (2 * rate - 1))
            out.t -= x[i] * mean_t
            out.tt -= x[i] * (mean_tt - 2 * mean_t * total_t)
            out.nt[i] -= mean_t
            for j in range(n):
                rate = -model.nonrandomness[j, i] * tau_t[j]
                out.nt[j] -= x[i] * (spread[j] * (rate - total_t) + share[j] * (tau_t[j] - mean_t))
