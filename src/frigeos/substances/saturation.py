"""A fluid's saturated states."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from frigeos.substances.definition.component import Component
from frigeos.substances.inputs import Errors, Immutable, shaped
from frigeos.substances.state import State

if TYPE_CHECKING:
    import pandas as pd


class _Fluid(Protocol):
    name: str

    @property
    def components(self) -> tuple[Component, ...]: ...
    @property
    def state(self) -> Callable[..., State]: ...


class Saturation(Immutable):
    """The bubble state `liquid` and the dew state `vapor`. For a blend at given T, their pressures differ."""

    liquid: State
    _fluid: _Fluid
    _given: str
    _errors: Errors

    def __init__(self, fluid: _Fluid, given: str, value: Any, errors: Errors) -> None:
        liquid = fluid.state(**{given: value}, q=0.0, errors=errors)
        self.__dict__.update(liquid=liquid, _fluid=fluid, _given=given, _errors=errors)
        if len(fluid.components) > 1:
            self.__dict__["vapor"] = fluid.state(**{given: value}, q=1.0, errors=errors)

    @cached_property
    def vapor(self) -> State:
        return self.liquid.vapor

    @cached_property
    def _bubble_at_dew_pressure(self) -> State:
        if self._given == "p" or len(self._fluid.components) == 1:
            return self.liquid
        return self._fluid.state(p=self.vapor.p, q=0.0, errors=self._errors)

    def _shaped(self, values: Any) -> Any:
        return shaped(np.asarray(values), np.shape(values))

    @cached_property
    def latent_heat(self) -> Any:
        """Dew less bubble enthalpy at the dew pressure, J/kg."""
        return self._shaped(self.vapor.h - self._bubble_at_dew_pressure.h)

    @cached_property
    def glide(self) -> Any:
        """Dew less bubble temperature at the dew pressure, K."""
        return self._shaped(self.vapor.T - self._bubble_at_dew_pressure.T)

    @property
    def ok(self) -> Any:
        return self._shaped(self.liquid.ok & self.vapor.ok)

    def to_frame(self) -> "pd.DataFrame":
        """Both states side by side, with the suffixes _liquid and _vapor."""
        sides = {"liquid": self.liquid, "vapor": self.vapor}
        liquid, vapor = (
            state.to_frame().drop(columns=["phase", "q"]).add_suffix(f"_{key}") for key, state in sides.items()
        )
        frame = liquid.join(vapor).assign(glide=np.ravel(self.glide))
        return frame.assign(latent_heat=np.ravel(self.latent_heat)) if "h_liquid" in frame else frame

    def __repr__(self) -> str:
        return f"<Saturation of {self._fluid.name}: {self.liquid!r}, {self.vapor!r}>"
