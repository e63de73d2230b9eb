"""Derivatives by finite differences, with the variables along the last axis of the result."""

from collections.abc import Callable

import numpy as np

from frigeos.base.numbers import Floats

# For variables of order one; well above the noise of a solved equilibrium.
_FORWARD_STEP, _CENTRAL_STEP = 1e-6, 1e-5


def forward_differences(function: Callable[[Floats], Floats], variables: Floats, here: Floats) -> Floats:
    """For an optimizer, which already has `here`, the function's vector at the variables."""
    steps = _FORWARD_STEP * np.eye(len(variables))
    return np.transpose([(function(variables + h) - here) / _FORWARD_STEP for h in steps])


def central_differences(function: Callable[[Floats], Floats], variables: Floats) -> Floats:
    steps = _CENTRAL_STEP * np.eye(len(variables))
    columns = [(function(variables + h) - function(variables - h)) / (2 * _CENTRAL_STEP) for h in steps]
    return np.stack(columns, axis=-1) if columns else np.empty((*function(variables).shape, 0))
