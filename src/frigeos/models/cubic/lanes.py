"""A pure cubic in vector lanes.

Each loop reads constants from a local copy, which the compiler knows that no store can change, and is written out
for each kind of model, so that no branch is left inside it. What a loop does not store is never computed.
"""

from frigeos.kernels import Vector, inline, vector, vectorized
from frigeos.models import interface
from frigeos.models.cubic.alpha import ALPHA_SIZE, EXPONENTIAL, PLAIN, SQUARED, alpha_form, reduced_attraction
from frigeos.models.cubic.correction import CORRECTION_SIZE, correction, has_critical_term, with_correction
from frigeos.models.cubic.energy import cubic_energy, volume_terms
from frigeos.models.cubic.records import CubicLanes, CubicModel
from frigeos.models.interface import Energy, lane_energy, store_lane_energy
from frigeos.models.polynomial_gas import gas_in_lanes


@inline
def _copy(size: int, source: Vector, target: Vector) -> None:
    for j in range(size):
        target[j] = source[j]


@inline
def _attraction_loop(form: float, model: CubicModel, lanes: CubicLanes, count: int) -> None:
    row, ac, vc, over_Tc = vector(), model.ac[0], model.vc[0], 1 / model.Tc[0]
    _copy(ALPHA_SIZE, model.alpha[0], row)
    for k in range(count):
        lanes.a[k], lanes.a_t[k], lanes.a_tt[k] = reduced_attraction(form, row, ac, lanes.T[k] * over_Tc)
        lanes.liquid_edge[k] = lanes.vapor_edge[k] = vc


@vectorized
def set_lane_temperatures(model: CubicModel, lanes: CubicLanes, count: int) -> None:
    form = alpha_form(model.alpha[0])
    if form == SQUARED:
        _attraction_loop(SQUARED, model, lanes, count)
    elif form == PLAIN:
        _attraction_loop(PLAIN, model, lanes, count)
    else:
        _attraction_loop(EXPONENTIAL, model, lanes, count)


@inline
def _store(whole: bool, lanes: CubicLanes, k: int, F: Energy) -> None:
    if whole:
        store_lane_energy(lanes, k, F)
    else:
        lanes.F_v[k], lanes.F_vv[k] = F[1], F[2]


@inline
def _cubic_loop(whole: bool, sign: float, model: CubicModel, lanes: CubicLanes, count: int) -> None:
    b, c, d = model.b[0], model.c[0], model.d[0]
    for k in range(count):
        terms = volume_terms(sign, lanes.v[k], b, c, d)
        _store(whole, lanes, k, cubic_energy(terms, lanes.a[k], lanes.a_t[k], lanes.a_tt[k]))


@inline
def _correction_loop(whole: bool, critical: bool, model: CubicModel, lanes: CubicLanes, count: int) -> None:
    row, vc, over_Tc = vector(), model.vc[0], 1 / model.Tc[0]
    _copy(CORRECTION_SIZE, model.correction[0], row)
    for k in range(count):
        term = correction(row, lanes.T[k] * over_Tc, vc / lanes.v[k], critical)
        _store(whole, lanes, k, with_correction(lane_energy(lanes, k), term))


@inline
def _correct(whole: bool, model: CubicModel, lanes: CubicLanes, count: int) -> None:
    if has_critical_term(model.correction[0]):
        _correction_loop(whole, True, model, lanes, count)
    elif model.corrected:
        _correction_loop(whole, False, model, lanes, count)


@vectorized
def set_lane_volumes(model: CubicModel, lanes: CubicLanes, count: int) -> None:
    if model.c[0] < 0:
        _cubic_loop(True, -1.0, model, lanes, count)
    elif model.c[0] > 0:
        _cubic_loop(True, 1.0, model, lanes, count)
    else:
        _cubic_loop(True, 0.0, model, lanes, count)
    _correct(True, model, lanes, count)


@vectorized
def set_lane_compressibilities(model: CubicModel, lanes: CubicLanes, count: int) -> None:
    _cubic_loop(False, 0.0, model, lanes, count)  # the sign of c matters only to the energy itself
    _correct(False, model, lanes, count)


LANE_ROUTINES = {
    interface.set_lane_temperatures: set_lane_temperatures,
    interface.set_lane_volumes: set_lane_volumes,
    interface.set_lane_compressibilities: set_lane_compressibilities,
    interface.set_lane_ideal_gas: gas_in_lanes,
}
