"""Fit every fluid's alpha constants to CoolProp's reference equations, and write them to the database.

python -m scripts.data.fit_alpha_constants [EQUATION ...]
"""

import json
import sys
import warnings
from pathlib import Path

import CoolProp
import numpy as np

import frigeos as fg
from frigeos.base.files import write_text
from frigeos.database import all_fluids

FOLDER = Path(__file__).parents[2] / "src/frigeos/database/data/constants"
SOURCE = f"Fitted by scripts/data/fit_alpha_constants.py to the reference equations of CoolProp {CoolProp.__version__}"
ALPHAS = {"PRSV": [None], "GEOS3C": [None]} | {eos: ["MC", "Twu"] for eos in ("SRK", "PR", "SW", "TBS", "C1")}
PRINTED = {
    "R152a": ("Feroiu and Geană 2011", [0.2733, 0.7819, -0.6391]),
    "R23": ("Ioniță et al. 2014", [0.2989, 0.6897, -0.5128]),
}
LOW_PRESSURE = 1e4


def weights(table):
    """Triple points lie as low as 1e-12 Pa. At full weight, they would spoil the fit where a fluid is used."""
    return (1 + np.log(np.maximum(LOW_PRESSURE / table.columns["p"], 1))) ** -2


def fit(name, eos, alpha, table):
    if eos == "GEOS3C" and name in PRINTED:
        return {"geos3c": PRINTED[name][1]}, None
    if eos == "GEOS3C" and name == "R143a":  # on the paper's grid, since its printed constants miss its own figures
        fluid = fg.Component(name)
        found = fg.fit_pure(fg.reference_table(name, T=np.arange(fluid.T_triple, fluid.Tc, 2)), name, eos=eos)
    else:
        found = fg.fit_pure(table, name, eos=eos, alpha=alpha, constrain=True, weights=weights(table))
    if found.faults:
        raise SystemExit(f"{name}, {eos}, {alpha}: {'; '.join(found.faults)}")
    deviation = found.points["dev_p"][found.points["p"] >= LOW_PRESSURE].abs().mean()
    return {key: np.round(value, 6).tolist() for key, value in found.constants.items()}, deviation


def fit_family(eos, tables):
    entries = {name: {} for name in tables}
    for alpha in ALPHAS[eos]:
        deviations = {}
        for name, table in tables.items():
            constants, deviations[name] = fit(name, eos, alpha, table)
            entries[name] |= constants
        fitted = {name: value for name, value in deviations.items() if value is not None}
        worst = max(fitted, key=fitted.get)
        median = np.median(list(fitted.values()))
        print(f"{eos} {alpha or ''}: AAD in p above 10 kPa: median {median:.2f} %, {worst} {fitted[worst]:.2f} %")
    return entries


def write(eos, entries):
    """One fluid a line, so that a change shows which fluids it touches."""
    printed = "".join(f"; {name} from {paper}" for name, (paper, _) in PRINTED.items() if eos == "GEOS3C")
    source = json.dumps(SOURCE + printed, ensure_ascii=False)
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
    write_text(FOLDER / f"{eos}.json", f'{{\n"source": {source},\n"fluids": {{\n{lines}\n}}\n}}\n')


def main(equations):
    warnings.simplefilter("ignore", fg.FrigeosWarning)  # faults stop the script, and poor fits are printed
    tables = {fluid.name: fg.reference_table(fluid.name) for fluid in all_fluids() if fluid.coolprop_name}
    for eos in equations:
        write(eos, fit_family(eos, tables))


if __name__ == "__main__":
    main(sys.argv[1:] or ALPHAS)
