"""A quadratic sum over pairs, each with a factor 1 - k that is linear in T."""

from collections.abc import Mapping

from frigeos.base.numbers import Floats
from frigeos.kernels import Matrix, inline
from frigeos.models.cubic.records import CubicIsotherm, CubicModel, CubicPhase, Jet
from frigeos.models.interface import BY_NN, BY_T
from frigeos.models.mixing.recipe import SLOPE_TEMPERATURE, Parameter

K = Parameter("k12", "k", "k_{12}", (-1, 1), 0.03)
K_SLOPE = Parameter("dk12_dT", "dk_dT", "dk_{12}/dT", (-1, 1), 0.03, slope_of="k12")


class QuadraticModel(CubicModel):
    k: Matrix
    dk_dT: Matrix


class QuadraticIsotherm(CubicIsotherm):
    pair: Matrix
    pair_t: Matrix
    pair_tt: Matrix


def fill_quadratic(model: QuadraticModel, matrices: Mapping[str, Floats]) -> None:
    n = model.n
    model.k[:n, :n], model.dk_dT[:n, :n] = matrices["k"], matrices["dk_dT"]


@inline
def set_pair(
    model: QuadraticModel, isotherm: QuadraticIsotherm, i: int, j: int, mean: float, mean_t: float, mean_tt: float
) -> None:
    """Store the cross term mean (1 - k) of a pair."""
    k_t = model.dk_dT[i, j] * isotherm.T
    factor = 1 - model.k[i, j] - model.dk_dT[i, j] * (isotherm.T - SLOPE_TEMPERATURE)
    isotherm.pair[i, j] = isotherm.pair[j, i] = mean * factor
    isotherm.pair_t[i, j] = isotherm.pair_t[j, i] = mean_t * factor - mean * k_t
    isotherm.pair_tt[i, j] = isotherm.pair_tt[j, i] = mean_tt * factor - (2 * mean_t + mean) * k_t


@inline
def quadratic_sum(n: int, isotherm: QuadraticIsotherm, phase: CubicPhase, wanted: int, out: Jet) -> None:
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
