"""Turning what users pass in into floats, or saying why not."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from frigeos.base.errors import FrigeosError

Floats = NDArray[np.float64]


def as_floats(name: str, value: ArrayLike) -> Floats:
    try:
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(float), np.nan)
        array = np.asarray(value)
        if array.dtype.kind not in "fiuO":
            raise TypeError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise FrigeosError(f"{name} must be a number or an array of numbers, in SI units, not {value!r:.40}") from None


def as_number(name: str, value: Any, positive: bool = False) -> float:
    array = as_floats(name, value)
    if array.ndim or not math.isfinite(array) or (positive and array <= 0):
        raise FrigeosError(f"{name} must be one {'positive' if positive else 'finite'} number, not {value!r:.40}")
    return float(array)
