"""Twu, Bluck, Cunningham and Coon (1991): α = Tr^(N (M - 1)) exp(L (1 - Tr^(N M))).

doi:10.1016/0378-3812(91)90024-2
"""

from math import log

from frigeos.models.cubic.alpha import EXPONENTIAL, alpha_row
from frigeos.models.recipes import Alpha, Row


def twu_row(constants: Row) -> Row:
    L, M, N = constants
    return alpha_row(EXPONENTIAL, (), m=N * (M - 1), L=L, e=N * M)


def estimate_twu(alpha: float) -> Row:
    """M and N vary little among fluids, so L alone is set."""
    M, N = 0.87, 2.0
    return (log(alpha) - N * (M - 1) * log(0.7)) / (1 - 0.7 ** (N * M)), M, N


RECIPES = [Alpha("Twu", "twu", twu_row, estimate_twu)]
