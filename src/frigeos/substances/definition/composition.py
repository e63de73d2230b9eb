"""Compositions as users write them."""

from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats, as_floats
from frigeos.database import BlendRecord, find
from frigeos.solvers.numerics.tolerances import FRACTION_SUM
from frigeos.substances.definition.component import Component, as_component


def read_composition(fluid: Any, basis: str | None) -> tuple[str | None, list[Any], Any, str | None]:
    """The name, the components, their amounts and the basis of what was passed to `Fluid`."""
    if hasattr(fluid, "items"):  # a mapping or a pandas Series
        items, amounts = [name for name, _ in fluid.items()], [amount for _, amount in fluid.items()]
        if any(isinstance(item, str) and isinstance(find(item), BlendRecord) for item in items):
            items, amounts = _dissolve_blends(items, amounts, basis)
        return None, items, amounts, basis
    if not isinstance(fluid, str | Component):
        raise FrigeosError(f"a fluid is a name, a Component or a dict of components and amounts, not {fluid!r:.40}")
    record = find(fluid) if isinstance(fluid, str) else fluid
    if isinstance(record, BlendRecord):
        return record.name, list(record.components), record.mass_percent, "mass"
    return record.name, [fluid], [1.0], "mole"


def _dissolve_blends(items: list[Any], amounts: Any, basis: str | None) -> tuple[list[Any], Any]:
    """Put each blend's own components in its place, and add up those that come twice."""
    totals: dict[Component, float] = {}
    for item, amount in zip(items, _checked_amounts(amounts, len(items), basis), strict=True):
        _, parts, shares, _ = read_composition(item, None)
        members = [as_component(part) for part in parts]
        if len(members) > 1 and basis == "mole":
            shares = np.divide(shares, np.array([member.M for member in members], float))
        for member, share in zip(members, shares, strict=True):
            totals[member] = totals.get(member, 0.0) + amount * share / sum(shares)
    return list(totals), list(totals.values())


def refuse_reordered(z: Any, names: tuple[str, ...]) -> None:
    """A composition goes by position; refuse a pandas object whose labels say otherwise."""
    labels = list(z.axes[-1]) if hasattr(z, "axes") else []
    if labels != list(names) and sorted(map(str, labels)) == sorted(names):
        raise FrigeosError(f"the composition is labeled {labels}, but must be in the order {list(names)}")


def _checked_amounts(amounts: Any, count: int, basis: str | None) -> Floats:
    if basis not in ("mass", "mole"):
        raise FrigeosError('a composition needs basis="mass" or basis="mole"' + (f", not {basis!r}" if basis else ""))
    values = as_floats("the composition", amounts)
    if values.shape != (count,):
        raise FrigeosError(f"the composition must be {count} numbers, one for each component")
    if problem := invalid_fractions(values / 100 if abs(values.sum() - 100) <= 100 * FRACTION_SUM else values):
        raise FrigeosError(problem + (" or 100" if "sum" in problem else ""))
    return values


def to_mole_fractions(amounts: Any, basis: str | None, M: Floats) -> Floats:
    """From fractions or percentages."""
    values = _checked_amounts(amounts, M.size, basis)
    moles = values / M if basis == "mass" else values
    return moles / moles.sum()


def invalid_fractions(z: Floats) -> str:
    """Why these are not fractions, or nothing if they are."""
    if not np.isfinite(z).all():
        return "a fraction is NaN or infinite"
    if z.min() < 0:
        return f"a fraction is negative ({z.min():g})"
    return f"the fractions sum to {z.sum():.7g}, not to 1" if abs(z.sum() - 1) > FRACTION_SUM else ""
