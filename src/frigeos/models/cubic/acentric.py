"""The value of alpha at which a cubic returns a fluid's acentric factor."""

from math import log, sqrt

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.models.cubic.energy import attractive_integral
from frigeos.models.cubic.shape import Shape

_T = 0.7


def alpha_at_acentric_point(shape: Shape, omega: float) -> float:
    """Solve for equal Gibbs energies at 0.7 Tc and pc/10^(1 + ω), with volumes in units of R Tc/pc."""
    ac, b, c, d = shape.reduced()
    p = 10 ** (-1 - omega) / _T
    denominator = np.array([1, -2 * d, d * d + c])
    without_attraction = np.polymul([p, -p * b - 1], denominator)
    A = ac / _T * (1.16 + 0.5 * omega)
    for _ in range(100):
        roots = np.roots(np.polyadd(without_attraction, [A, -A * b]))
        volumes = sorted(v.real for v in roots if v.imag == 0 and v.real > b)
        if len(volumes) < 3:
            A *= 1.05 if volumes and volumes[0] > shape.Zc else 0.97
            continue
        liquid, vapor = volumes[0], volumes[-1]
        E = attractive_integral(c, liquid - d, c) - attractive_integral(c, vapor - d, c)
        step = (log((vapor - b) / (liquid - b)) - p * (vapor - liquid)) / E - A
        A += step
        if abs(step) < 1e-13:
            return float(A * _T / ac)
    raise FrigeosError(f"no alpha function of this equation returns an acentric factor of {omega:g}")


def soave_slope(alpha: float) -> float:
    """The m of (1 + m (1 - √t))² that gives this alpha at 0.7 Tc."""
    return (sqrt(alpha) - 1) / (1 - sqrt(_T))
