"""The single-stage vapor-compression cycle, without pressure drops or heat losses, on flat arrays."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.cycles.conditions import Conditions
from frigeos.cycles.searches import match_temperature, maximize
from frigeos.cycles.state_chain import Mask, Run
from frigeos.cycles.working_fluids import OneFluid
from frigeos.solvers.status import NO_STATE
from frigeos.substances.state import State, doubtful_states

if TYPE_CHECKING:
    import pandas as pd

# Nearer to saturation than this many kelvins, T and p do not tell a pure fluid's phase.
_SATURATED = 1e-7
_HIGHEST_REDUCED_PRESSURE = 6.0

_POSITIVE_KELVINS = (lambda T: T > 0, "a positive temperature in kelvins")
_DIFFERENCE = (lambda dT: dT >= 0, "zero or a positive number of kelvins")
_VALID: dict[str, tuple[Callable[[Floats], Mask], str]] = {
    "T_evap": _POSITIVE_KELVINS,
    "T_cond": _POSITIVE_KELVINS,
    "T_out": _POSITIVE_KELVINS,
    "p_high": (lambda p: p > 0, "a positive pressure in pascals"),
    "superheat": _DIFFERENCE,
    "subcooling": _DIFFERENCE,
    "efficiency": (lambda share: (share > 0) & (share <= 1), "above 0 and at most 1"),
    "ihx": (lambda share: (share >= 0) & (share <= 1), "an effectiveness from 0 to 1"),
}


class CycleStates(NamedTuple):
    """The states in the order of flow. Without an internal heat exchanger, two pairs of them coincide."""

    suction: State
    discharge: State
    condenser_outlet: State
    valve_inlet: State
    evaporator_inlet: State
    evaporator_outlet: State

    def to_frame(self) -> "pd.DataFrame":
        """A row for each state, and within it for each point of an array."""
        import pandas as pd

        columns = ["state", "T", "p", "h", "s", "rho", "q", "phase"]
        frames = [state.to_frame().assign(state=name) for name, state in self._asdict().items()]
        return pd.concat(frames, ignore_index=True)[columns]


def distinct_states(states: CycleStates) -> dict[str, State]:
    """One operating point's states by name, less the two that only repeat others."""
    named = states._asdict()
    if states.suction.h == states.evaporator_outlet.h:
        del named["valve_inlet"], named["evaporator_outlet"]
    return named


def is_doubtful(states: CycleStates) -> Mask:
    """Where the liquid side has a state that the model is not trusted with; the vapor side never is alone in that."""
    flags = doubtful_states(states.condenser_outlet) | doubtful_states(states.evaporator_inlet)
    return flags if states.valve_inlet is states.condenser_outlet else flags | doubtful_states(states.valve_inlet)


class _LowSide(NamedTuple):
    dew: State
    valve_inlet: State
    inlet: State
    outlet: State
    suction: State


def check_conditions(run: Run, conditions: Conditions) -> None:
    """Refuse the points at which no fluid could run a cycle."""

    def check(name: str, is_valid: Callable[[Floats], Mask], wanted: str) -> None:
        values = conditions[name]
        run.refuse(~(is_valid(values) & np.isfinite(values)), lambda k: f"{name} must be {wanted}, not {values[k]:g}")

    for name in conditions.numbers:
        check(name, *_VALID[name])
    hot = "T_cond" if "T_cond" in conditions else "T_out"
    T_hot, T_evap = conditions[hot], conditions["T_evap"]
    run.refuse(T_hot <= T_evap, lambda k: f"{hot} = {T_hot[k]:.6g} K must lie above T_evap = {T_evap[k]:.6g} K")


def solve_cycle(run: Run, conditions: Conditions) -> tuple[CycleStates, dict[str, Floats]]:
    """The states and the figures, which mean something only where the run is still alive afterward."""
    check_conditions(run, conditions)
    if "T_cond" in conditions:
        cooled = _condenser_outlet(run, conditions)
    else:
        p_high = conditions["p_high"] if "p_high" in conditions else _best_pressure(run, conditions)
        cooled = run.state("the gas cooler's outlet", T=conditions["T_out"], p=p_high)
    states, dew = _close_cycle(run, conditions, cooled)
    bubble = run.state("the bubble point at the suction pressure", p=dew.p, q=0.0)
    run.refuse(
        cooled.T < bubble.T,
        lambda k: (
            f"the liquid would leave the condenser at {cooled.T[k]:.6g} K, colder than the evaporator, "
            f"where it starts to boil at {bubble.T[k]:.6g} K"
        ),
    )
    glide = dew.T - bubble.T
    return states, {**_performance(states), "glide": np.where(glide < _SATURATED, 0.0, glide)}


def _performance(states: CycleStates) -> dict[str, Floats]:
    suction, discharge = states.suction, states.discharge
    cooling, work = states.evaporator_outlet.h - states.evaporator_inlet.h, discharge.h - suction.h
    return {
        "cop": cooling / work,
        "cop_heating": (cooling + work) / work,
        "capacity": cooling * suction.rho,
        "capacity_heating": (cooling + work) * suction.rho,
        "cooling": cooling,
        "work": work,
        "p_low": suction.p,
        "p_high": discharge.p,
        "pressure_ratio": discharge.p / suction.p,
        "T_discharge": discharge.T,
    }


def _dew_temperature(run: Run, conditions: Conditions, name: str, T_cold: Callable[[Run, Floats], Floats]) -> Floats:
    """The dew temperature of a heat exchanger, whose other end is at T_cold(run, dew temperature)."""
    target = conditions[name]
    if conditions.convention == "dew":
        return target
    found = match_temperature(lambda T, where: (T + T_cold(run.trial(where), T)) / 2, target, run.alive)
    lost = run.alive & np.isnan(found)
    if lost.any():
        # Where even the start of the search fails, its own cause says the most.
        start = run.trial(lost)
        T_cold(start, target)
        run.fail(lost & ~start.alive, start.status, start.reason)
        run.fail(lost, NO_STATE, lambda k: f"no pressure gives a mid-glide temperature of {name} = {target[k]:.6g} K")
    return found


def _condenser_outlet(run: Run, conditions: Conditions) -> State:
    def bubble_point(run: Run, T_dew: Floats) -> State:
        hint = "; for a transcritical cycle, give T_out in place of T_cond"
        dew = run.state("the condenser", hint=hint, T=T_dew, q=1.0)
        return run.state("the condenser's bubble point", hint=hint, p=dew.p, q=0.0)

    bubble = bubble_point(run, _dew_temperature(run, conditions, "T_cond", lambda run, T: bubble_point(run, T).T))
    below = conditions["subcooling"]
    return run.state_or(bubble, "the condenser's outlet", below > _SATURATED, T=bubble.T - below, p=bubble.p)


def _low_side(run: Run, conditions: Conditions, cooled: State, T_dew: Floats) -> _LowSide:
    dew, above = run.state("the evaporator", T=T_dew, q=1.0), conditions["superheat"]
    run.refuse(
        cooled.p <= dew.p * (1 + 1e-9),
        lambda k: f"the high pressure, {cooled.p[k]:.6g} Pa, must exceed the evaporator's, {dew.p[k]:.6g} Pa",
    )
    outlet = run.state_or(dew, "the evaporator's outlet", above > _SATURATED, T=dew.T + above, p=dew.p)
    valve_inlet, suction = _exchange_heat(run, conditions["ihx"], cooled, outlet)
    inlet = run.state("the evaporator's inlet", p=dew.p, h=valve_inlet.h)
    run.refuse(
        inlet.h >= dew.h,
        lambda k: (
            f"no liquid reaches the evaporator: from {valve_inlet.T[k]:.6g} K and {valve_inlet.p[k]:.6g} Pa, "
            "the valve delivers only vapor"
        ),
    )
    return _LowSide(dew, valve_inlet, inlet, outlet, suction)


def _exchange_heat(run: Run, effectiveness: Floats, hot: State, cold: State) -> tuple[State, State]:
    """The outlets of the internal heat exchanger. At most, one stream reaches the other's inlet temperature."""
    if not (effectiveness > 0).any():
        return hot, cold
    place, used = "the internal heat exchanger", effectiveness > 0
    run.refuse(
        used & (hot.T <= cold.T + _SATURATED),
        lambda k: f"{place} has no heat to pass: its liquid enters at {hot.T[k]:.6g} K, its vapor at {cold.T[k]:.6g} K",
    )
    warmed, chilled = run.state(place, used, T=hot.T, p=cold.p), run.state(place, used, T=cold.T, p=hot.p)
    heat = effectiveness * np.minimum(warmed.h - cold.h, hot.h - chilled.h)
    return (
        run.state_or(hot, "the valve's inlet", used, p=hot.p, h=hot.h - heat),
        run.state_or(cold, "the suction", used, p=cold.p, h=cold.h + heat),
    )


def _close_cycle(run: Run, conditions: Conditions, cooled: State) -> tuple[CycleStates, State]:
    """All states from the outlet of the condenser or gas cooler, and the evaporator's dew point."""
    T_dew = _dew_temperature(run, conditions, "T_evap", lambda run, T: _low_side(run, conditions, cooled, T).inlet.T)
    low = _low_side(run, conditions, cooled, T_dew)
    isentropic = run.state("the isentropic discharge", p=cooled.p, s=low.suction.s)
    h = low.suction.h + (isentropic.h - low.suction.h) / np.where(run.alive, conditions["efficiency"], np.nan)
    discharge = run.state("the discharge", p=cooled.p, h=h)
    return CycleStates(low.suction, discharge, cooled, low.valve_inlet, low.inlet, low.outlet), low.dew


def _best_pressure(run: Run, conditions: Conditions) -> Floats:
    """The high pressure with the best COP, from the critical pressure up, or from that of a bubble point at T_out."""
    assert isinstance(run.medium, OneFluid)
    T_out, pc = conditions["T_out"], np.broadcast_to(run.medium.critical_pressure(), run.alive.shape)
    run.fail(np.isnan(pc), NO_STATE, lambda _: "it has no critical point to search the high pressure from; give p_high")
    p_bubble = run.trial().state("", T=T_out, q=0.0).p
    low, high = np.log(np.fmin(p_bubble * (1 + 1e-7), pc)), np.log(_HIGHEST_REDUCED_PRESSURE * pc)

    def cop(ln_p: Floats) -> Floats:
        trial = run.trial()
        states, _ = _close_cycle(trial, conditions, trial.state("", T=T_out, p=np.exp(ln_p)))
        return _performance(states)["cop"]

    best = maximize(cop, low, high)
    run.refuse(
        best > high - 1e-4,
        lambda k: f"the COP still rises at {np.exp(high[k]):.6g} Pa, where the search for the best p_high ends",
    )
    return np.exp(best)
