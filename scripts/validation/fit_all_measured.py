"""Fit every measured binary set under FRIGEOS_DATA with the defaults of fit_vle, and summarize the deviations.

Usage: python -m scripts.validation.fit_all_measured [--every N] [--eos NAME] [--mixing RULE] [--temperature FORM]

The exit status is 1 if the median deviation in pressure is not below 0.8 %.
"""

import argparse
import csv
import os
import statistics
import sys
import warnings
from pathlib import Path

import frigeos as fg

LIMIT = 0.8  # % in bubble pressure


def fit_sets(folder, every=1, **model):
    """For each set its file's name and its fit, or the error that refused it."""
    with open(Path(folder, "measured", "index.csv"), encoding="utf-8", newline="") as index:
        entries = list(csv.DictReader(index))[::every]
    for entry in entries:
        path = Path(folder, "measured", entry["file"])
        try:
            with warnings.catch_warnings(action="ignore", category=fg.FrigeosWarning):
                outcome = fg.fit_vle(path, components=[entry["A"], entry["B"]], **model)
        except fg.FrigeosError as error:
            outcome = error
        yield path.name, outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--every", type=int, default=1, help="take only every Nth set")
    for name in ("eos", "mixing", "temperature"):
        parser.add_argument(f"--{name}")
    arguments = parser.parse_args()
    if not (folder := os.environ.get("FRIGEOS_DATA")):
        parser.error("FRIGEOS_DATA must name the folder that holds measured/")
    rows, refused = [], 0
    for name, fit in fit_sets(folder, **vars(arguments)):
        if isinstance(fit, fg.FrigeosError):
            refused += 1
            print(f"{name:52} refused: {fit}", flush=True)
            continue
        rows.append(row := fit.overall | {"splits": any("splits the liquid" in text for text in fit.warnings)})
        print(
            f"{name:52} {fit.temperature:8} N {row['n']:3}  p {row['aad_p']:5.2f} %  y {row['aad_y']:6.4f}  "
            f"failed {row['failed']}{'  two liquids' * row['splits']}",
            flush=True,
        )
    deviations = sorted(row["aad_p"] for row in rows)
    median = statistics.median(deviations)
    print(f"{len(rows)} sets fitted, {refused} refused; {sum(row['splits'] for row in rows)} models split the liquid")
    print(f"{sum(row['failed'] for row in rows)} of {sum(row['n'] for row in rows)} points failed")
    print(f"AAD in pressure: median {median:.2f} %, 90th percentile {deviations[int(0.9 * len(rows))]:.2f} %")
    return 0 if median < LIMIT else 1


if __name__ == "__main__":
    sys.exit(main())
