"""The constants of viscosity, conductivity and surface tension: each fluid's own, and those of one without data."""

import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

PATH = Path(__file__).parent / "data" / "transport.json"
PROPERTIES = ("viscosity", "conductivity", "surface_tension")
ESTIMATE = "estimated from the critical point, the acentric factor and the molar mass"


@dataclass(frozen=True)
class TransportFit:
    """One property of one fluid. The file says what the constants mean.

    `deviations` are the mean absolute ones from the source, in percent, by region.
    """

    constants: tuple[float, ...]
    source: str
    T_min: float
    T_max: float
    deviations: tuple[tuple[str, float], ...] = ()

    @property
    def estimated(self) -> bool:
        return self.source == ESTIMATE


@cache
def _read() -> dict[str, Any]:
    return json.loads(PATH.read_text(encoding="utf-8"))


@cache
def stored_fit(name: str, quantity: str) -> TransportFit | None:
    """Of a fluid by its name in the database; None if there were no values to fit to."""
    entry = _read()["fluids"][name].get(quantity)
    if entry is None:
        return None
    source, deviations = _read()["sources"][entry["source"]], tuple(entry["deviations"].items())
    T_min, T_max = entry["T"]
    return TransportFit(tuple(entry["constants"]), source, T_min, T_max, deviations)


def typical_error(quantity: str) -> float:
    """Of an estimate, in percent: the median over the refrigerants' liquids, each left out of the fit in turn."""
    return _read()["left out"][quantity]["median"]


def features(Tc: float, omega: float, M: float) -> list[float]:
    """What the constants of a fluid without data are linear in."""
    return [1.0, omega - 0.25, math.log(M / 0.1), math.log(Tc / 380)]


def units(quantity: str, Tc: float, pc: float) -> list[float]:
    """In which the first constants of a property are alike for all fluids: by corresponding states."""
    size = (1.380649e-23 * Tc / pc) ** (1 / 3)
    return {"viscosity": [size, Tc], "conductivity": [], "surface_tension": [pc * size]}[quantity]


def estimated_fit(quantity: str, Tc: float, pc: float, omega: float, M: float, table: Any = None) -> TransportFit:
    """`table` has a row for each constant and a column for each feature; by default it is the shipped one."""
    constants = np.array(_read()["estimates"][quantity] if table is None else table) @ features(Tc, omega, M)
    scales = units(quantity, Tc, pc)
    constants[: len(scales)] *= scales
    return TransportFit(tuple(constants.tolist()), ESTIMATE, 0.4 * Tc, 2 * Tc)
