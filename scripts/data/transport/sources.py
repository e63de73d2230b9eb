"""The values that the transport constants are fitted to: the `thermo` package's tables, and CoolProp's correlations.

`thermo` (Bell and contributors; MIT license) has polynomials in T for the saturated liquid and the dilute gas, which it
fitted to REFPROP. CoolProp covers whole surfaces, but some of its correlations are far off. It is used for a fluid only
if it agrees with `thermo` on the saturated liquid, or if `thermo` lacks the fluid.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import CoolProp.CoolProp as coolprop
import numpy as np

import frigeos as fg
from frigeos.substances.fixed_composition import solve_quietly

TABLES = {
    "viscosity": ("ViscosityLiquid", "ViscosityGas"),
    "conductivity": ("ThermalConductivityLiquid", "ThermalConductivityGas"),
    "surface_tension": ("SurfaceTension",),
}
AGREEMENT = 0.03  # of the mean absolute deviation on the saturated liquid
WARMEST_LIQUID, DILUTE = 0.95, 1.0  # of Tc, and Pa


class Points(NamedTuple):
    state: fg.State
    values: np.ndarray


@cache
def _tables():
    path = Path(find_spec("thermo").origin).parent / "Misc" / "refprop_correlations.json"
    return json.loads(path.read_text(encoding="utf-8"))


def polynomial(record, table):
    """The lowest and highest T and the function of one of `thermo`'s tables, or None."""
    if table not in _tables().get(record.cas, {}):
        return None
    ((form, entry),) = _tables()[record.cas][table].items()
    entry = entry["REFPROP_FIT"]

    def function(T):
        x, low, high = T, entry["Tmin"], entry["Tmax"]
        if "ln_tau" in form:
            x, high, low = (np.log(1 - each / entry["Tc"]) for each in (x, low, high))
        value = np.polyval(entry["coeffs"], (2 * x - low - high) / (high - low))
        return np.exp(value) if form.startswith("exp") else value

    return entry["Tmin"], entry["Tmax"], function


def from_coolprop(record, quantity, state):
    """At the states' T and density, or on saturation for the surface tension; NaN where it has no value."""
    theirs, values = coolprop.AbstractState("HEOS", record.coolprop_name), []
    for T, rho in zip(state.T, state.rho, strict=True):
        try:
            if quantity == "surface_tension":
                theirs.update(coolprop.QT_INPUTS, 0, T)
            else:
                theirs.specify_phase(coolprop.iphase_gas if rho < theirs.rhomass_critical() else coolprop.iphase_liquid)
                theirs.update(coolprop.DmassT_INPUTS, rho, T)
            values.append(getattr(theirs, quantity)())
        except ValueError:
            values.append(np.nan)
    return np.where(np.array(values) > 0, values, np.nan)


def _states(fluid, **inputs):
    """Those that exist."""
    flat = dict(zip(inputs, map(np.ravel, np.broadcast_arrays(*inputs.values())), strict=True))
    kept = solve_quietly(fluid, **flat)[0].ok
    return solve_quietly(fluid, **{name: values[kept] for name, values in flat.items()})[0]


def _tabled(record, fluid, table, lowest, highest, **inputs):
    if (found := polynomial(record, table)) is None:
        return None
    T = np.linspace(max(found[0], fluid.T_min, lowest * record.Tc), min(found[1], highest * record.Tc), 30)
    state = _states(fluid, T=T, **inputs)
    return Points(state, found[2](state.T))


def _surface(record, fluid, quantity):
    limits, Tc, pc = coolprop.AbstractState("HEOS", record.coolprop_name), record.Tc, record.pc
    lowest, highest = max(limits.Tmin(), fluid.T_min), min(limits.Tmax(), 2 * Tc)
    T = np.linspace(lowest, WARMEST_LIQUID * Tc, 30)
    regions = {"liquid": _states(fluid, T=T, q=0.0)}
    if quantity != "surface_tension":
        regions["gas"] = _states(fluid, T=np.linspace(max(lowest, 0.5 * Tc), highest, 30), p=min(DILUTE, 1e-7 * pc))
        regions["vapor"] = _states(fluid, T=np.linspace(max(lowest, 0.55 * Tc), WARMEST_LIQUID * Tc, 20), q=1.0)
        T = np.linspace(max(lowest, 0.55 * Tc), min(highest, 1.5 * Tc), 10)[:, None]
        regions["compressed"] = _states(fluid, T=T, p=np.minimum(pc * np.array([0.5, 1.5, 2.5, 4, 7]), limits.pmax()))
    found = {name: Points(state, from_coolprop(record, quantity, state)) for name, state in regions.items()}
    return found if np.isfinite(found["liquid"].values).mean() > 0.8 else {}


def points_of(record, quantity):
    """The source's key, and its points by region; none if the fluid has no source."""
    fluid, names = fg.Fluid(record.name, "HEOS"), TABLES[quantity]
    tabled = {"liquid": _tabled(record, fluid, names[0], 0.0, WARMEST_LIQUID, q=0.0)}
    if quantity != "surface_tension":
        tabled["gas"] = _tabled(record, fluid, names[1], 0.5, 2.0, rho=1e-12)
    surface = _surface(record, fluid, quantity)
    if None in tabled.values():
        return ("CoolProp", surface) if surface else (None, {})
    if surface:
        apart = np.nanmean(abs(from_coolprop(record, quantity, tabled["liquid"].state) / tabled["liquid"].values - 1))
        if apart < AGREEMENT:
            return "CoolProp", surface
    return "thermo", tabled
