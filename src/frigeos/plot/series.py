"""A binary's isotherms or isobars, each with its model and its measured points."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from frigeos.base.errors import DataError, FrigeosError
from frigeos.base.numbers import Floats
from frigeos.base.wording import counted
from frigeos.fitting.vle.measurements import gather, natural_series
from frigeos.plot.frame import Frame, read_values
from frigeos.plot.points import as_list
from frigeos.readers import VLEData
from frigeos.readers.data import name_of
from frigeos.substances.definition.component import Component
from frigeos.substances.fluid_and_mixture import Fluid, Mixture

_MOST_SERIES = 60
_COLUMNS = ("T", "p", "x1", "y1", "u_x", "u_y")


class Series(NamedTuple):
    """`measured` holds T, p, x1, y1, u_x and u_y, in the model's order of components; they may be empty."""

    value: float
    model: Mixture | None
    measured: dict[str, Floats]


def as_binary(model: Any) -> Mixture:
    """A `Mixture` of two components, from one, from a blend or from two names."""
    if isinstance(model, str):
        model = Fluid(model)
    if isinstance(model, Fluid):
        model = model.mixture
    elif isinstance(model, list | tuple) and all(isinstance(each, str | Component) for each in model):
        model = Mixture(model)
    if not isinstance(model, Mixture):
        raise FrigeosError(f"the model must be a Mixture or the names of two components, not {type(model).__name__}")
    if len(model.components) != 2:
        raise FrigeosError(f"this plot needs two components, not {len(model.components)} ({system_name(model)})")
    return model


def system_name(model: Mixture) -> str:
    return " + ".join(component.name for component in model.components)


def read_series(model: Any, name: str, values: Any, data: Any, frame: Frame) -> tuple[list[Series], list[str]]:
    """The series at constant `name`, "T" or "p", and the names of the two components."""
    if isinstance(model, Mapping):
        if values is not None:
            raise FrigeosError(f"a dict of models has each {name} as its keys; leave out {name}=")
        model, values = list(model.values()), list(model)
    one_each = isinstance(model, list | tuple) and any(isinstance(each, Mixture) for each in model)
    models = [] if model is None else [as_binary(each) for each in (model if one_each else [model])]
    if len(systems := set(map(system_name, models))) > 1:
        raise FrigeosError(f"the models must have the same components in one order, not {' and '.join(systems)}")
    if data is None and (values is None or not models):
        raise FrigeosError(f"give a model and {name}, one value or several, or measured data")
    points = None if data is None else _read_measured(data, models)
    measured = {column: getattr(points, column, np.empty(0)) for column in _COLUMNS}
    components = models[0].components if models else getattr(points, "components", None)
    names = [name_of(each) for each in components or ("component 1", "component 2")]
    chosen = _levels(name, points) if values is None and points else read_values(name, values)
    if not 0 < chosen.size <= _MOST_SERIES:
        raise FrigeosError(f"a plot takes 1 to {_MOST_SERIES} values of {name}, not {chosen.size}; choose with {name}=")
    if one_each and len(models) != chosen.size:
        given = f"{counted(len(models), 'model')} for {counted(chosen.size, 'value')} of {name}"
        raise FrigeosError(f"the plot has {given}; give one model, or a list with one for each")
    distances = abs(measured[name][:, None] - chosen)
    tolerance = 0.3 if name == "T" else 0.01 * chosen
    near = (distances <= tolerance) & (distances == distances.min(axis=1, keepdims=True))
    if data is not None and not near.any():
        span = " to ".join(frame.text(name, end) for end in (measured[name].min(), measured[name].max()))
        raise DataError(f"no measured point lies at the {name} that is drawn; the data run from {span}")
    return [
        Series(float(value), models[k * one_each] if models else None, {n: a[near[:, k]] for n, a in measured.items()})
        for k, value in enumerate(chosen)
    ], names


def _read_measured(data: Any, models: list[Mixture]) -> VLEData:
    """One set of points, in the models' order of components."""
    sets = as_list(data)
    if not models and len(sets) == 1 and isinstance(sets[0], VLEData):
        return sets[0]  # points alone need no known components
    return gather(sets, models[0].components if models else None)


def _levels(name: str, data: VLEData) -> Floats:
    """The isotherms or isobars of the data, as a fit finds them."""
    found, kind = natural_series(data), "isotherm" if name == "T" else "isobar"
    if found[0].kind != kind:
        raise DataError(f"the measured points do not lie on {kind}s; choose some with {name}=")
    return np.array([getattr(each, name) for each in found])
