"""Solving a chain of states for many points at once, and remembering the first thing that went wrong for each."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from frigeos.base.numbers import Floats
from frigeos.cycles.working_fluids import Medium
from frigeos.solvers.status import NO_STATE, OUT_OF_RANGE
from frigeos.substances.inputs import Status
from frigeos.substances.state import State, choose_states

Mask = NDArray[np.bool_]


class Run:
    """Points that have failed, or were never `alive`, cost nothing further and give NaN."""

    def __init__(self, medium: Medium, alive: Mask) -> None:
        self.medium, self.alive = medium, alive.copy()
        self.status: Status = np.zeros(alive.shape, np.int8)
        self.extrapolated = np.zeros(alive.shape, bool)
        self.impossible = np.zeros(alive.shape, bool)
        """Where the cycle itself was refused, as opposed to a state or a search that failed."""
        self._cause = np.zeros(alive.shape, np.int16)
        self._explanations: list[Callable[[int], str]] = []

    def trial(self, where: Mask | bool = True) -> "Run":
        """A run for a step of a search, whose failures are not final."""
        return Run(self.medium, self.alive & where)

    def state(self, place: str, where: Mask | bool = True, hint: str = "", **given: Floats | float) -> State:
        wanted = self.alive & where
        inputs = {name: np.where(wanted, values, np.nan) for name, values in given.items()}
        state, status = self.medium.solve(**inputs)
        self.extrapolated |= status == OUT_OF_RANGE

        def explain(k: int) -> str:
            cause = self.medium.explain(status[k], {name: values[k] for name, values in inputs.items()})
            return f"{place} {cause}{hint if 'critical' in cause else ''}"

        self.fail(wanted & (status > OUT_OF_RANGE), status, explain)
        return state

    def state_or(self, otherwise: State, place: str, where: Mask, **given: Floats | float) -> State:
        """The given state `where` it is asked for, and `otherwise` at the other points."""
        if not where.any():
            return otherwise
        state = self.state(place, where, "", **given)
        return choose_states(where, state, otherwise, where.shape)

    def fail(self, where: Mask, status: Status | int, explain: Callable[[int], str]) -> None:
        failing = self.alive & where
        if failing.any():
            self.status = np.where(failing, status, self.status).astype(np.int8)
            self._cause[failing] = len(self._explanations)
            self._explanations.append(explain)
            self.alive = self.alive & ~failing

    def refuse(self, where: Mask, explain: Callable[[int], str]) -> None:
        self.impossible |= self.alive & where
        self.fail(where, NO_STATE, explain)

    def reason(self, k: int) -> str:
        """Why point k failed."""
        return self._explanations[self._cause[k]](k)
