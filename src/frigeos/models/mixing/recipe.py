"""What a mixing rule consists of: its parameters, its routines, and what a fit needs to know of it."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats, as_floats
from frigeos.models.cubic.records import CubicModel
from frigeos.models.interface import Routines

SLOPE_TEMPERATURE = 298.15
"""Binary parameters are linear in T about this temperature."""

# How a keyword's matrix relates to its transpose. SHARED is symmetric, and one number may stand for all pairs.
SYMMETRIC, ANTISYMMETRIC, ORDERED, SHARED = "symmetric", "antisymmetric", "ordered", "shared"

Start = dict[str, float]
"""Scaled values of some parameters, by name."""


class MixingRule:
    """The base of the frozen dataclasses in which users give a rule's parameters."""

    def __post_init__(self: Any) -> None:
        for field in fields(self):
            values = as_floats(field.name, getattr(self, field.name))
            if not np.isfinite(values).all():
                raise FrigeosError(f"{field.name} must be finite")
            object.__setattr__(self, field.name, _nested_tuples(values.tolist()))


class Parameter(NamedTuple):
    """One number of a binary, as a fit names it. Bounds and errors are those of its scaled value.

    An energy is scaled by RT, and a slope is the change from the middle to the end of the data's range.
    """

    name: str
    keyword: str
    """Of the rule's class. An ORDERED keyword has two parameters, that of 12 first."""
    symbol: str
    """As in TeX, with Greek letters as they are."""
    bounds: tuple[float, float]
    largest_error: float
    """Beyond this standard error, the model is too far from linear for a confidence interval to hold."""
    is_energy: bool = False
    slope_of: str = ""
    usual: float | None = None
    """With a usual value, it is fitted only on request."""


@dataclass(frozen=True)
class Rule:
    name: str
    """Its tag in a fit's `mixing=`."""
    label: str
    kind: type[MixingRule]
    """The class that users pass; model files hold its name and its fields."""
    keywords: Mapping[str, str]
    """Each field of that class, with its symmetry."""
    record: type[CubicModel]
    fill: Callable[[Any, Mapping[str, Floats]], None]
    """Writes a matrix for each keyword into the record."""
    routines: Routines
    """For `set_pairs` and `mix`."""
    parameters: tuple[Parameter, ...]
    starts: Sequence[Start]
    """A fit descends first from the best of these."""
    further_starts: Callable[[Start], list[Start]] = lambda first: []
    """Where else to descend from, given the free parameters at the first minimum."""
    moves_covolume: bool = False
    fails_when_hot: bool = False
    """Whether the model can give out below twice the critical temperature."""

    def with_values(self, mixing: MixingRule, n: int) -> "Mixing":
        matrices = {name: _matrix(name, getattr(mixing, name), n, form) for name, form in self.keywords.items()}
        return Mixing(self, matrices)

    def __reduce__(self) -> tuple[Any, ...]:
        return _recipe_beside, (self.kind,)


def _recipe_beside(kind: type[MixingRule]) -> Rule:
    return next(rule for rule in sys.modules[kind.__module__].RECIPES if rule.kind is kind)


class Mixing(NamedTuple):
    """A rule, with a checked matrix for each of its keywords."""

    rule: Rule
    matrices: dict[str, Floats]


def _nested_tuples(value: Any) -> Any:
    return tuple(map(_nested_tuples, value)) if isinstance(value, list) else value


def _matrix(name: str, value: Any, n: int, form: str) -> Floats:
    values, sign = np.array(value), -1 if form == ANTISYMMETRIC else 1
    if form == SHARED and values.shape in ((), (n, n)):
        values = values * (1 - np.eye(n))
    if values.ndim == 0 and value == 0:
        return np.zeros((n, n))
    if n == 2 and values.shape == ((2,) if form == ORDERED else ()):
        upper, lower = value if form == ORDERED else (value, sign * value)
        return np.array([[0.0, upper], [lower, 0.0]])
    if values.shape != (n, n):
        short = "" if n != 2 else f"a pair ({name}12, {name}21) or " if form == ORDERED else "a number or "
        raise FrigeosError(f"{name} must be {short}a {n} by {n} matrix for {n} components")
    if values.diagonal().any():
        raise FrigeosError(f"the diagonal of {name} must be zero")
    if form != ORDERED and np.abs(values - sign * values.T).max() > 1e-12:
        raise FrigeosError(f"{name} must be {SYMMETRIC if sign > 0 else ANTISYMMETRIC}")
    return values
