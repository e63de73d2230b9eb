"""What a cycle runs on: one fluid at many conditions, or many blends at once."""

from typing import Protocol

from frigeos.base.numbers import Floats
from frigeos.solvers.status import NO_TWO_PHASES
from frigeos.substances.core.refusals import explain_state
from frigeos.substances.fixed_composition import engine_of, solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.inputs import Status, describe
from frigeos.substances.many_blends import ManyBlends
from frigeos.substances.state import State


class Medium(Protocol):
    def solve(self, **inputs: Floats) -> tuple[State, Status]:
        """A state for each point, NaN where an input is, and the codes of `solvers.status`."""

    def explain(self, code: int, inputs: dict[str, float]) -> str:
        """Why a state failed."""


class OneFluid:
    def __init__(self, fluid: Fluid) -> None:
        self._fluid = fluid

    def solve(self, **inputs: Floats) -> tuple[State, Status]:
        return solve_quietly(self._fluid, **inputs)

    def explain(self, code: int, inputs: dict[str, float]) -> str:
        return explain_state(engine_of(self._fluid), code, inputs)

    def critical_pressure(self) -> float:
        return self._fluid.mixture.critical_point(self._fluid.mole_fractions, errors="nan").p


class Candidates(ManyBlends):
    """For subcritical cycles. A state that fails may still exist: only a `Fluid` of that composition can tell."""

    def explain(self, code: int, inputs: dict[str, float]) -> str:
        return f"at {describe(**inputs)}: no {'saturation' if code == NO_TWO_PHASES else 'state'} was found"
