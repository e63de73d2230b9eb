"""Physical behavior, as inequalities that the constants must keep at or above zero.

They hold far beyond a fluid's own range, up to the covolume, because a blend takes each component there.
"""

import numpy as np

from scripts.data.geos_plus import surface
from scripts.data.geos_plus.surface import CORRECTION, CV, HELMHOLTZ, SIZE, STIFFNESS, THERMAL, ZC, E, K, S

DENSITIES = np.concatenate(
    [np.geomspace(1e-4, 0.1, 16)[:-1], np.linspace(0.1, 0.99, 22), 1 + 3.4 * np.linspace(0.05, 1, 42) ** 1.5]
)
TO_COVOLUME = np.array([0.1, 0.2, 0.33, 0.45, 0.56, 0.66, 0.74, 0.81, 0.87, 0.91, 0.94, 0.96, 0.975, 0.99, 0.9999])
WARM = np.concatenate(
    [np.linspace(0.6, 0.975, 16), [0.985, 0.99, 0.995, 1, 1.01, 1.025, 1.05], np.geomspace(1.1, 4.0, 8)]
)
# e <= 0 and s > 0 make alpha fall with temperature.
BOUNDS = {ZC: (0.265, 0.32), E: (-1.5, 0.0), S: (0.01, 5.0), K: (0.7, 4.0)}
# A constant alpha gives omega near -0.28, so that of helium must rise with temperature.
QUANTUM_OMEGA, QUANTUM_BOUNDS = -0.25, {**BOUNDS, E: (-1.5, 0.5)}


def _isotherm(Zc):
    return np.concatenate([DENSITIES, DENSITIES[-1] + TO_COVOLUME * (1 / surface.packing(Zc) - DENSITIES[-1])])


def inequalities(constants, t_triple, omega):
    """Values, and their derivatives in the constants."""
    t = np.concatenate([np.geomspace(min(0.25, 0.7 * t_triple), WARM[0], 12)[:-1], WARM])[:, None]
    delta = _isotherm(constants[ZC])
    shape = (len(t), len(delta))
    table, slopes = surface.linearized(constants, np.repeat(t, len(delta)), lambda Zc: np.tile(_isotherm(Zc), len(t)))
    table, slopes = table.reshape(6, *shape), slopes.reshape(6, *shape, SIZE)

    # The steep rise of a polar vapor's cp toward saturation has to be undone further on, where no real vapor gets.
    # Bounding dp/dT there too would cost R32 and R717 1.5 K in discharge temperature.
    saturated_vapor = 0.3 / t * np.exp(5.373 * (1 + omega) * (1 - 1 / t))  # after Wilson
    attainable = (delta < 3 * saturated_vapor) | (delta > 1)
    rising = attainable | (t >= WARM[0])
    # Negative, the highest power of delta would turn the isotherm down in a blend with a smaller covolume.
    highest = np.zeros((len(t), SIZE))
    highest[:, surface.HIGHEST_POWER] = 100 * t ** np.array([0, -1, 1])
    margin = 0.1 + 3e-4 * np.maximum(delta - 1, 0) ** 5  # grows like the terms, to cover the gaps in the grid
    parts = [
        _one_loop(table[STIFFNESS], slopes[STIFFNESS], constants[ZC]),
        ((table[THERMAL] - margin)[rising], slopes[THERMAL][rising]),
        (table[CV][attainable] + 1.0, slopes[CV][attainable]),  # no ideal gas has cv/R below 1.5
        (highest @ constants - 0.01, highest),
    ]
    # Beside the critical point the term is a4 (delta - 1)^4. Below -0.05, a4 would cancel the cubic's own curvature and
    # split the critical point; far from zero on either side, it bends the top of the saturation curve sharply.
    beside = np.array([1 - 1e-4, 1 + 1e-4])
    a4 = np.zeros((2, SIZE))
    a4[:, CORRECTION] = surface.terms(np.ones(2), beside)[HELMHOLTZ] / (beside[:, None] - 1) ** 4
    parts += [(a4 @ constants + 0.03, a4), (0.1 - a4 @ constants, -a4)]
    for index, (low, high) in (QUANTUM_BOUNDS if omega < QUANTUM_OMEGA else BOUNDS).items():
        unit = np.eye(SIZE)[index]
        parts.append(([constants[index] - low, high - constants[index]], [unit, -unit]))
    values, derivatives = zip(*parts, strict=True)
    return np.concatenate(values), np.concatenate(derivatives)


def beside_critical_term(constants, least_curvature=0.26, highest_Zc=0.308):
    """Free, the term would flatten the critical isotherm and raise Zc until the critical lines of mixtures break."""
    delta = np.array([0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4, 1.5])
    table, slopes = surface.linearized(constants, np.ones(delta.size), lambda Zc: delta)
    square = (delta - 1) ** 2
    values = np.r_[table[STIFFNESS] / square - least_curvature, 100 * (highest_Zc - constants[ZC])]
    return values, np.vstack([slopes[STIFFNESS] / square[:, None], -100 * np.eye(SIZE)[ZC]])


def _one_loop(stiffness, slopes, Zc):
    """G = (1 - b/v)² (dp/drho)/RT has, for the bare cubic, its one minimum at delta = 1.

    An isotherm keeps a single loop if G falls through every zero below delta = 1 and rises through every zero above.
    Adding a multiple of G² to that slope leaves it free wherever G is far from zero.
    """

    def free_volume_squared(Zc):
        return (1 - surface.packing(Zc) * _isotherm(Zc)) ** 2

    delta, free = _isotherm(Zc), free_volume_squared(Zc)
    G, dG = stiffness * free, slopes * free[:, None]
    dG[..., ZC] += stiffness * (free_volume_squared(Zc + surface.STEP) - free) / surface.STEP

    middle = (delta[1:] + delta[:-1]) / 2
    outward = middle / (middle - 1) / np.diff(delta)
    right = np.abs(G[:, 1:]) < np.abs(G[:, :-1])
    nearest = np.where(right, G[:, 1:], G[:, :-1]) * (G[:, 1:] * G[:, :-1] > 0)
    d_nearest = np.where(right[..., None], dG[:, 1:], dG[:, :-1])
    values = np.diff(G, axis=1) * outward + 200 * nearest**2 - 0.1
    derivatives = np.diff(dG, axis=1) * outward[:, None] + 400 * nearest[..., None] * d_nearest
    one_side = (delta[1:] < 1) | (delta[:-1] > 1)
    return values[:, one_side].ravel(), derivatives[:, one_side].reshape(-1, SIZE)
