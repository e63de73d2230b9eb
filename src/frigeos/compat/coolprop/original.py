"""The real CoolProp, which answers for what is not ours where it is installed."""

import importlib
import sys
import threading
from collections.abc import Callable
from enum import IntEnum
from functools import cache
from types import ModuleType
from typing import Any

from frigeos.base.errors import FrigeosError, UnknownFluidError, warn

# Programs import these at their top whether or not they use them, so they fail only when they are called.
_FUNCTIONS = """
    HAPropsSI HAProps_Aux cair_sat get_BibTeXKey get_REFPROPname get_parameter_information is_trivial_parameter
    saturation_ancillary get_mixture_binary_pair_data get_debug_level set_debug_level get_errstr get_config_bool
    get_config_double get_config_int get_config_string get_config_as_json_string set_config_bool set_config_double
    set_config_int set_config_string set_config_as_json_string
"""
_MODEL_CHANGES = """
    add_fluids_as_JSON apply_simple_mixing_rule set_departure_functions set_interaction_parameters
    set_mixture_binary_pair_data set_predefined_mixtures
"""
FOREIGN_FUNCTIONS = (*_FUNCTIONS.split(), *_MODEL_CHANGES.split())
_IMPORTING = threading.RLock()


class NotOursError(FrigeosError):
    """Something of CoolProp's that frigeos does not have."""


class MissingAttributeError(NotOursError, AttributeError):
    """As an AttributeError it leaves `hasattr` working."""


class StandIn(ModuleType):
    """A module that `install` has put in the place of one of CoolProp's."""


FOREIGN = (NotOursError, UnknownFluidError)
"""The errors after which the real CoolProp is asked."""


def imported_modules() -> dict[str, ModuleType]:
    """Whatever now goes by the name of CoolProp or of one of its submodules."""
    return {name: module for name, module in list(sys.modules.items()) if name.partition(".")[0] == "CoolProp"}


@cache
def original_modules() -> dict[str, ModuleType]:
    """Its modules by name, imported on first need; none if it is not installed."""
    with _IMPORTING:
        # Its modules import each other by name, so the stand-ins step aside meanwhile.
        displaced = imported_modules() if isinstance(sys.modules.get("CoolProp"), StandIn) else {}
        for name in displaced:
            del sys.modules[name]
        try:
            importlib.import_module("CoolProp")
            return imported_modules()
        except ImportError:
            return {}
        finally:
            for name in imported_modules() if displaced else ():  # or `from ... import` would find its submodules
                del sys.modules[name]
            sys.modules.update(displaced)


def plain_arguments(function: Callable[..., Any]) -> Callable[..., Any]:
    """CoolProp takes its own enumerations or integers, but not ours."""
    return lambda *given, **named: function(*(int(one) if isinstance(one, IntEnum) else one for one in given), **named)


def hand_over(lack: FrigeosError, function: str, *arguments: Any) -> Any:
    """The real CoolProp's answer to a call that frigeos has refused."""
    core = original_modules().get("CoolProp.CoolProp")
    if core is None:
        advice = ". That needs CoolProp itself, which is not installed" if isinstance(lack, NotOursError) else ""
        raise type(lack)(f"{lack}{advice}") from None
    try:
        return plain_arguments(getattr(core, function))(*arguments)
    except (ValueError, RuntimeError) as refusal:
        raise type(lack)(f"{lack} (CoolProp itself was asked, and says: {refusal})") from None


def foreign_attribute(module: str, name: str) -> Any:
    """What the real module has under a name that frigeos lacks."""
    if name in FOREIGN_FUNCTIONS:
        return _foreign_function(name)
    # Tools probe every module for names with an underscore, which must not load CoolProp.
    if name.startswith("_") and not name.startswith("__incompressibles"):
        raise MissingAttributeError(f"frigeos's stand-in for {module} has no {name}")
    if name == "Plot":  # libraries that find it missing draw through AbstractState instead
        raise MissingAttributeError(
            "frigeos withholds CoolProp's compiled Plot, which would draw CoolProp's own values"
        )
    original = original_modules().get(module)
    if original is None:
        raise MissingAttributeError(f"frigeos has no {module}.{name}, and CoolProp itself is not installed")
    if not hasattr(original, name):
        raise MissingAttributeError(f"neither frigeos nor the installed CoolProp has {module}.{name}")
    return getattr(original, name)


@cache
def _foreign_function(name: str) -> Callable[..., Any]:
    changes_models = name in _MODEL_CHANGES.split()

    def call(*arguments: Any) -> Any:
        core = original_modules().get("CoolProp.CoolProp")
        if core is None:
            raise NotOursError(f"frigeos has no {name}. That needs CoolProp itself, which is not installed")
        if changes_models:
            warn(f"{name} changes CoolProp itself, and none of the fluids and mixtures that frigeos computes")
        return plain_arguments(getattr(core, name))(*arguments)

    call.__name__ = call.__qualname__ = name
    call.__module__ = __name__.rpartition(".")[0]
    return call
