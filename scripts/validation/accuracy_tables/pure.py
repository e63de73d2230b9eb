"""Pure fluids, beside CoolProp's reference equations and beside measurements."""

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

import frigeos
from frigeos.database import all_fluids, find_fluid
from frigeos.database.constants import stored_constants
from scripts.data.pairs.measured import measured_folder

EQUATIONS = ("GEOS+", "PR", "GEOS3C")
KEYS = {"p": "P", "rho": "D", "cp": "C", "w": "A"}
LABELS = {"p": "pressure", "rho": "density", "cp": "cp", "w": "speed of sound"}
HALOCARBONS = {"CFC", "HCFC", "HFC", "PFC", "HFO", "HCFO", "HFE", "chlorocarbon", "iodocarbon"}
REFRIGERANTS = [
    fluid
    for fluid in all_fluids()
    if fluid.family in HALOCARBONS
    or (fluid.family == "hydrocarbon" and fluid.carbon_atoms <= 5)
    or fluid.name in ("RE170", "R717", "R744")
]


def reference(record, quantity, T, key, values):
    """NaN where CoolProp has no state."""
    T, values = np.broadcast_arrays(T, values)
    try:
        found = np.atleast_1d(PropsSI(KEYS[quantity], "T", T, key, values, record.coolprop_name))
    except ValueError:  # every point failed
        return np.full(T.shape, np.nan)
    return np.where(np.isfinite(found), found, np.nan)


def _regions(record):
    """Each region's temperatures, second input and quantities."""
    Tc, pc, name = record.Tc, record.pc, record.coolprop_name
    lowest = max(record.T_triple, PropsSI("Tmin", name)) + 0.5

    def span(start, end):
        return np.linspace(max(start * Tc, lowest), end * Tc, 11) if lowest < end * Tc else np.empty(0)

    for label, T in {
        "0.35 to 0.5": span(0.35, 0.5),
        "0.5 to 0.9": span(0.5, 0.9),
        "0.9 to 0.98": span(0.9, 0.98),
    }.items():
        yield f"Saturated liquid, {label} Tc", T, {"q": 0}, ("p", "rho", "cp", "w")
        yield f"Saturated vapor, {label} Tc", T, {"q": 1}, ("rho", "cp", "w")
    T = span(0.55, 0.95)
    p_sat = reference(record, "p", T, "Q", 0)
    t, pr = (grid.ravel() for grid in np.meshgrid(np.linspace(1.01, 1.39, 6), np.linspace(1.15, 4.9, 6)))
    for label, temperatures, p in (
        ("Vapor, 0.1 Tc of superheat", T + 0.1 * Tc, p_sat),
        ("Liquid, 1 pc above saturation", T, p_sat + pc),
        ("Supercritical, to 1.4 Tc and 5 pc", t * Tc, pr * pc),
    ):
        covered = (temperatures <= PropsSI("Tmax", name)) & (p <= PropsSI("pmax", name))
        yield label, temperatures[covered], {"p": p[covered]}, ("rho", "cp", "w")
    if record.name == "R744":
        T, p = (grid.ravel() for grid in np.meshgrid(np.linspace(305, 420, 24), np.linspace(7.5e6, 14e6, 14)))
        yield "R744 alone, 305 to 420 K and 7.5 to 14 MPa", T, {"p": p}, ("rho", "cp")


def by_region():
    """Mean absolute deviations in percent over the refrigerants, and the worst one under GEOS+."""
    rows = {}
    for record in REFRIGERANTS:
        fluids = [frigeos.Fluid(record.name, eos=eos) for eos in EQUATIONS]
        for label, T, second, quantities in _regions(record):
            states = [fluid.state(T=T, **second) for fluid in fluids]
            ((key, values),) = second.items()
            for quantity in quantities:
                row = rows.setdefault((label, LABELS[quantity]), {})
                if T.size:
                    expected = reference(record, quantity, T, key.upper(), values)
                    row[record.name] = [100 * np.nanmean(abs(getattr(s, quantity) / expected - 1)) for s in states]
    summary = {}
    for key, row in rows.items():
        table = pd.DataFrame(row, index=EQUATIONS).T
        summary[key] = {**table.mean(), "GEOS+ at worst": table["GEOS+"].max(), "for": table["GEOS+"].idxmax()}
    return pd.DataFrame.from_dict(summary, orient="index").rename_axis(["Region", "Property"])


def by_fluid():
    """The deviations that the database records beside each fluid's GEOS+ constants."""
    columns = {
        "p_sat": "p sat", "rho_liquid": "ρ liq", "rho_vapor": "ρ vap", "latent_heat": "latent heat",
        "cp_liquid": "cp liq", "cp_vapor": "cp vap", "w_liquid": "w liq", "rho_superheated": "ρ superheated",
        "rho_compressed": "ρ compressed", "rho_supercritical": "ρ supercritical",
    }  # fmt: skip
    rows = {fluid.name: stored_constants("GEOS+", fluid.name)["deviations"] for fluid in all_fluids()}
    return pd.DataFrame(rows).T[list(columns)].rename(columns=columns).rename_axis("Fluid")


def against_measurements(kind):
    """Each publication's mean absolute deviation in percent, for "psat" or "density", where all models answer."""
    tables = {}
    for path in sorted((measured_folder() / "pure").glob(f"*__{kind}.csv")):
        record, data = find_fluid(path.stem.split("__")[0]), pd.read_csv(path)
        T, p = data.T_K.to_numpy(float), data.p_Pa.to_numpy(float)
        quantity, key, values, measured = ("p", "q", 0, p) if kind == "psat" else ("rho", "p", p, data.rho_kg_m3)
        found = {
            eos: getattr(frigeos.Fluid(record.name, eos=eos).state(T=T, **{key: values}, errors="nan"), quantity)
            for eos in EQUATIONS
        } | {"CoolProp": reference(record, quantity, T, key.upper(), values)}
        errors = 100 * (pd.DataFrame(found).div(measured, axis=0) - 1).abs()
        tables[record.name] = errors.dropna().groupby(data.doi).mean()
    return pd.concat(tables)
