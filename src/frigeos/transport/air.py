"""Air: the viscosity and conductivity of Lemmon and Jacobsen (2004)."""

from math import exp, log, sqrt

from frigeos.kernels import inline, routine
from frigeos.transport.critical import Amplitudes
from frigeos.transport.polynomial import series

_T, _RHO, _WELL = 132.6312, 10447.7, 103.3  # K, mol/m3 and K
_COLLISIONS = (0.431, -0.4623, 0.08406, 0.005341, -0.00331)
# N t d l of N τ^t δ^d exp(-δ^l), without the exponential where l is zero; in µPa s and mW/(m K).
_VISCOSITY = (
    (10.72, 0.2, 1.0, 0.0),
    (1.122, 0.05, 4.0, 0.0),
    (0.002019, 2.4, 9.0, 0.0),
    (-8.876, 0.6, 1.0, 1.0),
    (-0.02916, 3.6, 8.0, 1.0),
)
_CONDUCTIVITY = (
    (1.405, -1.1, 0.0, 0.0),
    (-1.036, -0.3, 0.0, 0.0),
    (8.743, 0.1, 1.0, 0.0),
    (14.76, 0.0, 2.0, 0.0),
    (-16.62, 0.5, 3.0, 2.0),
    (3.793, 2.7, 7.0, 2.0),
    (-6.142, 0.3, 7.0, 2.0),
    (-0.3778, 1.3, 11.0, 2.0),
)


@inline
def set_air(amplitudes: Amplitudes) -> None:
    amplitudes.pc, amplitudes.rho_c, amplitudes.T_far = 3.78502e6, _RHO, 2 * _T
    amplitudes.susceptibility, amplitudes.gamma, amplitudes.factor = 0.055, 1.2415, 1.01
    amplitudes.length, amplitudes.cutoff = 0.11e-9, 0.31e-9


@inline
def _dilute_viscosity(T: float) -> float:
    """In µPa s."""
    return 0.0266958 * sqrt(28.9586 * T) / (0.36 * 0.36 * exp(series(_COLLISIONS, log(T / _WELL))))


@inline
def _sum(terms: tuple[tuple[float, float, float, float], ...], T: float, rho: float) -> float:
    ln_tau, ln_delta, total = log(_T / T), log(rho / _RHO), 0.0
    for size, t, d, power in terms:
        total += size * exp(t * ln_tau + d * ln_delta - (exp(power * ln_delta) if power > 0 else 0.0))
    return total


@routine
def air_viscosity(T: float, rho: float) -> float:
    return 1e-6 * (_dilute_viscosity(T) + _sum(_VISCOSITY, T, rho))


@routine
def air_conductivity(T: float, rho: float) -> float:
    """Without the critical term."""
    return 1e-3 * (1.308 * _dilute_viscosity(T) + _sum(_CONDUCTIVITY, T, rho))
