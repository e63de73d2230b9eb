"""Bringing routines into the process: from the cache where possible, which spares importing Numba."""

import os
import sys
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from frigeos.base.errors import warn
from frigeos.kernels import cache as disk
from frigeos.kernels.functions import Routine

_lock = threading.RLock()
_addresses: dict[str, int] = {}

if hasattr(os, "register_at_fork"):
    # A child must not inherit a half-loaded routine, or a lock whose holder is gone.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def load(routine: Routine[Any, Any]) -> int:
    """The address of a routine's machine code, after loading all that it calls."""
    return load_all([routine])[0]


def load_all(routines: list[Routine[Any, Any]]) -> list[int]:
    """The same for several, which are then compiled side by side."""
    with _lock:
        needed = {cache_name(one): one for one in _with_callees(routines)}
        codes = {name: code for name in needed if (code := disk.read(name))}
        codes |= _compile([one for name, one in needed.items() if name not in codes])
        for name, one in needed.items():
            _link(one, codes.get(name) or _compile_here(one))
        return [_addresses[routine.symbol] for routine in routines]


def compile_ahead(routines: list[Routine[Any, Any]]) -> Iterator[str]:
    """Put all that is missing into the cache, yielding the name of each piece as it is done."""
    for name, _ in _compile([one for one in _with_callees(routines) if disk.read(cache_name(one)) is None]):
        yield name


def cache_name(routine: Routine[Any, Any]) -> str:
    machine = " ".join([llvmlite.__version__, *_processor()])
    return f"{routine.symbol}-{disk.fingerprint(routine.function.__module__, machine)}.o"


def declare_callees(routine: Routine[Any, Any]) -> None:
    """Let Numba link a routine that is only compiled, never run, in this process."""
    for callee in routine.callees():
        llvm.add_symbol(callee.symbol, 1)


def _with_callees(routines: list[Routine[Any, Any]]) -> list[Routine[Any, Any]]:
    """Those not yet loaded, each after all that it calls."""
    ordered: dict[str, Routine[Any, Any]] = {}

    def visit(routine: Routine[Any, Any]) -> None:
        if routine.symbol not in ordered and routine.symbol not in _addresses:
            for callee in routine.callees():
                visit(callee)
            ordered[routine.symbol] = routine

    for routine in routines:
        visit(routine)
    return list(ordered.values())


def _link(routine: Routine[Any, Any], code: bytes) -> None:
    engine = _engine()
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    address = engine.get_function_address(routine.symbol)
    llvm.add_symbol(routine.symbol, address)
    _addresses[routine.symbol] = address


def _compile(routines: list[Routine[Any, Any]]) -> Iterator[tuple[str, bytes]]:
    """Workers name their code by the sources that they read, so after an upgrade it is not mistaken for ours."""
    if routines:
        _announce()
        from frigeos.kernels.workers import compile_elsewhere

        for name, code in compile_elsewhere([one.symbol for one in routines if one.symbol.startswith("frigeos.")]):
            _store(name, code)
            yield name, code


def _compile_here(routine: Routine[Any, Any]) -> bytes:
    from frigeos.kernels.compiler import compile_routine

    code = compile_routine(routine, target_machine())
    if disk.is_unchanged(routine.function.__module__):
        _store(cache_name(routine), code)
    return code


def _store(name: str, code: bytes) -> None:
    if not disk.write(name, code):
        _warn_unwritable()


@cache
def _announce() -> None:
    if sys.stderr is not None:
        print("frigeos: compiling for this machine; later runs start at once.", file=sys.stderr, flush=True)


@cache
def _warn_unwritable() -> None:
    warn(f"cannot write to {disk.folders()[0]}, so every run compiles anew; set FRIGEOS_CACHE to a writable folder")


@cache
def _processor() -> tuple[str, str, str]:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    """A code generator for this processor."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, cpu, features = _processor()
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(cpu, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


@cache
def _engine() -> Any:
    if sys.platform != "linux":
        # Elsewhere the C library's mathematics is not always visible to the linker; Numba's set-up registers it.
        from numba import njit

        njit("void()")(lambda: None)
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
