"""Making an object file executable. LLVM ends the process at a symbol it cannot find, so we find each one first."""

import ctypes
import sys
from contextlib import suppress
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from frigeos.base.errors import FrigeosError
from frigeos.kernels.checking import FAULT_SYMBOL, fault_address
from frigeos.kernels.machine import target_machine
from frigeos.kernels.objects import undefined_symbols

# Python's own C library. A Windows process may also hold the old msvcrt.dll, which LLVM's search could find first.
_C_LIBRARIES = {"win32": "ucrtbase.dll", "darwin": "/usr/lib/libSystem.B.dylib", "linux": "libm.so.6"}
_engines: list[tuple[Any, dict[str, int]]] = []  # each with the addresses that it defines; code dies with its engine


def link(symbol: str, code: bytes, callees: dict[str, int]) -> int:
    """The address of the routine that the code defines, given those of the routines it calls."""
    engine, defined = _engine_for(symbol, callees)
    known = callees | {FAULT_SYMBOL: fault_address()}
    addresses = {name: known.get(name) or system_address(name) for name in undefined_symbols(code)}
    if missing := sorted(name for name, address in addresses.items() if not address):
        raise LookupError(f"neither the C library nor LLVM has {', '.join(missing)}")
    for name, address in addresses.items():
        llvm.add_symbol(name, address)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    defined[symbol] = engine.get_function_address(symbol)
    if not defined[symbol]:
        raise LookupError("its code does not define it")
    return defined[symbol]


def system_address(name: str) -> int | None:
    """Of a C function, or else of what LLVM itself can find, such as the stack probe `__chkstk` on Windows."""
    with suppress(KeyError, OSError, AttributeError):
        return ctypes.cast(_c_library()[name], ctypes.c_void_p).value
    return llvm.address_of_symbol(name)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(_C_LIBRARIES[sys.platform])


def _engine_for(symbol: str, callees: dict[str, int]) -> tuple[Any, dict[str, int]]:
    """An engine prefers its own symbols, so a routine that is defined again, as in a notebook, needs a new one."""
    if _engines:
        defined = _engines[-1][1]
        if symbol not in defined and all(defined.get(name, address) == address for name, address in callees.items()):
            return _engines[-1]
    try:
        llvm.check_jit_execution()
    except OSError as error:
        raise FrigeosError(f"frigeos cannot run its compiled code: {error.strerror}") from error
    _engines.append((llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine()), {}))
    return _engines[-1]
