"""The two functions: their forms of call, and how each reports a failure."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.base.numbers import as_floats
from frigeos.compat.coolprop.calls import find_substance, parse_inputs, scalar_call
from frigeos.compat.coolprop.keys import find_key, is_key
from frigeos.compat.coolprop.outputs import CONSTANTS, PHASES, constant, reader
from frigeos.substances.inputs import common_shape

_NUMBERS = frozenset({float, int, np.float64})


def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: Any = None,
    name2: Any = None,
    value2: Any = None,
    fluid: Any = None,
    /,
) -> Any:
    """A property in SI units: `PropsSI("D", "T", 300, "P", 1e5, "R32")`, or a constant: `PropsSI("Tcrit", "R32")`.

    A failure raises a ValueError. In an array, a failed point is inf, unless all fail.
    """
    if type(value1) in _NUMBERS and type(value2) in _NUMBERS:
        try:
            call = scalar_call(output, name1, name2, fluid)
        except TypeError:  # a list of outputs, or an argument of the wrong type
            pass
        else:
            return call(value1, value2)
    if value1 is None and name2 is None and value2 is None and fluid is None:
        _check_texts(output, name1)
        key, fluid = (output, name1) if is_key(str(output)) or not is_key(name1) else (name1, output)
        return constant(str(key), find_substance(fluid))
    several = isinstance(output, list | tuple | np.ndarray)
    outputs = list(output) if several else [output]
    _check_texts(*outputs, name1, name2, fluid)
    a, b = as_floats("the first value", value1), as_floats("the second value", value2)
    shape = common_shape(**{"the first value": a.shape, "the second": b.shape})
    if not (shape or several):
        return scalar_call(output, name1, name2, fluid)(float(a), float(b))
    table = _table(outputs, name1, np.broadcast_to(a, shape).ravel(), name2, np.broadcast_to(b, shape).ravel(), fluid)
    if len(outputs) == 1:
        return table.reshape(shape or 1)
    return table.reshape(-1) if len(table) == 1 else table.reshape(*shape, len(outputs))


def PhaseSI(name1: str, value1: float, name2: str, value2: float, fluid: str, /) -> str:
    """The phase, such as "liquid", "gas" or "twophase". As in CoolProp, a failure gives "unknown: " and its cause."""
    if np.ndim(value1) or np.ndim(value2):
        raise TypeError('PhaseSI takes two numbers; for arrays use PropsSI("Phase", ...)')
    try:
        return PHASES[int(PropsSI("Phase", name1, value1, name2, value2, fluid))]
    except FrigeosError as error:
        return f"unknown: {error}"


def _check_texts(*arguments: object) -> None:
    if not all(isinstance(argument, str) for argument in arguments):
        raise TypeError("use PropsSI(output, name1, value1, name2, value2, fluid) or PropsSI(output, fluid)")


def _table(outputs: list[Any], name1: str, a: np.ndarray, name2: str, b: np.ndarray, fluid: str) -> np.ndarray:
    """A row for each point and a column for each output."""
    substance, state = find_substance(fluid), None
    table = np.empty((a.size, len(outputs)))
    for column, output in zip(table.T, outputs, strict=True):
        if is_key(output) and find_key(output) in CONSTANTS:
            column[:] = constant(output, substance)
            continue
        read = reader(output, substance)
        if state is None:
            state = parse_inputs(name1, name2, substance)(a, b, "nan")
        with np.errstate(all="ignore"):
            column[:] = np.where(state.ok, read(state), np.nan)
    if table.size and np.isnan(table).all():
        scalar_call(outputs[0], name1, name2, fluid)(float(a[0]), float(b[0]))  # raises with the cause
        raise StateError("no output could be calculated")
    return np.where(np.isnan(table), np.inf, table)
