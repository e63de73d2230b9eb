"""Turns one routine into an object file: Numba makes the LLVM code, llvmlite optimizes and assembles it."""

import math
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba

from frigeos.kernels.access import fault_reporter
from frigeos.kernels.checking import CHECKED
from frigeos.kernels.definitions import Definition, DispatchedDefinition, RoutineDefinition, is_inline, is_shipped
from frigeos.kernels.elementary import vector_exp, vector_log
from frigeos.kernels.isolation import isolated_numba
from frigeos.kernels.lowering import MATRIX, VECTOR, external_call, indirect_call, numba_type, offset, stack_allocator
from frigeos.kernels.machine import OPTIMIZATION, target_machine
from frigeos.kernels.memory import WIDTH, Record, at, matrix, vector

# Fused multiply-add is the only liberty taken with arithmetic: solvers rely on NaN and on the order of sums.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "boundscheck": False}
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
_MOST_SLOTS_ON_STACK = 8192  # 64 kB, which holds a block of lanes; a thread may have only 512 kB in all
_RUN_TIME_PREFIXES = ("NRT_", "numba_", "Py", "_Py")
_shipped_inlines: dict[Any, Any] = {}


def compile_routine(routine: RoutineDefinition) -> bytes:
    machine = target_machine()
    return machine.emit_object(optimized_module(routine, machine))


def optimized_module(routine: RoutineDefinition, machine: Any) -> Any:
    """The routine's LLVM module, in which only its own symbol is visible."""
    with isolated_numba():
        module, entry = _checked_module(routine) if CHECKED else _unchecked_module(routine)
    for item in [*module.functions, *module.global_variables]:
        if item.name == entry:
            item.name = routine.symbol
        elif not item.is_declaration and not item.name.startswith("llvm."):
            item.linkage = "internal"
    options = llvm.create_pipeline_tuning_options(speed_level=OPTIMIZATION)
    options.loop_vectorization = options.loop_interleaving = options.loop_unrolling = routine.vectorize and not CHECKED
    options.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    for name in {function.name for function in module.functions if function.is_declaration}:
        if name.startswith(_RUN_TIME_PREFIXES) and "." not in name:
            # Cached code runs without Numba, so it cannot raise exceptions or allocate.
            raise TypeError(f"{routine.symbol} needs {name} from Numba's run time")
    return module


def _unchecked_module(routine: RoutineDefinition) -> tuple[Any, str]:
    """The module, and the name of the routine in it."""
    compiled = numba.cfunc(_signature(routine), **_OPTIONS)(_translated(routine.function, routine.vectorize, {}))
    module = llvm.parse_assembly(compiled.inspect_llvm().replace(" noinline", " nounwind"))
    _trap_exceptions(module)
    return module, compiled.native_name


def _checked_module(routine: RoutineDefinition) -> tuple[Any, str]:
    dispatcher = numba.njit(_signature(routine), **_UNWRAPPED)(_translated(routine.function, routine.vectorize, {}))
    (compiled,) = dispatcher.overloads.values()
    module = llvm.parse_assembly(compiled.library.get_llvm_str())
    _add_code(module, fault_reporter(routine.symbol))
    return module, compiled.fndesc.llvm_func_name


def _trap_exceptions(module: Any) -> None:
    """Cut off Numba's path for reporting exceptions, which begins by taking the GIL. No kernel raises any."""
    for function in list(module.functions):
        if function.name == "numba_gil_ensure":
            head = str(function).strip().splitlines()[-1].replace("declare", "define").split(")")[0]
            _add_code(module, f"declare void @llvm.trap()\n{head}) {{ call void @llvm.trap() unreachable }}")


def _add_code(module: Any, code: str) -> None:
    addition = llvm.parse_assembly(code)
    addition.triple, addition.data_layout = module.triple, module.data_layout
    module.link_in(addition)


def _signature(definition: Definition) -> Any:
    return numba_type(definition.returns)(*map(numba_type, definition.parameters))


def _translated(function: Any, vectorize: bool, inlines: dict[Any, Any]) -> Any:
    """A copy of the function whose global names mean their compiled counterparts."""
    known = function.__globals__
    used = [name for name in function.__code__.co_names if name in known]
    names = {name: _counterpart(known[name], vectorize, inlines) for name in used}
    return FunctionType(function.__code__, known | names)


def _counterpart(value: Any, vectorize: bool, inlines: dict[Any, Any]) -> Any:
    if isinstance(value, RoutineDefinition):
        return external_call(value.symbol, _signature(value))
    if isinstance(value, DispatchedDefinition):
        return indirect_call(value.function.__name__, _signature(value))
    if isinstance(value, type) and issubclass(value, Record):
        if value.slot_count > _MOST_SLOTS_ON_STACK:
            raise TypeError(f"{value.__name__} is too large for a thread's stack; take it as an argument")
        return stack_allocator(numba_type(value), value.slot_count)
    if value is vector:
        return stack_allocator(VECTOR, WIDTH)
    if value is matrix:
        return stack_allocator(MATRIX, WIDTH * WIDTH)
    if value is at:
        return offset
    if vectorize and (value is math.log or value is math.exp):
        value = vector_log if value is math.log else vector_exp
    return _inlined(value, vectorize, inlines) if is_inline(value) else value


def _inlined(function: Any, vectorize: bool, inlines: dict[Any, Any]) -> Any:
    """A user's function is kept for one routine only, since its globals may change before the next."""
    kept = _shipped_inlines if is_shipped(function) else inlines
    if (function, vectorize) not in kept:
        translated = _translated(function, vectorize, inlines)
        kept[function, vectorize] = numba.njit(forceinline=True, **_UNWRAPPED)(translated)
    return kept[function, vectorize]
