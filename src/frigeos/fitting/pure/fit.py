"""`fit_pure`: an equation's constants for one fluid, from vapor pressures and liquid densities."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.base.numbers import Floats
from frigeos.base.wording import counted
from frigeos.fitting.pure.behavior import Behavior
from frigeos.fitting.pure.observations import Observations, collect
from frigeos.fitting.pure.reference_points import as_table
from frigeos.fitting.pure.search import minimize, minimize_constrained, standard_errors
from frigeos.fitting.pure.unknowns import Unknowns
from frigeos.models.registry import find_alpha, find_cubic
from frigeos.substances.definition.component import Component, as_component
from frigeos.substances.fluid_and_mixture import Fluid

if TYPE_CHECKING:
    import pandas as pd

_STAND_IN_M = 0.1  # vapor pressures and molar volumes do not depend on it
_NO_STATE = 100.0  # the deviation of a point that trial constants cannot reach
_POOR_FIT = 10.0  # % in vapor pressure
_CP_DRIFT = 5.0  # %


@dataclass(frozen=True, repr=False, eq=False)
class PureFit:
    """The result of `fit_pure`.

    `component` carries the fitted `constants`, for this equation only. `table` has one row: n, each constant and its
    standard error (*_se), aad_p, max_p and aad_v in %, and the count of `failed` points. `points` has measured beside
    calculated values. `faults` says where the constants behave unphysically.
    """

    component: Component
    eos: str
    alpha: str | None
    constants: Mapping[str, Any]
    table: "pd.DataFrame"
    points: "pd.DataFrame"
    faults: tuple[str, ...]

    def __repr__(self) -> str:
        model = self.eos + (f" with {self.alpha}" if self.alpha else "")
        return f"<PureFit of {self.component.name}, {model}>\n{self.table.to_string(index=False)}"


def fit_pure(
    table: Any = None,
    component: str | Component | None = None,
    *,
    eos: str | None = None,
    alpha: str | None = None,
    constrain: bool = False,
    fixed: Mapping[str, float] | None = None,
    weights: ArrayLike | None = None,
) -> PureFit:
    """Fit the constants of an equation or alpha function to a pure fluid's data, by least relative squares.

    `table` is a result of `read_properties`, anything that it reads, or a list of those. Without one, as in
    `fit_pure("R152a", eos="PRSV")`, the data are the reference equation's. Mathias-Copeman, Twu and PRSV's κ1 are
    fitted to vapor pressures; GEOS3C and GEOS+ (Twu's constants and Zc) also to any liquid volumes.

    Constants that misbehave between the triple point and 2 Tc give a warning; `constrain=True` rules them out.
    `fixed` holds constants, as in {"c3": 0}. `weights` multiply each row's squared deviations.
    """
    if component is None:
        if not isinstance(table, str | Component):
            raise FrigeosError("name the fluid, as in fit_pure(table, 'R152a')")
        table, component = None, table
    component = as_component(component)
    equation = find_cubic(eos)
    replacement = find_alpha(alpha, equation)
    eos, alpha = equation.name, replacement.name if replacement else None
    unknowns = Unknowns(component, equation, replacement, fixed)
    subject = _changed(component, M=component.M or _STAND_IN_M)
    observed = _observations(table, component, subject, weights, unknowns)

    # Data below the triple point are the user's own choice, and need no warning at every step.
    widened = _changed(subject, T_triple=min(subject.T_triple, observed.T.min()))

    def model(x: Floats) -> Fluid:
        return Fluid(unknowns.apply(widened, x), eos, alpha)

    usable = _usable(observed, model(unknowns.start), component, len(unknowns.free))
    behavior = Behavior(subject, eos, alpha)

    def deviations(x: Floats) -> Floats:
        return _deviations(usable, lambda: model(x))

    x = minimize(deviations, unknowns.start, unknowns)
    if constrain:
        x = minimize_constrained(deviations, lambda x: behavior.shortfall(unknowns.apply(subject, x)), x, unknowns)
    points = _points(observed, model(x))
    summary = _summary(points, unknowns.labeled(x), standard_errors(deviations, x, unknowns.free))
    faults = tuple(behavior.faults(unknowns.apply(subject, x)))
    if faults:
        advice = "" if constrain or equation.shares_constants_with else "; constrain=True prevents this"
        warn(f"with the fitted {eos} constants of {component.name}, {'; '.join(faults)}{advice}")
    if (aad := summary["aad_p"].item()) > _POOR_FIT:
        warn(f"the fit misses the vapor pressures of {component.name} by {aad:.3g} %; check fluid, units, Tc and pc")
    if "correction" in equation.constants and component.database_name is not None:
        _warn_if_cp_drifts(unknowns.apply(component, x), component.database_name, eos)
    return PureFit(unknowns.apply(component, x), eos, alpha, unknowns.constants(x), summary, points, faults)


def _warn_if_cp_drifts(fitted: Component, name: str, eos: str) -> None:
    """The shipped constants were fitted to cp too, which rests on a curvature that vapor pressures hardly show."""
    T = np.linspace(max(fitted.T_triple, 0.55 * fitted.Tc), 0.9 * fitted.Tc, 8)
    new, shipped = (Fluid(each, eos).state(T=T, q=0.0, errors="nan").cp for each in (fitted, name))
    drift = np.nan_to_num(100 * (new / shipped - 1))
    if abs(drift[worst := np.abs(drift).argmax()]) > _CP_DRIFT:
        warn(
            f"the fit moves the liquid's cp of {name} by {drift[worst]:+.0f} % at {T[worst]:.0f} K from the shipped "
            f"{eos}; for caloric properties, use a wider range of data or hold M and N with fixed="
        )


def _changed(component: Component, **fields: float) -> Component:
    changed = copy.copy(component)
    vars(changed).update(fields)
    return changed


def _observations(
    source: Any, component: Component, subject: Component, weights: ArrayLike | None, unknowns: Unknowns
) -> Observations:
    sources = source if isinstance(source, list | tuple) and source else [source]
    tables = [as_table(each, component) for each in sources]
    by_mass = any({"rho", "v", "rho_liquid", "v_liquid"} & set(table.columns) for table in tables)
    if by_mass and unknowns.need_volumes and component.M is None:
        raise FrigeosError(f"the densities are per kilogram: give M= for {component.name}")
    observed = collect(tables, subject, weights, unknowns.need_volumes)
    if np.isnan(observed.p).all():
        raise DataError("a fit needs vapor pressures: a saturation table with the columns T and p")
    if np.isnan(observed.v[component.Tc > observed.T]).all():
        unknowns.hold_volume()
    return observed


def _usable(observed: Observations, start: Fluid, component: Component, unknown_count: int) -> Observations:
    """The rows at which the equation has a liquid."""
    p, v = observed.calculated(start)
    reached = np.isfinite(p) & np.isfinite(v)
    usable = observed.select(reached)
    # At Tc the pressure is pc, whatever the constants.
    count = np.unique(usable.T[np.isfinite(usable.p) & (component.Tc > usable.T)]).size
    if count < max(unknown_count, 1):
        raise DataError(
            f"fitting {counted(unknown_count, 'constant')} needs vapor pressures at as many temperatures below "
            f"{component.name}'s Tc = {component.Tc:g} K, and there {'is' if count == 1 else 'are'} {count}"
        )
    if lost := np.count_nonzero(~reached):
        warn(
            f"{lost} of {reached.size} points {'is' if lost == 1 else 'are'} left out, the first at "
            f"{observed.T[~reached][0]:g} K: {component.name} (Tc = {component.Tc:g} K) has no liquid there"
        )
    return usable


def _deviations(observed: Observations, model: Callable[[], Fluid]) -> Floats:
    try:
        p, v = observed.calculated(model())
    except FrigeosError:
        p = v = np.full(observed.T.size, np.nan)
    relative = np.nan_to_num([np.log(p / observed.p), v / observed.v - 1], nan=_NO_STATE)
    return (relative * np.sqrt(observed.weight / observed.weight.max()))[np.isfinite([observed.p, observed.v])]


def _points(observed: Observations, fluid: Fluid) -> "pd.DataFrame":
    import pandas as pd

    p, v = observed.calculated(fluid)
    columns = {"T": observed.T, "p": observed.p, "p_calc": p, "dev_p": 100 * (p / observed.p - 1)}
    if np.isfinite(observed.v).any():
        columns |= {"v": observed.v, "v_calc": v, "dev_v": 100 * (v / observed.v - 1)}
    if np.isfinite(observed.p_liquid).any():
        columns["p_liquid"] = observed.p_liquid
    return pd.DataFrame(columns)


def _summary(points: "pd.DataFrame", values: dict[str, float], errors: dict[str, float]) -> "pd.DataFrame":
    import pandas as pd

    row = {"n": len(points), **values, **{f"{label}_se": errors.get(label, np.nan) for label in values}}
    row |= {"aad_p": points["dev_p"].abs().mean(), "max_p": points["dev_p"].abs().max()}
    if "dev_v" in points:
        row["aad_v"] = points["dev_v"].abs().mean()
    return pd.DataFrame([row | {"failed": points["p_calc"].isna().sum()}])
