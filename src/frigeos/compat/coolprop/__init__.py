"""CoolProp's interface, computed by frigeos. Its constants, such as `PT_INPUTS` and `iHmass`, are attributes too."""

from typing import Any

from frigeos.compat.coolprop.abstract_state import AbstractState
from frigeos.compat.coolprop.constants import NUMBERS, generate_update_pair, input_pairs, parameters, phases
from frigeos.compat.coolprop.functions import PhaseSI, Props1SI, PropsSI, PropsSImulti
from frigeos.compat.coolprop.information import (
    FluidsList,
    extract_backend,
    extract_fractions,
    get_aliases,
    get_fluid_param_string,
    get_global_param_string,
    get_parameter_index,
    get_phase_index,
)
from frigeos.compat.coolprop.installation import stand_in_for_coolprop
from frigeos.compat.coolprop.original import foreign_attribute
from frigeos.compat.coolprop.reference import set_reference_state

__all__ = [
    "AbstractState",
    "FluidsList",
    "PhaseSI",
    "Props1SI",
    "PropsSI",
    "PropsSImulti",
    "extract_backend",
    "extract_fractions",
    "generate_update_pair",
    "get_aliases",
    "get_fluid_param_string",
    "get_global_param_string",
    "get_parameter_index",
    "get_phase_index",
    "input_pairs",
    "install",
    "parameters",
    "phases",
    "set_reference_state",
]

globals().update(NUMBERS)


def install() -> None:
    """From here on, `import CoolProp` in any library of this process gets frigeos."""
    stand_in_for_coolprop({name: globals()[name] for name in __all__ if name != "install"})


def __getattr__(name: str) -> Any:
    return foreign_attribute("CoolProp.CoolProp", name)
