"""Newton's method on a `System`, the sensitivities of its solution, and a walk from one solution to another."""

from math import exp, isfinite

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.helmholtz import dividing_volume
from frigeos.models.records import BY_NN, BY_T, Model, Phase
from frigeos.solvers.criticality import critical_equations
from frigeos.solvers.density import stiffness
from frigeos.solvers.linear import copy, factor, substitute
from frigeos.solvers.system import (
    BETA,
    CRITICAL,
    ENERGY,
    ENTHALPY,
    ENTROPY,
    FREE_SLOT,
    HELD,
    LN_K,
    LN_P,
    LN_RATIO,
    LN_T,
    LN_V,
    QUALITY,
    SHIFT,
    VOLUME,
    System,
    hold,
    separation,
)
from frigeos.solvers.two_phase import measure, two_phase_equations

# The last step is taken but not evaluated, so the error is about its square.
_LAST_STEP = 1.5e-6
_ROUNDING = 3e-14


@inline
def unknown_count(model: Model, system: System) -> int:
    return LN_P + 1 if system.problem == CRITICAL else LN_K + model.n


@inline
def _equation_count(model: Model, system: System) -> int:
    return 2 if system.problem == CRITICAL else model.n + 2


@inline
def _first_slot(system: System) -> int:
    """A critical point has only one degree of freedom."""
    return FREE_SLOT if system.problem == CRITICAL else 0


@inline
def _is_unknown(quantity: int) -> bool:
    return quantity >= 0 and quantity != LN_P


@inline
def _residual_scale(system: System, slot: int) -> float:
    quantity = system.held[slot]
    if quantity == VOLUME:
        return 1 / system.target[slot]
    return 0.1 / system.isotherm.T if quantity in (ENTHALPY, ENERGY) else 0.1 if quantity == ENTROPY else 1.0


@routine
def _choose_columns(model: Model, system: System) -> None:
    """Set the held unknowns to their targets, and list the others."""
    size = 0
    for unknown in range(unknown_count(model, system)):
        free = unknown != LN_P
        for slot in range(_first_slot(system), HELD):
            if free and system.held[slot] == unknown:
                system.X[unknown], free = system.target[slot], False
        if free:
            system.columns[size] = unknown
            size += 1
    system.size = size


@routine
def _linearize(model: Model, system: System, wanted: int) -> float:
    """Evaluate and factor the equations. Returns the sum of the residuals' sizes."""
    if system.problem == CRITICAL:
        critical_equations(model, system)
    else:
        two_phase_equations(model, system, wanted)
    count = _equation_count(model, system)
    for slot in range(_first_slot(system), HELD):
        quantity = int(system.held[slot])
        if not _is_unknown(quantity):
            row, scale = system.rows[count], _residual_scale(system, slot)
            system.residual[count] = scale * (measure(model, system, quantity, row) - system.target[slot])
            for j in range(unknown_count(model, system)):
                row[j] *= scale
            count += 1
    total = 0 * system.X[LN_P]
    for k in range(count):
        column = int(system.columns[k])
        total += abs(system.residual[k])
        for i in range(count):
            system.factors[i, k] = system.rows[i, column]
    factor(count, system.factors, system.swaps)
    return total


@routine
def _solve_for_change(model: Model, system: System, right: Vector, change: Vector) -> None:
    """Complete `change`, which holds only the held unknowns' part, by solving the linearized equations."""
    substitute(system.size, system.factors, system.swaps, right)
    for k in range(system.size):
        column = int(system.columns[k])
        change[column] = right[k]
        change[LN_P] += system.ln_p_gradient[column] * right[k]


@inline
def _volume_reach(phase: Phase) -> float:
    """The change of ln v over which the equations stay roughly linear."""
    return min(3.0, 0.05 + 0.15 * phase.v / dividing_volume(phase))


@inline
def _step_lengths(model: Model, system: System, step: Vector) -> tuple[float, float]:
    """The step's size, and how many times it is longer than can be trusted."""
    size = max(10 * abs(step[LN_T]), abs(step[LN_V]), abs(step[SHIFT]))
    excess = max(abs(step[LN_T]) / 0.05, abs(step[LN_V]) / _volume_reach(system.one), abs(step[SHIFT]) / 0.2)
    if system.problem != CRITICAL:
        size = max(size, abs(step[LN_RATIO]))
        excess = max(excess, abs(step[LN_V] + step[LN_RATIO]) / _volume_reach(system.two), abs(step[BETA]) / 0.6)
        for i in range(model.n):
            growth = step[BETA] * system.by_beta[i] if system.one.x[i] > 0 else 0.0
            size = max(size, abs(step[LN_K + i]), abs(growth))
            excess = max(excess, abs(step[LN_K + i]) / 3, growth / 0.8)
    return size, excess


@inline
def _contrast(model: Model, system: System) -> float:
    """Small where a blend is nearly azeotropic: its whole glide may then be a few parts in a million of p."""
    if system.problem == CRITICAL or model.n == 1:
        return 1.0
    spread = 0.0
    for i in range(model.n):
        spread += abs(system.two.x[i] - system.one.x[i])
    return min(0.02 + 10 * spread, 1.0)


@routine
def correct(model: Model, system: System, iterations: int, by_T: bool) -> bool:
    """Converge from `system.X` to a solution that is not trivial. Ask `by_T` if `sensitivity` to T is wanted next."""
    X, count, step, right = system.X, unknown_count(model, system), vector(), vector()
    _choose_columns(model, system)
    wanted = BY_NN + BY_T if by_T or system.columns[0] == LN_T or min(system.held[1], system.held[2]) < 0 else BY_NN
    apart = first_apart = 1.0 if system.problem == CRITICAL else separation(model.n, X)
    for iteration in range(iterations):
        error = _linearize(model, system, wanted)
        if not isfinite(error):
            if iteration == 0:
                return False
            for j in range(count):
                step[j] *= 0.5
                X[j] -= step[j]
            continue
        if system.problem != CRITICAL:
            apart = separation(model.n, X)
            if apart < 1e-6:
                return False
            # Beside a critical point, rounding errors alone would make the next step long.
            if error < _ROUNDING and 0.3 * first_apart < apart < 2.5e-3:
                return True
        for j in range(count):
            step[j], right[j] = 0.0, -system.residual[j]
        _solve_for_change(model, system, right, step)
        size, excess = _step_lengths(model, system, step)
        if not isfinite(step[LN_P]):
            return False
        damping = 1 / max(excess, 1.0)
        for j in range(count):
            step[j] *= damping
            X[j] += step[j]
        if size < _LAST_STEP * min(_contrast(model, system), apart) and error < 1e-4:
            return True
        if iteration >= 3 and error < 30 * _ROUNDING and size < 0.01 * apart < 1e-3:
            return True
    return False


@routine
def sensitivity(model: Model, system: System, slot: int, change: Vector) -> None:
    """The derivative of the solution just found by one of its targets."""
    right, quantity = vector(), int(system.held[slot])
    for j in range(unknown_count(model, system)):
        change[j] = right[j] = 0.0
    if _is_unknown(quantity):
        change[quantity], change[LN_P] = 1.0, system.ln_p_gradient[quantity]
        for i in range(system.size):
            right[i] = -system.rows[i, quantity]
    else:
        row = _equation_count(model, system)
        for earlier in range(_first_slot(system), slot):
            row += not _is_unknown(int(system.held[earlier]))
        right[row] = _residual_scale(system, slot)
    _solve_for_change(model, system, right, change)


@inline
def reduced_density_ratio(system: System) -> float:
    """Above 1 where the first phase is the denser. Molar volumes alone mislead when molecules differ in size."""
    return exp(system.X[LN_RATIO]) * dividing_volume(system.one) / dividing_volume(system.two)


@inline
def is_sound_split(system: System) -> bool:
    """Whether both phases are mechanically stable, with the denser one first."""
    return stiffness(system.one) > 0 and stiffness(system.two) > 0 and reduced_density_ratio(system) > 1


@inline
def _has_turned(n: int, X: Vector, quantity: int, before: float, after: float) -> bool:
    """Whether a step in quality has landed beyond its retrograde extremum, where the other slopes jump in sign."""
    return quantity in (QUALITY, BETA) and before * after < -((0.05 * separation(n, X)) ** 2)


@routine
def walk(model: Model, system: System, quantity: int, target: float) -> bool:
    """From a sound two-phase solution in `system.X`, move one quantity to its target while the other two stay held.

    It stops at a turning point of that quantity, so it finds the solution nearest to the start or none.
    When it fails on the way, it leaves the last solution reached.
    """
    count, X, slope, last = LN_K + model.n, system.X, vector(), vector()
    two_phase_equations(model, system, BY_NN + BY_T)
    value = measure(model, system, quantity, slope)
    hold(system, FREE_SLOT, quantity, value)
    if not correct(model, system, 8, True):
        return False
    reach, next_slope = 0.5, vector()
    sensitivity(model, system, FREE_SLOT, slope)
    for _ in range(400):
        copy(count, X, last)
        size, excess = _step_lengths(model, system, slope)
        rate = max(excess, size / (3 * separation(model.n, X)))
        while True:
            arrives = abs(target - value) * rate <= reach
            moved = target if arrives else value + (reach if target > value else -reach) / rate
            for j in range(count):
                X[j] = last[j] + (moved - value) * slope[j]
            system.target[FREE_SLOT] = moved
            if correct(model, system, 7, True) and is_sound_split(system):
                sensitivity(model, system, FREE_SLOT, next_slope)
                if not _has_turned(model.n, X, quantity, slope[LN_RATIO], next_slope[LN_RATIO]):
                    break
            reach = 0.3 * min(reach, abs(target - value) * rate)
            if not reach > 1e-7:
                copy(count, last, X)
                return False
        if arrives:
            return True
        copy(count, next_slope, slope)
        value, reach = moved, min(2 * reach, 1.0)
    return False
