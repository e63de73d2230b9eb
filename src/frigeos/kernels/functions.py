"""The decorators that mark a function for compilation."""

import ctypes
import inspect
from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from frigeos.kernels.cache import sources
from frigeos.kernels.memory import kind_of

P = ParamSpec("P")
T = TypeVar("T")

_C_TYPES = {float: ctypes.c_double, int: ctypes.c_int64, None: None}
_ARRAY_TYPES = {"vector": np.float64, "matrix": np.float64, "codes": np.int8}


def inline(function: Callable[P, T]) -> Callable[P, T]:
    """Mark a small function that is compiled into each of its callers."""
    function.__dict__["is_inline"] = True
    return function


class Compiled(Generic[P, T]):
    """A function whose annotations are its machine signature."""

    def __init__(self, function: Callable[P, T]) -> None:
        update_wrapper(self, function)
        self.function: Any = function
        self.symbol = f"{function.__module__}.{function.__name__}"
        annotations = inspect.get_annotations(function)
        self.returns = annotations.pop("return")
        self.parameters = [kind_of(annotation) for annotation in annotations.values()]

    def _at(self, address: int) -> Any:
        parameters: Any = [_C_TYPES.get(kind, ctypes.c_void_p) for kind in self.parameters]
        return ctypes.CFUNCTYPE(_C_TYPES[kind_of(self.returns)], *parameters)(address)

    def _pointer_to(self, value: Any, kind: Any) -> Any:
        if not isinstance(value, np.ndarray) or kind not in _ARRAY_TYPES:
            return value
        if value.dtype != _ARRAY_TYPES[kind] or not value.flags.c_contiguous:
            raise TypeError(f"{self.symbol} needs contiguous arrays of {_ARRAY_TYPES[kind].__name__}")
        return value.ctypes.data


class Dispatched(Compiled[P, T]):
    """A function without code of its own: its first argument is a record that holds the address of a routine."""

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        code = self._at(getattr(args[0], self.function.__name__))
        return code(*map(self._pointer_to, args, self.parameters), **kwargs)


class Routine(Compiled[P, T]):
    """A function that is compiled on first use."""

    def __init__(self, function: Callable[P, T], vectorize: bool) -> None:
        super().__init__(function)
        self.vectorize = vectorize
        sources(function.__module__)

    @cached_property
    def native(self) -> Any:
        """The machine code as a C function, which takes addresses for arrays and releases the GIL."""
        from frigeos.kernels.loading import load

        return self._at(load(self))

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        return self.native(*map(self._pointer_to, args, self.parameters), **kwargs)

    def callees(self) -> list["Routine[Any, Any]"]:
        """The routines that this one calls, directly or from inline functions."""
        found, pending = [], [self.function]
        for function in pending:
            for value in map(function.__globals__.get, function.__code__.co_names):
                if isinstance(value, Routine):
                    found.append(value)
                elif getattr(value, "is_inline", False) and value not in pending:
                    pending.append(value)
        return found


def routine(function: Callable[P, T]) -> Routine[P, T]:
    """Mark a function that is compiled on its own."""
    return Routine(function, vectorize=False)


def vectorized(function: Callable[P, T]) -> Routine[P, T]:
    """Mark a routine whose loops over points become vector instructions, logarithms and exponentials included."""
    return Routine(function, vectorize=True)


def dispatched(function: Callable[P, T]) -> Dispatched[P, T]:
    """Declare a function that each record provides for itself, through `Implementation`. The body is not used."""
    return Dispatched(function)
