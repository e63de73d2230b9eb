"""The pairs that give T or p, solved by comparing with the ends of that isotherm or isobar."""

from math import exp, inf, isfinite, isnan, log, nan

from frigeos.kernels import Vector, at, inline, routine, vector
from frigeos.models.records import R
from frigeos.solvers.curves import NEARLY_CRITICAL
from frigeos.solvers.density import LIQUID, VAPOR, find_volume, stiffness
from frigeos.solvers.envelope import mean_of
from frigeos.solvers.flash import flash
from frigeos.solvers.linear import copy, safeguarded
from frigeos.solvers.saturation_point import PROVEN
from frigeos.solvers.stability import Trial
from frigeos.solvers.states.boundary import (
    ABOVE,
    BELOW,
    CROSSES,
    MARGIN,
    SEARCHED,
    end_ln_volume,
    end_on,
    find_boundary,
    has_end,
)
from frigeos.solvers.states.interior import ON_BOUNDARY, newton_between, solve_between, start_between, walk_from
from frigeos.solvers.states.point import (
    one_phase_at_pressure,
    one_phase_at_volume,
    read_point,
    shift_point,
    take_split,
    use_bulk,
)
from frigeos.solvers.states.records import FluidData, Point, molar_mass
from frigeos.solvers.states.second_liquid import point_is_stable, shows_second_liquid
from frigeos.solvers.status import NO_TWO_PHASES, NOT_CONVERGED, OK, SECOND_LIQUID, TOO_COLD
from frigeos.solvers.system import (
    BETA,
    ENTROPY,
    LN_K,
    LN_P,
    LN_T,
    QUALITY,
    VOLUME,
    System,
    bulk_volume,
    phase_compositions,
    separation,
    set_bulk_volume,
)

_AT_CRITICAL_POINT = 3e-7  # in ln T or ln p


@routine
def _take_volume_of_one_phase(fluid: FluidData, system: System, point: Point, T: float, p: float) -> None:
    """Two phases this alike have the volume of one, which rounding disturbs far less."""
    use_bulk(fluid, system, T)
    v = find_volume(fluid.model, system.isotherm, system.one, p, LIQUID, point.v)
    if abs(v / point.v - 1) < NEARLY_CRITICAL and stiffness(system.one) > 1e-3:
        set_bulk_volume(point.X, v)
        point.v = v


@routine
def state_at_pressure(fluid: FluidData, system: System, point: Point, T: float, p: float) -> int:
    boundary, ln_p = point.boundary, log(p)
    kind = SEARCHED
    if fluid.model.n == 1 or fluid.has_envelope or fluid.T_floor > T:
        kind = find_boundary(fluid, system, point, LN_T, log(T), False)
    if kind == BELOW:
        return TOO_COLD
    if kind == CROSSES and min(abs(ln_p - boundary.dense[LN_P]), abs(ln_p - boundary.light[LN_P])) < MARGIN:
        kind = find_boundary(fluid, system, point, LN_T, boundary.value, True)
    side, guess = (VAPOR if p * mean_of(fluid.model.n, system, fluid.model.vc) < 0.4 * R * T else LIQUID), nan
    if kind == CROSSES:
        high, low = boundary.dense[LN_P], boundary.light[LN_P]
        if ln_p <= low:
            side = VAPOR
        elif ln_p >= high:
            side, guess = LIQUID, exp(end_ln_volume(boundary.dense))
        elif solve_between(fluid, system, point, LN_P, ln_p, (high - ln_p) / (high - low)):
            if separation(fluid.model.n, point.X) < 2 * NEARLY_CRITICAL:
                _take_volume_of_one_phase(fluid, system, point, T, p)
            return OK
        else:
            kind = SEARCHED
    if kind == SEARCHED:
        return flash_point(fluid, system, point, T, p)
    use_bulk(fluid, system, T)
    point.two_phase, point.T, point.P = False, T, p / R
    point.v = find_volume(fluid.model, system.isotherm, system.one, p, side, guess)
    return OK if point.v > 0 else NOT_CONVERGED


@routine
def flash_point(fluid: FluidData, system: System, point: Point, T: float, p: float) -> int:
    status = flash(fluid.model, system, T, p)
    point.proven = True
    if isnan(system.X[BETA]):
        point.two_phase, point.T, point.P, point.v = False, T, p / R, system.one.v
    else:
        take_split(fluid, point, system.X)
    return status


@routine
def _impose_quality(fluid: FluidData, system: System, basis: int, q: float) -> None:
    """Set β of two phases so alike that the rest of the split hardly depends on it."""
    x, y, v = vector(), vector(), bulk_volume(system.X)
    system.X[BETA] = q
    for _ in range(3 if basis == QUALITY else 0):
        phase_compositions(fluid.model.n, system.z, system.X[BETA], at(system.X, LN_K), x, y)
        liquid, vapor = (1 - q) / molar_mass(fluid, x), q / molar_mass(fluid, y)
        system.X[BETA] = vapor / (liquid + vapor)
    set_bulk_volume(system.X, v)


@inline
def _ends_at_critical(fluid: FluidData, system: System, basis: int, q: float) -> bool:
    """Give q to a walk that came too near the critical point to go on, and very near q."""
    X = system.X
    is_near = separation(fluid.model.n, X) < 20 * NEARLY_CRITICAL and abs(X[BETA] - q) < 0.04 and abs(q - 0.5) < 0.1
    if is_near:
        _impose_quality(fluid, system, basis, q)
    return is_near


@routine
def state_at_quality(
    fluid: FluidData, system: System, point: Point, quantity: int, value: float, basis: int, q: float
) -> int:
    """`basis` is QUALITY or BETA. Of several solutions, the one at the lowest pressure or temperature."""
    n, boundary = fluid.model.n, point.boundary
    kind = find_boundary(fluid, system, point, quantity, value, q == 0 or q == 1)
    if kind in (ABOVE, BELOW):
        return NO_TWO_PHASES if kind == ABOVE else TOO_COLD
    dense, light = boundary.dense, boundary.light
    ordinary = kind == CROSSES and dense[BETA] != light[BETA]
    if (
        ordinary
        and 0 < q < 1
        and newton_between(fluid, system, point, basis, q, q)
        and (n == 1 or separation(n, system.X) > 0.3)
    ):
        take_split(fluid, point, system.X)
        return OK
    find_boundary(fluid, system, point, quantity, value, True)
    status = NO_TWO_PHASES
    for turn in range(4):  # each end itself, then a walk from each
        side = VAPOR if (turn % 2 == 0) == (quantity == LN_T) else LIQUID
        end = end_on(boundary, side)
        # An end that is searched for is an ordinary bubble or dew point.
        is_wanted = (q == (end[BETA] if kind == CROSSES else side == VAPOR)) if turn < 2 else 0 < q < 1
        if not (is_wanted and has_end(fluid, system, boundary, side)):
            continue
        copy(LN_K + n, end, system.X)
        if turn < 2 or walk_from(fluid, system, end, quantity, basis, q) or _ends_at_critical(fluid, system, basis, q):
            take_split(fluid, point, system.X)
            is_dew_point = turn < 2 and side == VAPOR and boundary.light_is == PROVEN
            point.proven = kind == SEARCHED and (is_dew_point or point_is_stable(fluid, system, point, Trial()))
            if kind == CROSSES or point.proven:
                return OK
    if kind == SEARCHED and has_end(fluid, system, boundary, VAPOR) and not has_end(fluid, system, boundary, LIQUID):
        # With much dissolved gas, an isotherm or isobar can begin to condense and never finish.
        status = SECOND_LIQUID if shows_second_liquid(fluid, system, point) else NO_TWO_PHASES
    elif kind == SEARCHED and has_end(fluid, system, boundary, LIQUID):
        # The state is missing from an isotherm or isobar that has two phases. Only a second liquid excuses that.
        status = SECOND_LIQUID if shows_second_liquid(fluid, system, point) else NOT_CONVERGED
    if kind == CROSSES and min(separation(n, dense), separation(n, light)) < 3 * NEARLY_CRITICAL:
        # Every line of quality ends in the critical point.
        nearer = dense if separation(n, dense) < separation(n, light) else light
        if ordinary or abs(value - fluid.envelope.X[fluid.envelope.critical, quantity]) < _AT_CRITICAL_POINT:
            start_between(n, point, q, basis, q, system.X)
            if max(separation(n, dense), separation(n, light)) > 3 * NEARLY_CRITICAL:
                copy(LN_K + n, nearer, system.X)
            _impose_quality(fluid, system, basis, q)
            take_split(fluid, point, system.X)
            return OK
    return NOT_CONVERGED if ordinary else status


@routine
def _one_phase_on_isobar(
    fluid: FluidData, system: System, point: Point, p: float, quantity: int, target: float, side: int, bound: float
) -> bool:
    """From the one-phase state in the point, search along the isobar, on one side of a bound on ln T."""
    floor, ceiling = log(fluid.T_floor), log(point.T_ceiling)
    low, high = (floor, bound) if side == LIQUID else (bound, ceiling)
    ln_T, last_step = log(point.T), inf
    for iteration in range(80):
        value, value_t, value_v = read_point(point, quantity)
        expansion = -point.P_t / point.P_v
        step = (target - value) / (value_t + value_v * expansion)
        if isnan(step):
            return False
        if abs(step) * max(1.0, abs(expansion)) < 3e-8 and iteration > 0:
            shift_point(point, step, step * expansion)
            return point.P_v < 0 and point.cv > 0
        low, high = (ln_T, high) if value < target else (low, ln_T)
        if quantity != ENTROPY and step > -0.5:
            step = log(1 + step)  # h, u and a vapor's v are nearly linear in T
        step = min(max(step, -0.3), 0.7)
        moved = safeguarded(ln_T, step, last_step, low, high, iteration > 6)
        ln_T, last_step = moved, moved - ln_T
        if high - low < 1e-14:
            return False
        guess = point.v * (1 + last_step * expansion) if abs(last_step * expansion) < 0.2 else nan
        one_phase_at_pressure(fluid, system, point, exp(ln_T), p, side, guess, quantity == ENTROPY)
    return False


@inline
def _read_end(fluid: FluidData, system: System, point: Point, X: Vector, quantity: int) -> tuple[float, float, float]:
    """A quantity at an end of the isobar, and how much it changes with ln T and ln v there."""
    one_phase_at_volume(fluid, system, point, exp(X[LN_T]), exp(end_ln_volume(X)), quantity == ENTROPY)
    P = exp(X[LN_P]) / R
    point.h += point.v * (P - point.P)  # a liquid's own pressure is too sensitive to errors in its volume
    point.P = P
    value, value_t, value_v = read_point(point, quantity)
    return value, abs(value_t), abs(value_v)


@routine
def state_on_isobar(fluid: FluidData, system: System, point: Point, p: float, quantity: int, target: float) -> bool:
    """The state at p with given h, s, u or v, or False where only the nested search can tell."""
    boundary, ln_p = point.boundary, log(p)
    kind = find_boundary(fluid, system, point, LN_P, ln_p, False)
    is_above = kind == SEARCHED and ln_p > log(0.7 * mean_of(fluid.model.n, system, fluid.model.pc))
    if kind == ABOVE or (is_above and not has_end(fluid, system, boundary, VAPOR)):
        T = mean_of(fluid.model.n, system, fluid.model.Tc)
        one_phase_at_pressure(fluid, system, point, T, p, LIQUID, nan, quantity == ENTROPY)
        return _one_phase_on_isobar(fluid, system, point, p, quantity, target, LIQUID, log(point.T_ceiling))
    low, high = -inf, inf
    for side in (VAPOR, LIQUID):
        if not has_end(fluid, system, boundary, side):
            continue
        end = end_on(boundary, side)
        value, by_T, by_v = _read_end(fluid, system, point, end, quantity)
        if not boundary.exact and abs(target - value) < MARGIN * (0.2 * by_T + by_v):
            if find_boundary(fluid, system, point, LN_P, ln_p, True) != kind:
                return False
            value, by_T, by_v = _read_end(fluid, system, point, end, quantity)
        if abs(target - value) <= ON_BOUNDARY * (value if quantity == VOLUME else 0.01 * by_T):
            take_split(fluid, point, end)
            return True
        if (target - value) * side < 0:
            point.proven = side == VAPOR and boundary.light_is == PROVEN
            return _one_phase_on_isobar(fluid, system, point, p, quantity, target, side, end[LN_T])
        low, high = (value, high) if side == LIQUID else (low, value)
    return isfinite(high - low) and solve_between(fluid, system, point, quantity, target, (target - low) / (high - low))
