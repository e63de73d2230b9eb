"""Components, equation, alpha function and mixing rule: everything that defines a model, checked and resolved."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any

import numpy as np

from frigeos.base.errors import EstimatedParameterWarning, FrigeosError, warn
from frigeos.base.numbers import Floats
from frigeos.database import find_fluid
from frigeos.database.pairs import PairRecord, find_pair
from frigeos.models.interface import MAX_COMPONENTS, Model, Routines, link
from frigeos.models.mixing.recipe import MixingRule
from frigeos.models.mixing.rules.van_der_waals import VanDerWaals
from frigeos.models.recipes import EquationOfState, Member
from frigeos.models.registry import find_alpha, find_equation, rule_of
from frigeos.substances.definition.component import (
    Component,
    as_component,
    cp0_of,
    given_for,
    pure_constants,
    stored_for,
)

# Solvers that work through energies need some heat capacity; nothing that depends on this one is ever shown.
_STAND_IN_CP0 = (0.0, (8.0,))


@dataclass(frozen=True)
class Definition:
    components: tuple[Component, ...]
    eos: str
    alpha: str | None
    mixing: MixingRule
    shipped_pairs: bool

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(component.name for component in self.components)

    @property
    def label(self) -> str:
        return " + ".join(self.names)

    def describe(self, z: Floats) -> str:
        return (
            self.label if len(self.components) == 1 else f"{self.label} with mole fractions {np.round(z, 6).tolist()}"
        )

    def column(self, name: str) -> Floats:
        """One constant of every component."""
        return np.array([getattr(component, name) for component in self.components], dtype=float)

    @property
    def lacking_cp0(self) -> str:
        """The names of the components whose ideal gas is unknown."""
        return ", ".join(component.name for component in self.components if cp0_of(component) is None)

    @property
    def fails_when_hot(self) -> bool:
        return len(self.components) > 1 and rule_of(self.mixing).fails_when_hot

    @cached_property
    def assembly(self) -> tuple[Model, Routines]:
        """This refuses bad constants, and compiles nothing."""
        equation, n = find_equation(self.eos), len(self.components)
        mixing = self.mixing if n > 1 else VanDerWaals()
        members = [_member(component, self.eos, self.alpha) for component in self.components]
        return equation.assemble(members, find_alpha(self.alpha, equation), rule_of(mixing).with_values(mixing, n))

    @cached_property
    def model(self) -> Model:
        """The record that solvers take."""
        link(*self.assembly)
        return self.assembly[0]

    def __reduce__(self) -> tuple[Any, ...]:
        if self.shipped_pairs:
            return _with_shipped_pairs, (self.components, self.eos, self.alpha)
        return Definition, (self.components, self.eos, self.alpha, self.mixing, False)

    def arguments(self) -> str:
        """The model's keywords, for a repr."""
        alpha = f", alpha={self.alpha!r}" if self.alpha else ""
        return f"eos={self.eos!r}{alpha}" + ("" if self.shipped_pairs else f", mixing={self.mixing!r}")


def define(
    items: Iterable[str | Component], eos: str | None, alpha: str | None, mixing: MixingRule | None
) -> Definition:
    # A set has no order to which compositions could refer.
    if isinstance(items, str | Component | set | frozenset) or not isinstance(items, Iterable):
        raise FrigeosError("components must be a list of names or Component objects")
    listed = list(items)
    if not 0 < len(listed) <= MAX_COMPONENTS:
        raise FrigeosError(f"a mixture has 1 to {MAX_COMPONENTS} components, not {len(listed)}")
    components = tuple(map(as_component, listed))
    equation = find_equation(eos)
    replacement = find_alpha(alpha, equation)
    for component in components:
        _warn_if_stale(component, equation.family, equation.constant_names(replacement))
    alpha = replacement.name if replacement else None
    if mixing is None:
        _warn_of_estimates(components, equation)
        return _with_shipped_pairs(components, equation.name, alpha)
    rule_of(mixing)
    if not equation.takes_mixing:
        raise FrigeosError(f"{equation.name} takes no mixing rule: it has its own")
    return Definition(components, equation.name, alpha, mixing, False)


def _with_shipped_pairs(components: tuple[Component, ...], eos: str, alpha: str | None) -> Definition:
    return Definition(components, eos, alpha, shipped_rule(components, find_equation(eos))[0], True)


def shipped_pairs(components: tuple[Component, ...], family: str) -> dict[tuple[int, int], PairRecord]:
    """The stored or estimated parameters of each pair of different fluids."""
    return {
        (i, j): find_pair(family, first, second)
        for (i, first), (j, second) in combinations(enumerate(components), 2)
        if first != second and (first.database_name is None or first.database_name != second.database_name)
    }


@lru_cache(maxsize=256)
def shipped_rule(components: tuple[Component, ...], equation: EquationOfState) -> tuple[VanDerWaals, list[str]]:
    """The rule with the shipped parameters, and the pairs for which these are estimated."""
    n, estimated = len(components), list[str]()
    if not equation.takes_mixing:
        return VanDerWaals(), estimated
    k, dk_dT, asymmetry = np.zeros((3, n, n))
    for (i, j), pair in shipped_pairs(components, equation.family).items():
        k[i, j], dk_dT[i, j], asymmetry[i, j] = pair.k, pair.dk_dT, pair.asymmetry
        if pair.estimated:
            estimated.append(f"{components[i].name} + {components[j].name}")
    if n == 2:
        return VanDerWaals(k[0, 1], dk_dT[0, 1], asymmetry[0, 1]), estimated
    return VanDerWaals(k + k.T, dk_dT + dk_dT.T, asymmetry - asymmetry.T), estimated


def _warn_of_estimates(components: tuple[Component, ...], equation: EquationOfState) -> None:
    if estimated := shipped_rule(components, equation)[1]:
        listed = ", ".join(estimated[:6]) + (f" and {len(estimated) - 6} more pairs" if len(estimated) > 6 else "")
        warn(
            f"the binary parameters of {listed} are estimated, not fitted, for {equation.family}",
            EstimatedParameterWarning,
        )


def _warn_if_stale(component: Component, family: str, names: tuple[str, ...]) -> None:
    if component.database_name is None or not names:
        return
    record = find_fluid(component.database_name)
    if (record.Tc, record.pc, record.omega) != (component.Tc, component.pc, component.omega):
        stored, own = stored_for(component, family), given_for(component, family)
        if any(name in stored and name not in own for name in names):
            warn(
                f"the stored {family} constants of {component.name} were fitted with Tc = {record.Tc:g} K, "
                f"pc = {record.pc:g} Pa and omega = {record.omega:.4g}, which are overridden; give constants of your "
                "own, or refit with fit_pure",
                EstimatedParameterWarning,
            )


@lru_cache(maxsize=1024)
def _member(component: Component, eos: str, alpha: str | None) -> Member:
    constants = tuple(component.constants(eos, alpha).items())
    return Member(component.name, pure_constants(component), constants, cp0_of(component) or _STAND_IN_CP0)
