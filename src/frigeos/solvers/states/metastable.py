"""Volumes on a chosen branch of the isotherm, whether the state is stable or not."""

from math import nan

from frigeos.kernels import Vector, routine
from frigeos.models.interface import BASIC, Model, set_composition, set_temperature
from frigeos.solvers.density import branch_volume
from frigeos.solvers.equilibrium.system import System
from frigeos.solvers.numerics.linear import copy


@routine
def branch_volumes(
    model: Model, system: System, z: Vector, side: int, count: int, T: Vector, p: Vector, v: Vector
) -> None:
    """NaN where that side has no root."""
    isotherm, phase = system.isotherm, system.one
    copy(model.n, z, phase.x)
    for k in range(count):
        v[k] = nan
        if T[k] > 0:
            set_temperature(model, isotherm, T[k])
            set_composition(model, isotherm, phase, BASIC)
            v[k] = branch_volume(model, isotherm, phase, p[k], side, nan)
