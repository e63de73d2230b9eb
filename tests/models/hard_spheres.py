"""A whole model that is no cubic, in one file: hard spheres (Carnahan and Starling 1969) with van der Waals attraction.

    F = (4η - 3η²)/(1 - η)² - A/v        η = Σ xi bi/v        A = (Σ xi √ai)²/RT

Its constants are rounded, so its critical point is near a component's and not on it.
"""

from dataclasses import dataclass
from math import nan, sqrt

import numpy as np

from frigeos.kernels import Vector, inline, routine, vectorized
from frigeos.models import interface
from frigeos.models.interface import BY_NN, BY_T, Energy, Isotherm, Lanes, Phase, store_energy, store_lane_energy
from frigeos.models.polynomial_gas import PolynomialGasModel, gas_in_lanes, gas_row, mixed_gas
from frigeos.models.recipes import EquationOfState

R = 8.3144  # a model may have a gas constant of its own
OMEGA_A, OMEGA_B = 0.5, 0.047
(CRITICAL_PACKING,) = (root.real for root in np.roots([1, -5, 4, 20, 5, -1]) if root.imag == 0 and 0 < root.real < 1)


class SphereModel(PolynomialGasModel):
    root_a: Vector  # √(a/R)


class SpherePhase(Phase):
    root_A: float


@inline
def _repulsion(eta: float) -> tuple[float, float, float]:
    """f, η f' and η² f''."""
    free = 1 / (1 - eta)
    return eta * (4 - 3 * eta) * free**2, eta * (4 - 2 * eta) * free**3, eta * eta * (10 - 4 * eta) * free**4


@inline
def _energy(b: float, A: float, v: float) -> Energy:
    (f, first, second), pull = _repulsion(b / v if v > b else nan), A / v
    return f - pull, pull - first, first + second - pull, pull, -pull, -pull


@routine
def set_temperature(model: SphereModel, isotherm: Isotherm, T: float) -> None:
    isotherm.T = T


@routine
def set_composition(model: SphereModel, isotherm: Isotherm, phase: SpherePhase, wanted: int) -> None:
    b = root_a = 0.0
    for i in range(model.n):
        b, root_a = b + phase.x[i] * model.v_least[i], root_a + phase.x[i] * model.root_a[i]
    phase.root_A, phase.v_least, phase.liquid_start = root_a / sqrt(isotherm.T), b, b / 0.45
    phase.v_critical = phase.liquid_edge = phase.vapor_edge = b / CRITICAL_PACKING


@routine
def set_volume(model: SphereModel, isotherm: Isotherm, phase: SpherePhase, v: float, wanted: int) -> None:
    b, phase.v = phase.v_least, v
    store_energy(phase, _energy(b, phase.root_A**2, v))
    f, first, second = _repulsion(b / v)
    for i in range(model.n):
        size, pull = model.v_least[i] / b, 2 * model.root_a[i] / (sqrt(isotherm.T) * v)
        phase.F_n[i] = f + first * size - pull * phase.root_A
        phase.F_nv[i] = pull * phase.root_A - first - (first + second) * size
        if wanted & BY_T:
            phase.F_nt[i] = pull * phase.root_A
        for j in range(model.n if wanted & BY_NN else 0):
            other = model.v_least[j] / b
            phase.F_nn[i, j] = (
                first * (size + other) + second * size * other - pull * model.root_a[j] / sqrt(isotherm.T)
            )


@routine
def compressibility(model: SphereModel, isotherm: Isotherm, phase: SpherePhase, v: float) -> tuple[float, float]:
    F = _energy(phase.v_least, phase.root_A**2, v)
    return 1 - F[1], 1 - F[1] + F[2]


@vectorized
def set_lane_temperatures(model: SphereModel, lanes: Lanes, count: int) -> None:
    for k in range(count):
        lanes.liquid_edge[k] = lanes.vapor_edge[k] = model.vc[0]


@vectorized
def set_lane_volumes(model: SphereModel, lanes: Lanes, count: int) -> None:
    b, a = model.v_least[0], model.root_a[0] ** 2
    for k in range(count):
        store_lane_energy(lanes, k, _energy(b, a / lanes.T[k], lanes.v[k]))


PHASE_ROUTINES = {
    interface.set_temperature: set_temperature,
    interface.set_composition: set_composition,
    interface.set_volume: set_volume,
    interface.compressibility: compressibility,
    interface.ideal_gas: mixed_gas,
}
LANE_ROUTINES = {
    interface.set_lane_temperatures: set_lane_temperatures,
    interface.set_lane_volumes: set_lane_volumes,
    interface.set_lane_compressibilities: set_lane_volumes,
    interface.set_lane_ideal_gas: gas_in_lanes,
}


@dataclass(frozen=True)
class HardSpheres(EquationOfState):
    with_lanes: bool = True

    def assemble(self, members, alpha, mixing):
        model = SphereModel()
        model.n, model.R, model.has_linear_bound = len(members), R, True
        for i, member in enumerate(members):
            Tc, pc, gas = member.pure.Tc, member.pure.pc, gas_row(*member.cp0)
            a, b = OMEGA_A * R * Tc**2 / pc, OMEGA_B * R * Tc / pc
            model.root_a[i], model.v_least[i], model.M[i], model.cp0[i, : len(gas)] = sqrt(a), b, member.pure.M, gas
            # The stiffness is zero at the critical packing.
            vc, (_, first, second) = b / CRITICAL_PACKING, _repulsion(CRITICAL_PACKING)
            T = 2 * a / (vc * (1 + 2 * first + second))
            model.Tc[i], model.pc[i], model.vc[i], model.omega[i] = T, R * (T * (1 + first) - a / vc) / vc, vc, -0.15
        return model, PHASE_ROUTINES | (LANE_ROUTINES if self.with_lanes else {})
