"""Fit the database's ideal-gas heat capacity, cp0/R = c0 + c2 z^2 + ... + c11 z^11 with z = theta/(T + theta)."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

TERMS = 12
THETAS = (500, 300, 700, 400, 1000, 200, 1400, 150, 2000, 100, 70, 3000)
LARGEST_COEFFICIENT = 1e4
# A monatomic gas has 2.5, and no gas has less.
LOWEST_CP0 = 2.4
# The largest plausible d ln cp0 / d ln T.
STEEPEST = 2


class Aim(NamedTuple):
    inner: float  # relative error from the triple point to 2 Tc and from 200 to 500 K
    outer: float  # relative error in the rest of the range
    stray: float  # factor by which the curve may depart from its end values beyond the range
    top: float = np.inf  # T/Tc at which the range is cut short


AIMS = (
    Aim(2e-4, 5e-3, 2),
    Aim(5e-4, 1e-2, 3),
    Aim(9e-4, 3e-2, 4),
    # No bounded curve follows a reference that is a polynomial in T very far.
    Aim(9e-4, 3e-2, 1e3),
    *(Aim(9e-4, 3e-2, 4, top / 10) for top in range(20, 10, -1)),
    # The rotational hump of the hydrogens needs more terms than there are.
    Aim(3e-3, 5e-2, 4),
    Aim(1e-2, 1e-1, 4),
)


def fit_cp0(reference, T_triple, Tc):
    """(theta, terms, range) with the fewest terms that follow `reference`, a function from T to cp0/R."""
    samples = _samples(reference, T_triple, Tc)
    for aim in AIMS:
        T, cp0, is_inner = (values[samples[0] <= max(aim.top * Tc, 500)] for values in samples)
        tolerance = np.where(is_inner, aim.inner, aim.outer)
        for count in range(1, TERMS):
            powers = np.array([0, *range(2, count + 1)])
            for theta in THETAS:
                error, coefficients = _minimax(T, cp0, tolerance, aim.stray, theta, powers)
                if error <= 1:
                    terms = np.zeros(TERMS)
                    terms[powers] = coefficients
                    return float(theta), [round(float(c), 7) for c in terms], [T[0], T[-1]]
    raise RuntimeError(f"no fit of cp0 is close enough for the fluid with Tc = {Tc} K")


def _samples(reference, T_triple, Tc):
    inner = np.round([(T_triple, 2 * Tc), (200, 500)], 2)
    ends = inner.ravel()
    T = np.unique(np.round([*np.geomspace(min(T_triple / 2, 100), max(2.2 * Tc, 700), 90), *ends], 2))
    cp0 = np.array([reference(t) for t in T])
    # Some references are polynomials that turn over or plunge outside their range; the fit stops there.
    first, last = np.searchsorted(T, [ends.min(), ends.max()])
    slope = np.diff(np.log(np.maximum(cp0, 1))) / np.diff(np.log(T))
    while first > 0 and cp0[first - 1] > LOWEST_CP0 and -0.03 < slope[first - 1] < STEEPEST:
        first -= 1
    while last < len(T) - 1 and slope[last] > -0.03:
        last += 1
    T, cp0 = T[first : last + 1], cp0[first : last + 1]
    is_inner = np.any([(low <= T) & (high >= T) for low, high in inner], axis=0)
    return T, cp0, is_inner


def _minimax(T, cp0, tolerance, stray, theta, powers):
    """The least worst error, in tolerances, of a curve that stays plausible down to 0 K and up to infinity."""
    z = theta / (T + theta)
    design = z[:, None] ** powers / (cp0 * tolerance)[:, None]
    target = 1 / tolerance
    # No worst error is below the least root mean square, which is far cheaper to find.
    basis, triangle = np.linalg.qr(design)
    least_squares = basis.T @ target
    residual = target - basis @ least_squares
    if np.sqrt(np.mean(residual**2)) > 1:
        return np.inf, None

    # The unknowns are steps from the least-squares fit in an orthonormal basis, which keeps the problem well scaled.
    to_coefficients = np.linalg.inv(triangle)
    hot, cold = np.linspace(0, z[-1], 40), np.linspace(z[0], 1, 20)
    limits = [
        (hot[:, None] ** powers, max(cp0[-1] / stray, LOWEST_CP0), stray * cp0[-1]),
        (cold[:, None] ** powers, LOWEST_CP0, stray * cp0[0]),
        (np.eye(len(powers)), -LARGEST_COEFFICIENT, LARGEST_COEFFICIENT),
    ]
    rows = [np.column_stack([sign * basis, -np.ones(len(T))]) for sign in (1, -1)]
    bounds = [residual, -residual]
    for matrix, low, high in limits:
        steps = matrix @ to_coefficients
        start = steps @ least_squares
        rows += [np.column_stack([sign * steps, np.zeros(len(steps))]) for sign in (1, -1)]
        bounds += [high - start, start - low]
    cost = [0] * len(powers) + [1]
    result = linprog(cost, np.vstack(rows), np.concatenate(bounds), bounds=(None, None))
    if not result.success:
        return np.inf, None
    return result.fun, to_coefficients @ (least_squares + result.x[:-1])
