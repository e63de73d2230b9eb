"""The volume of a phase at given temperature, pressure and composition, by Newton's method inside a bracket."""

from math import inf, isnan, log, nan

from frigeos.kernels import inline, routine
from frigeos.models.interface import (
    BASIC,
    Isotherm,
    Model,
    Phase,
    compressibility,
    energy_of,
    set_composition,
    set_volume,
)
from frigeos.solvers.caloric import stiffness
from frigeos.solvers.numerics.tolerances import LAST_STEP

LIQUID, VAPOR, STABLE = 1, -1, 0

_MOST_STEPS = 200  # enough to bisect down to rounding from any start
_COLLAPSED = 1e-15  # the relative width of a bracket that holds no further double
_MISSED = 1e-12  # an error in Z that shows a collapsed bracket to hold a spinodal, and no root
_PROBES = 8  # from an edge to the critical volume; they must be closer than a model's first unstable stretch is wide


@inline
def phase_stiffness(phase: Phase) -> float:
    return stiffness(energy_of(phase))


@routine
def _branch_end(model: Model, isotherm: Isotherm, phase: Phase, side: int) -> float:
    """A density at which one side's branch has ended; NaN if the isotherm has no loop.

    Going in from its edge, a true branch softens steadily until its spinodal. Where it stiffens first, it has run into
    a false one.
    """
    middle = 1 / phase.v_critical
    if phase.liquid_edge == phase.vapor_edge:
        return middle if compressibility(model, isotherm, phase, phase.v_critical)[1] < 0 else nan
    near, far = (phase.liquid_edge, phase.vapor_edge) if side == LIQUID else (phase.vapor_edge, phase.liquid_edge)
    rho, end, last, softest = 1 / near, nan, nan, inf
    inward, outward = (near * middle) ** (1 / _PROBES), (far * middle) ** (-1 / _PROBES)
    for k in range(2 * _PROBES + 1):
        slope = compressibility(model, isotherm, phase, 1 / rho)[1]
        if slope < 0:
            return rho if isnan(end) else end
        if slope > softest and isnan(end):
            end = last
        last, softest, rho = rho, slope, rho * (inward if k < _PROBES else outward)
    return nan


@routine
def is_on_true_branch(model: Model, isotherm: Isotherm, phase: Phase) -> bool:
    """Whether an evaluated phase is mechanically stable, and not by grace of a false loop."""
    if not phase_stiffness(phase) > 0:
        return False
    if not phase.liquid_edge < phase.v < phase.vapor_edge:
        return True
    side = LIQUID if phase.v < phase.v_critical else VAPOR
    is_beyond = (_branch_end(model, isotherm, phase, side) * phase.v - 1) * side > 0
    return not (is_beyond and (_branch_end(model, isotherm, phase, -side) * phase.v - 1) * side < 0)


@inline
def is_liquid(model: Model, isotherm: Isotherm, phase: Phase) -> bool:
    """Whether the phase lies on the dense side of a van der Waals loop."""
    return phase.v < phase.v_critical and not isnan(_branch_end(model, isotherm, phase, LIQUID))


@inline
def _first_density(phase: Phase, side: int, ideal: float, guess: float) -> float:
    if guess > phase.v_least and 1 / guess > 0:
        return 1 / guess
    return 1 / phase.liquid_start if side == LIQUID else min(ideal, 0.5 / phase.vapor_edge)


@inline
def _newton_step(phase: Phase, rho: float, excess: float, slope: float, low: float, high: float) -> float:
    """In a dense phase, the step is that of (p - p0)(1 - ρ v_least), which has no pole at the bound."""
    flattened = slope - excess * phase.v_least / (1 - phase.v_least * rho)
    if flattened > 0 and rho * phase.v_critical > 1 and low < rho - excess / flattened < high:
        return -excess / flattened
    return -excess / slope


@inline
def _ends_short(model: Model, isotherm: Isotherm, phase: Phase, ideal: float, side: int, end: float) -> bool:
    """Whether the pressure at the inner end of a bracket has still not reached the one that is wanted."""
    return (end * compressibility(model, isotherm, phase, 1 / end)[0] - ideal) * side > 0


@routine
def branch_volume(model: Model, isotherm: Isotherm, phase: Phase, p: float, side: int, guess: float) -> float:
    """The root on one side of the loop, or NaN if that side has none. Without a loop, the only root."""
    edge, ideal = phase.liquid_edge if side == LIQUID else phase.vapor_edge, p / (model.R * isotherm.T)
    low, high, rho = 0.0, 1 / phase.v_least, _first_density(phase, side, ideal, guess)
    examined = looped = doubtful = False
    for _ in range(_MOST_STEPS):
        phase.density_steps += 1
        if not examined and (rho * edge - 1) * side < 0:
            end = _branch_end(model, isotherm, phase, side)
            examined, looped = True, not isnan(end)
            if looped:
                low, high = (end, high) if side == LIQUID else (low, end)
                rho, doubtful = rho if low < rho < high else 0.5 * (low + high), True
        Z, slope = compressibility(model, isotherm, phase, 1 / rho)
        excess = rho * Z - ideal
        if isnan(excess):
            return nan
        # A model with false loops may turn over again, far above its range. A cubic's start can lie in its one loop.
        is_crushed = slope <= 0 and rho * phase.liquid_start > 1 and phase.liquid_edge != phase.vapor_edge
        if slope <= 0 and not examined:
            examined, looped = True, not isnan(_branch_end(model, isotherm, phase, side))
        inside_loop = looped and slope <= 0 and not is_crushed
        if inside_loop or excess * side < 0:
            doubtful = excess * side > 0  # the root, if any, lies between here and the far end of the branch
        low, high = (low, rho) if ((side == VAPOR) if inside_loop else (excess > 0 or is_crushed)) else (rho, high)
        step = nan
        if slope > 0:
            step = -excess / slope
            # The last step must also be short beside the distance to the spinodal and to the bound.
            if abs(step) < LAST_STEP * rho * min(slope, 1 - phase.v_least * rho):
                return 1 / (rho + step)
            leaves = doubtful and not low < rho + step < high and excess * side > 0
            if leaves and _ends_short(model, isotherm, phase, ideal, side, low if side == LIQUID else high):
                return nan
            step = _newton_step(phase, rho, excess, slope, low, high)
        if high - low < _COLLAPSED * high:
            return nan if doubtful and abs(excess) > _MISSED * rho else 1 / rho
        rho = rho + step if low < rho + step < high else 0.5 * (low + high)
    return nan


@routine
def _gibbs_energy(model: Model, isotherm: Isotherm, phase: Phase, p: float, v: float) -> float:
    set_volume(model, isotherm, phase, v, BASIC)
    return phase.F + p * v / (model.R * isotherm.T) - log(v)


@routine
def find_volume(model: Model, isotherm: Isotherm, phase: Phase, p: float, side: int, guess: float) -> float:
    """The root on the preferred side, else the other; for `STABLE`, the one of lowest Gibbs energy."""
    first = LIQUID if side == STABLE else side
    v = branch_volume(model, isotherm, phase, p, first, guess)
    if isnan(v):
        return branch_volume(model, isotherm, phase, p, -first, nan)
    if side == STABLE and v < phase.v_critical:
        other = branch_volume(model, isotherm, phase, p, VAPOR, nan)
        if other > phase.v_critical and (
            _gibbs_energy(model, isotherm, phase, p, other) < _gibbs_energy(model, isotherm, phase, p, v)
        ):
            return other
    return v


@routine
def set_pressure(
    model: Model, isotherm: Isotherm, phase: Phase, p: float, side: int, guess: float, wanted: int
) -> None:
    """Evaluate the phase whose mole fractions are in `phase.x` at this pressure."""
    set_composition(model, isotherm, phase, wanted)
    set_volume(model, isotherm, phase, find_volume(model, isotherm, phase, p, side, guess), wanted)
