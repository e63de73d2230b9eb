"""The tables that fits and comparisons work on: the user's, or points of the fluid's reference equation."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.base.numbers import Floats, as_floats
from frigeos.database import find_fluid
from frigeos.database.reference import reference_equation
from frigeos.readers import PropertyTable, read_properties
from frigeos.substances.core.limits import P_MAX
from frigeos.substances.definition.component import Component, as_component
from frigeos.substances.fixed_composition import engine_of, solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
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
    """A pure fluid's properties by its reference equation, with CoolProp's zeros of h and s.

    With `T` alone the table is on saturation, with `T` and `p` (which broadcast) in one phase. Without `T` it has 40
    even steps from the triple point up to the critical point, which is left out; or, for kind="single-phase",
    12 temperatures up to 1.5 Tc at 12 pressures from 0.01 pc to 10 pc, as far as the reference equation reaches.
    """
    component = as_component(fluid)
    if component.database_name is None:
        raise FrigeosError(f"there is no reference equation for {component.name}; give a table of its properties")
    kind = kind or ("saturation" if p is None else "single-phase")
    if kind == "saturation" and p is not None:
        raise FrigeosError("a saturation table takes T, not p")
    record, equation = find_fluid(component.database_name), reference_equation(component.database_name)
    reference, lowest, Tc = Fluid(record.name, "HEOS"), max(equation.T_min, record.T_triple), equation.Tc
    T_zero, h, s, *_ = record.coolprop_zero
    anchor, engine = reference.state(T=T_zero, q=0.0), engine_of(reference)
    engine.zeros = engine.zeros_after(h / equation.M - anchor.h, s / equation.M - anchor.s)
    if kind == "saturation":
        T = np.linspace(lowest, Tc, _SATURATION_POINTS + 1)[:-1] if T is None else as_floats("T", T).ravel()
        liquid, _ = solve_quietly(reference, T=_from(equation.T_min, T), q=0.0)
        columns = {"T": T, "p": liquid.p}
        for phase, state in (("liquid", liquid), ("vapor", liquid.vapor)):
            columns |= {f"{name}_{phase}": getattr(state, name) for name in _NAMES}
    else:
        T = np.linspace(lowest, min(1.5 * Tc, equation.T_max), 13)[1:, None] if T is None else as_floats("T", T)
        highest = min(10 * equation.pc, equation.p_max, P_MAX)
        p = np.geomspace(0.01 * equation.pc, highest, 12) if p is None else as_floats("p", p)
        shape = common_shape(T=T.shape, p=p.shape)
        T, p = flat(T, shape), flat(p, shape)
        state, _ = solve_quietly(reference, T=_from(equation.T_min, T), p=p)
        columns = {"T": T, "p": p} | {name: getattr(state, name) for name in _NAMES}
    return PropertyTable(_reached(columns, component.name), kind, component.name, equation.citation)


def _from(T_min: float, T: Floats) -> Floats:
    """Below its own range, an equation is no reference."""
    return np.where(T_min * (1 - 1e-9) <= T, T, np.nan)


def _reached(columns: dict[str, Floats], name: str) -> dict[str, Floats]:
    kept = np.isfinite(list(columns.values())).all(axis=0)
    if not kept.any():
        raise DataError(f"the reference equation of {name} has none of these states")
    if not kept.all():
        first = columns["T"][~kept][0]
        warn(f"the reference equation of {name} lacks {(~kept).sum()} of {kept.size} states, the first at {first:g} K")
    return {key: column[kept] for key, column in columns.items()}
