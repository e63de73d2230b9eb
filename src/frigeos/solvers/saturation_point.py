"""Bubble and dew points without starting values, away from the critical point."""

from math import exp, isnan, log, nan

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.helmholtz import dividing_volume, set_composition, set_volume
from frigeos.models.records import BASIC, Model
from frigeos.solvers.density import LIQUID, VAPOR, branch_volume, is_liquid, stiffness
from frigeos.solvers.flash import split_is_stable
from frigeos.solvers.linear import copy
from frigeos.solvers.newton import correct, is_sound_split, reduced_density_ratio, walk
from frigeos.solvers.stability import Trial, wilson_ln_pressure, wilson_slope
from frigeos.solvers.system import (
    BETA,
    FREE_SLOT,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    System,
    hold,
    overall_fraction,
    use_temperature,
)

BUBBLE, DEW = 0.0, 1.0
# What is known of a point; PROVEN means found and stable.
UNSOUGHT, MISSING, FOUND, PROVEN = -1, 0, 1, 2


@routine
def _balance(model: Model, system: System, quantity: int, beta: float) -> float:
    """Move T or p, whichever is free, and K with it, until the incipient phase's fractions sum to one."""
    n, X, sign = model.n, system.X, 1 - 2 * beta
    bulk, incipient = (system.one.x, system.two.x) if beta == BUBBLE else (system.two.x, system.one.x)
    moved = 0.0
    for _ in range(20):
        total = slope = 0.0
        for i in range(n):
            bulk[i] = overall_fraction(system, i)
            incipient[i] = bulk[i] * exp(sign * X[LN_K + i]) if bulk[i] > 0 else 0.0
            total += incipient[i]
            slope += incipient[i] * wilson_slope(model, i)
        for i in range(n):
            incipient[i] /= total
        excess = sign * log(total)
        moved += abs(excess)
        if quantity == LN_T:
            X[LN_P] += excess
            for i in range(n):
                X[LN_K + i] -= excess
            break
        inverse = exp(-X[LN_T])
        change = max(excess * total / slope, -0.5 * inverse)  # of 1/T
        X[LN_T] = -log(inverse + change)
        for i in range(n):
            X[LN_K + i] -= wilson_slope(model, i) * change
        if abs(excess) < 1e-2:
            break
    return moved


@routine
def _substitute(model: Model, system: System, quantity: int, beta: float, tolerance: float) -> bool:
    """Successive substitution from the K in `system.X`, until it changes by less than the tolerance."""
    n, X, one, two, isotherm = model.n, system.X, system.one, system.two, system.isotherm
    _balance(model, system, quantity, beta)
    liquid = vapor = nan
    for _ in range(50):
        use_temperature(model, system, exp(X[LN_T]))
        set_composition(model, isotherm, one, BASIC)
        set_composition(model, isotherm, two, BASIC)
        p = exp(X[LN_P])
        liquid = branch_volume(model, isotherm, one, p, LIQUID, liquid)
        vapor = branch_volume(model, isotherm, two, p, VAPOR, vapor)
        too_light, too_dense = not liquid < dividing_volume(one), isnan(vapor)
        if too_light or too_dense:
            if too_light and too_dense:
                return False
            X[LN_P if quantity == LN_T else LN_T] += (1 if too_light else -1) * (0.15 if quantity == LN_T else -0.02)
            continue
        set_volume(model, isotherm, one, liquid, BASIC)
        set_volume(model, isotherm, two, vapor, BASIC)
        X[LN_V], X[LN_RATIO] = log(liquid), log(vapor / liquid)
        if reduced_density_ratio(system) < 1.05:
            return False
        change, ln_p = 0.0, X[LN_P]
        for i in range(n):
            ln_K = one.F_n[i] - two.F_n[i] + X[LN_RATIO]
            change = max(change, abs(ln_K - X[LN_K + i]))
            X[LN_K + i] = ln_K
        if max(change, _balance(model, system, quantity, beta)) < tolerance:
            X[LN_RATIO] -= X[LN_P] - ln_p
            break
    return not isnan(liquid + vapor)


@routine
def is_first_crossing(n: int, system: System, quantity: int) -> bool:
    """Whether the split just solved is an ordinary boundary: lowering p or raising T makes more vapor.

    The other kind is the second crossing of a retrograde isotherm or isobar.
    """
    is_bubble = system.X[BETA] == BUBBLE
    bulk, incipient = (system.one, system.two) if is_bubble else (system.two, system.one)
    # What the incipient phase has more of than its molecules had in the bulk: volume, or enthalpy over RT.
    volume = heat = 0.0
    for i in range(n):
        volume += incipient.x[i] * (1 - bulk.F_nv[i])
        heat += incipient.x[i] * (bulk.F_nt[i] - incipient.F_nt[i])
    volume /= stiffness(bulk)
    if quantity == LN_T:
        gain = incipient.v - volume * bulk.v
    else:
        gain = heat + 1 - incipient.F_v - incipient.F_vt - volume * (1 - bulk.F_v - bulk.F_vt)
    return gain > 0 if is_bubble else gain < 0


@inline
def _is_vapor_and_liquid(model: Model, system: System) -> bool:
    return is_sound_split(system) and not is_liquid(model, system.isotherm, system.two)


@routine
def _converge(model: Model, system: System, quantity: int, value: float, beta: float, tolerance: float) -> bool:
    if not _substitute(model, system, quantity, beta, tolerance):
        return False
    hold(system, FREE_SLOT, quantity, value)
    return correct(model, system, 15, False) and _is_vapor_and_liquid(model, system)


@routine
def _from_wilson(model: Model, system: System, quantity: int, value: float, beta: float) -> bool:
    X = system.X
    for attempt in range(2):
        T = exp(value) if quantity == LN_T else 0.8 * model.Tc[0]
        X[LN_T], X[LN_P] = (value, 12.0) if quantity == LN_T else (log(T), value)
        for i in range(model.n):
            X[LN_K + i] = wilson_ln_pressure(model, i, T) - X[LN_P]
        if _converge(model, system, quantity, value, beta, 0.4 if attempt == 0 else 1e-3):
            return True
    return False


@routine
def saturation_point(model: Model, system: System, quantity: int, value: float, beta: float) -> bool:
    """The bubble or dew point at ln T or ln p, with the liquid first. The system's first slot must hold the shift."""
    hold(system, 1, BETA, beta)
    if _from_wilson(model, system, quantity, value, beta):
        return True
    for retreat in (0.08, 0.25):
        if _from_wilson(model, system, quantity, value - retreat * (1 if quantity == LN_T else 7), beta):
            return walk(model, system, quantity, value) and _is_vapor_and_liquid(model, system)
    return False


@routine
def restart_from_liquid(model: Model, system: System, quantity: int, value: float, x: Vector) -> bool:
    """Find the dew point whose liquid is near x, from the one in `system.X`."""
    for i in range(model.n):
        z = overall_fraction(system, i)
        system.X[LN_K + i] = log(z / (x[i] + 1e-200)) if z > 0 else 0.0
    return _converge(model, system, quantity, value, DEW, 1e-3)


@routine
def first_dew_point(model: Model, system: System, quantity: int, value: float) -> int:
    """Like `saturation_point`; but where two different liquids could condense, the one that does so first."""
    if not saturation_point(model, system, quantity, value, DEW):
        return MISSING
    trial, found = Trial(), vector()
    for _ in range(3):
        if split_is_stable(model, system, trial):
            return PROVEN
        copy(LN_K + model.n, system.X, found)
        if not restart_from_liquid(model, system, quantity, value, trial.x):
            copy(LN_K + model.n, found, system.X)
            break
    return FOUND if correct(model, system, 5, False) else MISSING
