"""Moving a fluid's zero of enthalpy and entropy."""

from typing import Any

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import as_number
from frigeos.compat.coolprop.calls import scalar_call
from frigeos.compat.coolprop.names import find_substance, shift_zero
from frigeos.compat.coolprop.original import FOREIGN, hand_over
from frigeos.compat.substances import make_substance
from frigeos.substances.core.reference import REFERENCES
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.homogeneous import homogeneous_state

_DEFAULTS = ("DEF", "RESET")


def set_reference_state(fluid: str, /, *reference: Any) -> None:
    """Give "IIR", "ASHRAE", "NBP" or "DEF", or else T, the molar density, and the molar h and s to have there.

    It holds for later calls and new `AbstractState`s, also of mixtures that contain the fluid.
    """
    if not isinstance(fluid, str) or len(reference) not in (1, 4):
        raise TypeError("use set_reference_state(fluid, name) or set_reference_state(fluid, T, rhomolar, h, s)")
    try:
        substance = find_substance(fluid)
    except FOREIGN as error:
        hand_over(error, "set_reference_state", fluid, *reference)
        return
    if not substance.acts_pure or substance.fluid.eos in ("PR", "SRK"):
        raise FrigeosError(f"a reference state is set for a pure or pseudo-pure fluid under HEOS, not for {fluid!r}")
    unshifted = make_substance(substance.fluid.name).fluid
    shift = _by_name(unshifted, reference[0]) if len(reference) == 1 else _by_state(unshifted, *reference)
    shift_zero(unshifted.name, *shift)
    scalar_call.cache_clear()


def _by_name(fluid: Fluid, name: str) -> tuple[float, float]:
    if name in _DEFAULTS:
        return 0.0, 0.0
    if not isinstance(name, str) or name not in REFERENCES:
        raise FrigeosError(f"unknown reference state {name!r}; choose from {', '.join([*REFERENCES, *_DEFAULTS])}")
    quantity, value, h, s = REFERENCES[name]
    given: Any = {quantity: value}
    liquid = fluid.state(**given, q=0.0)
    return (h - liquid.h) * fluid.M, (s - liquid.s) * fluid.M


def _by_state(fluid: Fluid, T: float, rho: float, h: float, s: float) -> tuple[float, float]:
    T, rho = as_number("T", T, positive=True), as_number("rhomolar", rho, positive=True)
    state = homogeneous_state(engine_of(fluid), T, rho * fluid.M)
    return as_number("h", h) - state.h * fluid.M, as_number("s", s) - state.s * fluid.M
