"""Critical points of supercritical isotherms, extrapolated from the data and calculated from a model."""

import numpy as np
import pandas as pd

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats
from frigeos.fitting.vle.measurements import Series
from frigeos.readers import VLEData
from frigeos.substances.fluid_and_mixture import Mixture

_POINTS = 4
_FARTHEST = 2.5  # the largest relative volatility from which to extrapolate
_DISAGREEMENT = 0.06  # in x1
_COLUMNS = ["T", "x1", "p", "x1_model", "p_model", "volatility", "note"]


def is_supercritical(series: Series, mixture: Mixture) -> bool:
    """Whether an isotherm lies between the critical temperatures of the components."""
    low, high = sorted(component.Tc for component in mixture.components)
    return series.kind == "isotherm" and low < series.T < high


def extrapolate(p: Floats, x1: Floats, y1: Floats) -> dict[str, float | str]:
    """x1 and p where the relative volatility of the points at the highest pressures would reach one.

    Pressure and the mean of x and y are even in the volatility's logarithm, since its sign only swaps the phases.
    """
    rows = np.flatnonzero((x1 > 0) & (x1 < 1) & (y1 > 0) & (y1 < 1))
    rows = rows[np.argsort(p[rows])][-_POINTS:]
    if rows.size < _POINTS:
        return {"note": f"needs {_POINTS} points with x and y"}
    p, x1, y1 = p[rows], x1[rows], y1[rows]
    squared = np.log(y1 * (1 - x1) / (x1 * (1 - y1))) ** 2
    nearest = float(np.exp(np.sqrt(squared[-1])))
    if nearest > _FARTHEST or squared[-1] > 0.75 * squared[0]:
        return {"volatility": nearest, "note": "the data end too far from the critical point"}
    weights = 1 / (squared + 0.1 * squared[0])
    x_c, p_c = np.polyfit(squared, np.column_stack([(x1 + y1) / 2, p]), 1, w=weights)[1]
    if not (0 < x_c < 1 and p_c > 0.99 * p[-1]):
        return {"volatility": nearest, "note": "the data do not lead to a critical point"}
    return {"x1": float(x_c), "p": float(p_c), "volatility": nearest, "note": ""}


def _of_model(mixture: Mixture, T: float) -> dict[str, float]:
    try:
        curve = mixture.pxy(T)
    except FrigeosError:
        return {}
    for end in (-1, 0):
        if abs(curve.rho_vapor[end] / curve.rho_liquid[end] - 1) < 0.02:
            return {"x1_model": curve.x[end, 0], "p_model": curve.p[end]}
    return {}


def critical_estimates(data: VLEData, models: dict[Series, Mixture]) -> pd.DataFrame:
    rows = [
        {"T": one.T, **extrapolate(data.p[one.rows], data.x1[one.rows], data.y1[one.rows]), **_of_model(model, one.T)}
        for one, model in models.items()
        if is_supercritical(one, model)
    ]
    table = pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_COLUMNS[:-1], float))
    doubt = "far from the model's; the volatility may be falling toward an azeotrope"
    table.loc[(table["x1"] - table["x1_model"]).abs() > _DISAGREEMENT, "note"] = doubt
    return table
