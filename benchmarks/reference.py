"""Time the reference equations beside CoolProp's and beside GEOS+, and write the results to the manual.

    python benchmarks/reference.py [WORKLOAD ...]

With workloads named, nothing is written. The exit status is 1 if frigeos fails at a point or misses a target.
"""

import sys

import numpy as np
from against_peers import race_all
from page import figure, publish, table
from workloads import REFERENCE_TARGETS, WORKLOADS

HEADER = ["Workload", "HEOS, µs", "CoolProp, µs", "Speed-up (target)", "CoolProp failed", "Differs by", "GEOS+, µs"]


def main() -> int:
    workloads = sys.argv[1:] or [name for name in WORKLOADS if name in REFERENCE_TARGETS]
    rows, faults = [], []
    for workload, results in race_all(["HEOS", "CoolProp HEOS", "GEOS+"], workloads).items():
        ours, theirs, target = results["HEOS"], results["CoolProp HEOS"], REFERENCE_TARGETS[workload]
        ratio = theirs.microseconds / ours.microseconds
        if ratio < target or not np.isfinite(ours.answers).all():
            faults.append(f"{workload} fails or misses its target")
        against = f" ({target}×{'' if ratio >= target else ', missed'})" if target else ""
        apart = np.nanmedian(abs(ours.answers[: theirs.answers.size] / theirs.answers - 1))
        failed = f"{np.count_nonzero(~np.isfinite(theirs.answers))} of {theirs.answers.size}"
        times = [figure(result.microseconds) for result in (ours, theirs)]
        cubic = figure(results["GEOS+"].microseconds) if "GEOS+" in results else ""
        rows.append([f"`{workload}`", *times, f"{figure(ratio)}×{against}", failed, f"{apart:.0e}", cubic])
    if sys.argv[1:]:
        print(table(HEADER, rows))
    else:
        publish("reference", table(HEADER, rows))
    print(*faults, sep="\n", file=sys.stderr)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
