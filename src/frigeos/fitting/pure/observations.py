"""The vapor pressures and liquid volumes that a fit takes from its tables."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frigeos.base.constants import R
from frigeos.base.errors import DataError
from frigeos.base.numbers import Floats, as_floats
from frigeos.fitting.pure.reference_points import per_kilogram
from frigeos.readers import PropertyTable
from frigeos.substances.definition.component import Component
from frigeos.substances.fluid_and_mixture import Fluid


class Observations(NamedTuple):
    """A row for each row of the tables; NaN where it lacks a value."""

    T: Floats
    p: Floats
    """The vapor pressure."""
    v: Floats
    """The liquid's volume per kilogram."""
    p_liquid: Floats
    """The pressure of a compressed liquid."""
    weight: Floats

    def select(self, rows: NDArray[np.bool_]) -> "Observations":
        return Observations(*(column[rows] for column in self))

    def calculated(self, fluid: Fluid) -> tuple[Floats, Floats]:
        """The model's p and v."""
        saturated = fluid.state(T=self.T, q=0.0, errors="nan")
        v = saturated.v.copy()
        # A liquid measured below the model's vapor pressure counts as saturated, where it would otherwise boil.
        if (compressed := self.p_liquid > saturated.p * (1 + 1e-6)).any():
            v[compressed] = fluid.state(T=self.T[compressed], p=self.p_liquid[compressed], errors="nan").v
        return saturated.p, v


def collect(
    tables: Sequence[PropertyTable], component: Component, weights: ArrayLike | None, volumes: bool
) -> Observations:
    """The rows that hold a vapor pressure or, if `volumes` are wanted, a liquid's volume."""
    T, p, v, p_liquid = np.hstack([_columns(table, component) for table in tables])
    weight = np.ones(T.size) if weights is None else as_floats("weights", weights)
    if weight.shape != T.shape or not (np.isfinite(weight) & (weight >= 0)).all():
        raise DataError(f"weights must be {T.size} numbers, one for each row, and none negative")
    v = v if volumes else np.full(T.size, np.nan)
    for name, values in (("T", T), ("p", p), ("the liquid's volume", v)):
        for row in np.flatnonzero((values <= 0) | np.isinf(values) | (np.isnan(values) & (name == "T")))[:1]:
            raise DataError(f"point at index {row}: {name} = {values[row]:g} must be a number above zero")
    return Observations(T, p, v, p_liquid, weight).select((np.isfinite(p) | np.isfinite(v)) & (weight > 0))


def _columns(table: PropertyTable, component: Component) -> Floats:
    assert component.M is not None
    columns, blank = per_kilogram(table, component.M), np.full(len(table), np.nan)
    T, p = columns["T"], columns.get("p", blank)
    if table.kind == "saturation":
        return np.array([T, p, columns.get("v_liquid", blank), blank])
    v = columns.get("v", blank)
    liquid = (component.Tc > T) & (v < critical_volume(component))
    return np.array([T, blank, np.where(liquid, v, np.nan), p])


def critical_volume(component: Component) -> float:
    """Per kilogram."""
    assert component.M is not None
    return component.Zc * R * component.Tc / (component.pc * component.M)
