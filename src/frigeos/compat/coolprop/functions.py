"""`PropsSI` and its kin: their forms of call, and how each reports a failure."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.base.numbers import as_floats
from frigeos.compat.coolprop.calls import parse_inputs, scalar_call
from frigeos.compat.coolprop.constants import phases
from frigeos.compat.coolprop.keys import find_key, is_key
from frigeos.compat.coolprop.names import find_substance
from frigeos.compat.coolprop.original import FOREIGN, hand_over
from frigeos.compat.coolprop.outputs import CONSTANTS, constant, reader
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
    is_constant = value1 is None and name2 is None and value2 is None and fluid is None
    try:
        if type(value1) in _NUMBERS and type(value2) in _NUMBERS:
            try:
                call = scalar_call(output, name1, name2, fluid)
            except TypeError:  # a list of outputs, or an argument of the wrong type
                pass
            else:
                return call(value1, value2)
        return _constant(output, name1) if is_constant else _of_arrays(output, name1, value1, name2, value2, fluid)
    except FOREIGN as error:
        return hand_over(error, "PropsSI", output, name1, *(() if is_constant else (value1, name2, value2, fluid)))


def Props1SI(fluid: str, output: str, /) -> float:
    """A constant of the fluid; the two may come in either order."""
    return PropsSI(output, fluid)


def PropsSImulti(
    outputs: Sequence[str],
    name1: str,
    values1: Any,
    name2: str,
    values2: Any,
    backend: str,
    fluids: Sequence[str],
    fractions: Sequence[float],
    /,
) -> list[list[float]]:
    """A row of outputs for each point."""
    if len(fractions) != len(fluids) and (len(fractions) or len(fluids) != 1):
        raise FrigeosError(f"{len(fluids)} fluids need as many fractions, not {len(fractions)}")
    name = "&".join(f"{one}[{float(share)!r}]" for one, share in zip(fluids, fractions, strict=False))
    if len(fluids) == 1 and list(fractions) in ([], [1]):
        name = fluids[0]
    name = name if backend in ("", "?") else f"{backend}::{name}"
    return np.reshape(PropsSI(list(outputs), name1, values1, name2, values2, name), (-1, len(outputs))).tolist()


def _constant(first: Any, second: Any) -> float:
    _check_texts(first, second)
    key, fluid = (first, second) if is_key(first) or not is_key(second) else (second, first)
    return constant(key, find_substance(fluid))


def _of_arrays(output: Any, name1: str, value1: Any, name2: str, value2: Any, fluid: str) -> Any:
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
        return phases(int(PropsSI("Phase", name1, value1, name2, value2, fluid))).name.removeprefix("iphase_")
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
