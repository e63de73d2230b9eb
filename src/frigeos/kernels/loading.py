"""Bringing routines into the process: from the cache where possible, which spares importing Numba.

Whatever needs llvmlite or Numba is imported late, where a broken installation can be explained.
"""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from functools import cache

from frigeos.base.errors import warn
from frigeos.kernels.cache import folders, read_code, write_code
from frigeos.kernels.definitions import RoutineDefinition, is_shipped
from frigeos.kernels.failures import explained
from frigeos.kernels.fingerprints import is_compiler_unchanged

_lock = threading.RLock()
_addresses: dict[RoutineDefinition, int] = {}

if hasattr(os, "register_at_fork"):
    # A child must not inherit a half-loaded routine, or a lock whose holder is gone.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def load(routine: RoutineDefinition) -> int:
    """The address of a routine's machine code, after loading all that it calls."""
    return load_all([routine])[0]


def load_all(routines: Sequence[RoutineDefinition]) -> list[int]:
    """The same for several, which are then compiled side by side."""
    with _lock:
        names = _not_loaded(routines)
        codes = {name: code for name in names.values() if (code := read_code(name))}
        codes |= _compile([one for one, name in names.items() if name not in codes])
        for one, name in names.items():
            _link(one, codes.get(name) or _compile_here(one, name))
        return [_addresses[routine] for routine in routines]


def compile_ahead(routines: Sequence[RoutineDefinition]) -> Iterator[str]:
    """Put all that is missing into the cache, yielding the name of each piece as it is done."""
    for name, _ in _compile([one for one, name in _not_loaded(routines).items() if read_code(name) is None]):
        yield name


def _not_loaded(routines: Sequence[RoutineDefinition]) -> dict[RoutineDefinition, str]:
    """The cache names of these and their callees, each after all that it calls."""
    with explained("load llvmlite"):
        from frigeos.kernels.machine import cache_name

    names: dict[RoutineDefinition, str] = {}

    def visit(routine: RoutineDefinition) -> None:
        if routine not in names and routine not in _addresses:
            for callee in routine.callees():
                visit(callee)
            with explained(f"look up {routine.symbol}"):
                names[routine] = cache_name(routine)

    for routine in routines:
        visit(routine)
    return names


def _link(routine: RoutineDefinition, code: bytes) -> None:
    with explained(f"link {routine.symbol}"):
        from frigeos.kernels.linking import link

        _addresses[routine] = link(routine.symbol, code, {one.symbol: _addresses[one] for one in routine.callees()})


def _compile(routines: list[RoutineDefinition]) -> Iterator[tuple[str, bytes]]:
    """Workers name their code by what they imported, so after an upgrade it is not mistaken for ours."""
    if routines:
        _announce()
        from frigeos.kernels.workers import compile_elsewhere

        for name, code in compile_elsewhere([one.symbol for one in routines if is_shipped(one.function)]):
            _store(name, code)
            yield name, code


def _compile_here(routine: RoutineDefinition, name: str) -> bytes:
    with explained(f"compile {routine.symbol}"):
        from frigeos.kernels.compiler import compile_routine

        code = compile_routine(routine)
    if is_compiler_unchanged():
        _store(name, code)
    return code


def _store(name: str, code: bytes) -> None:
    if not write_code(name, code):
        _warn_unwritable()


@cache
def _announce() -> None:
    if sys.stderr is not None:
        print("frigeos: compiling for this machine; later runs start at once.", file=sys.stderr, flush=True)


@cache
def _warn_unwritable() -> None:
    warn(f"cannot write to {folders()[0]}, so every run compiles anew; set FRIGEOS_CACHE to a writable folder")
