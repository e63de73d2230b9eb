"""A fluid as one phase at a given T and density, whether or not it would split."""

from typing import Any

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.models.interface import BY_T, Isotherm, Phase, set_composition, set_temperature, set_volume
from frigeos.solvers.states.rows import P_ROW, RHO_ROW, T_ROW, row_count
from frigeos.substances.core.engine import Engine
from frigeos.substances.state import State, make_state


def residual_energy(engine: Engine, T: Any, rho: Any) -> Floats:
    """F = A_res/RT, then F_v, F_vv, F_t, F_vt and F_tt, its derivatives by ln v and ln T, along the first axis."""
    T, v = np.broadcast_arrays(T, engine.M / rho)
    model, isotherm, phase = engine.definition.model, Isotherm(), Phase()
    phase.x[: engine.n] = engine.z
    energies = np.full((T.size, 6), np.nan)
    for energy, own_T, own_v in zip(energies, T.flat, v.flat, strict=True):
        if own_T > 0 and own_v > 0:
            set_temperature(model, isotherm, own_T)
            set_composition(model, isotherm, phase, BY_T)
            set_volume(model, isotherm, phase, own_v, BY_T)
            energy[:] = phase.F, phase.F_v, phase.F_vv, phase.F_t, phase.F_vt, phase.F_tt
    return energies.T.reshape(6, *T.shape)


def homogeneous_state(engine: Engine, T: Any, rho: Any) -> State:
    T, rho = np.broadcast_arrays(T, rho)
    p = rho * engine.data.model.R / engine.M * T * (1 - residual_energy(engine, T, rho)[1])
    rows = np.full((row_count(engine.n), T.size), np.nan)
    rows[T_ROW], rows[P_ROW], rows[RHO_ROW] = T.ravel(), np.ravel(p), rho.ravel()
    rows[:, np.isnan(rows[P_ROW])] = np.nan
    return make_state(engine, rows, T.shape)
