"""The conventions that fix the zero of enthalpy and entropy."""

import numpy as np

from frigeos.base.errors import FrigeosError, StateError
from frigeos.base.numbers import Floats
from frigeos.solvers.equilibrium.batch import BETA_COLUMN, LIQUID_COLUMN, P_COLUMN, T_COLUMN
from frigeos.solvers.states.rows import BETA_ROW, P_ROW, RHO_ROW, T_ROW, row_count
from frigeos.substances.core.engine import Engine
from frigeos.substances.core.equilibria import solve_boundaries
from frigeos.substances.core.preparation import prepare_engine
from frigeos.substances.inputs import describe

# The saturated liquid at which h and s take these values.
REFERENCES = {
    "IIR": ("T", 273.15, 2e5, 1e3),
    "ASHRAE": ("T", 233.15, 0.0, 0.0),
    "NBP": ("p", 101325.0, 0.0, 0.0),
}
_DILUTE = 1e-3  # Pa


def reference_name(name: str | None) -> str | None:
    if name is None:
        return None
    if not isinstance(name, str) or name.upper() not in REFERENCES:
        raise FrigeosError(f"unknown reference state {name!r}; choose from {', '.join(REFERENCES)}")
    return name.upper()


def apply_reference(engine: Engine, name: str | None, label: str) -> str | None:
    """Set the engine's zeros, and return the convention used; None if by default none applies."""
    for candidate in ("IIR", "NBP") if name is None else (name,):
        given, value, h, s = REFERENCES[candidate]
        raw_h, raw_s = engine.properties(_bubble_point(engine, given, value), further=False)[:2, 0]
        if np.isfinite(raw_h):
            engine.zeros = engine.zeros_after(h - raw_h, s - raw_s)
            return candidate
        if name is not None and engine.definition.reference is not None:
            _share_zero_of_cubic(engine, name, label)
            return name
        if name is not None:
            raise StateError(
                f"the {name} reference state needs a saturated liquid at {describe(**{given: value})}, "
                f"and {label} has none"
            )
    return None


def _share_zero_of_cubic(engine: Engine, name: str, label: str) -> None:
    """A cubic's liquid reaches further below the triple point, as water's at -40 °C. Match it in the dilute gas."""
    cubic = prepare_engine(engine.definition.cubic, engine.z)
    apply_reference(cubic, name, label)
    T, p = np.array([2 * engine.data.T_min]), np.array([_DILUTE])
    wanted, raw = (one.properties(one.solve(("T", "p"), T, p)[0], further=False)[:2, 0] for one in (cubic, engine))
    engine.zeros = engine.zeros_after(*(wanted - raw))


def _bubble_point(engine: Engine, given: str, value: float) -> Floats:
    """Unlike a state, this is found even where a second liquid would form."""
    if engine.n == 1:
        return engine.solve((given, "q"), np.array([value]), np.zeros(1))[0]
    found, _ = solve_boundaries(engine.definition, "bubble", engine.z[None], {given: np.array([value])})
    rows = np.zeros((row_count(engine.n), 1))
    rows[[T_ROW, P_ROW, RHO_ROW, BETA_ROW], 0] = found[0, [T_COLUMN, P_COLUMN, LIQUID_COLUMN, BETA_COLUMN]]
    rows[RHO_ROW] *= engine.M
    return rows
