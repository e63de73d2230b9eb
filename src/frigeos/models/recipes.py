"""What every equation of state tells the rest of the package, and what it is told about each component."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

from frigeos.models.interface import Model, Routines

Constants = Mapping[str, Any]
"""Fitted constants by name; each is a number or a tuple of numbers."""
Row = tuple[float, ...]


class Pure(NamedTuple):
    """The constants of a fluid that belong to no equation."""

    Tc: float
    pc: float
    omega: float
    Zc: float
    M: float


class Member(NamedTuple):
    """One component of a model that is to be assembled."""

    name: str
    pure: Pure
    constants: tuple[tuple[str, Any], ...]
    """The items of `complete_constants`."""
    cp0: tuple[float, Row]
    """θ and the terms of the ideal gas's cp/R, as `polynomial_gas` reads them."""


@dataclass(frozen=True)
class Alpha:
    """An alpha function that can replace a cubic's own."""

    name: str
    constant: str
    """The name of its fitted constants."""
    row: Callable[[Row], Row]
    estimate: Callable[[float], Row]
    """Its constants, given only the value that alpha must have at 0.7 Tc."""


@dataclass(frozen=True)
class EquationOfState(ABC):
    """A value of `eos=`. As it stands it has no fitted constants, and takes neither `alpha=` nor `mixing=`."""

    name: str
    _: KW_ONLY
    constants: tuple[str, ...] = ()
    """The names of the fitted constants that it reads."""
    fixed_alpha: str = "it is no cubic"
    """Why no alpha function can be chosen, if none can."""
    shares_constants_with: str = ""
    takes_given_constants: bool = True
    """False where alpha constants from elsewhere, which belong to PR or SRK, could only be wrong."""
    takes_mixing: ClassVar[bool] = False

    @property
    def family(self) -> str:
        """The name under which its constants are stored."""
        return self.shares_constants_with or self.name

    def constant_names(self, alpha: Alpha | None) -> tuple[str, ...]:
        """The fitted constants that it reads with this alpha function."""
        return self.constants if alpha is None else (alpha.constant,)

    def complete_constants(self, alpha: Alpha | None, pure: Pure, known: Constants) -> Constants:
        """Just the constants that it reads, with estimates for those that are not known."""
        return {name: known[name] for name in self.constant_names(alpha)}

    @abstractmethod
    def assemble(self, members: Sequence[Member], alpha: Alpha | None, mixing: Any) -> tuple[Model, Routines]:
        """The record of a model's constants, and the routines that read it."""
