"""The vapor-liquid critical point of one composition, without starting values.

As in Heidemann and Khalil (1980), an inner search finds the spinodal's temperature and an outer one its volume.
"""

from math import exp, isnan, log, nan

from frigeos.kernels import Vector, routine
from frigeos.models.interface import BASIC, Model, set_composition, set_volume
from frigeos.solvers.equilibrium.criticality import critical_equations, cubic_form, stability_limit
from frigeos.solvers.equilibrium.newton import correct
from frigeos.solvers.equilibrium.stability import COARSE, Trial, search_tangent_plane
from frigeos.solvers.equilibrium.system import (
    CRITICAL,
    FREE_SLOT,
    LN_P,
    LN_T,
    LN_V,
    SHIFT,
    TWO_PHASES,
    System,
    hold,
    mean_of,
    use_temperature,
)
from frigeos.solvers.log import SPINODAL_SEARCH, count_step, enter

LARGEST_CRITICAL_VOLUME = 2.2
"""The search starts at this many times the mean of the components' critical volumes."""
_VOLUME_STEP, _VOLUME_STEPS = 0.06, 32  # in ln v; short enough not to pass two zeros at once
_SPINODAL_STEPS, _LONGEST_STEP, _FIRST_SHARE, _ON_SPINODAL = 60, 0.05, 0.2, 1e-6  # in ln T
_CAUTIOUS_SHARE = 1e-3  # a false loop can be stable again within a kelvin below the spinodal
_BISECTIONS, _CORRECTIONS = 25, 8
_IN_BRACKET = 1e-6  # in ln v
_UNDERCUT = 1e-9  # the tangent-plane distance that the error of a critical point can explain
_RIPPLE = 1e-5  # that which the singular terms of R744 and water leave beside a mixture's critical point


@routine
def _move_to_spinodal(model: Model, system: System) -> bool:
    """Find the temperature, near the present one, at which the present volume stops being stable."""
    X = system.X
    before, before_value, first_share = nan, nan, _CAUTIOUS_SHARE if model.has_one_liquid else _FIRST_SHARE
    for _ in range(_SPINODAL_STEPS):
        count_step(system.log, SPINODAL_SEARCH)
        value = stability_limit(model, system)
        step = -value * (X[LN_T] - before) / (value - before_value)
        if isnan(value):
            step = -_LONGEST_STEP
        elif not step * value < 0 or abs(step) > _LONGEST_STEP:
            step = (-_LONGEST_STEP if value > 0 else _LONGEST_STEP) * (first_share if isnan(before) else 1.0)
        if abs(step) < _ON_SPINODAL or value == 0:
            return True
        before, before_value = X[LN_T], value
        X[LN_T] += step
    return False


@routine
def is_stable_critical_point(model: Model, system: System, X: Vector) -> bool:
    """Whether no other phase undercuts this solution of the critical conditions."""
    use_temperature(model, system, exp(X[LN_T]))
    for i in range(model.n):
        system.one.x[i] = system.z[i] + X[SHIFT] * system.dz[i]
    set_composition(model, system.isotherm, system.one, BASIC)
    set_volume(model, system.isotherm, system.one, exp(X[LN_V]), BASIC)
    tolerated = _RIPPLE if model.has_one_liquid else _UNDERCUT
    return search_tangent_plane(model, system, system.one, exp(X[LN_P]), Trial(), COARSE) > -tolerated


@routine
def _close_in(model: Model, system: System, low: float, low_form: float, high: float, high_form: float) -> bool:
    """Converge between two ln v on the spinodal at which the cubic form differs in sign."""
    X = system.X
    for attempt in range(_BISECTIONS):
        ln_v = X[LN_V] = low + (high - low) * (low_form / (low_form - high_form) if attempt == 0 else 0.5)
        if not _move_to_spinodal(model, system):
            return False
        ln_T, form = X[LN_T], cubic_form(model, system)
        if correct(model, system, _CORRECTIONS, True) and low - _IN_BRACKET <= X[LN_V] <= high + _IN_BRACKET:
            return True
        X[LN_T], X[LN_V] = ln_T, ln_v
        low, high = (ln_v, high) if form * low_form > 0 else (low, ln_v)
    # Beside the singular terms of R744 and water, Newton's method may not finish. The bracket has closed all the same.
    critical_equations(model, system)
    return model.has_one_liquid and not isnan(X[LN_P])


@routine
def critical_point(model: Model, system: System) -> bool:
    """Follow the spinodal from the vapor side to the first stable zero of the cubic form."""
    X, vc = system.X, mean_of(model.n, system, model.vc)
    X[LN_T] = log(mean_of(model.n, system, model.Tc))
    before, solved = nan, False
    hold(system, FREE_SLOT, SHIFT, X[SHIFT])
    system.problem = CRITICAL
    enter(system.log, SPINODAL_SEARCH)
    for k in range(_VOLUME_STEPS):
        X[LN_V], ln_T = log(LARGEST_CRITICAL_VOLUME * vc) - _VOLUME_STEP * k, X[LN_T]
        if not _move_to_spinodal(model, system):
            X[LN_T], before = ln_T, nan
            continue
        ln_T, form = X[LN_T], cubic_form(model, system)
        if form * before <= 0:
            solved = _close_in(model, system, X[LN_V], form, X[LN_V] + _VOLUME_STEP, before)
            solved = solved and is_stable_critical_point(model, system, X)
            if solved:
                break
        X[LN_T], before = ln_T, form
    system.problem = TWO_PHASES
    return solved
