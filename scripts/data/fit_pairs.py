"""Fit the binary parameters of GEOS+ and PR, and write them to the database. Run it after any change of the pure
fluids' constants.

FRIGEOS_DATA=folder python -m scripts.data.fit_pairs
"""

import json
import warnings

import CoolProp
import numpy as np

from frigeos.base.errors import ExtrapolationWarning
from frigeos.base.files import write_text
from frigeos.database.pairs import ESTIMATE_UNIT, FAMILIES, FOLDER
from scripts.data.pairs.estimator import NAMES
from scripts.data.pairs.measured import by_pair, measured_sets
from scripts.data.pairs.pipeline import fit_pairs, validate
from scripts.data.pairs.reference import reference_sets
from scripts.data.pairs.regression import PairProblem

SOURCE = "Computed by scripts/data/fit_pairs.py"
# Far from the fitted pairs, the estimator extrapolates.
ESTIMATE_LIMITS = {"k": (-0.2, 0.3), "slope": (-0.05, 0.05), "asymmetry": (-0.06, 0.06)}


def entry(eos, fit, measured):
    """A pair's record. Where there are measurements, its range and deviation are theirs alone."""
    described = PairProblem(eos, measured) if measured else fit.problem
    rule, errors = described.rule(fit.parameters), np.expm1(described.residuals(fit.parameters)[0])
    sources = ["measurements"] if measured else []
    if len(fit.problem.sets) > len(measured):
        sources.append(f"the mixture model of CoolProp {CoolProp.__version__} ({fit.problem.sets[-1].citation})")
    return {
        "k": round(rule.k, 5),
        "dk_dT": round(rule.dk_dT, 7),
        "asymmetry": round(rule.asymmetry, 4),
        "source": "fitted to " + " and ".join(sources),
        "T_min": round(described.T.min(), 1),
        "T_max": round(described.T.max(), 1),
        "points": described.T.size,
        "deviation": round(100 * np.nanmean(np.abs(errors)), 2),
    } | ({"references": [data.citation for data in measured]} if measured else {})


def lines(items):
    """One entry a line, so that a change shows which fluids it touches."""
    return "\n" + ",\n".join(items) + "\n"


def write_pairs(eos, entries, validation):
    figures, pairs = (
        lines(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in block.items())
        for block in (validation, entries)
    )
    parts = f'"source": "{SOURCE}"', f'"validation": {{{figures}}}', f'"pairs": {{{pairs}}}'
    write_text(FOLDER / f"{eos}.json", f"{{{lines(parts)}}}\n")


def write_estimates(eos, processes):
    tables = []
    for (name, limits), process in zip(ESTIMATE_LIMITS.items(), processes, strict=True):
        rows = (np.rint(np.clip(row, *limits) / ESTIMATE_UNIT).astype(int).tolist() for row in process.table())
        tables.append(f'"{name}": [{lines(json.dumps(row, separators=(",", ":")) for row in rows)}]')
    parts = f'"source": "{SOURCE}"', f'"fluids": {json.dumps(NAMES)}', f'"tables": {{{lines(tables)}}}'
    write_text(FOLDER / f"{eos}-estimates.json", f"{{{lines(parts)}}}\n")


def main():
    warnings.simplefilter("ignore", ExtrapolationWarning)
    measured, references, relevance = by_pair(measured_sets()), reference_sets(), None
    for eos in FAMILIES:
        fits, processes = fit_pairs(eos, measured, references, relevance)
        relevance = processes[0].settings[4:]
        validation = validate(eos, measured, fits)
        print(f"{eos}: {len(fits)} pairs", *validation.items(), sep="\n  ", flush=True)
        entries = {" + ".join(pair): entry(eos, fit, measured.get(pair, [])) for pair, fit in fits.items()}
        write_pairs(eos, entries, validation)
        write_estimates(eos, processes)


if __name__ == "__main__":
    main()
