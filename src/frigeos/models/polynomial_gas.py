"""An ideal gas whose cp0/R is a polynomial in T, or in z = θ/(T + θ), which stays bounded at any temperature."""

from collections.abc import Sequence
from fractions import Fraction
from math import log

from frigeos.kernels import Matrix, Vector, at, inline, routine, vector, vectorized
from frigeos.models.interface import Lanes, Model

CP0_TERMS, _ROW_SIZE = 12, 40
# A row holds θ (zero for a polynomial in T), the factors of ln T and ln(1 - z) in s, that of T in h, and
# polynomials for cp, h and s.
_THETA, _LN_T, _LN_RATIO, _LINEAR, _CP, _H, _S = 0, 1, 2, 3, 4, 16, 28


class PolynomialGasModel(Model):
    """A model with this ideal gas."""

    cp0: Matrix  # a `gas_row` for each component


def gas_row(theta: float, terms: Sequence[float]) -> tuple[float, ...]:
    """The coefficients that `pure_gas` reads. With θ, the linear term must be zero: then h needs no logarithm."""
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
def pure_gas(row: Vector, T: float) -> tuple[float, float, float]:
    """cp/R, h/R and the part of s/R that depends on T, each with an arbitrary zero."""
    theta = row[_THETA]
    z = theta / (T + theta) - 0.5 if theta > 0 else T
    h = _polynomial(at(row, _H), z)
    s = row[_LN_T] * log(T) + row[_LN_RATIO] * log(1 - 2 * z if theta > 0 else 1.0) + _polynomial(at(row, _S), z)
    return _polynomial(at(row, _CP), z), h + row[_LINEAR] * T if theta > 0 else h * T, s


@routine
def mixed_gas(model: PolynomialGasModel, x: Vector, T: float, with_entropy: bool) -> tuple[float, float, float]:
    cp = h = s = 0.0
    for i in range(model.n):
        own = pure_gas(model.cp0[i], T)
        cp += x[i] * own[0]
        h += x[i] * own[1]
        if with_entropy:
            s += x[i] * own[2]
    return cp, h, s


@vectorized
def gas_in_lanes(model: PolynomialGasModel, lanes: Lanes, count: int, with_entropy: bool) -> None:
    row = vector()  # a local copy, which the compiler knows that no store can change
    for j in range(_ROW_SIZE):
        row[j] = model.cp0[0, j]
    if with_entropy:
        for k in range(count):
            lanes.cp0[k], lanes.h0[k], lanes.s0[k] = pure_gas(row, lanes.T[k])
    else:
        for k in range(count):
            lanes.cp0[k], lanes.h0[k], _ = pure_gas(row, lanes.T[k])
