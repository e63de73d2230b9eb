"""What CoolProp tells of its fluids, its keys and itself."""

import re
from collections.abc import Callable
from typing import Any

from frigeos.base.errors import FrigeosError
from frigeos.compat.coolprop.constants import PARAMETER_OF, VERSION, phases
from frigeos.compat.coolprop.keys import all_keys, find_key, is_key
from frigeos.compat.coolprop.names import equation_of
from frigeos.compat.coolprop.original import FOREIGN, NotOursError, hand_over
from frigeos.database import BlendRecord, FluidRecord, all_blends, all_fluids, find
from frigeos.database.lookup import spellings

_PSEUDO_PURE = ("Air", "R404A", "R407C", "R410A", "R507A")


def coolprop_name(name: str) -> str:
    return _name(find(name))


def _name(record: FluidRecord | BlendRecord) -> str:
    if isinstance(record, BlendRecord):
        return "Air" if record.name == "air" else record.name
    return record.coolprop_name or record.name


def _aliases(record: FluidRecord | BlendRecord) -> list[str]:
    """Programs look a user's spelling up in these, so they come in each usual case."""
    names = [_name(record), *spellings(record)]
    if isinstance(record, FluidRecord) and sum(other.formula == record.formula for other in all_fluids()) == 1:
        names.append(record.formula)
    cases = (case for name in names for case in (name, name.lower(), name.upper(), name.capitalize()))
    return list(dict.fromkeys(cases))


def _formula(record: FluidRecord) -> str:
    atoms = {element: count or "1" for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", record.formula)}
    hill_order = sorted(atoms, key=lambda element: ("C" in atoms and element not in ("C", "H"), element))
    return "".join(f"{element}_{{{atoms[element]}}}" for element in hill_order)


_OF_FLUID: dict[str, Callable[[Any], str]] = {
    "name": _name,
    "aliases": lambda record: ",".join(alias for alias in _aliases(record) if "," not in alias),
    "CAS": lambda record: record.cas if isinstance(record, FluidRecord) else f"{record.name.upper()}.PPF",
    "formula": lambda record: _formula(record) if isinstance(record, FluidRecord) else "N/A",
    "pure": lambda record: "true" if isinstance(record, FluidRecord) else "false",
    "INCHIKEY": lambda record: record.inchikey if isinstance(record, FluidRecord) else "N/A",
}
_OF_FLUID |= {"CAS_number": _OF_FLUID["CAS"], "InChIKey": _OF_FLUID["INCHIKEY"], "INCHI_Key": _OF_FLUID["INCHIKEY"]}


def _record(fluid: str) -> FluidRecord | BlendRecord:
    if not isinstance(fluid, str):
        raise TypeError(f"a fluid's name must be text, not {type(fluid).__name__}")
    backend, _, name = fluid.rpartition("::")
    equation_of(backend)
    return find(name)


def get_fluid_param_string(fluid: str, parameter: str, /) -> str:
    """A fluid's "name", "aliases", "CAS", "formula", "INCHIKEY", or whether it is "pure"."""
    try:
        record = _record(fluid)
        if parameter not in _OF_FLUID:
            raise NotOursError(f"frigeos has no {parameter!r} of a fluid, only {', '.join(_OF_FLUID)}")
        return _OF_FLUID[parameter](record)
    except FOREIGN as error:
        return hand_over(error, "get_fluid_param_string", fluid, parameter)


def get_aliases(fluid: str, /) -> list[str]:
    try:
        return _aliases(_record(fluid))
    except FOREIGN as error:
        return hand_over(error, "get_aliases", fluid)


def FluidsList() -> list[str]:
    """The pure and pseudo-pure fluids of frigeos, by CoolProp's names where it has them."""
    return [*map(_name, all_fluids()), *_PSEUDO_PURE]


_GLOBAL: dict[str, Callable[[], list[str]]] = {
    "version": lambda: [VERSION],
    "gitrevision": lambda: ["frigeos"],
    **dict.fromkeys(("FluidsList", "fluids_list", "fluidslist"), FluidsList),
    "predefined_mixtures": lambda: ["Air.mix", *(f"{blend.name}.mix" for blend in all_blends())],
    "parameter_list": all_keys,
    **dict.fromkeys(("errstring", "warnstring"), list),  # frigeos raises and warns instead of keeping these
}


def get_global_param_string(parameter: str, /) -> str:
    """Such as "version", "fluids_list" and "predefined_mixtures"."""
    if parameter in _GLOBAL:
        return ",".join(_GLOBAL[parameter]())
    lack = NotOursError(f"frigeos has no global parameter {parameter!r}, only {', '.join(_GLOBAL)}")
    return hand_over(lack, "get_global_param_string", parameter)


def get_parameter_index(key: str, /) -> Any:
    """The constant of a key of `PropsSI`: `iHmass` for "H"."""
    lacking = {name.upper(): parameter for name, parameter in PARAMETER_OF.items() if not is_key(name)}
    return lacking.get(key.upper()) or PARAMETER_OF[find_key(key)]


def get_phase_index(name: str, /) -> Any:
    """The constant of a phase: `iphase_gas` for "phase_gas"."""
    if f"i{name}" not in phases.__members__:
        raise FrigeosError(f"unknown phase {name!r}; choose from {', '.join(phase.name[1:] for phase in phases)}")
    return phases[f"i{name}"]


def extract_backend(fluid: str, /) -> tuple[str, str]:
    """("HEOS", "R32") from "HEOS::R32"; the backend is "?" if none is given."""
    backend, _, name = fluid.rpartition("::")
    return backend or "?", name


def extract_fractions(fluid: str, /) -> tuple[list[str], list[float]]:
    """The names and fractions in "R32[0.5]&R125[0.5]" or "MEG-20%"; a plain name has no fractions."""
    if solution := re.fullmatch(r"(.+)-([\d.]+)%", fluid):
        return [solution[1]], [float(solution[2]) / 100]
    if "[" not in fluid:
        return fluid.split("&"), []
    parts = [part.removesuffix("]").rpartition("[") for part in fluid.split("&")]
    try:
        return [name for name, _, _ in parts], [float(fraction) for _, _, fraction in parts]
    except ValueError:
        raise FrigeosError(f"each component of {fluid!r} needs its fraction, as in 'R32[0.5]&R125[0.5]'") from None
