"""The range of a model, outside which its answers are extrapolated."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from frigeos.base.numbers import Floats
from frigeos.solvers.equilibrium.breakdown import FIRST_TESTED, last_sound_temperature
from frigeos.solvers.states.records import is_within
from frigeos.substances.core.critical import COLDEST_CRITICAL, critical_points, distinct_rows
from frigeos.substances.core.workspace import workspace
from frigeos.substances.definition.resolved import Definition

P_MAX = 1e8
_HOTTEST = 2.0  # times the critical temperature


class Limits(NamedTuple):
    T_min: float
    T_max: float
    p_max: float

    def __str__(self) -> str:
        return f"{self.T_min:.5g} to {self.T_max:.5g} K and up to {self.p_max / 1e6:g} MPa"


def lowest_temperature(definition: Definition, z: Floats) -> Any:
    """The mole mean of the triple points, or of the lowest temperatures at which the reference equations serve."""
    return z @ (definition.column("T_triple") if definition.reference is None else _own_limits(definition, "T_sound"))


def _own_limits(definition: Definition, name: str) -> Floats:
    """Those of the reference equations, which widen the range; NaN for any other model."""
    if definition.reference is None:
        return np.full(len(definition.components), np.nan)
    return np.array([getattr(equation, name) for equation in definition.reference.equations])


def highest_pressure(definition: Definition) -> float:
    return float(np.fmax(P_MAX, _own_limits(definition, "p_max").min()))


def _highest_temperatures(definition: Definition, z: Floats) -> Floats:
    """Twice the critical temperature of each row; more where reference equations reach, less where a rule gives out."""
    Tc, _, rho = critical_points(definition, z, means_if_none=True)
    if not definition.fails_when_hot:
        return np.fmax(_HOTTEST * Tc, z @ _own_limits(definition, "T_max"))
    model, rows = definition.model, zip(np.ascontiguousarray(z), Tc, 1 / rho, _HOTTEST * Tc, strict=True)
    return np.array([last_sound_temperature(model, workspace(), *row) for row in rows])


def find_limits(definition: Definition, z: Floats) -> Limits:
    """Of one composition."""
    return Limits(
        float(lowest_temperature(definition, z)),
        float(_highest_temperatures(definition, z[None])[0]),
        highest_pressure(definition),
    )


def is_outside(definition: Definition, z: Floats, T: Floats, p: Floats, boiling: bool = False) -> NDArray[np.bool_]:
    """Which points, each with its own row of z, lie outside their range; none that has failed.

    The top of the range costs a critical point, so it is found only for points that could reach it. A liquid that is
    `boiling` cannot.
    """
    T_max = np.full(len(z), np.inf)
    lowest_top = COLDEST_CRITICAL * (FIRST_TESTED if definition.fails_when_hot else _HOTTEST)
    if not boiling and (hot := lowest_top * (z @ definition.model.Tc[: z.shape[1]]) < T).any():
        distinct, places = distinct_rows(z[hot])
        T_max[hot] = _highest_temperatures(definition, distinct)[places]
    return ~is_within(T, p, lowest_temperature(definition, z), T_max, highest_pressure(definition)) & ~np.isnan(T)
