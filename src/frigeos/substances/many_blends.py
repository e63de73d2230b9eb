"""Many blends of the same components at once, for screening: no envelope is traced and nothing is raised."""

import numpy as np
from numpy.typing import ArrayLike

from frigeos.base.numbers import Floats, as_floats
from frigeos.solvers.states.rows import P_ROW, T_ROW
from frigeos.solvers.status import OUT_OF_RANGE
from frigeos.substances.core.engine import Engine, pair_of
from frigeos.substances.core.limits import is_outside
from frigeos.substances.core.preparation import describe_fluid
from frigeos.substances.defined import definition_of
from frigeos.substances.definition.resolved import Definition
from frigeos.substances.fluid_and_mixture import Mixture
from frigeos.substances.inputs import Status, flat
from frigeos.substances.state import State, make_state


def _untraced_engine(definition: Definition, z: Floats) -> Engine:
    coldest = np.eye(z.shape[1])[definition.column("T_triple").argmin()]
    engine = Engine(definition, describe_fluid(definition, coldest), z)
    engine.data.T_max = engine.data.T_ceiling = max(1500.0, 2 * definition.column("Tc").max())
    return engine


class ManyBlends:
    """Blends whose mole fractions are the rows of `z`. Their zeros of h and s are arbitrary, but fixed for each.

    The phase boundary is searched anew for each state, which fails within a few kelvin of a critical point.
    """

    def __init__(self, mixture: Mixture, z: Floats) -> None:
        definition = definition_of(mixture)
        self._engine = _untraced_engine(definition, z)
        if definition.reference is not None:
            self._engine.stand_in = _untraced_engine(definition.cubic, z)

    def solve(self, **inputs: ArrayLike) -> tuple[State, Status]:
        """A state of each blend, NaN where it fails, and the codes of `solvers.status` that say why."""
        engine, shape = self._engine, self._engine.z.shape[:1]
        first, second = pair_of(inputs)
        a, b = (flat(as_floats(name, inputs[name]), shape) for name in (first, second))
        rows, status = engine.solve((first, second), a, b)
        status[is_outside(engine.definition, engine.z, rows[T_ROW], rows[P_ROW])] = OUT_OF_RANGE
        return make_state(engine, rows, shape), status
