"""CoolProp's keys and their aliases."""

from difflib import get_close_matches

from frigeos.base.errors import FrigeosError
from frigeos.compat.coolprop.original import NotOursError

# The first of each group is the name used in this package. Each key is also known in capitals.
_KEYS = """
    T, P, Q, Qmass, Z, Phase, Dmass D, Dmolar, Hmass H, Hmolar, Smass S, Smolar, Umass U, Umolar, Gmass G, Gmolar,
    Helmholtzmass, Helmholtzmolar, Cpmass C, Cpmolar, Cvmass O, Cvmolar, Cp0mass, Cp0molar, speed_of_sound A,
    Hmolar_residual, Smolar_residual, Gmolar_residual, Hmass_idealgas, Hmolar_idealgas, Smass_idealgas, Smolar_idealgas,
    Umass_idealgas, Umolar_idealgas, isothermal_compressibility, isobaric_expansion_coefficient,
    isentropic_expansion_coefficient, M molar_mass molarmass molemass, gas_constant, acentric, Tcrit T_critical,
    pcrit Pcrit p_critical, rhocrit rhomass_critical, rhomolar_critical, Ttriple T_triple, ptriple p_triple, Tmin T_min,
    Tmax T_max, pmin P_min, pmax P_max, GWP100, viscosity V, conductivity L, Prandtl, surface_tension I, Tau, Delta,
    T_reducing, p_reducing, rhomolar_reducing, rhomass_reducing, alphar, alpha0, dalphar_dtau_constdelta,
    dalphar_ddelta_consttau, dalpha0_dtau_constdelta, dalpha0_ddelta_consttau, d2alpha0_ddelta2_consttau,
    d3alpha0_ddelta3_consttau, Bvirial, Cvirial, dBvirial_dT, dCvirial_dT, fundamental_derivative_of_gas_dynamics, PIP
"""
_LACKING = {
    "incompressible fluids": "fraction_min fraction_max T_freeze",
    "such constant": "GWP20 GWP500 ODP FH HH PH dipole_moment HFORMATION",
}

_NAME_OF = {
    spelling: names[0] for names in map(str.split, _KEYS.split(",")) for n in names for spelling in (n, n.upper())
}
_LACK_OF = {spelling: lack for lack, names in _LACKING.items() for n in names.split() for spelling in (n, n.upper())}


def is_key(text: str) -> bool:
    return text in _NAME_OF


def all_keys() -> list[str]:
    """Every spelling, also of the keys that frigeos lacks."""
    return sorted(_NAME_OF | _LACK_OF)


def find_key(text: str) -> str:
    """The usual spelling of a key."""
    if text in _NAME_OF:
        return _NAME_OF[text]
    if text in _LACK_OF:
        raise NotOursError(f"CoolProp's key {text!r} is not available: frigeos has no {_LACK_OF[text]}")
    near = get_close_matches(text.upper(), _NAME_OF, n=1)
    raise FrigeosError(f"unknown key {text!r}" + (f"; did you mean {_NAME_OF[near[0]]!r}?" if near else ""))


def per_kilogram(key: str) -> tuple[str, int]:
    """A key's counterpart per kilogram, and the power of the molar mass that turns that into the key's value."""
    if "molar" not in key:
        return key, 0
    return key.replace("molar", "mass"), -1 if key == "Dmolar" else 1
