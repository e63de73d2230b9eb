"""Turns one routine into an object file: Numba makes the LLVM code, llvmlite optimizes and assembles it."""

import math
from functools import cache
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba

from frigeos.kernels.elementary import vector_exp, vector_log
from frigeos.kernels.functions import Compiled, Dispatched, Routine
from frigeos.kernels.lowering import MATRIX, VECTOR, external_call, indirect_call, numba_type, offset, stack_allocator
from frigeos.kernels.memory import WIDTH, Record, at, matrix, vector

# Fused multiply-add is the only liberty taken with arithmetic: solvers rely on NaN and on the order of sums.
_C_LIBRARY = {"exp", "log", "sqrt", "fabs", "pow", "hypot", "cbrt"}
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "boundscheck": False}


def compile_routine(routine: Routine[Any, Any], machine: Any) -> bytes:
    return machine.emit_object(optimized_module(routine, machine))


def optimized_module(routine: Routine[Any, Any], machine: Any) -> Any:
    """The routine's LLVM module, in which only its own symbol is visible. Its callees must be loaded."""
    compiled = numba.cfunc(_signature(routine), **_OPTIONS)(_translated(routine.function, routine.vectorize))
    module = llvm.parse_assembly(compiled.inspect_llvm().replace(" noinline", " nounwind"))
    _trap_exceptions(module)
    for item in [*module.functions, *module.global_variables]:
        if item.name == compiled.native_name:
            item.name = routine.symbol
        elif not item.is_declaration and not item.name.startswith("llvm."):
            item.linkage = "internal"
    options = llvm.create_pipeline_tuning_options(speed_level=3)
    options.loop_vectorization = options.loop_interleaving = options.loop_unrolling = routine.vectorize
    options.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    for name in (function.name for function in module.functions if function.is_declaration):
        if not name.startswith("llvm.") and name not in _C_LIBRARY | {c.symbol for c in routine.callees()}:
            # Cached code runs without Numba, so it cannot raise exceptions or allocate.
            raise TypeError(f"{routine.symbol} needs {name} from Numba's run time")
    return module


def _trap_exceptions(module: Any) -> None:
    """Cut off Numba's path for reporting exceptions, which begins by taking the GIL. No kernel raises any."""
    for function in list(module.functions):
        if function.name == "numba_gil_ensure":
            head = str(function).strip().splitlines()[-1].replace("declare", "define").split(")")[0]
            stub = llvm.parse_assembly(f"declare void @llvm.trap()\n{head}) {{ call void @llvm.trap() unreachable }}")
            stub.triple, stub.data_layout = module.triple, module.data_layout
            module.link_in(stub)


def _signature(routine: Compiled[Any, Any]) -> Any:
    return numba_type(routine.returns)(*map(numba_type, routine.parameters))


def _translated(function: Any, vectorize: bool) -> Any:
    """A copy of the function whose global names mean their compiled counterparts."""
    known = function.__globals__
    names = {name: _counterpart(known[name], vectorize) for name in function.__code__.co_names if name in known}
    return FunctionType(function.__code__, known | names)


def _counterpart(value: Any, vectorize: bool) -> Any:
    if isinstance(value, Routine):
        return external_call(value.symbol, _signature(value))
    if isinstance(value, Dispatched):
        return indirect_call(value.function.__name__, _signature(value))
    if isinstance(value, type) and issubclass(value, Record):
        return stack_allocator(numba_type(value), value.slot_count)
    if value is vector:
        return stack_allocator(VECTOR, WIDTH)
    if value is matrix:
        return stack_allocator(MATRIX, WIDTH * WIDTH)
    if value is at:
        return offset
    if vectorize and (value is math.log or value is math.exp):
        value = vector_log if value is math.log else vector_exp
    return _inlined(value, vectorize) if getattr(value, "is_inline", False) is True else value


@cache
def _inlined(function: Any, vectorize: bool) -> Any:
    options: Any = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(**options, **_OPTIONS)(_translated(function, vectorize))
