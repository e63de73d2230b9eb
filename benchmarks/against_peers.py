"""Time frigeos and each installed peer on the same inputs and one thread, and write the results to the manual.

    python benchmarks/against_peers.py [WORKLOAD ...]

Each library runs in a process of its own, since some end it on a failure. With workloads named, nothing is written.
The exit status is 1 if frigeos fails at a point, disagrees with a peer or misses a target.
"""

import importlib
import importlib.util
import multiprocessing
import os
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np
from page import DOCS, figure, publish, table
from workloads import COUNT, WORKLOADS

# The name shown, and the package, module and variant behind it.
CONTESTANTS = {
    "PR": ("frigeos", "ours", "PR"),
    "GEOS+": ("frigeos", "ours", "GEOS+"),
    "HEOS": ("frigeos", "ours", "HEOS"),
    "CoolProp tables": ("CoolProp", "coolprop", "tables"),
    "CoolProp PR": ("CoolProp", "coolprop", "PR"),
    "CoolProp HEOS": ("CoolProp", "coolprop", "HEOS"),
    "teqp": ("teqp", "teqp_cubic", "PR"),
    "thermopack": ("thermopack", "thermopack_cubic", "PR"),
    "vle-thermo": ("vle", "vle_thermo", "PR"),
}
OURS = ("PR", "GEOS+")
CUBICS_AND_PEERS = [name for name in CONTESTANTS if name != "HEOS"]  # reference.py times that
ROUNDS, SECONDS_A_ROUND = 12, 0.1
AGREEMENT = 0.03  # of the median; the libraries' constants and binary parameters differ
_cases = {}


class Result(NamedTuple):
    microseconds: float
    answers: np.ndarray
    set_up: float


def measure(name: str, workload: str) -> Result | None:
    """The best time of a round, in the library's own process."""
    if workload not in _cases:
        module, start = importlib.import_module(f"contestants.{CONTESTANTS[name][1]}"), time.perf_counter()
        _cases[workload] = module.case(workload, CONTESTANTS[name][2]), time.perf_counter() - start
    case, set_up = _cases[workload]
    if case is None:
        return None
    times = []
    while sum(times) < SECONDS_A_ROUND:
        start = time.perf_counter()
        found = case.run()
        times.append(time.perf_counter() - start)
    return Result(min(times) / case.count * 1e6, np.array(case.answers(found), float)[:COUNT], set_up)


def race(workload: str, processes: dict[str, ProcessPoolExecutor]) -> dict[str, Result]:
    """The libraries take turns, so that a slow spell of the machine falls on all."""
    best = {}
    for _ in range(ROUNDS):
        for name, process in processes.items():
            result = process.submit(measure, name, workload).result()
            if result and (name not in best or result.microseconds < best[name].microseconds):
                best[name] = result
    return best


def difference(results: dict[str, Result], peer: str) -> float:
    """The median relative difference from our most alike model."""
    alike = "GEOS+" if CONTESTANTS[peer][2] != "PR" or "PR" not in results else "PR"
    theirs = results[peer].answers
    return float(np.nanmedian(abs(results[alike].answers[: theirs.size] / theirs - 1)))


def target_rows(everything: dict[str, dict[str, Result]], faults: list[str]) -> list[list[str]]:
    rows = []
    for workload, results in everything.items():
        row = [f"`{workload}`", WORKLOADS[workload].description]
        for model in OURS:
            peer, target = WORKLOADS[workload].targets.get(model, (None, 0))
            row.append(figure(results[model].microseconds) if model in results else "")
            ratio = results[peer].microseconds / results[model].microseconds if peer in results else None
            row.append(f"{figure(ratio)}× {peer} ({target:g}×{'' if ratio >= target else ', missed'})" if ratio else "")
            if ratio and ratio < target:
                faults.append(f"{workload} misses its target with {model}")
            if model in results and not np.isfinite(results[model].answers).all():
                faults.append(f"{workload} fails with {model}")
        rows.append(row)
    return rows


def peer_rows(everything: dict[str, dict[str, Result]], faults: list[str]) -> list[list[str]]:
    rows = []
    for workload, results in everything.items():
        slowest_of_ours = max(results[model].microseconds for model in OURS if model in results)
        for peer in (name for name in results if name not in OURS):
            time_taken, answers, set_up = results[peer]
            apart, failed = difference(results, peer), np.count_nonzero(~np.isfinite(answers))
            if not apart < AGREEMENT:
                faults.append(f"{workload} differs from {peer} by {apart:.1%}")
            wins = " **(wins)**" if time_taken < slowest_of_ours else ""
            compared = f"{apart:.3%} in {WORKLOADS[workload].compared}".replace("%", " %")
            rows.append(
                [
                    f"`{workload}`",
                    peer,
                    figure(time_taken) + wins,
                    f"{failed} of {answers.size}",
                    compared,
                    f"{set_up:.2f}",
                ]
            )
    return rows


def draw(everything: dict[str, dict[str, Result]]) -> None:
    from matplotlib.figure import Figure

    chart = Figure(figsize=(8.5, 5), layout="constrained")
    ax = chart.subplots()
    for k, (name, marker) in enumerate(zip(CUBICS_AND_PEERS, "oos^vDPX", strict=True)):
        points = [
            (results[name].microseconds, row) for row, results in enumerate(everything.values()) if name in results
        ]
        style = (
            {"color": f"C{k}", "label": f"frigeos {name}"}
            if name in OURS
            else {"edgecolors": f"C{k}", "label": name, "facecolors": "none"}
        )
        if points:
            ax.scatter(*zip(*points, strict=True), marker=marker, s=55, zorder=3, **style)
    ax.set(xscale="log", xlabel="Microseconds a point, on one thread (less is faster)")
    ax.set_yticks(range(len(everything)), everything)
    ax.invert_yaxis()
    ax.grid(alpha=0.3)
    ax.legend(loc="upper right")
    chart.savefig(DOCS / "images" / "speed.png", dpi=90)


def race_all(names: Iterable[str], workloads: Iterable[str]) -> dict[str, dict[str, Result]]:
    os.environ.update(FRIGEOS_THREADS="1", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")
    with ExitStack() as stack:
        installed = [name for name in names if importlib.util.find_spec(CONTESTANTS[name][0])]
        spawn = multiprocessing.get_context("spawn")
        processes = {name: stack.enter_context(ProcessPoolExecutor(1, spawn)) for name in installed}
        return {workload: race(workload, processes) for workload in workloads}


def main() -> int:
    everything = race_all(CUBICS_AND_PEERS, sys.argv[1:] or [name for name in WORKLOADS if WORKLOADS[name].targets])
    faults: list[str] = []
    header = ["Workload", "What", "PR, µs", "Speed-up (target)", "GEOS+, µs", "Speed-up (target)"]
    ours = table(header, target_rows(everything, faults))
    peers = table(["Workload", "Peer", "µs", "Failed", "Differs by", "Set-up, s"], peer_rows(everything, faults))
    if sys.argv[1:]:
        print(ours, peers, sep="\n\n")
    else:
        publish("targets", ours)
        publish("peers", peers)
        draw(everything)
    print(*faults, sep="\n", file=sys.stderr)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
