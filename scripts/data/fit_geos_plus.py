"""Fit the pure-fluid constants of GEOS+ to CoolProp's reference equations, and write them to the database.

Run as `python -m scripts.data.fit_geos_plus`; it takes about two minutes.
"""

import json
from pathlib import Path

import CoolProp
import numpy as np

from frigeos.base.files import write_text
from frigeos.database import all_fluids, find_fluid
from scripts.data.geos_plus import deviations, fits, surface, targets

OUTPUT = Path(__file__).parents[2] / "src/frigeos/database/data/constants/GEOS+.json"
SOURCE = f"Fitted by scripts/data/fit_geos_plus.py to the reference equations of CoolProp {CoolProp.__version__}"
OMEGAS = np.arange(-6, 41) / 20
# Fluids with good reference equations and no hydrogen bonds, over a wide range of acentric factors.
TYPICAL = (
    "R740", "R728", "R50", "R170", "R290", "R600", "R12", "R22", "R125", "R134a", "R143a", "R227ea", "R245fa",
    "R1233zd(E)", "R1234yf", "R1234ze(E)", "R1336mzz(Z)", "Novec 649", "octane", "decane", "dodecane",
    "MDM", "MD2M", "MD3M",
)  # fmt: skip


def fit_all():
    references = {f.name: targets.collect(f) for f in all_fluids() if f.coolprop_name}
    trend = fits.fit_trend([references[find_fluid(name).name] for name in TYPICAL])
    table = np.array([fits.generalized(trend, omega) for omega in OMEGAS])
    fluids = {}
    for name, reference in references.items():
        prior = np.array([np.interp(reference.omega, OMEGAS, column) for column in table.T])
        fluids[name] = {**surface.as_entry(fits.fit_fluid(reference, prior)), "range": reference.fitted_range}
    generalized = [{"omega": omega, **surface.as_entry(row)} for omega, row in zip(OMEGAS, table, strict=True)]
    return {"source": SOURCE, "generalized": generalized, "fluids": fluids}


def write(document):
    """One entry a line, so that a change shows which fluids it touches."""
    generalized = ",\n".join(f"  {json.dumps(entry)}" for entry in document["generalized"])
    fluids = ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in document["fluids"].items())
    source = json.dumps(document["source"])
    write_text(
        OUTPUT, f'{{\n"source": {source},\n"generalized": [\n{generalized}\n],\n"fluids": {{\n{fluids}\n}}\n}}\n'
    )


def main():
    document = fit_all()
    write(document)  # the package reads the file on first use, so what is measured next are the new constants
    for name, entry in document["fluids"].items():
        measured = deviations.measure(find_fluid(name))
        entry["deviations"] = {quantity: float(f"{value:.2g}") for quantity, value in measured.items()}
    write(document)


if __name__ == "__main__":
    main()
