"""The critical conditions of Heidemann and Khalil (1980), on the Helmholtz energy of any model.

The matrix δij + √(zi zj) Fij has a zero eigenvalue, and the third derivative along its eigenvector vanishes.
doi:10.1002/aic.690260510
"""

from math import exp, hypot, log, sqrt

from frigeos.kernels import Matrix, Vector, inline, matrix, routine, vector
from frigeos.models.interface import BY_NN, Model, Phase, energy_of, set_composition, set_volume
from frigeos.solvers.caloric import pressure
from frigeos.solvers.equilibrium.system import LN_P, LN_T, LN_V, SHIFT, System, overall_fraction, use_temperature
from frigeos.solvers.numerics.linear import copy, factor, solve_downhill, substitute

_THIRD_DERIVATIVE_STEP = 6e-5  # short, because a model's fourth derivative may jump close to a critical point
_JACOBIAN_STEP = 1e-6
_SEED = 1e-3  # of the change in density, added to the last mode so that the start is never zero
_FIRST_SHIFT, _SHIFTS = -1e-3, 30  # near zero, where the eigenvalue is at a critical point; tripled until it is lowest
_ITERATIONS, _SETTLED = 60, 1e-13  # of the eigenvector


@inline
def _fill_stability_matrix(n: int, phase: Phase, root: Vector, shift: float, B: Matrix) -> None:
    for i in range(n):
        for j in range(n):
            B[i, j] = root[i] * root[j] * phase.F_nn[i, j]
        B[i, i] += 1 - shift


@inline
def _binary_mode(phase: Phase, root: Vector, B: Matrix, u: Vector) -> float:
    _fill_stability_matrix(2, phase, root, 0.0, B)
    half = 0.5 * (B[0, 0] - B[1, 1])
    radius = hypot(half, B[0, 1])
    u[0], u[1] = (-B[0, 1], half + radius) if half > 0 else (radius - half, -B[0, 1])
    return B[0, 0] - half - radius


@routine
def _inverse_iteration(n: int, phase: Phase, root: Vector, B: Matrix, u: Vector) -> float:
    """Shifted to below the whole spectrum, so that it finds the lowest mode."""
    shift, value, swaps, previous = _FIRST_SHIFT, 0.0, vector(), vector()
    for i in range(n):
        previous[i] = 0.0
    for _ in range(_SHIFTS):
        _fill_stability_matrix(n, phase, root, shift, B)
        if solve_downhill(n, B, previous):
            break
        shift *= 3
    _fill_stability_matrix(n, phase, root, shift, B)
    factor(n, B, swaps)
    for _ in range(_ITERATIONS):
        copy(n, u, previous)
        substitute(n, B, swaps, u)
        length = 0.0
        for i in range(n):
            length += u[i] * u[i]
        change, length = 0.0, sqrt(length)
        for i in range(n):
            u[i] /= length
            change = max(change, abs(u[i] - previous[i]))
        value = shift + 1 / length
        if change < _SETTLED:
            break
    return value


@routine
def lowest_mode(n: int, phase: Phase, mode: Vector) -> float:
    """The lowest eigenvalue. Its eigenvector replaces `mode`, and points the same way."""
    root, u, B = vector(), vector(), matrix()
    for i in range(n):
        root[i] = sqrt(phase.x[i])
        u[i] = mode[i] * (root[i] > 0) + _SEED * root[i]
    value = _binary_mode(phase, root, B, u) if n == 2 else _inverse_iteration(n, phase, root, B, u)
    length = along = 0.0
    for i in range(n):
        length, along = length + u[i] * u[i], along + u[i] * mode[i]
    scale = (1 if along >= 0 else -1) / sqrt(length)
    for i in range(n):
        mode[i] = u[i] * scale
    return value


@routine
def stability_limit(model: Model, system: System) -> float:
    """The lowest eigenvalue at the system's T, v and composition, which is left evaluated in its first phase."""
    X, phase = system.X, system.one
    use_temperature(model, system, exp(X[LN_T]))
    for i in range(model.n):
        phase.x[i] = overall_fraction(system, i)
    set_composition(model, system.isotherm, phase, BY_NN)
    set_volume(model, system.isotherm, phase, exp(X[LN_V]), BY_NN)
    return lowest_mode(model.n, phase, system.mode)


@routine
def _rough_cubic_form(model: Model, system: System, width: float) -> float:
    n, z, moved, change = model.n, system.one.x, system.two, vector()
    total = growth = 0.0
    for i in range(n):
        change[i] = sqrt(z[i]) * system.mode[i]
        growth += change[i]
        if z[i] > 0:
            total -= system.mode[i] ** 3 / sqrt(z[i])
    for sign in range(-1, 2, 2):
        step = sign * width * _THIRD_DERIVATIVE_STEP
        moles = 1 + step * growth
        for i in range(n):
            moved.x[i] = (z[i] + step * change[i]) / moles
        set_composition(model, system.isotherm, moved, BY_NN)
        set_volume(model, system.isotherm, moved, system.one.v / moles, BY_NN)
        second = 0.0
        for i in range(n):
            for j in range(n):
                second += change[i] * change[j] * moved.F_nn[i, j]
        total += second / (2 * step * moles)
    return total


@routine
def cubic_form(model: Model, system: System) -> float:
    """The third derivative along the mode that `stability_limit` found, by extrapolated differences of the second."""
    return (4 * _rough_cubic_form(model, system, 1.0) - _rough_cubic_form(model, system, 2.0)) / 3


@routine
def _conditions(model: Model, system: System) -> tuple[float, float, float]:
    value = stability_limit(model, system)
    P = pressure(system.isotherm.T, system.one.v, energy_of(system.one))[0]
    return value, _rough_cubic_form(model, system, 1.0), model.R * P


@routine
def critical_equations(model: Model, system: System) -> None:
    """Two residuals, with gradients by forward differences. Also sets ln p."""
    X, rows = system.X, system.rows
    first, second, p = _conditions(model, system)
    refined = (4 * second - _rough_cubic_form(model, system, 2.0)) / 3
    for unknown in (LN_V, SHIFT, LN_T):
        rows[0, unknown] = rows[1, unknown] = system.ln_p_gradient[unknown] = 0.0
        if unknown == SHIFT and system.dz[0] == 0:
            continue
        start = X[unknown]
        step = -_JACOBIAN_STEP if unknown == SHIFT and start > 0.5 else _JACOBIAN_STEP
        X[unknown] = start + step
        moved_first, moved_second, moved_p = _conditions(model, system)
        X[unknown] = start
        rows[0, unknown], rows[1, unknown] = (moved_first - first) / step, (moved_second - second) / step
        system.ln_p_gradient[unknown] = (moved_p / p - 1) / step
    system.residual[0], system.residual[1], X[LN_P] = first, refined, log(p)
