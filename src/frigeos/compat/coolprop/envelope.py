"""A phase envelope in the form of CoolProp's `PhaseEnvelopeData`."""

from types import SimpleNamespace

import numpy as np

from frigeos.compat.substances import Substance
from frigeos.substances.fixed_composition import solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State, choose_states

_SAME_DENSITY = 1e-5
_REFINEMENT = 8  # programs join the points by straight lines, and the tracer takes long steps


def envelope_data(substance: Substance, spread: np.ndarray) -> SimpleNamespace:
    """Up the dew line and down the bubble line. As in CoolProp, "vap" and y are the bulk, "liq" and x the new phase.

    `spread` takes the fluid's mole fractions to those of the components that were named.
    """
    fluid = substance.fluid
    bulk, kept = _boundary_states(fluid)
    T, p, q, is_dew = bulk.T, bulk.p, bulk.q_molar, bulk.q_molar == 1
    x, y = np.where(is_dew[:, None], bulk.x, bulk.y), np.broadcast_to(fluid.mole_fractions, bulk.x.shape)
    M = x @ np.array([component.M for component in fluid.components], dtype=float)
    columns = {"T": T, "p": p, "Q": q, "x": (x @ spread).T, "y": (y @ spread).T, "K": (y / x @ spread).T}
    offsets = substance.phase_offsets(x).T
    for name, power, offset in (("rho", -1, 0), ("h", 1, offsets[0]), ("s", 1, offsets[1])):
        incipient = np.where(is_dew, getattr(bulk.liquid, name), getattr(bulk.vapor, name))
        columns[f"{name}molar_vap"] = getattr(bulk, name) * fluid.M**power
        columns[f"{name}molar_liq"] = incipient * M**power + offset
    with np.errstate(divide="ignore"):
        columns |= {f"ln{name}": np.log(columns[name]) for name in ("T", "p", "K", "rhomolar_liq", "rhomolar_vap")}
    return SimpleNamespace(**{name: values[..., kept].tolist() for name, values in columns.items()})


def _boundary_states(fluid: Fluid) -> tuple[State, np.ndarray]:
    """Those of the traced envelope with more between them, and which of them were found."""
    line = fluid.envelope()
    nodes = np.arange(line.T.size)
    places = np.linspace(nodes[-1], 0, nodes[-1] * (_REFINEMENT if len(fluid.components) > 1 else 1) + 1)
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
    T, p = (np.exp(np.interp(places, nodes, np.log(values))) for values in (line.T, line.p))
    q, ends = 1.0 - line.is_bubble[after], line.rho[np.array([before, after])]

    def is_ours(state: State) -> np.ndarray:
        """Near the critical point, either T or p meets the line twice, and the density tells the two apart."""
        return (state.rho > ends.min(axis=0) * (1 - _SAME_DENSITY)) & (
            state.rho < ends.max(axis=0) * (1 + _SAME_DENSITY)
        )

    at_T, at_p = solve_quietly(fluid, T=T, q=q)[0], solve_quietly(fluid, p=p, q=q)[0]
    bulk = choose_states(is_ours(at_T), at_T, at_p, T.shape)
    return bulk, is_ours(bulk)
