"""One-dimensional searches that advance many points in step, with one array call for each step."""

from collections.abc import Callable

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.cycles.state_chain import Mask

_TEMPERATURE_TOLERANCE = 1e-7  # K
_GOLDEN = (5**0.5 - 1) / 2
_SCAN_POINTS, _GOLDEN_STEPS = 13, 26


def match_temperature(temperature_at: Callable[[Floats, Mask], Floats], target: Floats, wanted: Mask) -> Floats:
    """The x at which temperature_at(x) is the target, by secant steps from x = target; NaN where there is none.

    The function's slope must be about 1. A step that leaves its domain is halved.
    """
    x, found, searching = target.copy(), np.full_like(target, np.nan), wanted.copy()
    last_x, last_error = np.full((2, target.size), np.nan)
    for _ in range(40):
        error = temperature_at(x, searching) - target
        done, valid = searching & (np.abs(error) < _TEMPERATURE_TOLERANCE), np.isfinite(error)
        found[done] = x[done]
        searching &= ~done & (valid | np.isfinite(last_x))
        if not searching.any():
            break
        with np.errstate(divide="ignore", invalid="ignore"):
            slope = np.clip(np.nan_to_num((error - last_error) / (x - last_x), nan=1.0), 0.2, 50)
        following = np.where(valid, x - error / slope, (x + last_x) / 2)
        last_x, last_error, x = np.where(valid, x, last_x), np.where(valid, error, last_error), following
    return found


def maximize(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where a function with one peak is highest: a scan, then golden sections. NaN counts as lowest."""

    def height(x: Floats) -> Floats:
        return np.nan_to_num(function(x), nan=-np.inf, neginf=-np.inf)

    spacing = (high - low) / (_SCAN_POINTS - 1)
    scan = np.array([height(low + k * spacing) for k in range(_SCAN_POINTS)])
    best, top = low + scan.argmax(axis=0) * spacing, scan.max(axis=0)
    left, right = np.maximum(best - spacing, low), np.minimum(best + spacing, high)
    for _ in range(_GOLDEN_STEPS):
        probe = best + (1 - _GOLDEN) * (np.where(right - best > best - left, right, left) - best)
        value = height(probe)
        better = value > top
        loser = np.where(better, best, probe)
        best, top = np.where(better, probe, best), np.maximum(value, top)
        left, right = np.where(loser < best, loser, left), np.where(loser > best, loser, right)
    return best
