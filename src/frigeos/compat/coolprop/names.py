"""From a fluid's text, with its backend, to the substance."""

from functools import lru_cache

import numpy as np

from frigeos.base.errors import FrigeosError, UnknownFluidError
from frigeos.compat.coolprop.original import NotOursError
from frigeos.compat.substances import Substance, make_substance
from frigeos.substances.fixed_composition import engine_of

_EQUATIONS = {"": None, "HEOS": None, "BICUBIC&HEOS": None, "TTSE&HEOS": None, "PR": "PR", "SRK": "SRK"}

_shifts: dict[str, tuple[float, float]] = {}
"""What `set_reference_state` has added to the molar h and s of a pure or pseudo-pure fluid."""


def equation_of(backend: str) -> str | None:
    if backend not in _EQUATIONS:
        raise NotOursError(f"frigeos has no backend {backend!r}, only 'HEOS::', 'PR::', 'SRK::' and no prefix")
    return _EQUATIONS[backend]


def find_substance(text: str) -> Substance:
    found = _substance_or_refusal(text)
    if isinstance(found, FrigeosError):
        raise type(found)(*found.args)
    return found


@lru_cache(maxsize=256)
def _substance_or_refusal(text: str) -> Substance | FrigeosError:
    """An unknown name is remembered too: its suggestions are slow, and every call for CoolProp's own fluids asks."""
    backend, _, name = text.rpartition("::")
    eos = equation_of(backend)
    try:
        # CoolProp's cubic equations have no binary parameters.
        substance = make_substance(name, eos, ideal_pairs=eos is not None)
    except UnknownFluidError as error:
        return error.with_traceback(None)
    if _shifts and eos is None:
        _shift(substance)
    return substance


def _shift(substance: Substance) -> None:
    fluid, engine = substance.fluid, engine_of(substance.fluid)
    if substance.acts_pure:
        shift = np.array(_shifts.get(fluid.name, (0.0, 0.0)))
    else:
        shifts = np.array([_shifts.get(one.name, (0.0, 0.0)) for one in fluid.components])
        substance.component_zeros[:] += shifts
        shift = fluid.mole_fractions @ shifts
    engine.zeros = engine.zeros_after(*shift / fluid.M)


def shift_zero(name: str, h: float, s: float) -> None:
    """Substances that are found from here on have this much more h and s, per mole, than by default."""
    _shifts[name] = h, s
    _substance_or_refusal.cache_clear()
