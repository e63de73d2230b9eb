"""Bubble points of CoolProp's mixture model, for the pairs where that was fitted to measurements."""

import math

import CoolProp.CoolProp as coolprop
import numpy as np

from frigeos.database import all_fluids
from scripts.data.pairs.coolprop_points import binary_points
from scripts.data.pairs.measured import DataSet, ordered

FEWEST_POINTS = 10
# A model with a departure function of the pair's own sums up many publications, chosen with care.
WORTH_OF_A_DEDICATED_MODEL = 4.0


def _is_a_combining_rule(parameter, first, second):
    """GERG-2008 fills pairs without data by the Lorentz-Berthelot or the linear rule."""
    linear = (first.Tc + second.Tc) / 2 / math.sqrt(first.Tc * second.Tc)
    symmetric = parameter("F") == 0 and parameter("betaT") == parameter("betaV") == 1
    return symmetric and (parameter("gammaT") == 1 or math.isclose(parameter("gammaT"), linear, rel_tol=2e-4))


def reference_sets():
    fluids = {coolprop.get_fluid_param_string(f.coolprop_name, "CAS"): f for f in all_fluids() if f.coolprop_name}
    sets = {}
    for entry in sorted(coolprop.get_global_param_string("mixture_binary_pairs_list").split(",")):
        numbers = entry.split("&")
        if not all(number in fluids for number in numbers):
            continue
        first, second = (fluids[number] for number in numbers)

        def parameter(name, numbers=numbers):
            return float(coolprop.get_mixture_binary_pair_data(*numbers, name))

        if _is_a_combining_rule(parameter, first, second):
            continue
        pair = ordered(first.name, second.name)
        rows = binary_points(*pair)
        if len(rows) >= FEWEST_POINTS:
            citation = coolprop.get_mixture_binary_pair_data(*numbers, "BibTeX")
            worth = WORTH_OF_A_DEDICATED_MODEL if parameter("F") else 1.0
            sets[pair] = DataSet(pair, citation, *np.array(rows).T, worth=worth)
    return sets
