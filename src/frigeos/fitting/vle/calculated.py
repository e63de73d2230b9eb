"""A model's equilibria at measured points. Trial models stray far, so nothing here raises or warns."""

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.readers import VLEData
from frigeos.substances.equilibrium import Equilibrium
from frigeos.substances.fluid_and_mixture import Mixture
from frigeos.substances.free_composition import boundaries_quietly, tie_lines_quietly


def whole(z1: Floats) -> Floats:
    return np.column_stack([z1, 1 - z1])


def bubble_points(mixture: Mixture, values: Floats, x1: Floats, given: str = "T") -> Equilibrium:
    return boundaries_quietly(mixture, "bubble", whole(x1), given, values)


def at_composition(mixture: Mixture, T: Floats, x1: Floats, y1: Floats) -> tuple[Floats, Floats]:
    """Pressure and y1 of the bubble point, or of the dew point where x1 is NaN. NaN where there is none."""
    bubble, is_dew = bubble_points(mixture, T, x1), np.isnan(x1)
    p, y = bubble.p.copy(), bubble.y[:, 0].copy()
    if is_dew.any():
        dew = boundaries_quietly(mixture, "dew", whole(y1[is_dew]), "T", T[is_dew])
        p[is_dew], y[is_dew] = dew.p, dew.y[:, 0]
    return p, y


def at_pressure(mixture: Mixture, data: VLEData) -> tuple[Floats, Floats]:
    """x1 and y1 of the tie line at each T and p that is nearest to the measured one. NaN where there is none."""
    order = np.argsort(data.T, kind="stable")
    lines, back = tie_lines_quietly(mixture, data.T[order], data.p[order]), np.argsort(order)
    x1, y1 = lines.x[back, :, 0], lines.y[back, :, 0]
    distance = np.fmax(np.abs(x1 - data.x1[:, None]), np.abs(y1 - data.y1[:, None]))
    nearest = np.arange(len(data)), np.where(np.isnan(distance), np.inf, distance).argmin(axis=1)
    return x1[nearest], y1[nearest]


def vapor_pressure(mixture: Mixture, component: int, T: Floats) -> Floats:
    return bubble_points(mixture, T, np.full(T.size, 1.0 - component)).p
