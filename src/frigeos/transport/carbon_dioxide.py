"""R744: the viscosity of Laesecke and Muzny (2017) and the conductivity of Huber et al. (2016)."""

from math import exp, log, sqrt

from frigeos.kernels import inline, routine
from frigeos.transport.critical import Amplitudes
from frigeos.transport.polynomial import series
from frigeos.transport.records import AVOGADRO, BOLTZMANN

_M, _TC, _RHO_C = 0.0440098, 304.1282, 467.6  # kg/mol, K and kg/m3
_T_TRIPLE, _RHO_TRIPLE = 216.592, 1178.53
_UNIT = _RHO_TRIPLE ** (2 / 3) * sqrt(BOLTZMANN * AVOGADRO * _T_TRIPLE) / (_M ** (1 / 6) * AVOGADRO ** (1 / 3))
_WELL, _VOLUME = 200.76, AVOGADRO * 0.378421e-9**3  # K and m3/mol
_GAS = (
    1749.354893188350,
    -369.069300007128,
    5423856.34887691,
    -2.21283852168356,
    -269503.247933569,
    73145.021531826,
    5.34368649509278,
)
# Rainwater and Friend's second viscosity virial coefficient, in powers of T*^(-1/4).
_VIRIAL = (-19.572881, 219.73999, -1015.3226, 2471.0125, -3375.1717, 2491.6597, -787.26086)
_DILUTE_CONDUCTIVITY = (1.51874307e-2, 2.8067404e-2, 2.2856419e-2, -7.4162421e-3)
_CONDUCTIVITY = (0.0, 0.0100128, 0.0560488, -0.081162, 0.0624337, -0.0206336, 0.00253248)
_CONDUCTIVITY_BY_T = (0.0, 0.00430829, -0.0358563, 0.067148, -0.0522855, 0.0174571, -0.00196414)


@inline
def set_carbon_dioxide(amplitudes: Amplitudes) -> None:
    amplitudes.pc, amplitudes.rho_c, amplitudes.T_far = 7.3773e6, _RHO_C / _M, 456.19
    amplitudes.susceptibility, amplitudes.gamma, amplitudes.factor = 0.052, 1.239, 1.02
    amplitudes.length, amplitudes.cutoff = 0.15e-9, 0.4e-9


@routine
def carbon_dioxide_viscosity(T: float, rho: float) -> float:
    cube_root, ln_reduced = exp(log(T) / 3), log(T / _WELL)
    divisor = _GAS[0] + _GAS[1] * sqrt(cube_root) + _GAS[2] * exp(_GAS[3] * cube_root) + _GAS[6] * sqrt(T)
    dilute = 1.0055e-3 * sqrt(T) / (divisor + (_GAS[4] + _GAS[5] * cube_root) * exp(-cube_root))
    virial = series(_VIRIAL, exp(-ln_reduced / 4)) + 14.085455 * exp(-2.5 * ln_reduced)
    virial -= 0.34664158 * exp(-5.5 * ln_reduced)
    t, d = T / _T_TRIPLE, rho * _M / _RHO_TRIPLE
    dense = 0.360603235428487 * t * d * d * d + (d * d + exp(8.06282737481277 * log(d))) / (t - 0.121550806591497)
    return dilute * (1 + virial * _VOLUME * rho) + _UNIT * dense


@routine
def carbon_dioxide_conductivity(T: float, rho: float) -> float:
    """Without the critical term."""
    t, delta = T / _TC, rho * _M / _RHO_C
    dilute = 1e-3 * sqrt(t) / series(_DILUTE_CONDUCTIVITY, 1 / t)
    return dilute + series(_CONDUCTIVITY, delta) + t * series(_CONDUCTIVITY_BY_T, delta)
