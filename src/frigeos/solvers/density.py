"""The volume of a phase at given temperature, pressure and composition."""

from math import isnan, log, nan

from frigeos.kernels import inline, routine
from frigeos.models.helmholtz import compressibility, covolume, dividing_volume, set_composition, set_volume
from frigeos.models.records import BASIC, Isotherm, Model, Phase, R

LIQUID, VAPOR, STABLE = 1, -1, 0


@inline
def has_loop(model: Model, isotherm: Isotherm, phase: Phase) -> bool:
    return compressibility(model, isotherm, phase, dividing_volume(phase))[1] < 0


@inline
def is_liquid(model: Model, isotherm: Isotherm, phase: Phase) -> bool:
    """Whether the phase lies on the dense side of a van der Waals loop."""
    return phase.v < dividing_volume(phase) and has_loop(model, isotherm, phase)


@inline
def stiffness(phase: Phase) -> float:
    """(∂p/∂ρ)/RT."""
    return 1 - phase.F_v + phase.F_vv


@routine
def branch_volume(model: Model, isotherm: Isotherm, phase: Phase, p: float, side: int, guess: float) -> float:
    """The root on one side of the loop, or NaN if that side has none. Without a loop, the only root."""
    b, middle, ideal = covolume(phase), 1 / dividing_volume(phase), p / (R * isotherm.T)
    low, high = 0.0, 1 / b
    rho = 1 / guess
    if not low < rho < high:
        rho = min(2.7 * middle, 0.85 * high) if side == LIQUID else min(ideal, 0.5 * middle)
    examined = looped = doubtful = False
    for _ in range(200):
        if not examined and (rho - middle) * side < 0:
            examined, looped = True, has_loop(model, isotherm, phase)
            if looped:
                low, high = (middle, high) if side == LIQUID else (low, middle)
                rho, doubtful = 0.5 * (low + high), True
        Z, slope = compressibility(model, isotherm, phase, 1 / rho)
        excess = rho * Z - ideal
        if isnan(excess):
            return nan
        if slope <= 0 and not examined:
            examined, looped = True, has_loop(model, isotherm, phase)
        inside_loop = looped and slope <= 0
        if inside_loop or excess * side < 0:
            doubtful = excess * side > 0  # the root, if any, lies between here and the far end of the branch
        if (side == VAPOR) if inside_loop else (excess > 0):
            high = rho
        else:
            low = rho
        step = nan
        if slope > 0:
            step = -excess / slope
            # The last step must also be short beside the distance to the spinodal and to the covolume.
            if abs(step) < 1e-8 * rho * min(slope, 1 - b * rho):
                return 1 / (rho + step)
            if doubtful and not low < rho + step < high and excess * side > 0:
                Z_end = compressibility(model, isotherm, phase, 1 / (low if side == LIQUID else high))[0]
                if ((low if side == LIQUID else high) * Z_end - ideal) * side > 0:
                    return nan
            # Newton's method on (p - p0)(1 - bρ), which has no pole.
            flattened = slope - excess * b / (1 - b * rho)
            if flattened > 0 and rho > middle and low < rho - excess / flattened < high:
                step = -excess / flattened
        if high - low < 1e-15 * high:
            return nan if doubtful and abs(excess) > 1e-12 * rho else 1 / rho
        rho = rho + step if low < rho + step < high else 0.5 * (low + high)
    return nan


@routine
def _gibbs_energy(model: Model, isotherm: Isotherm, phase: Phase, p: float, v: float) -> float:
    set_volume(model, isotherm, phase, v, BASIC)
    return phase.F + p * v / (R * isotherm.T) - log(v)


@routine
def find_volume(model: Model, isotherm: Isotherm, phase: Phase, p: float, side: int, guess: float) -> float:
    """The root on the preferred side, else the other; for `STABLE`, the one of lowest Gibbs energy."""
    first = LIQUID if side == STABLE else side
    v = branch_volume(model, isotherm, phase, p, first, guess)
    if isnan(v):
        return branch_volume(model, isotherm, phase, p, -first, nan)
    if side == STABLE and v < dividing_volume(phase):
        other = branch_volume(model, isotherm, phase, p, VAPOR, nan)
        if other > dividing_volume(phase) and (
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
