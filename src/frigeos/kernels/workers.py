"""Compiling in other processes: on several cores at once, and without importing Numba into this one."""

import atexit
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from frigeos.base.threads import thread_count
from frigeos.kernels.checking import CHECKED

_MOST = 4
NUMBA_SETTINGS = {"NUMBA_DISABLE_JIT": "0"}  # Numba reads this one already while it is imported
_idle: list["subprocess.Popen[bytes]"] = []

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _stop(worker: "subprocess.Popen[bytes]") -> None:
    worker.kill()
    with suppress(OSError, ValueError):
        worker.communicate()


@atexit.register
def _stop_all() -> None:
    while _idle:
        _stop(_idle.pop())


def _take_worker() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (worker := _idle.pop()).poll() is not None:
            _stop(worker)
        return worker
    path = os.pathsep.join(str(folder) for folder in sys.path if folder)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from frigeos.kernels.serving import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | NUMBA_SETTINGS | {"PYTHONPATH": path, "FRIGEOS_CHECKED": str(int(CHECKED))},
    )


def _compile_one(symbol: str) -> tuple[str, bytes] | None:
    worker = None
    try:
        worker = _take_worker()
        assert worker.stdin and worker.stdout
        worker.stdin.write(f"{symbol}\n".encode())
        worker.stdin.flush()
        name, code = worker.stdout.readline().decode().split()
        compiled = name, bytes.fromhex(code)
    except (OSError, ValueError):
        if worker:
            _stop(worker)
        return None
    _idle.append(worker)
    return compiled


def compile_elsewhere(symbols: list[str]) -> Iterator[tuple[str, bytes]]:
    """The cache names and code of as many routines as workers can compile: none, if no Python can be started."""
    if getattr(sys, "frozen", False) or not os.path.basename(sys.executable or "").lower().startswith("python"):
        return
    pool = ThreadPoolExecutor(min(thread_count(), _MOST))
    try:
        for compiled in pool.map(_compile_one, symbols):
            if compiled is None:
                return
            yield compiled
    finally:
        pool.shutdown(cancel_futures=True)
