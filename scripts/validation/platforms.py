"""Compile every routine for other systems, and check that each system has every symbol that the code needs.

    python -m scripts.validation.platforms                  Windows x64, macOS arm64 and Linux arm64
    python -m scripts.validation.platforms macos-arm64      one of them

Each system gets a process in which Numba and llvmlite are told that they run there. The objects are also put through
LLVM's linker, which fails on a format or a relocation that it does not support. None of the code is run.
"""

import argparse
import gc
import importlib
import multiprocessing
import platform
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from frigeos.cli.compile import all_routines
from frigeos.kernels.checking import FAULT_SYMBOL
from frigeos.kernels.definitions import RoutineDefinition
from frigeos.kernels.machine import target_machine
from frigeos.kernels.objects import undefined_symbols

# From <math.h> and <string.h> of ISO C99, which glibc, Apple's libSystem and Microsoft's UCRT all provide.
ISO_C = {
    *("acos", "asin", "atan", "atan2", "cos", "sin", "tan", "acosh", "asinh", "atanh", "cosh", "sinh", "tanh"),
    *("exp", "exp2", "expm1", "log", "log10", "log1p", "log2", "cbrt", "fabs", "hypot", "pow", "sqrt", "erf", "erfc"),
    *("ceil", "floor", "trunc", "fmod", "fmax", "fmin", "ldexp", "memcpy", "memmove", "memset"),
}


class System(NamedTuple):
    platform: str
    machine: str
    triple: str
    cpu: str
    symbols: set[str]


SYSTEMS = {
    # The UCRT exports _hypot. LLVM registers __chkstk itself, in lib/Support/Windows/explicit_symbols.inc.
    "windows-x64": System("win32", "AMD64", "x86_64-pc-windows-msvc", "haswell", ISO_C | {"_hypot", "__chkstk"}),
    # Apple's <string.h> declares memset_pattern16, its <math.h> __exp10, and its <strings.h> bzero.
    "macos-arm64": System(
        "darwin", "arm64", "arm64-apple-darwin23.0.0", "apple-m1", ISO_C | {"memset_pattern16", "__exp10", "bzero"}
    ),
    "linux-arm64": System("linux", "aarch64", "aarch64-unknown-linux-gnu", "neoverse-n1", ISO_C),
}


def pretend(system: System) -> None:
    """Answer as that system would wherever Numba or llvmlite asks. This cannot be undone."""
    assert "numba" not in sys.modules, "Numba reads the platform while it is imported"
    for name in ("scipy.linalg", "asyncio", "unittest.mock"):  # Numba imports these, which must know the truth
        importlib.import_module(name)
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    sys.platform, platform.machine = system.platform, lambda: system.machine
    llvm.targets.os = SimpleNamespace(name="nt" if system.platform == "win32" else "posix")
    llvm.get_process_triple = llvm.get_default_triple = llvm.targets.get_default_triple = lambda: system.triple
    llvm.get_host_cpu_name, llvm.get_host_cpu_features = lambda: system.cpu, llvm.FeatureMap

    from numba.core import codegen

    from frigeos.kernels.isolation import UnlinkedCodegen

    codegen.JITCPUCodegen = UnlinkedCodegen  # Numba's own run time cannot be linked here either


def link_without_running(system: System, routine: RoutineDefinition, code: bytes, engine: Any) -> None:
    for name in undefined_symbols(code):
        # Only a build of LLVM for macOS drops Mach-O's underscore before it looks for a symbol.
        llvm.add_symbol(f"_{name}" if system.platform == "darwin" else name, 0x7000_0000_0000)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    if not engine.get_function_address(routine.symbol):
        raise LookupError(f"the linker does not find {routine.symbol} in its own code")


def needs(system: System, module: str | None) -> tuple[int, dict[str, list[str]]]:
    """The number of routines, and for each symbol that the system must provide, the routines that need it."""
    # The package is imported while NumPy and the others still know the truth; a given module may import Numba.
    routines: list[Any] = [] if module else all_routines()
    pretend(system)
    from frigeos.kernels.compiler import compile_routine

    if module:
        routines = [one for one in vars(importlib.import_module(module)).values() if isinstance(one, RoutineDefinition)]
    gc.set_threshold(200_000)  # Numba makes millions of small objects
    found = defaultdict(list)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    for routine in routines:
        code = compile_routine(routine)
        link_without_running(system, routine, code, engine)
        for name in undefined_symbols(code) - {FAULT_SYMBOL, *(callee.symbol for callee in routine.callees())}:
            found[name].append(routine.symbol)
    return len(routines), found


def report(name: str, count: int, found: dict[str, list[str]]) -> bool:
    """Whether the system passes."""
    counts = ", ".join(f"{symbol} ({len(users)})" for symbol, users in sorted(found.items()))
    print(f"{name}: {count} routines need {counts or 'nothing'}")
    missing = sorted(found.keys() - SYSTEMS[name].symbols)
    for symbol in missing:
        print(f"FAILED: {name} is not known to have {symbol}, needed by {', '.join(found[symbol])}")
    return count > 0 and not missing


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("systems", nargs="*", help=", ".join(SYSTEMS))
    parser.add_argument("--module", help="check the routines of this module instead of the package's")
    options = parser.parse_args()
    names = options.systems or list(SYSTEMS)
    if unknown := set(names) - set(SYSTEMS):
        parser.error(f"no such system: {', '.join(sorted(unknown))}")
    with ProcessPoolExecutor(len(names), multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        jobs = {name: pool.submit(needs, SYSTEMS[name], options.module) for name in names}
        passed = [report(name, *job.result()) for name, job in jobs.items()]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
