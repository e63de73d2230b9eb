"""The mixed parameters of a cubic, for people to read."""

from typing import NamedTuple

from frigeos.base.numbers import Floats
from frigeos.models.cubic.records import CubicIsotherm, CubicPhase
from frigeos.models.interface import BASIC, Model, set_composition, set_temperature


class CubicParameters(NamedTuple):
    """Per mole, for p = RT/(v - b) - a/((v - d)² + c)."""

    a: float
    b: float
    c: float
    d: float


def mixed_parameters(model: Model, z: Floats, T: float) -> CubicParameters:
    isotherm, phase = CubicIsotherm(), CubicPhase()
    phase.x[: model.n] = z
    set_temperature(model, isotherm, T)
    set_composition(model, isotherm, phase, BASIC)
    scale = phase.scale
    return CubicParameters(phase.a.value * model.R * T / scale, phase.b / scale, phase.c / scale**2, phase.d / scale)
