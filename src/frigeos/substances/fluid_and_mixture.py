"""`Fluid` and `Mixture`, each of which can give the other. Their calculations are in their base classes."""

from dataclasses import replace
from functools import cached_property

from numpy.typing import ArrayLike

from frigeos.base.files import PathLike
from frigeos.models.mixing.recipe import MixingRule
from frigeos.substances.defined import definition_of, set_definition
from frigeos.substances.definition.resolved import Definition
from frigeos.substances.definition.storage import read_definition
from frigeos.substances.fixed_composition import FixedComposition, set_up_fluid
from frigeos.substances.free_composition import FreeComposition


class Fluid(FixedComposition):
    """A pure fluid or a blend: a name, a `Component`, or a dict of components and amounts with its `basis`.

    `reference` fixes the zero of h and s: "IIR", "ASHRAE" or "NBP"; by default IIR, or NBP where there is no liquid at
    0 °C. Everything is in SI units and per kilogram.
    """

    @cached_property
    def mixture(self) -> "Mixture":
        """The same model with its composition free."""
        return mixture_of(definition_of(self))


class Mixture(FreeComposition):
    """Components with an equation of state and a mixing rule. Everything is in SI units and mole fractions.

    A composition is the last axis of its argument, and always whole: [x1, 1 - x1].
    """

    def fluid(self, z: ArrayLike, *, basis: str | None = None, reference: str | None = None) -> Fluid:
        """The blend of one composition, with basis="mole" or "mass"."""
        fluid = Fluid.__new__(Fluid)
        set_up_fluid(fluid, definition_of(self), z, basis, reference)
        return fluid


def mixture_of(definition: Definition) -> Mixture:
    mixture = Mixture.__new__(Mixture)
    set_definition(mixture, definition)
    return mixture


def remixed(mixture: Mixture, mixing: MixingRule) -> Mixture:
    """With another rule or other parameters, and no check or warning repeated."""
    return mixture_of(replace(definition_of(mixture), mixing=mixing, shipped_pairs=False))


def load(path: PathLike) -> Mixture:
    """Read a model that `save` wrote. It gives the same numbers whatever the database now holds."""
    return mixture_of(read_definition(path))
