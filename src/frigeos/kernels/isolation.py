"""Borrowing Numba as a source of LLVM code, apart from the settings and the code of the user's own Numba."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from numba.core import config
from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

# Optimizing is left to us. Numba would unroll and vectorize loops over two or three components, which slows them.
_SETTINGS = {
    "OPT": type(vars(config)["OPT"])(0),  # Numba has a class of its own for this number
    "LOOP_VECTORIZE": 0,
    "SLP_VECTORIZE": 0,
    "DISABLE_JIT": 0,
    "BOUNDSCHECK": None,
    "DEBUGINFO_DEFAULT": 0,
    "EXTEND_VARIABLE_LIFETIMES": 0,
}
_helpers: dict[Any, Any] = {}  # the small functions that Numba compiles for itself and keeps


class _UnlinkedLibrary(JITCodeLibrary):
    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 1  # never called


class UnlinkedCodegen(JITCPUCodegen):
    """Makes no machine code: nobody would run it, and LLVM ends the process if it cannot link it."""

    _library_class = _UnlinkedLibrary

    def _add_module(self, module: Any) -> None:
        """Keep the module from the linker."""

    def set_env(self, env_name: str, env: Any) -> None:
        """Unlinked code has no variable to set."""


@cache
def _codegen() -> UnlinkedCodegen:
    return UnlinkedCodegen("frigeos")


@contextmanager
def isolated_numba() -> Iterator[None]:
    """Inside, Numba makes the same code in every process. Its lock keeps other threads from compiling meanwhile."""
    with global_compiler_lock:
        config.reload_config()
        context = cpu_target.target_context
        context.refresh()  # Numba sets up its run time on first use, and the user's code needs that linked
        with _replaced(config, _SETTINGS), _replaced(context, {"codegen": _codegen, "cached_internal_func": _helpers}):
            yield


@contextmanager
def _replaced(owner: Any, attributes: dict[str, Any]) -> Iterator[None]:
    before, own = {name: getattr(owner, name) for name in attributes}, set(vars(owner))
    vars(owner).update(attributes)
    try:
        yield
    finally:
        vars(owner).update(before)
        for name in attributes.keys() - own:
            delattr(owner, name)
