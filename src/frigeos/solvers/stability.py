"""Michelsen's (1982) tangent-plane test: is there a phase that would lower the Gibbs energy?"""

from math import exp, inf, isfinite, log, nan, sqrt

from frigeos.kernels import Matrix, Record, Vector, inline, matrix, routine, vector
from frigeos.models.records import BASIC, BY_NN, Isotherm, Model, Phase
from frigeos.solvers.density import LIQUID, VAPOR, set_pressure, stiffness
from frigeos.solvers.linear import solve_downhill

ROUNDING = 2e-11
"""A single phase is unstable if the distance is below minus this."""
AT_EQUILIBRIUM = 1e-8
"""The same for a phase that coexists with another, whose distance is zero only to the solver's accuracy."""

FINE, COARSE = 1e-3, 0.1
"""Resolutions; the coarse one serves for a phase that is known to be stable against its neighbors."""


class Trial(Record):
    """The phase that lies deepest below the tangent plane, among those found."""

    distance: float
    resolution: float  # a search ends when it comes this close to the phase that is tested
    v: float
    x: Vector


@inline
def wilson_ln_pressure(model: Model, i: int, T: float) -> float:
    return log(model.pc[i]) + wilson_slope(model, i) * (1 / model.Tc[i] - 1 / T)


@inline
def wilson_slope(model: Model, i: int) -> float:
    """-d ln p/d(1/T) of a straight vapor-pressure line through the acentric point."""
    return 5.373 * (1 + model.omega[i]) * model.Tc[i]


@inline
def add_fugacity_curvature(n: int, phase: Phase, scale: Vector, weight: float, H: Matrix) -> None:
    """Add the derivatives of ln f by the mole numbers at constant T and p, without their 1/n diagonal, scaled."""
    inverse = 1 / stiffness(phase)
    for i in range(n):
        for j in range(n):
            at_pressure = phase.F_nn[i, j] - (1 - phase.F_nv[i]) * (1 - phase.F_nv[j]) * inverse
            H[i, j] += weight * scale[i] * scale[j] * at_pressure


@inline
def set_identity(n: int, H: Matrix) -> None:
    for i in range(n):
        for j in range(n):
            H[i, j] = i == j


@routine
def _descend(
    model: Model, isotherm: Isotherm, known: Phase, p: float, plane: Vector, ln_W: Vector, side: int, best: Trial
) -> None:
    """Minimize the modified tangent-plane distance from mole numbers exp(ln_W): substitution, then Newton's method."""
    n, phase, H = model.n, Phase(), matrix()
    step, root, gap = vector(), vector(), vector()
    lowest, v = inf, nan
    for iteration in range(60):
        largest, total = -inf, 0.0
        for i in range(n):
            largest = max(largest, ln_W[i]) if known.x[i] > 0 else largest
        for i in range(n):
            phase.x[i] = exp(ln_W[i] - largest) if known.x[i] > 0 else 0.0
            total += phase.x[i]
        for i in range(n):
            phase.x[i] /= total
        ln_total = largest + log(total)
        set_pressure(model, isotherm, phase, p, side, v, BY_NN if iteration >= 2 else BASIC)
        ln_v, distance, error, likeness = log(phase.v), 0.0, 0.0, abs(phase.v / known.v - 1)
        for i in range(n):
            # The gradient, as if the mole numbers were normalized.
            gap[i] = ln_W[i] - ln_total + phase.F_n[i] - ln_v - plane[i] if known.x[i] > 0 else 0.0
            distance += phase.x[i] * gap[i]
            likeness = max(likeness, abs(phase.x[i] - known.x[i]) / (known.x[i] + 1e-300))
        if not distance < lowest + 1e-12:
            if iteration == 0:
                return
            for i in range(n):
                step[i] *= 0.5
                ln_W[i] -= step[i]
            continue
        lowest, v = distance, phase.v
        if distance < best.distance:
            best.distance, best.v = distance, v
            for i in range(n):
                best.x[i] = phase.x[i]
        for i in range(n):
            gap[i] = gap[i] - distance if known.x[i] > 0 else 0.0
            error = max(error, abs(gap[i]))
            root[i] = sqrt(phase.x[i]) + 1e-150
            step[i] = -gap[i]
        if error < 1e-8 or likeness < best.resolution or (error < 1e-3 and distance > 0.01):
            return
        if iteration >= 2:
            set_identity(n, H)
            add_fugacity_curvature(n, phase, root, 1.0, H)
            for i in range(n):
                step[i] *= root[i]
                for j in range(n):
                    H[i, j] += root[i] * root[j]  # the total is arbitrary; this keeps it still
            solve_downhill(n, H, step)
            longest = 0.0
            for i in range(n):
                step[i] /= root[i]
                longest = max(longest, abs(step[i] + gap[i]))
            if not isfinite(longest):
                return
            for i in range(n):
                step[i] /= max(longest, 1.0)
        for i in range(n):
            ln_W[i] += step[i]


@routine
def search_tangent_plane(
    model: Model, isotherm: Isotherm, known: Phase, p: float, best: Trial, resolution: float
) -> float:
    """The lowest distance, over RT, from the tangent plane of an evaluated phase; zero if it is stable.

    The search starts from an ideal gas, from Wilson's vapor and liquid, and from each component as a liquid.
    """
    n, plane, ln_W = model.n, vector(), vector()
    best.distance, best.resolution = 0.0, resolution
    for i in range(n):
        plane[i] = log(known.x[i]) + known.F_n[i] - log(known.v) if known.x[i] > 0 else 0.0
    for start in range(-3, n):
        if start >= 0 and not known.x[start] > 0:
            continue
        for i in range(n):
            if start >= 0 or not known.x[i] > 0:
                ln_W[i] = 0.0 if i == start else -12.0
            elif start == -3:
                ln_W[i] = plane[i]
            else:
                ln_W[i] = log(known.x[i]) + (1 if start == -2 else -1) * wilson_ln_pressure(model, i, isotherm.T)
        _descend(model, isotherm, known, p, plane, ln_W, VAPOR if start < -1 else LIQUID, best)
    return best.distance
