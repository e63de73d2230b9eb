"""Wilson's (1969) estimate of vapor pressures, from which K values start."""

from math import log

from frigeos.kernels import inline
from frigeos.models.interface import Model

_SLOPE = 5.373  # 7/3 ln 10, which puts the line through the acentric point at 0.7 Tc


@inline
def wilson_ln_pressure(model: Model, i: int, T: float) -> float:
    return log(model.pc[i]) + wilson_slope(model, i) * (1 / model.Tc[i] - 1 / T)


@inline
def wilson_slope(model: Model, i: int) -> float:
    """-d ln p/d(1/T) of a straight vapor-pressure line through the acentric point."""
    return _SLOPE * (1 + model.omega[i]) * model.Tc[i]
