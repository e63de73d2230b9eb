"""`compare`: the deviation tables of Feroiu and Geană (2011) and Ioniță et al. (2014), for any fluid."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from frigeos.base.constants import R
from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.base.numbers import Floats
from frigeos.fitting.pure.observations import critical_volume
from frigeos.fitting.pure.reference_points import as_table, per_kilogram
from frigeos.models.registry import all_cubics, find_alpha, find_equation
from frigeos.substances.definition.component import Component, as_component, cp0_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, Any]

_PHASES = ("liquid", "vapor")
_CALORIC = ("h", "s", "cp", "cv", "gamma", "w", "joule_thomson")
_COMPARED = {
    "saturation": ("p", "v_liquid", "v_vapor", "latent_heat", *(f"{name}_{at}" for name in _CALORIC for at in _PHASES)),
    "single-phase": ("Z", *_CALORIC),
}
_SUSPECT = 20.0  # % in vapor pressure or in Z
_CONVENTIONS = ("IIR", "ASHRAE", "NBP")
_ZEROS = {
    "dilute": "h and s are made to agree at the table's most dilute state",
    "mean": "the mean difference is taken out of h and of s",
    **{name: f"the table's h and s are taken to have the {name} reference state" for name in _CONVENTIONS},
}


def compare(
    fluid: str | Component,
    table: Any = None,
    eos: str | Iterable[str] | None = None,
    alpha: str | None = None,
    *,
    zero: str = "dilute",
) -> "pd.DataFrame":
    """Average absolute deviations of equations from a pure fluid's table: in %, but in J/kg for h and J/(kg K) for s.

    `table` is a result of `read_properties` or `reference_table`, or anything that the former reads; by default
    the reference equation's saturation curve. `eos` names cubics, by default all; "PR-MC" gives one its own `alpha`.
    There is a row for each equation and a column for each property of the table. Of its `n` rows, `failed` lack a
    calculated value, and in `other_phase` the equation has a vapor for a liquid or the reverse; neither is averaged.

    `zero` brings the table's h and s onto the equation's: "dilute" makes them agree at the table's most dilute state,
    "mean" takes out the mean difference, and "IIR", "ASHRAE" or "NBP" names the table's own reference state.
    """
    import pandas as pd

    component, models = as_component(fluid), _models(eos, alpha)
    chosen = next((name for name in _ZEROS if isinstance(zero, str) and name.lower() == zero.lower()), None)
    if chosen is None:
        raise FrigeosError(f"unknown zero {zero!r}; choose from {', '.join(_ZEROS)}")
    reference = chosen if chosen in _CONVENTIONS else None
    fluids = {label: Fluid(component, *model, reference=reference) for label, model in models.items()}
    table = as_table(table, component)
    measured = _measured(per_kilogram(table, component.M), table.kind, component)
    names = _names(measured, table.kind, component)
    rows = [_row(each, measured, table.kind, names, chosen) for each in fluids.values()]
    frame = pd.DataFrame(rows, pd.Index(list(fluids), name="eos"))
    if (frame["failed"] == frame["n"]).all() and frame[names].isna().all(axis=None):
        raise DataError(f"{component.name} (Tc = {component.Tc:g} K) has none of the table's states; check its units")
    closest = frame[names].filter(["p", "Z"]).min().max()
    if closest > _SUSPECT:
        warn(f"every equation is {closest:.0f} % off or more; check units, and that the table is of {component.name}")
    frame.attrs.update(fluid=component.name, kind=table.kind, source=table.source)
    frame.attrs["zero"] = _ZEROS[chosen] if any(map(is_absolute, names)) else ""
    return frame


def is_absolute(name: str) -> bool:
    """Whether a column of `compare` holds absolute deviations."""
    return name.partition("_")[0] in ("h", "s")


def _models(eos: str | Iterable[str] | None, alpha: str | None) -> dict[str, tuple[str, str | None]]:
    if eos is None:
        equations = sorted(all_cubics(), key=lambda each: (each.name.startswith("GEOS"), each.name == "GEOS+"))
        eos = [each.name for each in equations if alpha is None or not each.fixed_alpha]
    models = {}
    for item in eos if isinstance(eos, Iterable) and not isinstance(eos, str) else [eos]:
        name, _, own = item.partition("-") if isinstance(item, str) else (item, "", "")
        equation = find_equation(name)
        found = find_alpha(own or alpha, equation)
        models[equation.name + (f"-{found.name}" if found else "")] = equation.name, found.name if found else None
    if not models:
        raise FrigeosError("eos must name at least one equation")
    return models


def _measured(columns: Columns, kind: str, component: Component) -> Columns:
    """The table's columns, and those that follow from them."""
    with np.errstate(divide="ignore", invalid="ignore"):
        for suffix in ("", "_liquid", "_vapor"):
            if {f"cp{suffix}", f"cv{suffix}"} <= set(columns):
                columns[f"gamma{suffix}"] = columns[f"cp{suffix}"] / columns[f"cv{suffix}"]
    if {"h_liquid", "h_vapor"} <= set(columns):
        columns.setdefault("latent_heat", columns["h_vapor"] - columns["h_liquid"])
    if kind == "single-phase":
        if "p" not in columns:
            raise DataError("a single-phase table needs a column p")
        if "v" in columns:
            columns["Z"] = columns["p"] * columns["v"] * component.M / (R * columns["T"])
    return columns


def _names(measured: Columns, kind: str, component: Component) -> list[str]:
    names = [name for name in _COMPARED[kind] if name in measured and np.isfinite(measured[name]).any()]
    if cp0_of(component) is None and (caloric := [name for name in names if split_name(name)[0] in _CALORIC]):
        warn(f"without cp0= for {component.name}, these are not compared: {', '.join(caloric)}")
        names = [name for name in names if name not in caloric]
    if not names:
        raise DataError(f"the table has nothing to compare; it needs one of {', '.join(_COMPARED[kind])}")
    return names


def split_name(name: str) -> tuple[str, str]:
    """The property and its phase, if it has one."""
    base, _, phase = name.rpartition("_")
    return (base, phase) if phase in _PHASES else (name, "")


def _row(fluid: Fluid, measured: Columns, kind: str, names: list[str], zero: str) -> dict[str, float]:
    T = measured["T"]
    if kind == "saturation":
        state, other_phase = fluid.state(T=T, q=0.0, errors="nan"), np.zeros(T.size, bool)
    else:
        state = fluid.state(T=T, p=measured["p"], errors="nan")
        other_phase = _in_other_phase(state, measured, fluid.components[0])
    differences = {name: np.where(other_phase, np.nan, _calculated(state, name) - measured[name]) for name in names}
    for quantity in ("h", "s"):
        if zero not in _CONVENTIONS and (columns := [name for name in names if split_name(name)[0] == quantity]):
            offset = _offset({name: differences[name] for name in columns}, state, measured, zero, fluid.M)
            differences |= {name: differences[name] - offset for name in columns}
    row, failed = {}, ~state.ok
    for name, difference in differences.items():
        scale = np.ones(T.size) if is_absolute(name) else measured[name] / 100
        # A relative deviation from zero, as of the latent heat at the critical point, is undefined.
        defined = np.isfinite(measured[name]) & (scale != 0) & ~other_phase
        failed = failed | (defined & ~np.isfinite(difference))
        used = defined & np.isfinite(difference)
        row[name] = np.abs(difference[used] / scale[used]).mean() if used.any() else np.nan
    counts = {"n": T.size, "failed": failed.sum()}
    return row | counts | ({"other_phase": other_phase.sum()} if kind == "single-phase" else {})


def _calculated(state: State, name: str) -> Floats:
    if name == "latent_heat":
        return state.vapor.residual.h - state.residual.h
    base, phase = split_name(name)
    return getattr(state.vapor if phase == "vapor" else state, base)


def _in_other_phase(state: State, measured: Columns, component: Component) -> Any:
    """Rows between the table's vapor pressure and the equation's, where two different phases would be compared."""
    label = measured.get("phase", np.full(state.T.size, ""))
    v, vc = measured.get("v", np.full(state.T.size, np.nan)), critical_volume(component)
    liquid, vapor = (label == "liquid") | (v < vc), (label == "vapor") | (v > vc)
    subcritical = (component.Tc > state.T) & (state.p < component.pc)
    return subcritical & np.where(state.phase == "liquid", vapor & ~liquid, liquid & ~vapor)


def _offset(differences: dict[str, Floats], state: State, measured: Columns, zero: str, M: float) -> float:
    """The equation's zero of h or s less the table's, from the differences in one column or in both phases."""
    known = {name: values for name, values in differences.items() if np.isfinite(values).any()}
    if not known:
        return np.nan
    if zero == "mean":
        values = np.concatenate(list(known.values()))
        return float(values[np.isfinite(values)].mean())
    name = list(known)[-1]  # the vapor's, if there is one
    density = _calculated(state, name.replace(name[0], "rho", 1))
    row = np.nanargmin(np.where(np.isfinite(known[name]), density, np.nan))
    # The equation's vapor pressure is not the table's, and that alone shifts the entropy of a gas.
    ratio = state.p[row] / measured["p"][row] if name == "s_vapor" and "p" in measured else 1.0
    return float(known[name][row] + (R / M * np.log(ratio) if 0 < ratio < np.inf else 0.0))
