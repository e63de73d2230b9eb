"""From one two-phase solution to another, in steps of one held quantity along its tangent."""

from frigeos.kernels import Vector, inline, routine, vector
from frigeos.models.interface import BY_NN, BY_T, Model
from frigeos.solvers.equilibrium.newton import correct, is_sound_split, sensitivity, step_lengths
from frigeos.solvers.equilibrium.quantities import measure
from frigeos.solvers.equilibrium.system import BETA, FREE_SLOT, LN_K, LN_RATIO, QUALITY, System, hold, separation
from frigeos.solvers.equilibrium.two_phase import two_phase_equations
from frigeos.solvers.log import WALK, count_step, enter
from frigeos.solvers.numerics.linear import copy

_MOST_STEPS, _FIRST_CORRECTIONS, _CORRECTIONS = 400, 8, 7
# A step's reach is its share of the longest that Newton's method trusts. It doubles on success and shrinks on failure.
_FIRST_REACH, _SHRINK, _LEAST_REACH = 0.5, 0.3, 1e-7
_SEPARATIONS = 3.0  # nor is a step longer than this many times the phases' separation
_TURN = 0.05  # slopes below this share of the separation may change sign without a turn


@inline
def _has_turned(n: int, X: Vector, quantity: int, before: float, after: float) -> bool:
    """Whether a step in quality has landed beyond its retrograde extremum, where the other slopes jump in sign."""
    return quantity in (QUALITY, BETA) and before * after < -((_TURN * separation(n, X)) ** 2)


@routine
def walk(model: Model, system: System, quantity: int, target: float) -> bool:
    """From a sound two-phase solution in `system.X`, move one quantity to its target while the other two stay held.

    It stops at a turning point of that quantity, so it finds the solution nearest to the start or none.
    When it fails on the way, it leaves the last solution reached.
    """
    count, X, slope, last = LN_K + model.n, system.X, vector(), vector()
    enter(system.log, WALK)
    two_phase_equations(model, system, BY_NN + BY_T)
    value = measure(model, system, quantity, slope)
    hold(system, FREE_SLOT, quantity, value)
    if not correct(model, system, _FIRST_CORRECTIONS, True):
        return False
    reach, next_slope = _FIRST_REACH, vector()
    sensitivity(model, system, FREE_SLOT, slope)
    for _ in range(_MOST_STEPS):
        count_step(system.log, WALK)
        copy(count, X, last)
        size, excess = step_lengths(model, system, slope)
        rate = max(excess, size / (_SEPARATIONS * separation(model.n, X)))
        while True:
            arrives = abs(target - value) * rate <= reach
            moved = target if arrives else value + (reach if target > value else -reach) / rate
            for j in range(count):
                X[j] = last[j] + (moved - value) * slope[j]
            system.target[FREE_SLOT] = moved
            if correct(model, system, _CORRECTIONS, True) and is_sound_split(model, system):
                sensitivity(model, system, FREE_SLOT, next_slope)
                if not _has_turned(model.n, X, quantity, slope[LN_RATIO], next_slope[LN_RATIO]):
                    break
            reach = _SHRINK * min(reach, abs(target - value) * rate)
            if not reach > _LEAST_REACH:
                copy(count, last, X)
                return False
        if arrives:
            return True
        copy(count, next_slope, slope)
        value, reach = moved, min(2 * reach, 1.0)
    return False
