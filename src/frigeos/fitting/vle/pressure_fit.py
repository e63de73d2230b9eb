"""A fit to p and x alone, by which the checks judge y and tell outliers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.fitting.differences import central_differences
from frigeos.fitting.vle.calculated import vapor_pressure
from frigeos.fitting.vle.end_points import refit_component, subcritical_end_points
from frigeos.fitting.vle.measurements import Mask
from frigeos.fitting.vle.objectives import BUBBLE
from frigeos.fitting.vle.parameters import Choice, Space
from frigeos.fitting.vle.results import mean_of_known
from frigeos.fitting.vle.search import Problem, find_minima
from frigeos.models.mixing.rules.van_der_waals import VanDerWaals
from frigeos.models.registry import find_rule
from frigeos.readers import VLEData
from frigeos.substances.definition.component import with_constants
from frigeos.substances.fluid_and_mixture import Mixture

FEWEST_POINTS, _FEWEST_FOR_SLOPES = 4, 12
_CLOSE = 0.5  # % in p: a model this near follows the data, however near the other comes
_FAR_END_POINT = 0.1  # in ln p: a slip, to which no alpha function should be bent
_PRESSURE = replace(BUBBLE, residuals=lambda mixture, data: BUBBLE.residuals(mixture, data) * (1, 0, 1))


def _anchored(base: Mixture, data: VLEData) -> Mixture:
    """The model through the series' own end points, so that an offset in pressure is not blamed on y."""
    for index in range(2):
        rows = subcritical_end_points(base, data, index)
        rows[rows] = np.abs(np.log(data.p[rows] / vapor_pressure(base, index, data.T[rows]))) < _FAR_END_POINT
        if rows.any():
            base = refit_component(base, index, data.T[rows], data.p[rows])
    return base


class PressureFit(NamedTuple):
    """A model fitted to p and x: for each point Δp/p, Δy and the derivatives of the former by the parameters."""

    name: str
    solved: Mask
    off_p: Floats
    off_y: Floats
    design: Floats

    @property
    def aad_p(self) -> float:
        return 100 * float(np.abs(self.off_p[self.solved]).mean())

    @property
    def aad_y(self) -> float:
        return mean_of_known(np.abs(self.off_y))


def _fit_pressures(base: Mixture, choice: Choice, points: VLEData) -> PressureFit:
    is_linear = bool(np.ptp(points.T) > 5 and len(points) >= _FEWEST_FOR_SLOPES)
    problem = Problem(base, Space(choice, is_linear, points.T), _PRESSURE, points)
    variables = find_minima(problem, tolerance=1e-4)[0].variables
    off_p, off_y, penalty = BUBBLE.residuals(problem.mixture(variables), points).T
    off_y = np.where((penalty > 0) | np.isnan(points.y1), np.nan, off_y)
    design = central_differences(problem.residuals, variables)[:, 0]
    return PressureFit(f"{base.eos} + {choice.rule.name}", penalty == 0, off_p, off_y, design)


def fairest_fit(whole: VLEData, points: VLEData) -> PressureFit | None:
    """Of two unlike models that follow p and x, the one that predicts y better.

    At these pressures p and x do not settle how far the vapor is from ideal, and data must not fail for one model's
    guess at it.
    """
    stored = [component.database_name or component for component in whole.components or ()]
    # Taken over as their own, stored constants draw no warning of an overridden Tc: the user did not choose this model.
    own = [with_constants(one, "PR", one.constants("PR", "MC")) for one in whole.components or ()]
    models = [
        (Mixture(own, "PR", "MC", VanDerWaals()), Choice(find_rule("WS"), {})),
        (Mixture(stored, "GEOS+", mixing=VanDerWaals()), Choice(find_rule("vdW"), {}, ("l12",))),
    ]
    fits = [_fit_pressures(_anchored(base, whole), choice, points) for base, choice in models]
    needed = max(FEWEST_POINTS, 0.75 * len(points), *(fit.solved.sum() for fit in fits))
    fits = sorted((fit for fit in fits if fit.solved.sum() >= needed), key=lambda fit: fit.aad_p)
    close = [fit for fit in fits if fit.aad_p <= max(2 * fits[0].aad_p, _CLOSE)]
    return min(close, key=lambda fit: fit.aad_y, default=None)
