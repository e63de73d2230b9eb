"""Whether a set of constants behaves physically over a fluid's range, from its triple point to 2 Tc."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from frigeos.base.constants import R
from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats
from frigeos.models.cubic.alpha import alpha as alpha_function
from frigeos.models.cubic.alpha import alpha_form
from frigeos.models.cubic.energy import attractive_integral
from frigeos.models.cubic.equation import Cubic
from frigeos.models.registry import all_cubics, find_alpha, find_cubic
from frigeos.substances.core.limits import P_MAX
from frigeos.substances.definition.component import Component, cp0_of, pure_constants
from frigeos.substances.fluid_and_mixture import Fluid


class Margins(NamedTuple):
    """At each temperature, numbers that are positive where all is well. The last two hold at the worst density."""

    alpha: Floats
    fall: Floats
    thermal_pressure: Floats
    cv: Floats


_FAULTS = (
    "alpha is not positive",
    "alpha rises with temperature",
    "pressure falls with temperature at constant density",
    "cv is negative in the dense fluid",
)
# What a constrained fit keeps in hand: it covers the gaps of the grid, and a blend's use beyond the fluid's range.
_RESERVE = Margins(*np.array([0.02, 0.002, 0.2, 0.5]))
# Helium, hydrogen and deuterium lie below this. With most cubics, their vapor pressures need an alpha that rises.
_QUANTUM_OMEGA = -0.1


class Behavior:
    """The checks for one fluid, equation and alpha function. Methods take that fluid with trial constants."""

    def __init__(self, component: Component, eos: str | None, alpha: str | None) -> None:
        self.component, self.equation, self.alpha = component, find_cubic(eos), alpha
        warm = np.linspace(1 + 1e-9, 2, 21)
        self.t = np.append(np.geomspace(component.T_triple / component.Tc, 1, 30), warm)

    @cached_property
    def _ideal_cv(self) -> Floats:
        """cv/R of the ideal gas; infinite, which switches the check off, where it is unknown."""
        if cp0_of(self.component) is None:
            return np.full(self.t.size, np.inf)
        state = Fluid(self.component, "PR").state(T=self._T, p=self.component.pc * 2, errors="nan")
        return (state.cv - state.residual.cv) * self.component.M / R

    @property
    def _T(self) -> Floats:
        return np.clip(self.t * self.component.Tc, self.component.T_triple, None)

    def margins(self, trial: Component, equation: Cubic) -> Margins:
        pure, constants = pure_constants(trial), trial.constants(equation.name, self.alpha)
        row: Any = equation.alpha_row(find_alpha(self.alpha, equation), pure, constants)
        value, slope, bend = np.array([alpha_function(alpha_form(row), row, t) for t in self.t.tolist()]).T
        ac, b, c, d = equation.shape(pure, constants).reduced()
        least = 2 * (b - d + ((b - d) ** 2 + c) ** 0.5)  # of ((v - d)² + c)/(v - b), over all v
        residual_cv = ac * (bend - slope) / self.t * attractive_integral(c, b - d, c)
        fall = np.ones_like(slope) if trial.omega < _QUANTUM_OMEGA else -slope
        return Margins(value, fall, 1 - ac * slope / self.t / least, 1 + residual_cv / self._ideal_cv)

    def shortfall(self, trial: Component) -> Floats:
        """How far each margin lies below its reserve, in every equation that shares these constants."""
        parts = []
        for equation in all_cubics():
            if equation.family == self.equation.family:
                margins = self.margins(trial, equation)
                if equation.shares_constants_with:  # the alpha of GEOS3C* rises again near 1.4 Tc by its very form
                    margins = margins._replace(fall=np.ones(self.t.size))
                parts.append(np.maximum(np.array(_RESERVE)[:, None] - margins, 0).ravel())
        return np.concatenate(parts)

    def faults(self, trial: Component) -> list[str]:
        """What is wrong, and at which temperatures."""
        wrong = {fault: margin <= 0 for fault, margin in zip(_FAULTS, self.margins(trial, self.equation), strict=True)}
        for fault, where in self._faults_of_states(trial).items():
            wrong[fault] = wrong.get(fault, False) | where
        T = self._T
        return [f"{fault} from {T[at][0]:.4g} to {T[at][-1]:.4g} K" for fault, at in wrong.items() if at.any()]

    def _faults_of_states(self, trial: Component) -> dict[str, NDArray[np.bool_]]:
        """The margins know only the cubic, whereas states include the correction term and the saturation curve."""
        below = self.t < 1
        try:
            fluid = Fluid(trial, self.equation.name, self.alpha)
            found = {"there is no saturation state": below & ~fluid.state(T=self._T, q=0.0, errors="nan").ok}
        except FrigeosError:
            return {"there is no saturation state": below}
        if cp0_of(trial) is not None:
            states = fluid.state(T=self._T[:, None], p=np.minimum([trial.pc, 3 * trial.pc, P_MAX], P_MAX), errors="nan")
            found[_FAULTS[2]] = (states.v + states.joule_thomson * states.cp <= 0).any(axis=1)
            found[_FAULTS[3]] = (states.cv <= 0).any(axis=1)
        return found
