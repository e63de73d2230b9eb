"""Which constants a fit adjusts, from where, and within which bounds."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError, warn
from frigeos.base.numbers import Floats, as_number
from frigeos.models.cubic.equation import Cubic
from frigeos.models.recipes import Alpha
from frigeos.substances.definition.component import Component, pure_constants, with_constants

_LABELS = {
    "mathias_copeman": ("c1", "c2", "c3"),
    "twu": ("L", "M", "N"),
    "kappa1": ("kappa1",),
    "geos3c": ("C1", "C2", "C3"),
    "Zc": ("Zc",),
}
# Vapor pressures hardly determine Twu's exponent N M. Below Zc = 0.25, GEOS+ has no covolume.
_BOUNDS = {"exponent": (0.5, 3.5), "Zc": (0.251, 0.4)}
_SET_THE_VOLUME = ("C1", "Zc")


class Unknowns:
    """The constants of an equation as single numbers with labels, of which the `free` ones form a vector."""

    def __init__(
        self, component: Component, equation: Cubic, alpha: Alpha | None, fixed: Mapping[str, float] | None
    ) -> None:
        names = equation.constant_names(alpha)
        if not names:
            raise FrigeosError(f"{equation.name}'s own alpha function has no constants; give alpha='MC' or 'Twu'")
        self._equation = equation
        self._current = component.constants(equation.name, alpha.name if alpha else None)
        self._names = [name for name in names if name != "correction"]
        # A start that owes nothing to stored constants gives the same fit whatever is stored.
        corrected = "correction" in names
        self.values = self._labeled(
            self._current if corrected else equation.complete_constants(alpha, pure_constants(component), {})
        )
        if not isinstance(fixed, Mapping | None) or set(fixed or ()) - set(self.values):
            raise FrigeosError(f"fixed must map some of {', '.join(self.values)} to their values, not {fixed!r:.60}")
        self.values |= {label: as_number(label, value) for label, value in (fixed or {}).items()}
        self.free = [label for label in self.values if label not in (fixed or ())]

    def _labeled(self, constants: Mapping[str, Any]) -> dict[str, float]:
        values: dict[str, float] = {}
        for name in self._names:
            numbers = np.ravel(constants[name]).tolist()
            labels = _LABELS.get(name) or [f"{name}_{k + 1}" for k in range(len(numbers))]
            values.update(zip(labels, numbers, strict=True))
        return values

    @property
    def need_volumes(self) -> bool:
        return any(label in self.values for label in _SET_THE_VOLUME)

    def hold_volume(self) -> None:
        """Without measured volumes, keep the constant that sets them: vapor pressures alone would spoil it."""
        for label in set(_SET_THE_VOLUME) & set(self.free):
            self.free.remove(label)
            self.values[label] = self._labeled(self._current)[label]
            if label == "C1":
                warn(f"there are no liquid densities, so C1 of {self._equation.name} stays {self.values[label]:.4g}")

    @property
    def start(self) -> Floats:
        return np.array([self.values[label] for label in self.free])

    @property
    def _all_of_twu(self) -> bool:
        return self.free[-3:] == list(_LABELS["twu"])

    def to_search(self, x: Floats) -> tuple[Floats, tuple[Floats, Floats]]:
        """The point in the optimizer's coordinates, and its bounds.

        In L, M and N the minimum lies in a long curved valley. The slope and curvature of ln α at Tc make it straight.
        """
        point, labels = x.copy(), self.free
        if self._all_of_twu:
            L, M, N = x[-3:]
            point[-3:] = N * (M - 1) - L * N * M, L * (N * M) ** 2, N * M
            labels = [*labels[:-3], "slope", "curvature", "exponent"]
        low, high = np.array([_BOUNDS.get(label, (-np.inf, np.inf)) for label in labels]).T
        return point, (np.minimum(low, point), np.maximum(high, point))

    def from_search(self, point: Floats) -> Floats:
        if not self._all_of_twu:
            return point
        slope, curvature, exponent = point[-3:]
        N = exponent - slope - curvature / exponent
        return np.append(point[:-3], [curvature / exponent**2, exponent / N, N])

    def labeled(self, x: Floats) -> dict[str, float]:
        return self.values | dict(zip(self.free, x.tolist(), strict=True))

    def constants(self, x: Floats) -> dict[str, Any]:
        """Everything that the equation reads, as `Component.constants` gives it."""
        numbers, constants = iter(self.labeled(x).values()), dict(self._current)
        for name in self._names:
            old = constants[name]
            constants[name] = tuple(next(numbers) for _ in old) if np.ndim(old) else next(numbers)
        return constants

    def apply(self, component: Component, x: Floats) -> Component:
        return with_constants(component, self._equation.family, self.constants(x))
