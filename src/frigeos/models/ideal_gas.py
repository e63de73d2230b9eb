"""The ideal gas: cp0/R is a polynomial either in T or in z = θ/(T + θ), which stays bounded at any temperature."""

from collections.abc import Sequence
from fractions import Fraction
from math import log

from frigeos.kernels import Vector, at, inline, routine
from frigeos.models.records import Model

CP0_TERMS, IDEAL_GAS_SIZE = 12, 40
# A row holds θ (zero for a polynomial in T), the factors of ln T and ln(1 - z) in s, that of T in h, and
# polynomials for cp, h and s.
_THETA, _LN_T, _LN_RATIO, _LINEAR, _CP, _H, _S = 0, 1, 2, 3, 4, 16, 28


def ideal_gas_row(terms: Sequence[float], theta: float = 0.0) -> tuple[float, ...]:
    """The coefficients that `ideal_gas` reads. With θ, the linear term must be zero: then h needs no logarithm."""
    c = [*map(float, terms), *[0.0] * (CP0_TERMS - len(terms))]
    powers = range(1, CP0_TERMS)
    if not theta:
        return (0.0, c[0], 0.0, 0.0, *c, c[0], *(c[k] / (k + 1) for k in powers), 0.0, *(c[k] / k for k in powers))
    exact = [Fraction(term) for term in c]
    h = [Fraction(0), *(-Fraction(theta) * exact[k + 1] / k for k in powers[:-1]), Fraction(0)]
    s = [Fraction(0), *(Fraction(sum(exact[k + 1 :]), k) for k in powers)]
    return (
        theta,
        c[0],
        float(sum(exact[1:])),
        c[0],
        *_centered(exact),
        0.0,
        *_centered(h)[1:],
        0.0,
        *_centered(s)[1:],
    )


def _centered(terms: list[Fraction]) -> list[float]:
    """The polynomial in z - 1/2, whose terms cancel far less: rounding errors in h limit what h and s can resolve."""
    shifted = terms.copy()
    for lowest in range(len(terms)):
        for k in range(len(terms) - 2, lowest - 1, -1):
            shifted[k] += shifted[k + 1] / 2
    return [float(term) for term in shifted]


@inline
def _polynomial(c: Vector, z: float) -> float:
    square = z * z
    even = c[0] + square * (c[2] + square * (c[4] + square * (c[6] + square * (c[8] + square * c[10]))))
    odd = c[1] + square * (c[3] + square * (c[5] + square * (c[7] + square * (c[9] + square * c[11]))))
    return even + z * odd


@inline
def ideal_gas(row: Vector, T: float) -> tuple[float, float, float]:
    """cp/R, h/R and the part of s/R that depends on T, each with an arbitrary zero."""
    theta = row[_THETA]
    z = theta / (T + theta) - 0.5 if theta > 0 else T
    h = _polynomial(at(row, _H), z)
    s = row[_LN_T] * log(T) + row[_LN_RATIO] * log(1 - 2 * z if theta > 0 else 1.0) + _polynomial(at(row, _S), z)
    return _polynomial(at(row, _CP), z), h + row[_LINEAR] * T if theta > 0 else h * T, s


@routine
def ideal_mixture(model: Model, x: Vector, T: float, with_entropy: bool) -> tuple[float, float, float]:
    """`ideal_gas` summed over the components, without the entropy of mixing."""
    cp = h = s = 0.0
    for i in range(model.n):
        own = ideal_gas(model.cp0[i], T)
        cp += x[i] * own[0]
        h += x[i] * own[1]
        if with_entropy:
            s += x[i] * own[2]
    return cp, h, s


@routine
def mixing_entropy(n: int, x: Vector) -> float:
    """-Σ x ln x."""
    total = 0.0
    for i in range(n):
        if 0 < x[i] < 1:
            total -= x[i] * log(x[i])
    return total
