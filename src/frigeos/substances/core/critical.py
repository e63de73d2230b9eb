"""The critical points of any number of compositions."""

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.models.interface import Model
from frigeos.solvers.equilibrium import batch
from frigeos.solvers.numerics.tolerances import FRACTION_SUM
from frigeos.substances.core.workspace import solve_points, workspace
from frigeos.substances.definition.resolved import Definition

COLDEST_CRITICAL = 0.8
"""A mixture's critical temperature is taken to lie above this share of the mean of its components'.

That spares searching for it wherever it is only compared with a colder state.
"""

ALL_BUT_PURE = 1e-4
"""A mole fraction of impurities below which the singular critical point of R744 or water can stop a solver."""


def component_means(model: Model, z: Floats) -> Floats:
    """The mole means of Tc and pc, and one over that of vc, as three rows."""
    return np.array([z @ model.Tc[: model.n], z @ model.pc[: model.n], 1 / (z @ model.vc[: model.n])])


def critical_points(definition: Definition, z: Floats, means_if_none: bool = False) -> Floats:
    """T, p and molar density as three rows; where there is no critical point, NaN or the components' means."""
    model = definition.model
    z = np.ascontiguousarray(z).reshape(-1, model.n)
    if model.n == 1:
        return component_means(model, np.where(np.abs(z - 1) <= FRACTION_SUM, 1.0, np.nan))
    found, status = np.empty((len(z), 3)), np.empty(len(z), np.int8)
    solve_points(
        lambda k, count: batch.critical_points(model, workspace(), count, z[k:], found[k:], status[k:]),
        status,
        256,
        lambda k: f"the critical point of {definition.describe(z[k])}",
    )
    is_singular = model.has_one_liquid and (z.max(axis=1) > 1 - ALL_BUT_PURE) & (abs(z.sum(axis=1) - 1) <= FRACTION_SUM)
    return np.where(np.isnan(found.T) & (means_if_none | is_singular), component_means(model, z), found.T)


def distinct_rows(z: Floats) -> tuple[Floats, np.ndarray]:
    """The different compositions among these, and for each of these its place among them."""
    if (z == z[:1]).all():
        return z[:1], np.zeros(len(z), int)
    distinct, places = np.unique(z, axis=0, return_inverse=True)
    return distinct, places.reshape(-1)
