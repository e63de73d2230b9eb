"""The speed and memory of `frigeos.screen`, on one core.

    python benchmarks/screening.py [--full]

The million rows of the memory test repeat a few computed chunks, unless --full computes them all, which takes minutes.
"""

import argparse
import os
import pickle
import sys
import time
from concurrent.futures import Executor, Future

import psutil

import frigeos as fg
from frigeos.cycles.screening.grid import Grid
from frigeos.cycles.screening.job import Rows

TERNARY = ["R32", "R1234yf", "R152a"]
MILLION_STEP = 1 / 1413  # 1,000,405 candidates


class Recorder(Executor):
    """Runs each chunk at once and notes its cost. With `compute_every`, the chunks between get a copy of the last."""

    def __init__(self, compute_every=1):
        self.compute_every, self.chunks = compute_every, []

    def submit(self, function, job, chunk):
        if chunk % self.compute_every == 0 or chunk == job.grid.chunks - 1:
            start = time.process_time()
            self.rows = function(job, chunk)
            seconds = time.process_time() - start
            if job.grid.length(chunk) == job.grid.chunk_size:
                self.chunks.append((seconds, len(pickle.dumps(job)), len(pickle.dumps(self.rows))))
        future = Future()
        future.set_result(Rows(self.rows.records.copy(), list(self.rows.reasons)))
        return future


def peak_megabytes():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def speed(label, *arguments, **settings):
    recorder, start = Recorder(), time.process_time()
    table = fg.screen(*arguments, executor=recorder, **settings)
    rate = table.attrs["candidates"] / (time.process_time() - start)
    seconds, sent, returned = (sum(values) / len(values) for values in zip(*recorder.chunks, strict=True))
    print(f"{label}: {table.attrs['candidates']:,} candidates, {(~table['ok']).sum()} fail, {rate:,.0f} a second")
    print(f"  a full chunk: {seconds:.3f} s, {sent / 1e3:.1f} kB sent, {returned / 1e3:.0f} kB returned")


def dispatch_seconds():
    """What a chunk costs Dask's client, scheduler and worker together, when the GWP limit leaves nothing to compute."""
    from distributed import Client

    settings = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with Client(processes=False, protocol="tcp://", **settings) as client:
        fg.screen(TERNARY, max_gwp=0, executor=client)
        start = time.process_time()
        fg.screen(TERNARY, step=0.001, max_gwp=0, executor=client)
        return (time.process_time() - start) / Grid.checked(3, 3, 0.001).chunks


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--eos")
    full, eos = parser.parse_args().full, parser.parse_args().eos
    os.environ["FRIGEOS_THREADS"] = "1"
    fg.screen(["R32", "R744"], step=0.05, eos=eos)  # loads the kernels
    speed("/".join(TERNARY), TERNARY, step=0.01, eos=eos)
    speed("Default components, no limits", eos=eos)
    start = time.process_time()
    table = fg.screen(["R744", "R32", "R290"], step=0.1, T_out=308.15, eos=eos, executor=Recorder())
    print(f"Transcritical, at the best pressure: {len(table) / (time.process_time() - start):.0f} a second")
    table = fg.screen(TERNARY, step=MILLION_STEP, eos=eos, executor=Recorder(1 if full else 100))
    print(f"{len(table):,} rows, {'all computed' if full else 'repeated'}: {peak_megabytes():.0f} MB at the peak")
    del table
    print(f"Dask's own cost: {1e3 * dispatch_seconds():.1f} ms a chunk")


if __name__ == "__main__":
    main()
