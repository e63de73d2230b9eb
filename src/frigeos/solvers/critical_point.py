"""The vapor-liquid critical point of one composition, without starting values."""

from math import exp, isnan, log, nan

from frigeos.kernels import Vector, routine
from frigeos.models.helmholtz import set_composition, set_volume
from frigeos.models.records import BASIC, Model
from frigeos.solvers.criticality import cubic_form, stability_limit
from frigeos.solvers.envelope import mean_of
from frigeos.solvers.newton import correct
from frigeos.solvers.stability import COARSE, Trial, search_tangent_plane
from frigeos.solvers.system import (
    CRITICAL,
    FREE_SLOT,
    LN_P,
    LN_T,
    LN_V,
    SHIFT,
    TWO_PHASES,
    System,
    hold,
    use_temperature,
)

_VOLUME_STEP = 0.06


@routine
def _move_to_spinodal(model: Model, system: System) -> bool:
    """Find the temperature, near the present one, at which the present volume stops being stable."""
    X = system.X
    before, before_value = nan, nan
    for _ in range(60):
        value = stability_limit(model, system)
        step = -value * (X[LN_T] - before) / (value - before_value)
        if isnan(value):
            step = -0.05
        elif not step * value < 0 or abs(step) > 0.05:
            step = (-0.05 if value > 0 else 0.05) * (0.2 if isnan(before) else 1.0)
        if abs(step) < 1e-6 or value == 0:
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
    return search_tangent_plane(model, system.isotherm, system.one, exp(X[LN_P]), Trial(), COARSE) > -1e-9


@routine
def _close_in(model: Model, system: System, low: float, low_form: float, high: float, high_form: float) -> bool:
    """Converge between two ln v on the spinodal at which the cubic form differs in sign."""
    X = system.X
    for attempt in range(25):
        ln_v = X[LN_V] = low + (high - low) * (low_form / (low_form - high_form) if attempt == 0 else 0.5)
        if not _move_to_spinodal(model, system):
            return False
        ln_T, form = X[LN_T], cubic_form(model, system)
        if correct(model, system, 8, True) and low - 1e-6 <= X[LN_V] <= high + 1e-6:
            return True
        X[LN_T], X[LN_V] = ln_T, ln_v
        low, high = (ln_v, high) if form * low_form > 0 else (low, ln_v)
    return False


@routine
def critical_point(model: Model, system: System) -> bool:
    """Follow the spinodal from the vapor side to the first stable zero of the cubic form."""
    X, vc = system.X, mean_of(model.n, system, model.vc)
    X[LN_T] = log(mean_of(model.n, system, model.Tc))
    before, solved = nan, False
    hold(system, FREE_SLOT, SHIFT, X[SHIFT])
    system.problem = CRITICAL
    for k in range(32):
        X[LN_V], ln_T = log(2.2 * vc) - _VOLUME_STEP * k, X[LN_T]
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
