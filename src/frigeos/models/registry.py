"""Looking up equations of state, alpha functions and mixing rules by name.

Each module of `cubic/equations`, `cubic/alphas` and `mixing/rules` lists its recipes in `RECIPES`, and a new file
there needs no other change. An equation of another family is added with `register`.
"""

import importlib
import pkgutil
from functools import cache
from typing import Any

from frigeos.base.errors import FrigeosError, warn
from frigeos.models.cubic.equation import Cubic
from frigeos.models.mixing.recipe import MixingRule, Rule
from frigeos.models.multiparameter.equation import HEOS
from frigeos.models.recipes import Alpha, EquationOfState

DEFAULT_EQUATION = "GEOS+"
"""The model of mixtures, and the one that stands in wherever the reference equations cannot serve."""
_EQUATIONS, _ALPHAS, _RULES = "cubic.equations", "cubic.alphas", "mixing.rules"


@cache
def _recipes(folder: str) -> dict[str, Any]:
    package = importlib.import_module(f"frigeos.models.{folder}")
    modules = [f"{package.__name__}.{found.name}" for found in pkgutil.iter_modules(package.__path__)]
    found = [recipe for name in modules for recipe in importlib.import_module(name).RECIPES]
    return {recipe.name.upper(): recipe for recipe in found + [HEOS] * (folder == _EQUATIONS)}


def _find(folder: str, kind: str, name: object) -> Any:
    recipes = _recipes(folder)
    if not isinstance(name, str) or name.upper() not in recipes:
        raise FrigeosError(f"unknown {kind} {name!r:.40}; choose from {', '.join(r.name for r in recipes.values())}")
    return recipes[name.upper()]


def register(equation: EquationOfState) -> None:
    if _recipes(_EQUATIONS).setdefault(equation.name.upper(), equation) is not equation:
        raise FrigeosError(f"there is an equation of state named {equation.name} already")


def all_cubics() -> list[Cubic]:
    return [equation for equation in _recipes(_EQUATIONS).values() if isinstance(equation, Cubic)]


def all_alphas() -> list[Alpha]:
    return list(_recipes(_ALPHAS).values())


def all_rules() -> list[Rule]:
    return list(_recipes(_RULES).values())


def find_equation(name: str | None) -> EquationOfState:
    return _find(_EQUATIONS, "equation of state", DEFAULT_EQUATION if name is None else name)


def warn_of_stand_in(reason: str) -> None:
    warn(f"HEOS {reason}, so {DEFAULT_EQUATION} is used in its place")


def find_adjustable(name: str | None) -> EquationOfState:
    """For reading or fitting constants. Programs pass a default model's `eos` here, so GEOS+ stands in for HEOS."""
    if find_equation(name) is not HEOS:
        return find_equation(name)
    warn_of_stand_in("has no constants to read or fit")
    return find_equation(None)


def find_cubic(name: str | None) -> Cubic:
    equation = find_adjustable(name)
    if not isinstance(equation, Cubic):
        raise FrigeosError(f"this needs a cubic equation of state, and {equation.name} is none")
    return equation


def find_alpha(name: str | None, equation: EquationOfState) -> Alpha | None:
    """The alpha function that replaces the equation's own; None where its own is meant."""
    if name is None:
        return None
    alpha: Alpha = _find(_ALPHAS, "alpha function", name)
    if alpha.constant in equation.constants:
        return None
    if equation.fixed_alpha:
        raise FrigeosError(f"{equation.name} cannot take the {alpha.name} alpha function: {equation.fixed_alpha}")
    return alpha


def find_rule(name: object) -> Rule:
    return _find(_RULES, "mixing rule", name)


def rule_of(mixing: MixingRule) -> Rule:
    """The recipe behind a rule with its parameters."""
    for rule in all_rules():
        if isinstance(mixing, rule.kind):
            return rule
    kinds = " or ".join(f"{rule.kind.__name__}(...)" for rule in all_rules())
    raise FrigeosError(f"mixing must be None, {kinds}, not {mixing!r:.40}")
