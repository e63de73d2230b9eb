"""Water: the IAPWS formulations for viscosity (Huber et al. 2009) and conductivity (Huber et al. 2012)."""

from math import atan, exp, log, sqrt

from frigeos.kernels import inline, routine
from frigeos.transport.critical import Amplitudes
from frigeos.transport.polynomial import series

_T, _RHO = 647.096, 322 / 0.018015268  # K and mol/m3
_DILUTE_VISCOSITY = (1.67752, 2.20462, 0.6366564, -0.241605)
_DILUTE_CONDUCTIVITY = (2.443221e-3, 1.323095e-2, 6.770357e-3, -3.454586e-3, 4.096266e-4)
# A row for each power of 1/t - 1, and a column for each power of δ - 1.
_VISCOSITY = (
    (0.520094, 0.222531, -0.281378, 0.161913, -0.0325372, 0.0, 0.0),
    (0.0850895, 0.999115, -0.906851, 0.257399, 0.0, 0.0, 0.0),
    (-1.08374, 1.88797, -0.772479, 0.0, 0.0, 0.0, 0.0),
    (-0.289555, 1.26613, -0.489837, 0.0, 0.0698452, 0.0, -0.00435673),
    (0.0, 0.0, -0.25704, 0.0, 0.0, 0.00872102, 0.0),
    (0.0, 0.120573, 0.0, 0.0, 0.0, 0.0, -0.000593264),
)
_CONDUCTIVITY = (
    (1.60397357, -0.646013523, 0.111443906, 0.102997357, -0.0504123634, 0.00609859258),
    (2.33771842, -2.78843778, 1.53616167, -0.463045512, 0.0832827019, -0.00719201245),
    (2.19650529, -4.54580785, 3.55777244, -1.40944978, 0.275418278, -0.0205938816),
    (-1.21051378, 1.60812989, -0.621178141, 0.0716373224, 0.0, 0.0),
    (-2.720337, 4.57586331, -3.18369245, 1.1168348, -0.19268305, 0.012913842),
)
_LONG_CUTOFF, _SHORT_CUTOFF, _SERIES_BELOW = 1.9e-9, 1.1e-9, 0.3817016416e-9  # m


@inline
def set_water(amplitudes: Amplitudes) -> None:
    amplitudes.pc, amplitudes.rho_c, amplitudes.T_far = 22.064e6, _RHO, 1.5 * _T
    amplitudes.susceptibility, amplitudes.gamma, amplitudes.factor = 0.06, 1.239, 1.01
    amplitudes.length, amplitudes.cutoff = 0.13e-9, 0.4e-9


@inline
def _dense_factor(rows: tuple[tuple[float, ...], ...], t: float, delta: float) -> float:
    total, power = 0.0, 1.0
    for row in rows:
        total, power = total + power * series(row, delta - 1), power * (1 / t - 1)
    return exp(delta * total)


@inline
def _critical_exponent(length: float) -> float:
    c, d = length / _LONG_CUTOFF, length / _SHORT_CUTOFF
    if length <= _SERIES_BELOW:
        return c * d * d * d * d * d / 5 * (1 - c + c * c - 765 / 504 * d * d)
    cosine = 1 / sqrt(1 + d * d)
    sine, gap = d * cosine, abs(c * c - 1)
    w = sqrt(abs(c - 1) / (c + 1)) * sine / (1 + cosine)
    inverse = log((1 + w) / (1 - w)) if c > 1 else 2 * atan(w)
    waves = sine * ((3 - 4 * sine * sine) / 12 - cosine / (2 * c) + 1 / (c * c) - 5 / 4)
    return waves - ((1 - 1.5 * c * c) * atan(d) - gap * sqrt(gap) * inverse) / (c * c * c)


@routine
def water_viscosity(T: float, rho: float, length: float) -> float:
    t = T / _T
    background = 1e-4 * sqrt(t) / series(_DILUTE_VISCOSITY, 1 / t) * _dense_factor(_VISCOSITY, t, rho / _RHO)
    return background * exp(0.068 * _critical_exponent(length))


@routine
def water_conductivity(T: float, rho: float) -> float:
    """Without the critical term."""
    t = T / _T
    return 1e-3 * sqrt(t) / series(_DILUTE_CONDUCTIVITY, 1 / t) * _dense_factor(_CONDUCTIVITY, t, rho / _RHO)
