"""GEOS+ beside the reference equations where it was not fitted: near the critical point, and above it."""

import numpy as np
import pandas as pd

import frigeos
from scripts.validation.accuracy_tables.pure import REFRIGERANTS

REDUCED_T = (0.9, 0.95, 0.97, 0.99, 1.01, 1.06, 1.15, 1.3, 1.9)
REDUCED_RHO = (0.1, 0.3, 0.5, 0.8, 1.0, 1.3, 1.6, 1.9, 2.3, 2.8)
CONDENSING = ("R32", "R134a", "R290", "R717", "R1234yf", "R1234ze(E)", "R410A", "R454B", "R454C")
BELOW_CRITICAL = (30, 20, 10, 5, 2)  # K
LIFT = 70.0  # K, from evaporating to condensing
GAS_COOLER_EXITS = ((28, 76), (32, 76), (32, 80), (35, 80), (35, 90), (40, 90), (40, 100), (45, 110))  # °C and bar


def _both(name):
    return frigeos.Fluid(name, "GEOS+"), frigeos.Fluid(name, "HEOS")


def density_map():
    """The median over the refrigerants of the error in density at given T and p; NaN where most have no such state."""
    errors = []
    for cubic, reference in (_both(record.name) for record in REFRIGERANTS):
        top = cubic.critical
        ours = cubic.state(T=np.array(REDUCED_T)[:, None] * top.T, rho=np.array(REDUCED_RHO) * top.rho, errors="nan")
        error = 100 * abs(ours.rho / reference.state(T=ours.T, p=ours.p, errors="nan").rho - 1)
        errors.append(pd.DataFrame(np.where(np.isnan(ours.q) & (ours.p < 1e8), error, np.nan)))
    cells = pd.concat(errors).groupby(level=0)
    table = cells.median().where(cells.count() > len(errors) / 2)
    return table.set_axis(pd.Index(map(str, REDUCED_T), name="T/Tc")).set_axis(list(map(str, REDUCED_RHO)), axis=1)


def hot_condensing():
    """The signed error in heating COP, without subcooling; NaN where GEOS+ has no cycle."""
    rows = {}
    for name in CONDENSING:
        models = _both(name)
        T = models[1].critical.T - np.array(BELOW_CRITICAL)
        ours, right = (frigeos.cycle(fluid, T - LIFT, T, subcooling=0, errors="nan").cop_heating for fluid in models)
        rows[name] = 100 * (ours / right - 1)
    return pd.DataFrame(rows, index=[f"{kelvins} K" for kelvins in BELOW_CRITICAL]).T.rename_axis("Fluid")


def gas_cooler():
    """R744's signed errors in cooling COP and in the exit's density, evaporating at -10 °C."""
    celsius, bars = np.array(GAS_COOLER_EXITS, float).T
    T, p, models = celsius + 273.15, bars * 1e5, _both("R744")
    cop = [frigeos.cycle(fluid, 263.15, T_out=T, p_high=p).cop for fluid in models]
    rho = [fluid.state(T=T, p=p).rho for fluid in models]
    exits = pd.Index([f"{t} °C, {bar} bar" for t, bar in GAS_COOLER_EXITS], name="Exit")
    return pd.DataFrame({"COP": 100 * (cop[0] / cop[1] - 1), "Density": 100 * (rho[0] / rho[1] - 1)}, index=exits)
