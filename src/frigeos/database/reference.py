"""The reference equations of the pure fluids, and their pairs. The files say what the columns of each form mean."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent / "data" / "reference"
SPINODAL_KNOTS, WIDEST_SPINODAL = 25, 2.2
"""Spinodals are listed at values of √(Tc/T - 1) that rise as squares from zero to the widest."""

RESIDUAL_FORMS = {
    "power": "n t d l c: n τ^t δ^d exp(-c δ^l)",
    "gaussian": "n t d η ε β γ: n τ^t δ^d exp(-η (δ - ε)² - β (τ - γ)²)",
    "gerg": "n t d η ε β γ: n τ^t δ^d exp(-η (δ - ε)² - β (δ - γ))",
    "double": "n t d l c m k: n τ^t δ^d exp(-c δ^l - k τ^m)",
    "bell": "n t d η ε β γ b: n τ^t δ^d exp(-η (δ - ε)² + 1/(β (τ - γ)² + b))",
    "nonanalytic": "n a b β A B C D: n δ (θ² + B |δ - 1|^2a)^b exp(-C (δ - 1)² - D (τ - 1)²), "
    "θ = 1 - τ + A |δ - 1|^(1/β)",
}
IDEAL_FORMS = {
    "power": "c p: c/τ^p in cp0/R",
    "einstein": "n θ σ: n u² exp(-u)/(1 - σ exp(-u))² in cp0/R, u = θ/T",
}

Rows = tuple[tuple[float, ...], ...]
Terms = tuple[tuple[str, Rows], ...]
"""The rows of each form."""


@dataclass(frozen=True)
class ReferenceEquation:
    """A pure fluid's Helmholtz energy in τ = T_reducing/T and δ = rho/rho_reducing, in SI units and per mole."""

    name: str
    citation: str
    R: float
    M: float
    T_reducing: float
    rho_reducing: float
    # The critical point that the terms really have.
    Tc: float
    pc: float
    rho_c: float
    # Its authors' range.
    T_min: float
    T_max: float
    p_max: float
    residual: Terms
    ideal: Terms
    # Volumes over the critical one, which keep the solvers on the true branches.
    v_least: float
    liquid_spinodal: tuple[float, ...]
    vapor_spinodal: tuple[float, ...]
    T_sound: float
    """The lower of T_min and the triple point, unless the extended equation's liquid has a negative cv there."""


@dataclass(frozen=True)
class ReferencePair:
    """The reducing parameters of Kunz and Wagner (2012), and a departure function with its weight F.

    `deviation` is in percent of bubble pressure, from what a pair of our own was fitted to.
    """

    beta_T: float
    gamma_T: float
    beta_v: float
    gamma_v: float
    source: str
    F: float = 0.0
    departure: Terms = ()
    estimated: bool = False
    deviation: float = field(default=math.nan, compare=False)

    def reversed(self) -> "ReferencePair":
        return replace(self, beta_T=1 / self.beta_T, beta_v=1 / self.beta_v)


def frozen(value: Any) -> Any:
    """JSON's lists and objects as tuples, so that what holds them can be a key."""
    if isinstance(value, Mapping):
        return tuple((key, frozen(member)) for key, member in value.items())
    if isinstance(value, list | tuple):
        return tuple(map(frozen, value))
    return float(value) if type(value) is int else value


@cache
def _read(name: str) -> dict[str, Any]:
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


@cache
def reference_equation(name: str) -> ReferenceEquation:
    """Of a pure fluid, by its name in the database."""
    return ReferenceEquation(name=name, **dict(frozen(_read("fluids")["fluids"][name])))


def coolprop_mixture_scales(name: str) -> list[float]:
    """The T and the density by which CoolProp reduces a fluid's ideal gas in a mixture, over its equation's own."""
    return _read("fluids")["coolprop_mixture_scales"].get(name, [1.0, 1.0])


@cache
def published_pair(first: str, second: str) -> ReferencePair | None:
    return _pair("published-pairs", first, second)


@cache
def reference_pair(first: str, second: str) -> ReferencePair | None:
    """In this order. Our own fit takes the place of a published pair that misses the measurements."""
    return _pair("fitted-pairs", first, second) or published_pair(first, second)


def _pair(file: str, first: str, second: str) -> ReferencePair | None:
    document = _read(file)
    for one, other in ((first, second), (second, first)):
        if entry := document["pairs"].get(f"{one} + {other}"):
            fields = {"beta_v": 1.0, "gamma_v": 1.0, **entry, "source": document["sources"][entry["source"]]}
            if "departure" in entry:
                fields["departure"] = frozen(document["departures"][entry["departure"]])
            return ReferencePair(**fields) if one == first else ReferencePair(**fields).reversed()
    return None
