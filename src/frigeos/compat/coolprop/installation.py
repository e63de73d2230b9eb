"""Putting frigeos in CoolProp's place among the imported modules."""

import importlib.util
import sys
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from frigeos.base.errors import warn
from frigeos.compat.coolprop.constants import NUMBERS, VERSION
from frigeos.compat.coolprop.information import FluidsList, get_global_param_string
from frigeos.compat.coolprop.original import (
    FOREIGN_FUNCTIONS,
    StandIn,
    foreign_attribute,
    imported_modules,
    original_modules,
)

_MOST_NAMED = 8


def stand_in_for_coolprop(ours: dict[str, Any]) -> None:
    """`ours` holds the functions and classes of `CoolProp.CoolProp` that frigeos has."""
    if isinstance(sys.modules.get("CoolProp"), StandIn):
        return
    if sys.modules.get("CoolProp") is not None:
        _warn_of_earlier_imports()
    found = importlib.util.find_spec("CoolProp")
    foreign = {name: foreign_attribute("CoolProp.CoolProp", name) for name in FOREIGN_FUNCTIONS}
    contents = {
        "CoolProp": ours | foreign | NUMBERS,
        "constants": NUMBERS,
        "HumidAirProp": {name: foreign[name] for name in ("HAPropsSI", "HAProps_Aux", "cair_sat")},
        "State": {},
    }
    children = {name: _module(f"CoolProp.{name}", content) for name, content in contents.items()}
    top = {"AbstractState": ours["AbstractState"], "get": get_global_param_string}
    package = _module("CoolProp", NUMBERS | children | top)
    vars(package).update(__version__=VERSION, __gitrevision__=get_global_param_string("gitrevision"))
    vars(package).update(__fluids__=FluidsList())
    # With the real folder as its path, CoolProp's pure-Python parts, such as its plots, load and run on frigeos.
    package.__path__ = list(found.submodule_search_locations or []) if found else []
    package.__spec__ = ModuleSpec("CoolProp", None, is_package=True)
    package.__spec__.submodule_search_locations = package.__path__
    for name in imported_modules():
        del sys.modules[name]
    sys.modules.update({module.__name__: module for module in (package, *children.values())})


def _module(name: str, content: dict[str, Any]) -> ModuleType:
    module = StandIn(name, f"frigeos, in the place of {name}.")
    vars(module).update(content, __all__=list(content), __getattr__=partial(foreign_attribute, name))
    vars(module).update(__spec__=ModuleSpec(name, None), __file__=__file__)
    return module


def _warn_of_earlier_imports() -> None:
    was_handed_work = original_modules.cache_info().currsize > 0
    originals = imported_modules() | original_modules()  # which also keeps them for what is not ours
    core = vars(originals["CoolProp.CoolProp"]) if "CoolProp.CoolProp" in originals else {}
    theirs = {id(one) for one in (*originals.values(), *filter(callable, core.values()))}
    holders = sorted(
        {
            name.partition(".")[0]
            for name, module in list(sys.modules.items())
            if name not in originals and type(module) is ModuleType
            if not theirs.isdisjoint(map(id, list(vars(module).values())))
        }
    )
    if holders or not was_handed_work:
        named = ", ".join(holders[:_MOST_NAMED]) + (" and others" if len(holders) > _MOST_NAMED else "")
        warn(
            "CoolProp was imported before install(). Only later imports get frigeos: states that exist already and "
            f"names imported earlier{f', as in {named},' if named else ''} stay CoolProp's. Call install() first"
        )
