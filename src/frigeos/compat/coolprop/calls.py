"""Turning the texts of a call into a function of its two numbers, once."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from frigeos.base.errors import FrigeosError, StateError
from frigeos.compat.coolprop.hints import with_hint
from frigeos.compat.coolprop.keys import find_key, is_key, per_kilogram
from frigeos.compat.coolprop.outputs import CONSTANTS, constant, reader
from frigeos.compat.substances import Substance, make_substance
from frigeos.substances.core.engine import PAIRS
from frigeos.substances.core.single_state import Argument, Call, one_property
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.inputs import Errors
from frigeos.substances.state import State

_EQUATIONS = {"": None, "HEOS": None, "BICUBIC&HEOS": None, "TTSE&HEOS": None, "PR": "PR", "SRK": "SRK"}
_INPUTS = {"T": "T", "P": "p", "Dmass": "rho", "Hmass": "h", "Smass": "s", "Umass": "u", "Q": "q_molar", "Qmass": "q"}
_OUTPUTS = _INPUTS | {"Cpmass": "cp", "Cvmass": "cv", "speed_of_sound": "w"}


@lru_cache(maxsize=256)
def find_substance(text: str) -> Substance:
    backend, _, name = text.rpartition("::")
    if backend not in _EQUATIONS:
        raise FrigeosError(f"frigeos has no backend {backend!r}; use 'HEOS::', 'PR::', 'SRK::' or no prefix")
    # CoolProp's cubic equations have no binary parameters.
    return make_substance(name, _EQUATIONS[backend], ideal_pairs=_EQUATIONS[backend] is not None)


@lru_cache(maxsize=1024)
def scalar_call(output: str, name1: str, name2: str, fluid: str) -> Call:
    if not all(isinstance(text, str) for text in (output, name1, name2, fluid)):
        raise TypeError("keys and fluids are texts")
    substance = find_substance(fluid)
    if is_key(output) and find_key(output) in CONSTANTS:
        value = constant(output, substance)
        return lambda a, b: value
    read, solve = reader(output, substance), parse_inputs(name1, name2, substance)

    def call(a: float, b: float) -> float:
        state = solve(a, b, "raise")
        value = read(state)
        if value != value:
            where = "inside the two-phase region" if 0 < state.q < 1 else "at this state"
            raise StateError(f"{fluid} at {name1} = {a:.7g}, {name2} = {b:.7g}: {output} is not defined {where}")
        return float(value)

    if "|" in output + name1 + name2:
        return call
    key, power = per_kilogram(find_key(output))
    wanted, arguments = (_OUTPUTS.get(key, ""), substance.fluid.M**power), _arguments(name1, name2, substance.fluid)
    return one_property(engine_of(substance.fluid), wanted, *arguments, -1.0 if key == "Q" else None, call)


def parse_inputs(name1: str, name2: str, substance: Substance) -> Callable[[Any, Any, Errors], State]:
    """The function that gives the state from the two values."""
    fluid = substance.fluid
    (key1, _, hint1), (key2, _, hint2) = name1.partition("|"), name2.partition("|")
    if hint1 and hint2:
        raise FrigeosError("a phase can be given on only one of the two input keys")
    (first, scale1), (second, scale2) = _arguments(key1, key2, fluid)
    state: Any = with_hint(fluid, hint1 or hint2, {first, second})
    return lambda a, b, errors: state(**{first: a * scale1, second: b * scale2, "errors": errors})


def _arguments(key1: str, key2: str, fluid: Fluid) -> tuple[Argument, Argument]:
    first, second = _argument(key1, fluid), _argument(key2, fluid)
    if (first[0], second[0]) not in PAIRS and (second[0], first[0]) not in PAIRS:
        raise FrigeosError(
            f"frigeos has no input pair {key1}-{key2}; "
            "it has T or P with any of T, P, Q, D, H and S, and P-U, H-S, D-H, D-S and D-U"
        )
    return first, second


def _argument(text: str, fluid: Fluid) -> Argument:
    key, power = per_kilogram(find_key(text))
    if key not in _INPUTS:
        raise FrigeosError(f"{text!r} cannot be an input; use T, P, Q, D, H, S or U, or a molar form such as Hmolar")
    return _INPUTS[key], fluid.M**-power
