"""Any pair of properties, by bracketed searches: over v outside, and over T at fixed v inside.

Both searches are monotonic and cross the phase boundary freely, which makes this the method that always works.
"""

from math import exp, inf, isfinite, log

from frigeos.kernels import inline, routine
from frigeos.models.ideal_gas import ideal_mixture
from frigeos.models.records import R
from frigeos.solvers.envelope import mean_of
from frigeos.solvers.linear import copy, safeguarded
from frigeos.solvers.newton import correct, is_sound_split
from frigeos.solvers.states.interior import state_at_volume
from frigeos.solvers.states.point import read_point, shift_point, take_split
from frigeos.solvers.states.records import FluidData, Point
from frigeos.solvers.status import NO_STATE, NOT_CONVERGED, OK, TOO_COLD, TOO_DENSE, TOO_HOT
from frigeos.solvers.system import BETA, ENTHALPY, ENTROPY, FREE_SLOT, LN_K, LN_P, LN_T, VOLUME, System, hold

_LN_LARGEST_VOLUME = 90.0
_ROUNDING = 2e-15
_SEAM = 4e-7  # the largest jump, in ln T, where interpolation takes over beside a critical point


@inline
def _as_held(quantity: int, target: float) -> float:
    return log(R * target) if quantity == LN_P else target


@routine
def _finish_split(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> bool:
    """Try Newton's method on the whole problem from a blend's two-phase point; a sound result is the only one."""
    if fluid.model.n == 1 or not point.two_phase:
        return False
    copy(LN_K + fluid.model.n, point.X, system.X)
    hold(system, 1, first, _as_held(first, a))
    hold(system, FREE_SLOT, second, _as_held(second, b))
    if not (correct(fluid.model, system, 10, True) and 0 <= system.X[BETA] <= 1 and is_sound_split(system)):
        return False
    if not fluid.T_floor <= exp(system.X[LN_T]):
        return False
    take_split(fluid, point, system.X)
    return True


@routine
def match_temperature(
    fluid: FluidData, system: System, point: Point, v: float, quantity: int, target: float, ln_T: float, last: bool
) -> int:
    """The state at volume v where P, h, s or u has its target. If it is the `last` search, only T, P and v are kept."""
    floor, ceiling = log(fluid.T_floor), log(point.T_ceiling)
    low, high, last_step, shortcuts = -inf, inf, inf, 2 * last
    ln_T = min(max(ln_T, floor), ceiling)
    for _ in range(120):
        status = state_at_volume(fluid, system, point, ln_T, v, True)
        value, slope, _ = read_point(point, quantity)
        if status != OK or not isfinite(value):
            # The model gives out only when very cold or very hot.
            hot = exp(ln_T) > mean_of(fluid.model.n, system, fluid.model.Tc)
            low, high = (low, ln_T) if hot else (ln_T, high)
            if high - low < 1e-6:
                return NOT_CONVERGED
            ln_T = 0.5 * (low + high) if high - low < inf else ln_T + (-0.1 if hot else 0.1)
            continue
        step = (target - value) / slope
        if quantity == LN_P and (point.two_phase or value * v > 0.5 * point.T):
            step = log(target / value) * value / slope
        close = quantity != LN_P or abs(value / target - 1) < 1e-3
        if (abs(step) < 2e-11 and close) or high - low < 1e-14:
            if not abs(step) < _SEAM:
                return NOT_CONVERGED
            if not point.two_phase:
                shift_point(point, step, 0.0)
            elif abs(step) > 1e-14 and state_at_volume(fluid, system, point, ln_T + step, v, True) != OK:
                return NOT_CONVERGED
            return OK
        if shortcuts and point.two_phase and abs(step) < 0.1:
            shortcuts -= 1
            if _finish_split(fluid, system, point, VOLUME, v, quantity, target):
                return OK
        if ln_T <= floor and value > target:
            return TOO_COLD
        if ln_T >= ceiling and value < target:
            return TOO_HOT
        low, high = (ln_T, high) if value < target else (low, ln_T)
        if not (slope > 0 and abs(step) < 0.25):
            step = 0.25 if value < target else -0.25
        step += (1 if value < target else -1) * 2e-15
        moved = min(max(safeguarded(ln_T, step, last_step, low, high, high - low < inf), floor), ceiling)
        ln_T, last_step = moved, moved - ln_T
    return NOT_CONVERGED


@routine
def _first_approach(fluid: FluidData, system: System, point: Point, ln_T: float, h: float, rising: float) -> float:
    """The ln v, on a grid, where a hot isotherm first passes h or comes closest: it may rise, fall and rise."""
    model, nearest, found = fluid.model, inf, 0.0
    vc, b = mean_of(model.n, system, model.vc), mean_of(model.n, system, model.b)
    delta = 1e-3
    for k in range(1, 220):
        v, delta = vc / delta, min(1.25 * delta, delta + 0.04)
        if v < 1.02 * b or state_at_volume(fluid, system, point, ln_T, v, True) != OK:
            break
        gap, slope = (point.h - h) * rising, read_point(point, ENTHALPY)[2] * rising
        if gap < nearest and (slope > 0 or k == 1):
            nearest, found = gap, log(v)
        if gap < 0:
            break
    return found


@inline
def _take_last_step(point: Point, step: float, drift: float) -> int:
    if abs(step) < 1e-10 and not point.two_phase:
        shift_point(point, step * drift, step)
    return OK


@routine
def match_volume(fluid: FluidData, system: System, point: Point, first: int, a: float, second: int, b: float) -> int:
    """Follow the isotherm, isobar or isentrope on which `first` is `a` until `second` is `b`.

    Only h along an isotherm can take a value twice; then the larger volume, at the lower pressure, is found.
    """
    model = fluid.model
    vc, ln_b = mean_of(model.n, system, model.vc), log(mean_of(model.n, system, model.b))
    ln_T = a if first == LN_T else log(0.9 * mean_of(model.n, system, model.Tc))
    # The sign of the second quantity's change with volume.
    rising = -1.0 if second == LN_P or first == ENTROPY else 1.0
    may_turn, start = first == LN_T and second == ENTHALPY, log(1.5 * vc)
    if may_turn and b > ideal_mixture(model, system.z, exp(a), False)[1]:
        rising, may_turn = -1.0, False
    if first == LN_T and second == ENTHALPY and exp(a) > 1.3 * mean_of(model.n, system, model.Tc):
        start, may_turn = _first_approach(fluid, system, point, a, b, rising), True
    if point.compressed:
        rising, may_turn, start = -1.0, True, log(0.4 * vc)
    low, high, ln_v, reach, last_step, shortcuts, limit = (
        -inf,
        inf,
        start,
        0.02 if may_turn and start != log(1.5 * vc) else 2.0,
        inf,
        3,
        NO_STATE,
    )
    was_two_phase = False
    for _ in range(200):
        if first == LN_T:
            status = state_at_volume(fluid, system, point, ln_T, exp(ln_v), True)
        else:
            status = match_temperature(fluid, system, point, exp(ln_v), first, a, ln_T, False)
        held, held_t, held_v = read_point(point, first)
        value, value_t, value_v = read_point(point, second)
        drift = -held_v / held_t
        slope = value_v + value_t * drift
        # What the inner search left over is taken out, and within rounding the denser state is preferred: beside the
        # bubble line at a few pascals, h and s cannot tell a liquid from one with a trace of vapor.
        noise = _ROUNDING * (abs(b) + abs(value_t)) if second != LN_P else 0.0
        if first != LN_T:
            value += (a - held) * value_t / held_t
        value += rising * noise if point.two_phase else 0.0
        step = (b - value) / slope
        if status == OK and isfinite(value):
            ln_T, too_small = (a if first == LN_T else log(point.T)), (value - b) * rising < 0
            exact = abs(b - value) <= 0.3 * noise and not (point.two_phase and abs(step) > 1e-6)
            # A short step proves nothing beside the phase boundary, where the slope jumps, until it has been taken.
            settled = abs(step) < 1e-11 and abs(last_step) < 1e-10 and point.two_phase == was_two_phase
            was_two_phase = point.two_phase
            if (abs(step) < 4e-15 or settled or exact) and not (may_turn and slope * rising < 0):
                return _take_last_step(point, step, drift)
            if shortcuts and point.two_phase and abs(step) < 1.5:
                shortcuts -= 1
                if _finish_split(fluid, system, point, first, a, second, b):
                    return OK
            if may_turn and slope * rising < 0:
                too_small, step = not point.compressed, inf  # Newton's step leads to the other solution
            elif point.two_phase and first != ENTROPY and second != LN_P and step > -1:
                step = log(1 + step)  # the lever rule is linear in v
            elif second == LN_P and value > 0 and ln_v > log(vc):
                step = log(b / value) * value / slope
        elif status == TOO_COLD and first == LN_T:
            return status
        else:
            drift, step = 0.0, inf
            limit = limit if limit in (TOO_COLD, TOO_HOT) else status if status != OK else TOO_DENSE
            too_small = (status == TOO_COLD) == (first == LN_P) if status in (TOO_COLD, TOO_HOT) else ln_v < log(vc)
        low, high = (ln_v, high) if too_small else (low, ln_v)
        if high - low < 1e-13:
            if status == OK and abs(b - value) < _SEAM * (abs(b) + abs(value_t)):
                return _take_last_step(point, step, drift)
            return limit
        if low > _LN_LARGEST_VOLUME or high < ln_b + 1e-4:
            return NO_STATE if too_small else TOO_DENSE
        longest = reach if too_small else max(min(0.2, 0.5 * (ln_v - ln_b)), min(reach, ln_v - log(0.5 * vc)))
        if not (0 <= (step if too_small else -step) < longest):
            step, reach = (longest if too_small else -longest), 1.5 * reach
        moved = safeguarded(ln_v, step, last_step, low, high, high - low < inf)
        ln_v, last_step = moved, moved - ln_v
        if first != LN_T and abs(drift * last_step) < 0.3:
            ln_T += drift * last_step
    return NOT_CONVERGED
