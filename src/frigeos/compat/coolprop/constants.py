"""CoolProp's numbers for its parameters, input pairs and phases."""

from enum import IntEnum
from typing import Any

from frigeos.base.errors import FrigeosError

VERSION = "8.1.0"
"""The release of CoolProp whose interface this is."""

# In the order of their numbers. A key of `PropsSI` follows a colon where it is spelled differently.
_PARAMETERS = """
    gas_constant molar_mass:M acentric_factor:acentric rhomolar_reducing rhomolar_critical T_reducing T_critical:Tcrit
    rhomass_reducing rhomass_critical:rhocrit P_critical:pcrit P_reducing:p_reducing T_triple:Ttriple P_triple:ptriple
    T_min:Tmin T_max:Tmax P_max:pmax P_min:pmin dipole_moment Hmolar_formation:HFORMATION T P Q Qmass Tau Delta Dmolar
    Hmolar Smolar Cpmolar Cp0molar Cvmolar Umolar Gmolar Helmholtzmolar Hmolar_residual Smolar_residual Gmolar_residual
    Hmolar_idealgas Smolar_idealgas Umolar_idealgas Dmass Hmass Smass Cpmass Cp0mass Cvmass Umass Gmass Helmholtzmass
    Hmass_idealgas Smass_idealgas Umass_idealgas viscosity conductivity surface_tension Prandtl
    speed_sound:speed_of_sound isothermal_compressibility isobaric_expansion_coefficient
    isentropic_expansion_coefficient fundamental_derivative_of_gas_dynamics alphar dalphar_dtau_constdelta
    dalphar_ddelta_consttau alpha0 dalpha0_dtau_constdelta dalpha0_ddelta_consttau d2alpha0_ddelta2_consttau
    d3alpha0_ddelta3_consttau Bvirial Cvirial dBvirial_dT dCvirial_dT Z PIP fraction_min fraction_max T_freeze GWP20
    GWP100 GWP500 FH HH PH ODP Phase undefined_parameter
"""
_PAIRS = """
    Q-T Qmass-T P-Q P-Qmass Q-Smolar Qmass-Smolar Q-Smass Qmass-Smass Hmolar-Q Hmolar-Qmass Hmass-Q Hmass-Qmass Dmolar-Q
    Dmolar-Qmass Dmass-Q Dmass-Qmass P-T Dmass-T Dmolar-T Hmolar-T Hmass-T Smolar-T Smass-T T-Umolar T-Umass Dmass-P
    Dmolar-P Hmass-P Hmolar-P P-Smass P-Smolar P-Umass P-Umolar Hmass-Smass Hmolar-Smolar Smass-Umass Smolar-Umolar
    Dmass-Hmass Dmolar-Hmolar Dmass-Smass Dmolar-Smolar Dmass-Umass Dmolar-Umolar
"""
_PHASES = "liquid supercritical supercritical_gas supercritical_liquid critical_point gas twophase unknown not_imposed"

KEY_OF = {number: entry.split(":")[-1] for number, entry in enumerate(_PARAMETERS.split(), 1)}
KEYS_OF_PAIR = {number: tuple(entry.split("-")) for number, entry in enumerate(_PAIRS.split(), 1)}


def _numbered(title: str, names: list[str]) -> Any:
    enumeration: Any = IntEnum
    return enumeration(title, names, start=0, module=__name__)


parameters = _numbered("parameters", ["INVALID_PARAMETER", *("i" + one.split(":")[0] for one in _PARAMETERS.split())])
input_pairs = _numbered("input_pairs", ["INPUT_PAIR_INVALID", *(f"{a}{b}_INPUTS" for a, b in KEYS_OF_PAIR.values())])
phases = _numbered("phases", [f"iphase_{name}" for name in _PHASES.split()])

NUMBERS = {member.name: member for kind in (parameters, input_pairs, phases) for member in kind}
PARAMETER_OF = {key: parameters(number) for number, key in KEY_OF.items()}
_PAIR_OF = {(PARAMETER_OF[a], PARAMETER_OF[b]): input_pairs(number) for number, (a, b) in KEYS_OF_PAIR.items()}


def key_of(parameter: int) -> str:
    try:
        return KEY_OF[parameter]
    except (KeyError, TypeError):
        raise FrigeosError(f"{parameter!r} is not one of CoolProp's parameters, such as iT or iHmass") from None


def generate_update_pair(key1: int, value1: float, key2: int, value2: float, /) -> tuple[Any, float, float]:
    """The arguments of `AbstractState.update` for two parameters in any order."""
    if (key1, key2) in _PAIR_OF:
        return _PAIR_OF[key1, key2], float(value1), float(value2)
    if (key2, key1) in _PAIR_OF:
        return _PAIR_OF[key2, key1], float(value2), float(value1)
    return input_pairs.INPUT_PAIR_INVALID, 0.0, 0.0
