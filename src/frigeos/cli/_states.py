"""States as the commands `props` and `table` read and list them."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from frigeos.base.errors import FrigeosError
from frigeos.base.units import parse

if TYPE_CHECKING:
    from frigeos.substances.state import State

PROPERTIES = {
    "T": "Temperature",
    "p": "Pressure",
    "rho": "Density",
    "v": "Specific volume",
    "u": "Internal energy",
    "h": "Enthalpy",
    "s": "Entropy",
    "g": "Gibbs energy",
    "phase": "Phase",
    "q": "Vapor fraction by mass",
    "Z": "Compressibility factor",
    "cp": "Isobaric heat capacity",
    "cv": "Isochoric heat capacity",
    "gamma": "Heat capacity ratio",
    "w": "Speed of sound",
    "joule_thomson": "Joule-Thomson coefficient",
    "viscosity": "Viscosity",
    "conductivity": "Thermal conductivity",
    "prandtl": "Prandtl number",
    "surface_tension": "Surface tension",
}
TRANSPORT = ("viscosity", "conductivity", "prandtl", "surface_tension")
_INPUTS = {name.lower(): name for name in ("T", "p", "q", "h", "s", "u", "rho")} | {"d": "rho"}


def read_input(text: str, M: float) -> tuple[str, float]:
    """The name and SI value of a text such as "T=5C"."""
    key, equals, value = text.partition("=")
    name = _INPUTS.get(key.strip().lower())
    if not equals or name is None:
        raise FrigeosError(
            f"cannot read {text!r}; write T, p, q, h, s, u or rho with a value and no spaces, such as T=5C"
        )
    try:
        return name, parse(value, name, M)
    except FrigeosError as error:
        raise FrigeosError(f"{name}: {error}") from None


def state_columns(state: "State", transport: bool) -> dict[str, Any]:
    """The columns of `State.to_frame`, without the time that pandas takes to load, and those of `transport`."""
    import numpy as np

    columns = {}
    for name in (name for name in PROPERTIES if transport or name not in TRANSPORT):
        with suppress(FrigeosError):  # a saved fluid without an ideal-gas heat capacity has no caloric properties
            columns[name] = np.ravel(getattr(state, name))
    return columns
