"""Measure viscosity, conductivity and surface tension against their sources, other correlations and measurements.

    FRIGEOS_DATA=folder python -m scripts.validation.transport_accuracy [--eos NAME]

Each figure is a median, over fluids or data sets, of the mean absolute deviation in percent.
"""

import argparse
import warnings

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

import frigeos as fg
from frigeos.database import all_fluids
from frigeos.database.transport import PROPERTIES, stored_fit
from scripts.data.fit_reference_pairs import is_refrigerant
from scripts.data.pairs.measured import measured_folder

KEYS = {"viscosity": "V", "conductivity": "L", "surface_tension": "I"}
GELLER = ("R404A", "R407C", "R410A", "R507A")


def percent(ours, theirs):
    return 100 * abs(np.asarray(ours) / theirs - 1)


def against_sources(quantity, region):
    """Of each refrigerant whose source has the region."""
    fits = {one.name: stored_fit(one.name, quantity) for one in all_fluids() if is_refrigerant(one)}
    return pd.Series(
        {name: dict(fit.deviations).get(region) for name, fit in fits.items() if fit}, dtype=float
    ).dropna()


def against_geller(quantity, q, eos=None):
    """Geller's correlations, as CoolProp's pseudo-pure fluids have them, on saturation from -40 to 50 °C."""
    T = np.linspace(233.15, 323.15, 10)
    ours = {name: getattr(fg.Fluid(name, eos).state(T=T, q=q), quantity) for name in GELLER}
    return pd.Series(
        {name: percent(ours[name], PropsSI(KEYS[quantity], "T", T, "Q", q, name)).mean() for name in GELLER}
    )


def against_reference(name, quantity, T, p):
    """The largest deviation from CoolProp on a grid, where CoolProp has a fluid."""
    T, p = (values.ravel() for values in np.meshgrid(T, p))
    theirs = PropsSI(KEYS[quantity], "T", T, "P", p, name)
    return percent(getattr(fg.Fluid(name).state(T=T, p=p), quantity), theirs)[np.isfinite(theirs)].max()


def _states(fluid, rows):
    """Each row's state comes from its density, else from its pressure, else from saturation."""
    rho = rows["rho"] if "rho" in rows else rows["T"] * np.nan
    q = 1.0 * (rows["phase"] == "vapor")
    by_density, by_pressure = rho.notna(), rho.isna() & rows["p"].notna()
    for which, given in (
        (by_density, {"rho": rho}),
        (by_pressure, {"p": rows["p"]}),
        (~by_density & ~by_pressure, {"q": q}),
    ):
        if which.any():
            inputs = {name: values[which] for name, values in given.items()}
            yield rows["value"][which], fluid.state(T=rows["T"][which], **inputs, errors="nan")


def against_measurements(quantity, eos=None):
    """A row for each publication of each system, with the points that have no value."""
    table = pd.read_csv(measured_folder() / "transport" / f"{quantity}.csv", dtype={"mole_fractions": str})
    if quantity == "surface_tension":
        table["p"] = np.nan
    errors = {}
    for (names, shares, doi), rows in table.fillna({"doi": ""}).groupby(["components", "mole_fractions", "doi"]):
        amounts = np.array(shares.split(";"), float)
        fluid = fg.Fluid(dict(zip(names.split(";"), amounts / amounts.sum(), strict=True)), eos, basis="mole")
        for values, state in _states(fluid, rows):
            errors.setdefault((names, doi), []).extend(percent(getattr(state, quantity), values))
    rows = {key: (np.nanmean(found), len(found), np.isnan(found).sum()) for key, found in errors.items()}
    table = pd.DataFrame(rows, index=["deviation", "points", "missing"]).T
    return table.assign(blend=[";" in names for names, _ in table.index])


def _summary(deviations):
    if deviations.empty:
        return ""
    worst = deviations.idxmax()
    return f"{deviations.median():.2f} of {deviations.size}, worst {deviations.max():.1f} {worst}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--eos")
    eos = parser.parse_args().eos
    warnings.simplefilter("ignore")
    for quantity in PROPERTIES:
        measured = against_measurements(quantity, eos)
        rows = {f"sources, {region}": against_sources(quantity, region) for region in ("liquid", "vapor", "compressed")}
        rows |= {f"measured, {'blends' if key else 'pure'}": part.deviation for key, part in measured.groupby("blend")}
        if quantity != "surface_tension":
            rows |= {f"Geller, {side}": against_geller(quantity, q, eos) for q, side in enumerate(("liquid", "vapor"))}
        print(f"{quantity}: {measured.missing.sum():.0f} of {measured.points.sum():.0f} measured points have no value")
        print(*(f"  {name}: {_summary(row)}" for name, row in rows.items() if not row.empty), sep="\n")


if __name__ == "__main__":
    main()
