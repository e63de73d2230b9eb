"""Fluids as CoolProp names them, with its zero of enthalpy and entropy."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.database import find_fluid
from frigeos.database.reference import coolprop_mixture_scales
from frigeos.models.mixing.rules.van_der_waals import VanDerWaals
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid

_DILUTE = 1e-9  # kg/m3
_PART = re.compile(r"\s*(.+)\[([^\[\]]*)\]\s*")
# Without ".mix", CoolProp 8.1 takes these as pseudo-pure fluids with a zero of their own: a state, its h and its s.
_IIR = {"T": 273.15, "q": 0.0}, 2e5, 1e3
_PSEUDO_PURE = {
    **dict.fromkeys(["R404A", "R407C", "R410A", "R507A"], _IIR),
    "air": ({"T": 250.0, "p": 1e5}, 376012.33, 3707.1303),
}


@dataclass(frozen=True, eq=False)
class Substance:
    """`acts_pure` holds for pure and pseudo-pure fluids, for which CoolProp knows supercritical phases."""

    fluid: Fluid
    acts_pure: bool
    component_zeros: np.ndarray
    """What each component adds to the molar h and s of a mixture, whose zero is their mean; 0 if it acts pure."""

    def phase_offsets(self, fractions: np.ndarray) -> np.ndarray:
        """What a phase's molar h and s lack, since a `State` gives both phases the zero of the whole fluid."""
        return (fractions - self.fluid.mole_fractions) @ self.component_zeros


def make_substance(name: str, eos: str | None = None, basis: str = "mole", ideal_pairs: bool = False) -> Substance:
    """From "R32", "R410A", "R410A.mix" or "R32[0.5]&R125[0.5]". `ideal_pairs` sets every binary parameter to zero."""
    stem = re.sub(r"(?i)\.mix$", "", name.strip())
    amounts = _amounts(stem)
    if amounts is None:
        fluid = Fluid(stem, eos, mixing=VanDerWaals() if ideal_pairs else None)
    else:
        fluid = Fluid(amounts, eos, mixing=VanDerWaals() if ideal_pairs else None, basis=basis)
    own_zero = _PSEUDO_PURE.get(fluid.name) if stem == name.strip() else None
    if len(fluid.components) == 1 and fluid.eos == "HEOS":
        record = find_fluid(fluid.components[0].name)
        T, h, s, *_ = record.coolprop_zero
        own_zero = {"T": T, "q": 0.0}, h / record.M, s / record.M
    component_zeros = np.zeros((len(fluid.components), 2)) if own_zero else _zeros_of_ideal_gases(fluid)
    h, s = fluid.mole_fractions @ component_zeros / engine_of(fluid).data.model.R
    # The fluid is ours alone, so its zero may move; this spares every call a conversion.
    engine_of(fluid).zeros = _zeros_at(fluid, *own_zero) if own_zero else (h, s)
    return Substance(fluid, own_zero is not None or len(fluid.components) == 1, component_zeros)


def _amounts(text: str) -> dict[str, float] | None:
    """The components that are present, or None for a plain name."""
    if "&" not in text and not text.endswith("]"):
        return None
    amounts: dict[str, float] = {}
    for part in text.split("&"):
        found = _PART.fullmatch(part)
        if found is None:
            raise FrigeosError(f"each component of {text!r} needs its fraction, as in 'R32[0.5]&R125[0.5]'")
        component = find_fluid(found[1]).name
        if component in amounts:
            raise FrigeosError(f"{component} comes twice in {text!r}")
        try:
            amounts[component] = float(found[2])
        except ValueError:
            raise FrigeosError(f"the fraction {found[2]!r} in {text!r} is not a number") from None
    return {component: amount for component, amount in amounts.items() if amount != 0} or amounts


def _zeros_at(fluid: Fluid, inputs: dict, h: float, s: float) -> tuple[float, float]:
    """The constants of the ideal gas's h/R and s/R with which a state has this h and s."""
    state = fluid.state(**inputs)
    return engine_of(fluid).zeros_after(h - state.h, s - state.s)


def _zeros_of_ideal_gases(fluid: Fluid) -> np.ndarray:
    """CoolProp's mixtures and cubic equations share the ideal gases of its pure fluids, as ours do."""
    eos = "HEOS" if fluid.eos == "HEOS" else "PR"  # the cubics have one ideal gas
    return np.array([_zeros_of_pure(component.name, eos) for component in fluid.components])


@cache
def _zeros_of_pure(name: str, eos: str) -> np.ndarray:
    """In J/mol and J/(mol K)."""
    record = find_fluid(name)
    fluid, (T, _, _, h, s) = Fluid(name, eos), record.coolprop_zero
    residual = fluid.state(T=T, p=1.0).residual
    zeros = _zeros_at(fluid, {"T": T, "p": 1.0}, h / record.M + residual.h, s / record.M + residual.s)
    if eos == "HEOS":  # in a mixture, CoolProp evaluates some ideal gases at a slightly scaled T and density
        engine_of(fluid).zeros, (by_T, by_rho) = zeros, coolprop_mixture_scales(name)
        scaled = fluid.state(T=T / by_T, rho=_DILUTE / by_rho)
        zeros = _zeros_at(fluid, {"T": T, "rho": _DILUTE}, by_T * scaled.h, scaled.s)
    return np.multiply(zeros, engine_of(fluid).data.model.R)
