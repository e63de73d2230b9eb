"""Checking what users pass in, and shaping what they get back."""

import math
from collections.abc import Callable
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import NDArray

from frigeos.base.errors import ConvergenceError, FrigeosError, StateError
from frigeos.base.numbers import Floats
from frigeos.solvers.status import NOT_CONVERGED, OUT_OF_RANGE

Errors = Literal["raise", "nan"]
Status = NDArray[np.int8]

LARGEST_SHOWN = 100_000
"""The most points of which a notebook shows a table; for more, computing every column would be slow."""

UNITS = {"T": " K", "p": " Pa", "rho": " kg/m3", "h": " J/kg", "u": " J/kg", "s": " J/(kg K)", "q": "", "q_molar": ""}


class Immutable:
    """Attributes are set through `__dict__`, once."""

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} objects are immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} objects are immutable")


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = " and ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise FrigeosError(f"the shapes of {listed} do not broadcast") from None


def flat(values: Floats, shape: tuple[int, ...]) -> Floats:
    """The values broadcast to a shape, as one contiguous row; a copy only where needed."""
    return np.ascontiguousarray(values if values.shape == shape else np.broadcast_to(values, shape)).reshape(-1)


def shaped(values: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """A read-only array of this shape, or a Python scalar."""
    if not shape:
        return values.item()
    view = values.reshape(shape)
    view.flags.writeable = False
    return view


def one_of(T: Any, p: Any) -> tuple[str, Any]:
    if (T is None) == (p is None):
        raise FrigeosError("give either T or p")
    return ("p", p) if T is None else ("T", T)


def check_errors(errors: str) -> None:
    if errors not in ("raise", "nan"):
        raise FrigeosError(f'errors must be "raise" or "nan", not {errors!r}')


def describe(**values: float) -> str:
    return ", ".join(f"{name} = {value:.7g}{UNITS[name]}" for name, value in values.items())


def invalid_value(name: str, value: float) -> str:
    """Why an input is not valid, or nothing if it is."""
    if not math.isfinite(value):
        return f"{name} is {'NaN' if math.isnan(value) else 'infinite'}; it must be a finite number"
    if name.startswith("q") and not 0 <= value <= 1:
        return f"{name} must lie between 0 and 1"
    return f"{name} must be positive" if name in ("T", "p", "rho") and value <= 0 else ""


def raise_first_failure(status: Status, shape: tuple[int, ...], explain: Callable[[int], str]) -> None:
    """Raise for the first failed point, if any; `explain` takes its flat index."""
    failed = np.flatnonzero(status > OUT_OF_RANGE)
    if failed.size:
        first = int(failed[0])
        message = explain(first)
        if shape:
            index = tuple(int(i) for i in np.unravel_index(first, shape))
            where = index[0] if len(index) == 1 else index
            message += f' (at index {where}; {failed.size} of {status.size} points fail; errors="nan" keeps the rest)'
        raise (ConvergenceError if status[first] == NOT_CONVERGED else StateError)(message)
