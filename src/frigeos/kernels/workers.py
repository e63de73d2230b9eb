"""Compiling in other processes: on several cores at once, and with settings that must not reach the user's own Numba.

A worker reads a routine's symbol from a line, and answers with its cache name and its machine code in hexadecimal.
"""

import atexit
import gc
import importlib
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from frigeos.base.threads import thread_count

_MOST = 4
_IDLE_SECONDS = 15
# Numba would unroll and vectorize loops over two or three components, which only makes them slower.
NUMBA_SETTINGS = {"NUMBA_OPT": "0", "NUMBA_LOOP_VECTORIZE": "0", "NUMBA_DISABLE_JIT": "0"}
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
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | NUMBA_SETTINGS | {"PYTHONPATH": os.pathsep.join(str(folder) for folder in sys.path if folder)},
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


def serve() -> None:
    from frigeos.kernels.compiler import compile_routine
    from frigeos.kernels.loading import cache_name, declare_callees, target_machine

    requests: queue.Queue[str] = queue.Queue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line.strip())
        requests.put("")

    threading.Thread(target=listen, daemon=True).start()
    gc.set_threshold(200_000)  # Numba makes millions of small objects
    with suppress(queue.Empty):
        while symbol := requests.get(timeout=_IDLE_SECONDS):
            module, _, name = symbol.rpartition(".")
            routine = getattr(importlib.import_module(module), name)
            declare_callees(routine)
            print(cache_name(routine), compile_routine(routine, target_machine()).hex(), flush=True)
    os._exit(0)  # the listening thread may hold standard input
