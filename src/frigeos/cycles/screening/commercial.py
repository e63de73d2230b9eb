"""The named blend that lies closest to a candidate."""

from functools import cache

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.cycles.screening.grid import Integers
from frigeos.database import all_blends
from frigeos.substances.definition.component import Component

CLOSE = 0.05
"""Two blends are close if exchanging at most this share of the mass turns one into the other."""


@cache
def _shares() -> dict[str | None, Floats]:
    """Each component's mass fraction in every named blend."""
    shares: dict[str | None, Floats] = {}
    for index, blend in enumerate(all_blends()):
        for name, percent in zip(blend.components, blend.mass_percent, strict=True):
            shares.setdefault(name, np.zeros(len(all_blends())))[index] = percent / 100
    return shares


def closest_commercial(components: tuple[Component, ...], mass_fractions: Floats) -> Integers:
    """An index into `all_blends()` for each row, or -1 where none is close. A pure fluid is close to none."""
    absent = np.zeros(len(all_blends()))
    named = np.column_stack([_shares().get(component.database_name, absent) for component in components])
    least = 1 - CLOSE - 1e-9
    possible = np.flatnonzero(named.sum(axis=1) >= least)
    if len(components) == 1 or not possible.size:
        return np.full(len(mass_fractions), -1)
    in_common = np.minimum(mass_fractions[:, None], named[possible]).sum(axis=2)
    return np.where(in_common.max(axis=1) >= least, possible[in_common.argmax(axis=1)], -1)
