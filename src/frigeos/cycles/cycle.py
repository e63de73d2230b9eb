"""A vapor-compression cycle of one refrigerant."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from frigeos.base.errors import ExtrapolationWarning, FrigeosError, warn
from frigeos.cycles.compression import CycleStates, is_doubtful, solve_cycle
from frigeos.cycles.conditions import Conditions
from frigeos.cycles.defaults import EFFICIENCY, SUPERHEAT
from frigeos.cycles.state_chain import Mask, Run
from frigeos.cycles.working_fluids import OneFluid
from frigeos.substances.core.cautions import warn_of_doubt
from frigeos.substances.definition.component import Component
from frigeos.substances.fixed_composition import engine_of
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.inputs import Errors, check_errors, raise_first_failure, shaped
from frigeos.substances.state import choose_states

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Cycle:
    """The result of `cycle`, in SI units: floats, or read-only arrays of the inputs' shape."""

    fluid: Fluid
    states: CycleStates
    cop: Any
    """Cooling over compressor work."""
    cop_heating: Any
    capacity: Any
    """Cooling for each volume of suction gas, J/m3."""
    capacity_heating: Any
    cooling: Any
    """The refrigerating effect, J/kg."""
    work: Any
    """Of the compressor, J/kg."""
    p_low: Any
    p_high: Any
    pressure_ratio: Any
    T_discharge: Any
    glide: Any
    """Dew less bubble temperature at the suction pressure, K."""
    wet: Any
    """Whether the compression ends inside the two-phase region."""
    ok: Any
    """False where a point failed under errors="nan"."""

    def to_frame(self) -> "pd.DataFrame":
        """The figures, with a row for each point."""
        import pandas as pd

        return pd.DataFrame({field.name: np.ravel(getattr(self, field.name)) for field in fields(self)[2:]})

    def __repr__(self) -> str:
        if shape := np.shape(self.ok):
            return f"<Cycle array of {self.fluid.name}, shape {shape}, {np.count_nonzero(self.ok)} ok>"
        return (
            f"<Cycle of {self.fluid.name}: cop={self.cop:.4g}, capacity={self.capacity:.4g} J/m3, "
            f"T_discharge={self.T_discharge:.5g} K{', wet' if self.wet else ''}>"
        )


def cycle(
    fluid: str | Component | Fluid,
    T_evap: ArrayLike,
    T_cond: ArrayLike | None = None,
    *,
    superheat: ArrayLike = SUPERHEAT,
    subcooling: ArrayLike = 0.0,
    efficiency: ArrayLike = EFFICIENCY,
    ihx: ArrayLike | None = None,
    convention: str = "dew",
    p_high: ArrayLike | None = None,
    T_out: ArrayLike | None = None,
    errors: Errors = "raise",
) -> Cycle:
    """A single-stage vapor-compression cycle. All numbers are in SI units, and broadcast.

    `T_evap` and `T_cond` are dew temperatures, or with convention="mean" mid-glide ones. `superheat` counts from the
    dew point and `subcooling` from the bubble point. `efficiency` is the compressor's isentropic one, and `ihx` the
    effectiveness of an internal heat exchanger. In a transcritical cycle, the gas cooler's outlet temperature `T_out`
    and its pressure `p_high` replace `T_cond`; without `p_high`, the one with the best COP is found.
    """
    check_errors(errors)
    conditions = Conditions.checked(
        convention,
        T_evap=T_evap,
        T_cond=T_cond,
        T_out=T_out,
        p_high=p_high,
        superheat=superheat,
        subcooling=subcooling,
        efficiency=efficiency,
        ihx=ihx,
    )
    return run_cycle(as_fluid(fluid), conditions, errors)


def as_fluid(fluid: str | Component | Fluid, eos: str | None = None, alpha: str | None = None) -> Fluid:
    if not isinstance(fluid, str | Component | Fluid):
        raise FrigeosError(f"a refrigerant is a name, a Component or a Fluid, not {fluid!r:.40}")
    return fluid if isinstance(fluid, Fluid) else Fluid(fluid, eos, alpha)


def is_wet(states: CycleStates) -> Mask:
    return states.discharge.q_molar < 1


def run_cycle(fluid: Fluid, conditions: Conditions, errors: Errors) -> Cycle:
    shape = conditions.shape
    run = Run(OneFluid(fluid), np.ones(shape, bool).ravel())
    states, figures = solve_cycle(run, conditions.spread(shape))
    if errors == "raise":
        raise_first_failure(run.status, shape, lambda k: f"no cycle of {fluid.name}: {run.reason(k)}")
    ok, wet = run.alive, run.alive & is_wet(states)

    def which(mask: Mask) -> str:
        return f"{np.count_nonzero(mask)} of {mask.size} cycles" if shape else "this cycle"

    if (outside := ok & run.extrapolated).any():
        message = f"{fluid.name}: {which(outside)} would leave the model's range, {engine_of(fluid).limits}"
        warn(message, ExtrapolationWarning)
    if (doubtful := ok & is_doubtful(states)).any():
        warn_of_doubt(engine_of(fluid), f"{fluid.name}: {which(doubtful)} would run", is_cycle=True)
    if wet.any():
        warn(f"{fluid.name}: wet compression in {which(wet)}; the discharge holds liquid, so raise the superheat")
    return Cycle(
        fluid,
        CycleStates(*(choose_states(ok, state, None, shape) for state in states)),
        **{name: shaped(np.where(ok, values, np.nan), shape) for name, values in figures.items()},
        wet=shaped(wet, shape),
        ok=shaped(ok, shape),
    )
