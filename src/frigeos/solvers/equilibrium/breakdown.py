"""The temperature at which a model gives out, as a mixing rule's covolume can near the Boyle point."""

from frigeos.kernels import Vector, routine
from frigeos.models.interface import BY_T, Model, energy_of, set_composition, set_temperature, set_volume
from frigeos.solvers.caloric import residual_cv
from frigeos.solvers.equilibrium.system import System
from frigeos.solvers.numerics.linear import copy

FIRST_TESTED = 1.1
"""The share of the critical temperature from which a model is tested."""
_STEP = 0.01  # in the same share
_DENSITY = 2.0  # over the critical one
_LARGEST_CV = 2.5  # residual, over R; no real fluid comes near it so far above its critical point


@routine
def last_sound_temperature(model: Model, system: System, z: Vector, Tc: float, vc: float, highest: float) -> float:
    """The last temperature on a grid up to `highest` before a dense fluid's heat capacity runs off."""
    copy(model.n, z, system.one.x)
    for k in range(int((highest / Tc - FIRST_TESTED) / _STEP + 0.5) + 1):
        set_temperature(model, system.isotherm, Tc * (FIRST_TESTED + k * _STEP))
        set_composition(model, system.isotherm, system.one, BY_T)
        set_volume(model, system.isotherm, system.one, vc / _DENSITY, BY_T)
        if not abs(residual_cv(energy_of(system.one))) < _LARGEST_CV:
            return Tc * (FIRST_TESTED + (k - 1) * _STEP)
    return highest
