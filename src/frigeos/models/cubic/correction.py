"""The term that GEOS+ adds to the cubic's Helmholtz energy, in δ = vc/v and t = T/Tc.

At t = 1 it vanishes to third order at δ = 1, so the critical point stays the cubic's. Each function returns its part
and the derivatives by η = ln δ and by ln t, in the order (value, η, ηη, t, ηt, tt). `n` holds all the constants.
"""

from frigeos.kernels import Vector, inline
from frigeos.models.interface import Energy

CORRECTION_SIZE = 22

Derivatives = tuple[float, float, float, float, float, float]


@inline
def _inverse_powers(first: float, third: float, sixth: float) -> tuple[float, float, float]:
    return first + third + sixth, -first - 3 * third - 6 * sixth, first + 9 * third + 36 * sixth


@inline
def vapor_correction(n: Vector, t: float, delta: float) -> Derivatives:
    """(1 - δ)⁴ (D P + D² Q), where D = δ/(1 + 0.1 δ/t⁶) levels off at densities that no cold vapor reaches."""
    tau = 1 / t
    tau3 = tau * tau * tau
    tau6 = tau3 * tau3
    P, P_t, P_tt = _inverse_powers(n[0] * tau, n[1] * tau3, n[2] * tau6)
    Q, Q_t, Q_tt = _inverse_powers(n[3] * tau, n[4] * tau3, n[5] * tau6)
    free = 1 / (1 + 0.1 * delta * tau6)  # also d ln D/dη
    D = delta * free
    D_t = 0.6 * D * tau6  # d ln D/d ln t
    bend = free * D_t / 6  # -d² ln D/dη²
    # Here _D is a derivative by ln D.
    S, S_D, S_DD = D * (P + D * Q), D * (P + 2 * D * Q), D * (P + 4 * D * Q)
    S_Dt = D * (P_t + 2 * D * Q_t)
    S_e = S_D * free
    S_ee = S_DD * free * free - S_D * bend
    S_t = S_D * D_t + D * (P_t + D * Q_t)
    S_et = (S_DD * D_t + S_Dt) * free + 6 * S_D * bend
    S_tt = (S_DD * D_t + 2 * S_Dt) * D_t + D * (P_tt + D * Q_tt) - 36 * S_D * bend
    gap = 1 - delta
    square = gap * gap
    W, W_e = square * square, -4 * delta * square * gap
    W_ee = W_e + 12 * delta * delta * square
    return W * S, W_e * S + W * S_e, W_ee * S + 2 * W_e * S_e + W * S_ee, W * S_t, W_e * S_t + W * S_et, W * S_tt


@inline
def liquid_correction(n: Vector, t: float, delta: float) -> Derivatives:
    """(δ - 1)⁴ (P + (δ - 1) Q)."""
    tau = 1 / t
    P_t, P_tt = n[8] * t - n[7] * tau, n[8] * t + n[7] * tau
    Q_t, Q_tt = n[11] * t - n[10] * tau, n[11] * t + n[10] * tau
    P, Q = n[6] + P_tt, n[9] + Q_tt
    e = delta - 1
    square = e * e
    cube, fourth = square * e, square * square
    slope = delta * cube * (4 * P + 5 * e * Q)
    return (
        fourth * (P + e * Q),
        slope,
        slope + delta * delta * square * (12 * P + 20 * e * Q),
        fourth * (P_t + e * Q_t),
        delta * cube * (4 * P_t + 5 * e * Q_t),
        fourth * (P_tt + e * Q_tt),
    )


@inline
def _bell(t: float, delta: float) -> tuple[float, float, float, float, float]:
    """δ²/((1 + 3/8 (δ - 1)²)⁸ (1 + 12.5 (1 - 1/t)²)²); its first and second derivatives by η, then by ln t, over it."""
    tau, e = 1 / t, delta - 1
    theta = 1 - tau
    by_delta, by_t = 1 + 0.375 * e * e, 1 + 12.5 * theta * theta
    inverse = 1 / (by_delta * by_t)
    g, h = inverse * by_t, inverse * by_delta
    root = delta * inverse * g * g * g
    rate = delta * g
    W_e, W_t = 2 - 6 * e * rate, -50 * theta * h * tau
    W_ee = W_e * W_e - 6 * rate * (delta + e - 0.75 * e * e * rate)
    return root * root, W_e, W_ee, W_t, 1.5 * W_t * W_t - W_t - 50 * h * tau * tau


@inline
def critical_correction(n: Vector, t: float, delta: float) -> Derivatives:
    """A bell about the critical point, times A + θ B + θ² C, with θ = 1 - 1/t and polynomials in δ - 1."""
    tau, e = 1 / t, delta - 1
    theta, square = 1 - tau, e * e
    # The coefficients of e⁰ to e⁴, and their derivatives by θ.
    d0, d1, d2 = n[14] + theta * n[19], n[15] + theta * n[20], n[16] + theta * n[21]
    c1, c2, c3, c4 = theta * d1, theta * d2, theta * n[17], n[12] + theta * n[18]
    C = n[19] + e * (n[20] + e * n[21])
    d1, d2 = d1 + theta * n[20], d2 + theta * n[21]
    P = theta * d0 + e * (c1 + e * c2) + square * e * (c3 + e * (c4 + e * n[13]))
    P_e = delta * (c1 + 2 * e * c2 + square * (3 * c3 + e * (4 * c4 + 5 * e * n[13])))
    P_ee = P_e + delta * delta * (2 * c2 + 6 * e * c3 + square * (12 * c4 + 20 * e * n[13]))
    P_t = tau * (d0 + theta * n[19] + e * d1 + square * (d2 + e * (n[17] + e * n[18])))
    P_et = tau * delta * (d1 + 2 * e * d2 + square * (3 * n[17] + 4 * e * n[18]))
    P_tt = 2 * tau * tau * C - P_t
    W, W_e, W_ee, W_t, W_tt = _bell(t, delta)
    by_e = P_e + W_e * P
    return (
        W * P,
        W * by_e,
        W * (P_ee + 2 * W_e * P_e + W_ee * P),
        W * (P_t + W_t * P),
        W * (P_et + W_e * P_t + W_t * by_e),
        W * (P_tt + 2 * W_t * P_t + W_tt * P),
    )


@inline
def add_weighted(a: Derivatives, weight: float, b: Derivatives) -> Derivatives:
    first = a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2]
    return first[0], first[1], first[2], a[3] + weight * b[3], a[4] + weight * b[4], a[5] + weight * b[5]


@inline
def with_correction(F: Energy, term: Derivatives) -> Energy:
    """η falls as ln v rises."""
    return F[0] + term[0], F[1] - term[1], F[2] + term[2], F[3] + term[3], F[4] - term[4], F[5] + term[5]


@inline
def has_critical_term(n: Vector) -> bool:
    return n[14] != 0


@inline
def correction(n: Vector, t: float, delta: float, critical: bool) -> Derivatives:
    """`critical` is `has_critical_term(n)`; a vector loop gives it as a constant, or would always compute that term."""
    a = vapor_correction(n, t, delta) if delta < 1 else liquid_correction(n, t, delta)
    return add_weighted(a, 1.0, critical_correction(n, t, delta)) if critical else a
