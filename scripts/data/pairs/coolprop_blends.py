"""Blends and binaries in CoolProp's mixture model. Each function gives NaN where CoolProp fails, and an empty list
where it lacks a pair.
"""

import functools
import math
from itertools import pairwise

import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.optimize import brentq

from scripts.data.pairs.cache import kept
from scripts.data.pairs.coolprop_points import mixture_state, saturate


def _with_state(function):
    @functools.wraps(function)
    def wrapper(names, *arguments):
        try:
            state = mixture_state(names)
        except ValueError:
            return []
        return function(state, *arguments)

    return wrapper


def _bubble(state, T, x):
    state.set_mole_fractions([x, 1 - x])
    solved = saturate(state, coolprop.QT_INPUTS, 0, T, least_ratio=1.02)
    return (state.p(), state.mole_fractions_vapor()[0]) if solved else (math.nan, math.nan)


@kept
@_with_state
def blend_saturation(state, mass_percent, temperatures):
    """Rows of bubble pressure, dew pressure and liquid density."""
    state.set_mass_fractions([percent / 100 for percent in mass_percent])
    rows = []
    for T in temperatures:
        bubble, density = (state.p(), state.rhomass()) if saturate(state, coolprop.QT_INPUTS, 0, T) else [math.nan] * 2
        rows.append([bubble, state.p() if saturate(state, coolprop.QT_INPUTS, 1, T) else math.nan, density])
    return rows


@kept
@_with_state
def bubble_pressures(state, temperatures, fractions):
    return [_bubble(state, T, x)[0] for T, x in zip(temperatures, fractions, strict=True)]


@kept
@_with_state
def azeotropes(state, temperatures):
    """Rows of x and p."""

    def azeotrope(T):
        def enrichment(x):
            return _bubble(state, T, x)[1] - x

        grid = [(x, gap) for x in np.linspace(0.01, 0.99, 15) if not math.isnan(gap := enrichment(x))]
        try:
            x = next(
                brentq(enrichment, a, b, xtol=1e-6) for (a, left), (b, right) in pairwise(grid) if left * right < 0
            )
        except (StopIteration, ValueError):
            return [math.nan] * 2
        return [x, _bubble(state, T, x)[0]]

    return [azeotrope(T) for T in temperatures]


@kept
@_with_state
def critical_points(state, fractions):
    """Rows of T and p."""

    def hottest(x):
        state.set_mole_fractions([x, 1 - x])
        try:
            return max([point.T, point.p] for point in state.all_critical_points() if point.stable and point.p > 0)
        except (ValueError, RuntimeError):
            return [math.nan] * 2

    return [hottest(x) for x in fractions]
