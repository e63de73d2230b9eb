"""The operating conditions of a cycle."""

from dataclasses import dataclass
from typing import Any

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats, as_floats
from frigeos.substances.inputs import common_shape, flat

CONVENTIONS = ("dew", "mean")


@dataclass(frozen=True)
class Conditions:
    """The numbers that `cycle` was given, by keyword. Those of the other kind of high side are left out."""

    numbers: dict[str, Floats]
    convention: str

    @classmethod
    def checked(cls, convention: str, **given: Any) -> "Conditions":
        if not isinstance(convention, str) or convention not in CONVENTIONS:
            raise FrigeosError(f'convention must be "dew" or "mean", not {convention!r:.40}')
        absent = {name for name in ("T_cond", "p_high", "T_out", "ihx") if given[name] is None}
        if "T_cond" not in absent and not absent >= {"p_high", "T_out"}:
            raise FrigeosError("p_high and T_out replace T_cond in a transcritical cycle: give one or the other")
        if absent >= {"T_cond", "T_out"}:
            raise FrigeosError("give T_cond, or for a transcritical cycle T_out, the gas cooler's outlet temperature")
        if missing := [name for name, value in given.items() if value is None and name not in absent]:
            raise FrigeosError(f"{missing[0]} must be a number or an array of numbers, not None")
        numbers = {name: as_floats(name, value) for name, value in given.items() if name not in absent}
        if "T_out" in numbers and numbers["subcooling"].any():
            raise FrigeosError("a transcritical cycle has no subcooling: T_out sets the gas cooler's outlet")
        return cls({"ihx": as_floats("ihx", 0.0), **numbers}, convention)

    @property
    def shape(self) -> tuple[int, ...]:
        return common_shape(**{name: values.shape for name, values in self.numbers.items() if values.ndim})

    def spread(self, shape: tuple[int, ...]) -> "Conditions":
        """With each number broadcast to a shape, and then flattened."""
        return Conditions({name: flat(values, shape) for name, values in self.numbers.items()}, self.convention)

    def __getitem__(self, name: str) -> Floats:
        return self.numbers[name]

    def __contains__(self, name: str) -> bool:
        return name in self.numbers
