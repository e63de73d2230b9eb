"""How a blend's two phases follow a change in T or in the molar quality: its equilibrium, linearized."""

from typing import NamedTuple

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.models.interface import (
    BY_NN,
    BY_T,
    Isotherm,
    Model,
    Phase,
    set_composition,
    set_temperature,
    set_volume,
)
from frigeos.substances.definition.resolved import Definition

# The columns of a linear form: ln T, the molar quality, then for each phase its ln v and every ln x.
_LN_T, _BETA, _GIVEN = 0, 1, 2


class _Forms(NamedTuple):
    """The changes of one phase's properties, per mole, as linear forms."""

    ln_x: Floats
    ln_fugacities: Floats
    p_by_RT: Floats
    v: Floats
    s_by_R: Floats
    entropy: float
    """s/R itself. Both leave out the ideal gas's part in T, which is linear in x and so is taken for the whole."""


def blend_slopes(
    definition: Definition, T: Floats, beta: Floats, densities: Floats, x: Floats, y: Floats
) -> dict[str, Floats]:
    """The derivatives of p, v, s and q, per kilogram, by T (first row) and by the molar quality (second row).

    That of s by T lacks the ideal gas's cv/T.
    """
    model, M, isotherm, phase = definition.model, definition.column("M"), Isotherm(), Phase()
    table = np.empty((4, _GIVEN, T.size))
    for k in range(T.size):
        set_temperature(model, isotherm, T[k])
        volumes = np.array([x[k] @ M, y[k] @ M]) / densities[k]
        liquid, vapor = (_forms(model, isotherm, phase, side, (x, y)[side][k], volumes[side]) for side in (0, 1))
        shares = np.array([1 - beta[k], beta[k]])
        z = shares[0] * x[k] + shares[1] * y[k]
        v, s = shares @ [liquid.v, vapor.v], shares @ [liquid.s_by_R, vapor.s_by_R]
        q = beta[k] * (y[k] * M) @ vapor.ln_x
        v[_BETA], s[_BETA], q[_BETA] = volumes[1] - volumes[0], vapor.entropy - liquid.entropy, y[k] @ M
        forms = np.array([model.R * T[k] * vapor.p_by_RT, *(np.array([v, model.R * s, q]) / (z @ M))])
        table[..., k] = forms @ _response(liquid, vapor, x[k], y[k], beta[k], volumes[0]) / [T[k], 1]
    return dict(zip("pvsq", table, strict=True))


def _forms(model: Model, isotherm: Isotherm, phase: Phase, side: int, x: Floats, v: float) -> _Forms:
    n = x.size
    phase.x[:n] = x
    set_composition(model, isotherm, phase, BY_T | BY_NN)
    set_volume(model, isotherm, phase, v, BY_T | BY_NN)
    unit, start = np.eye(_GIVEN + 2 * (n + 1)), _GIVEN + side * (n + 1)
    ln_T, ln_v, ln_x = unit[_LN_T], unit[start], unit[start + 1 : start + 1 + n]
    dx, logs = x[:, None] * ln_x, np.log(np.where(x > 0, x, 1))
    F_n, F_nv, F_nt, thermal = phase.F_n[:n], phase.F_nv[:n], phase.F_nt[:n], 1 - phase.F_v - phase.F_vt
    return _Forms(
        ln_x,
        ln_x + phase.F_nn[:n, :n] @ dx + np.outer(F_nv - 1, ln_v) + np.outer(F_nt + 1, ln_T),
        (thermal * ln_T - (1 - phase.F_v + phase.F_vv) * ln_v - F_nv @ dx) / v,
        v * ln_v,
        thermal * ln_v - (phase.F_t + phase.F_tt) * ln_T - (F_nt + F_n + logs) @ dx,
        np.log(v) - phase.F_t - phase.F - x @ logs,
    )


def _response(liquid: _Forms, vapor: _Forms, x: Floats, y: Floats, beta: float, v_liquid: float) -> Floats:
    """The change of every column with each of the two given ones; NaN where the phases are one."""
    z = (1 - beta) * x + beta * y
    balances = ((1 - beta) * x)[:, None] * liquid.ln_x + (beta * y)[:, None] * vapor.ln_x
    balances[:, _BETA] = y - x
    # A component that is absent has no balance, and any change of its logarithm will do.
    balances = np.where(z[:, None] > 0, balances / z[:, None], liquid.ln_x)
    conditions = np.vstack(
        [
            vapor.ln_fugacities - liquid.ln_fugacities,
            (vapor.p_by_RT - liquid.p_by_RT) * v_liquid,
            balances,
            y @ vapor.ln_x - x @ liquid.ln_x,
        ]
    )
    try:
        followers = np.linalg.solve(conditions[:, _GIVEN:], -conditions[:, :_GIVEN])
    except np.linalg.LinAlgError:
        followers = np.full((len(conditions), _GIVEN), np.nan)
    return np.vstack([np.eye(_GIVEN), followers])
