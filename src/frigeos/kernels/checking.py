"""Python's side of checked indices: the switch, the lengths of arguments, and the exception.

Checked code has Numba's own calling convention: it takes a place for its result and one for an exception, then its
arguments with each array as an address and a length, and returns a status.
"""

import ctypes
import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.kernels.definitions import Definition
from frigeos.kernels.memory import ELEMENT_TYPES, SCALAR_TYPES, WIDTH, Record, kind_of

_setting = os.environ.get("FRIGEOS_CHECKED") or "0"
if _setting not in ("0", "1"):
    raise FrigeosError(f"FRIGEOS_CHECKED must be 0 or 1, not {_setting!r}")
CHECKED = _setting == "1"

FAULT_SYMBOL = "frigeos.note_fault"
"""What checked code calls with an index that is out of bounds, before it returns to Python."""

_UNKNOWN_LENGTH = 2**62  # of a bare address; still huge after `at` has shortened it
_SUCCESSES = (0, -2)  # Numba's statuses for a value and for None
_thread = threading.local()


@ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_int64, ctypes.c_int64)
def _note_fault(routine: bytes, place: bytes, what: bytes, index: int, length: int) -> None:
    bounds = "an unknown length" if length > _UNKNOWN_LENGTH // 2 else f"length {length}"
    _thread.fault = f"{routine.decode()}: {what.decode()} {index} is out of bounds for {bounds}, in {place.decode()}"


def fault_address() -> int:
    return ctypes.cast(_note_fault, ctypes.c_void_p).value or 0


def checked_function(address: int, definition: Definition) -> Callable[..., Any]:
    """Checked code as a function that takes what the unchecked C function takes, and NumPy arrays."""
    parameters: list[Any] = [ctypes.c_void_p, ctypes.c_void_p]
    for kind in definition.parameters:
        is_array = kind in ELEMENT_TYPES
        parameters += [ctypes.c_void_p, ctypes.c_int64] if is_array else [SCALAR_TYPES.get(kind, ctypes.c_void_p)]
    code = ctypes.CFUNCTYPE(ctypes.c_int32, *parameters)(address)
    result_type = SCALAR_TYPES[kind_of(definition.returns)]

    def call(*values: Any) -> Any:
        result, exception, arguments = (result_type or ctypes.c_void_p)(), ctypes.c_void_p(), []
        for value, kind in zip(values, definition.parameters, strict=True):
            if isinstance(value, Record) and value.slots.size < kind.slot_count:
                raise TypeError(f"{definition.symbol} needs a {kind.__name__}, and this record is too small for one")
            arguments += _address_and_length(value, kind) if kind in ELEMENT_TYPES else [value]
        if code(ctypes.byref(result), ctypes.byref(exception), *arguments) in _SUCCESSES:
            return result.value if result_type else None
        if fault := vars(_thread).pop("fault", None):
            # Not a FrigeosError, which callers may take for a state without a solution.
            raise IndexError(fault)
        raise RuntimeError(f"{definition.symbol} raised an exception, which no kernel may do")

    return call


def _address_and_length(array: Any, kind: str) -> list[Any]:
    """The length of a matrix is its number of rows."""
    step = ELEMENT_TYPES[kind].itemsize * (WIDTH if kind == "matrix" else 1)
    if isinstance(array, np.ndarray):
        return [array.ctypes.data, array.nbytes // step]
    return [array, ctypes.sizeof(array) // step if isinstance(array, ctypes.Array) else _UNKNOWN_LENGTH]
