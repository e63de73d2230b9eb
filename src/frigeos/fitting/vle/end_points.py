"""Refitting the alpha functions to the vapor pressures that a data set itself reports."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats
from frigeos.fitting.vle.calculated import vapor_pressure
from frigeos.fitting.vle.measurements import Mask, is_end_point
from frigeos.models.registry import all_alphas, find_equation
from frigeos.readers import VLEData
from frigeos.substances.defined import definition_of
from frigeos.substances.definition.component import with_constants
from frigeos.substances.fluid_and_mixture import Mixture, mixture_of

_ALPHA_CONSTANTS = (*(alpha.constant for alpha in all_alphas()), "geos3c", "kappa1")
# A change of 1 in a constant weighs as much as this relative deviation in one vapor pressure. A few end points cannot
# settle three constants, which then stay near their former values.
_ANCHOR = 1e-3


def subcritical_end_points(mixture: Mixture, data: VLEData, component: int) -> Mask:
    return is_end_point(data, component) & (mixture.components[component].Tc > data.T)


def refit_component(mixture: Mixture, component: int, T: Floats, p: Floats) -> Mixture:
    """The mixture with one component's alpha constants adjusted to vapor pressures."""
    constants = mixture.components[component].constants(mixture.eos, mixture.alpha)
    name = next((name for name in _ALPHA_CONSTANTS if name in constants), None)
    if name is None:
        raise FrigeosError(f"the alpha function of {mixture.eos} has no constants to refit; choose alpha='MC' or 'Twu'")
    before, family = np.array(constants[name], float), find_equation(mixture.eos).family

    def trial(change: Floats) -> Mixture:
        pair = list(mixture.components)
        pair[component] = with_constants(pair[component], family, {name: before + change.reshape(before.shape)})
        return mixture_of(replace(definition_of(mixture), components=tuple(pair)))

    def residuals(change: Floats) -> Floats:
        try:
            deviations = np.log(vapor_pressure(trial(change), component, T) / p)
        except FrigeosError:  # constants that leave the equation without a covolume
            deviations = np.ones(T.size)
        return np.append(np.nan_to_num(deviations, nan=1.0), _ANCHOR * change)

    return trial(least_squares(residuals, np.zeros(before.size), x_scale=0.1, gtol=1e-12).x)
