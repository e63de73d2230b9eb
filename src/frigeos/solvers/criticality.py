"""The critical conditions of Heidemann and Khalil (1980), on the Helmholtz energy of any model.

The matrix δij + √(zi zj) Fij has a zero eigenvalue, and the third derivative along its eigenvector vanishes.
"""

from math import exp, hypot, log, sqrt

from frigeos.kernels import Matrix, Vector, inline, matrix, routine, vector
from frigeos.models.helmholtz import set_composition, set_volume
from frigeos.models.records import BY_NN, Model, Phase, R
from frigeos.solvers.linear import factor, solve_downhill, substitute
from frigeos.solvers.system import LN_P, LN_T, LN_V, SHIFT, System, overall_fraction, use_temperature

# Short, because the fourth derivative of GEOS+ jumps close to every critical point.
_THIRD_DERIVATIVE_STEP = 6e-5
_JACOBIAN_STEP = 1e-6


@inline
def _fill_stability_matrix(n: int, phase: Phase, root: Vector, shift: float, B: Matrix) -> None:
    for i in range(n):
        for j in range(n):
            B[i, j] = root[i] * root[j] * phase.F_nn[i, j]
        B[i, i] += 1 - shift


@routine
def lowest_mode(n: int, phase: Phase, mode: Vector) -> float:
    """The lowest eigenvalue. Its eigenvector replaces `mode`, and points the same way."""
    root, u, scratch, B = vector(), vector(), vector(), matrix()
    for i in range(n):
        root[i] = sqrt(phase.x[i])
        u[i], scratch[i] = mode[i] * (root[i] > 0) + 1e-3 * root[i], 0.0
    if n == 2:
        _fill_stability_matrix(n, phase, root, 0.0, B)
        half = 0.5 * (B[0, 0] - B[1, 1])
        radius = hypot(half, B[0, 1])
        value = B[0, 0] - half - radius
        u[0], u[1] = (-B[0, 1], half + radius) if half > 0 else (radius - half, -B[0, 1])
    else:
        # Inverse iteration, shifted to below the whole spectrum so that it finds the lowest mode.
        shift = -1e-3
        for _ in range(30):
            _fill_stability_matrix(n, phase, root, shift, B)
            if solve_downhill(n, B, scratch):
                break
            shift *= 3
        _fill_stability_matrix(n, phase, root, shift, B)
        factor(n, B, scratch)
        value, previous = 0.0, vector()
        for _ in range(60):
            length = 0.0
            for i in range(n):
                previous[i] = u[i]
            substitute(n, B, scratch, u)
            for i in range(n):
                length += u[i] * u[i]
            change, length = 0.0, sqrt(length)
            for i in range(n):
                u[i] /= length
                change = max(change, abs(u[i] - previous[i]))
            value = shift + 1 / length
            if change < 1e-13:
                break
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
    return value, _rough_cubic_form(model, system, 1.0), (1 - system.one.F_v) * R * system.isotherm.T / system.one.v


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
