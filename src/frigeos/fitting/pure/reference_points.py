"""The tables that fits and comparisons work on: the user's, or points of CoolProp's reference equation."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.base.extras import require
from frigeos.base.numbers import Floats, as_floats
from frigeos.database import find_fluid
from frigeos.readers import PropertyTable, read_properties
from frigeos.substances.definition.component import Component, as_component
from frigeos.substances.inputs import common_shape, flat

_NAMES = ("rho", "h", "s", "cv", "cp", "w", "joule_thomson")
_SATURATION_POINTS = 40


def as_table(table: Any, component: Component) -> PropertyTable:
    """A table as it is, one read from a file or DataFrame, or for None the reference equation's saturation curve."""
    if table is None:
        return reference_table(component)
    return table if isinstance(table, PropertyTable) else read_properties(table, fluid=component.name)


def per_kilogram(table: PropertyTable, M: float | None) -> dict[str, Any]:
    """The columns per kilogram, with density and volume each filled in from the other."""
    columns = dict(table.columns)
    if table.molar:
        columns = {name: values.to_numpy() for name, values in table.to_frame(M).items()}
    for suffix in ("", "_liquid", "_vapor"):
        for name, twin in (("rho", "v"), ("v", "rho")):
            if name + suffix in columns:
                with np.errstate(divide="ignore"):
                    columns.setdefault(twin + suffix, 1 / columns[name + suffix])
    return columns


def reference_table(
    fluid: str | Component, *, T: ArrayLike | None = None, p: ArrayLike | None = None, kind: str | None = None
) -> PropertyTable:
    """A pure fluid's properties by CoolProp's reference equation, which needs the "reference" extra.

    With `T` alone the table is on saturation, with `T` and `p` (which broadcast) in one phase. Without `T` it has 40
    even steps from the triple point up to the critical point, which is left out; or, for kind="single-phase",
    12 temperatures up to 1.5 Tc at 12 pressures from 0.01 pc to 10 pc, as far as the reference equation reaches.
    """
    component = as_component(fluid)
    record = find_fluid(component.database_name) if component.database_name else None
    if record is None or not record.coolprop_name:
        raise FrigeosError(f"CoolProp has no reference equation for {component.name}; give a table of its properties")
    kind = kind or ("saturation" if p is None else "single-phase")
    if kind == "saturation" and p is not None:
        raise FrigeosError("a saturation table takes T, not p")
    coolprop = require("CoolProp.CoolProp", "reference", "working without a table")
    state = coolprop.AbstractState("HEOS", record.coolprop_name)
    lowest, Tc = max(state.Tmin(), record.T_triple), state.T_critical()
    if kind == "saturation":
        T = np.linspace(lowest, Tc, _SATURATION_POINTS + 1)[:-1] if T is None else as_floats("T", T).ravel()
        columns = {"T": T}
        for q, phase in enumerate(("liquid", "vapor")):
            columns["p"], *values = _evaluate(coolprop, state, coolprop.QT_INPUTS, np.full(T.size, q), T)
            columns |= {f"{key}_{phase}": column for key, column in zip(_NAMES, values, strict=True)}
    else:
        chosen = T is not None or p is not None
        T = np.linspace(lowest, min(1.5 * Tc, state.Tmax()), 13)[1:, None] if T is None else as_floats("T", T)
        highest = min(10 * state.p_critical(), state.pmax(), 1e8)
        p = np.geomspace(0.01 * state.p_critical(), highest, 12) if p is None else as_floats("p", p)
        shape = common_shape(T=T.shape, p=p.shape)
        T, p = flat(T, shape), flat(p, shape)
        values = list(_evaluate(coolprop, state, coolprop.PT_INPUTS, p, T)[1:])
        columns = {"T": T, "p": p} | dict(zip(_NAMES, values, strict=True))
        if not chosen:  # the default grid reaches into the solid
            columns = {key: column[np.isfinite(values[0])] for key, column in columns.items()}
    version = coolprop.get_global_param_string("version")
    return PropertyTable(_reached(columns, component.name), kind, component.name, f"CoolProp {version}")


def _evaluate(coolprop: Any, state: Any, inputs: int, first: Floats, T: Floats) -> Floats:
    """Rows p and `_NAMES`, with NaN where the reference equation has no state."""
    rows = np.full((T.size, 1 + len(_NAMES)), np.nan)
    for row, value, temperature in zip(rows, first, T, strict=True):
        if not temperature >= state.Tmin() * (1 - 1e-9):
            continue
        try:
            state.update(inputs, value, temperature)
            row[:] = (
                *(state.p(), state.rhomass(), state.hmass(), state.smass(), state.cvmass(), state.cpmass()),
                *(state.speed_sound(), state.first_partial_deriv(coolprop.iT, coolprop.iP, coolprop.iHmass)),
            )
        except ValueError:
            continue
    return rows.T


def _reached(columns: dict[str, Floats], name: str) -> dict[str, Floats]:
    kept = np.isfinite(list(columns.values())).all(axis=0)
    if not kept.any():
        raise DataError(f"the reference equation of {name} has none of these states")
    if not kept.all():
        first = columns["T"][~kept][0]
        warn(f"the reference equation of {name} lacks {(~kept).sum()} of {kept.size} states, the first at {first:g} K")
    return {key: column[kept] for key, column in columns.items()}
