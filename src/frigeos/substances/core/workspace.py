"""Running solvers in the workspace of the calling thread, and telling what they did if FRIGEOS_TRACE is set."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from frigeos.base.threads import in_chunks
from frigeos.base.wording import counted
from frigeos.solvers.equilibrium.system import System
from frigeos.solvers.log import METHOD_NAMES
from frigeos.solvers.status import STATUS_NAMES
from frigeos.substances.inputs import Status

TRACING = os.environ.get("FRIGEOS_TRACE", "0") not in ("", "0")


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.system = System()


_own = _PerThread()


def workspace() -> System:
    """It is shared by all calls of one thread, so nothing in it lasts beyond one kernel."""
    return _own.system


def solve_points(work: Callable[[int, int], object], status: Status, size: int, describe: Callable[[int], str]) -> None:
    """Call work(start, length) on chunks of this size, or point by point with a line of trace for each."""
    if not TRACING:
        in_chunks(work, len(status), size)
        return

    def outcome(k: int) -> str:
        return f"{describe(k)}: {STATUS_NAMES[int(status[k])]}"

    for k in range(len(status)):
        with traced(workspace(), partial(outcome, k)):
            work(k, 1)


@contextmanager
def traced(system: System, describe: Callable[[], str]) -> Iterator[System]:
    """Tell on stderr which methods ran in this workspace, in the order of their first use."""
    if not TRACING:
        yield system
        return
    log, phases = system.log, (system.one, system.two, system.trial)
    log.slots[:] = 0
    for phase in phases:
        phase.density_steps = 0
    yield system
    used = sorted(np.flatnonzero(log.calls).tolist(), key=lambda method: log.rank[method])
    told = [_tell(METHOD_NAMES[method], int(log.calls[method]), int(log.steps[method])) for method in used]
    if steps := sum(phase.density_steps for phase in phases):
        told.append(_tell("densities", 1, steps))
    print(f"frigeos: {'; '.join([describe(), *told])}", file=sys.stderr)


def _tell(method: str, calls: int, steps: int) -> str:
    counts = [counted(calls, "call")] * (calls > 1) + [counted(steps, "step")] * (steps > 0)
    return f"{method} ({', '.join(counts)})" if counts else method
