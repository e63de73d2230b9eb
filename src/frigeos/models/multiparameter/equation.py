"""The recipe of eos="HEOS"."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from frigeos.database.reference import ReferenceEquation, ReferencePair
from frigeos.models.interface import Model, Routines
from frigeos.models.multiparameter.assembly import assemble_equations
from frigeos.models.multiparameter.lanes import LANE_ROUTINES
from frigeos.models.multiparameter.phases import PHASE_ROUTINES
from frigeos.models.recipes import Alpha, EquationOfState, Member


class ReferenceSet(NamedTuple):
    """An equation for each component, and the pairs in the order of `itertools.combinations`."""

    equations: tuple[ReferenceEquation, ...]
    pairs: tuple[ReferencePair, ...]


@dataclass(frozen=True)
class MultiFluid(EquationOfState):
    def assemble(self, members: Sequence[Member], alpha: Alpha | None, mixing: Any) -> tuple[Model, Routines]:
        """`mixing` is a `ReferenceSet`."""
        model = assemble_equations(mixing.equations, [member.pure.omega for member in members], mixing.pairs)
        return model, {**PHASE_ROUTINES, **(LANE_ROUTINES if len(members) == 1 else {})}


HEOS = MultiFluid("HEOS")
