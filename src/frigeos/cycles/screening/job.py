"""The work on one chunk of candidates, which may be done in another process or on another machine."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from frigeos import __version__
from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import Floats
from frigeos.cycles.compression import CycleStates, is_doubtful, solve_cycle
from frigeos.cycles.conditions import Conditions
from frigeos.cycles.cycle import is_wet
from frigeos.cycles.screening.commercial import closest_commercial
from frigeos.cycles.screening.grid import Grid, Integers
from frigeos.cycles.state_chain import Mask, Run
from frigeos.cycles.working_fluids import Candidates, Medium, OneFluid
from frigeos.substances.definition.choice import choose_model
from frigeos.substances.definition.component import Component
from frigeos.substances.fluid_and_mixture import Mixture, mixture_of

FIGURES = ("cop", "cop_heating", "capacity", "p_low", "p_high", "pressure_ratio", "T_discharge", "glide")
FLAGS = ("estimated", "wet", "extrapolated", "doubtful", "ok")

# A blend may still condense above its critical temperature. Further above than this many kelvins, its dew point is so
# far from the critical point that the quick search finds it.
_SURELY_SUPERCRITICAL = 5.0
_ROUNDING = 1e-9


class Rows(NamedTuple):
    """The candidates that were kept or that failed, and a reason for each of the latter, in order."""

    records: NDArray[Any]
    reasons: list[str]


@dataclass(frozen=True)
class Job:
    components: tuple[Component, ...]
    eos: str | None
    alpha: str | None
    grid: Grid
    conditions: Conditions
    gwps: tuple[float, ...]
    limits: dict[str, tuple[float, float]]
    """The lowest and highest value of the GWP or a figure."""
    version: str = __version__

    @property
    def record_type(self) -> np.dtype[Any]:
        """A blend with fewer components than the grid's size is padded with zero parts."""
        composition = [("members", np.int32, (self.grid.size,)), ("parts", np.int32, (self.grid.size,))]
        numbers = [(name, np.float64) for name in ("gwp", *FIGURES)]
        return np.dtype(
            [*composition, *numbers, *((name, bool) for name in FLAGS), ("commercial", np.int16), ("eos", "S16")]
        )

    def passes(self, values: Any, names: tuple[str, ...]) -> Mask:
        passing = np.ones(len(values[names[0]]), bool)
        for name in self.limits.keys() & names:
            low, high = self.limits[name]
            passing &= (values[name] >= low * (1 - _ROUNDING)) & (values[name] <= high * (1 + _ROUNDING))
        return passing


def screen_chunk(job: Job, chunk: int) -> Rows:
    if job.version != __version__:
        raise FrigeosError(f"a worker has frigeos {__version__}, and the screening was started with {job.version}")
    found = [_screen_blends(job, members, parts) for members, parts in job.grid.candidates(chunk)]
    return join(found)


def join(found: list[Rows]) -> Rows:
    return Rows(np.concatenate([rows.records for rows in found]), [text for rows in found for text in rows.reasons])


def _screen_blends(job: Job, members: Integers, parts: Integers) -> Rows:
    gwp = (parts * np.take(job.gwps, members)).sum(axis=1) / job.grid.divisions
    allowed = job.passes({"gwp": gwp}, ("gwp",))
    parts, records = parts[allowed], np.zeros(np.count_nonzero(allowed), job.record_type)
    if not records.size:
        return Rows(records, [])
    records["members"][:, : members.size], records["parts"][:, : members.size] = members, parts
    components = tuple(job.components[i] for i in members)
    definition = choose_model(components, job.eos, job.alpha, None, prefer_reference=True)
    records["gwp"], records["estimated"], records["eos"] = (
        gwp[allowed],
        bool(definition.estimated_pairs),
        definition.eos,
    )
    records["commercial"] = closest_commercial(components, parts / job.grid.divisions)
    moles = parts / [component.M for component in components]
    reasons = _fill(records, mixture_of(definition), moles / moles.sum(axis=1, keepdims=True), job.conditions)
    return Rows(records[~records["ok"] | job.passes(records, FIGURES)], [reasons[k] for k in sorted(reasons)])


def _fill(records: NDArray[Any], mixture: Mixture, z: Floats, conditions: Conditions) -> dict[int, str]:
    """Write each blend's cycle into its record, and return the reasons for those that have none."""
    reasons, unsettled = {}, np.ones(len(z), bool)
    # Above the critical pressure, a search for phases that are not there costs more than tracing each envelope.
    if z.shape[1] > 1 and "T_cond" in conditions:
        run, states = _run(records, Candidates(mixture, z), conditions)
        reasons = {k: run.reason(k) for k in np.flatnonzero(run.impossible).tolist()}
        unsettled = ~run.alive & ~run.impossible
        reasons |= _supercritical(mixture, z, conditions, unsettled & ~states.condenser_outlet.ok)
    for k in sorted(set(np.flatnonzero(unsettled).tolist()) - reasons.keys()):
        try:
            run, _ = _run(records[k : k + 1], OneFluid(mixture.fluid(z[k], basis="mole")), conditions)
            if not run.alive[0]:
                reasons[k] = run.reason(0)
        except FrigeosError as error:
            reasons[k] = str(error)
    return reasons


def _run(records: NDArray[Any], medium: Medium, conditions: Conditions) -> tuple[Run, CycleStates]:
    run = Run(medium, np.ones(records.size, bool))
    states, figures = solve_cycle(run, conditions.spread(records.shape))
    for name in FIGURES:
        records[name] = np.where(run.alive, figures[name], np.nan)
    records["ok"], records["wet"] = run.alive, run.alive & is_wet(states)
    records["extrapolated"], records["doubtful"] = run.alive & run.extrapolated, run.alive & is_doubtful(states)
    return run, states


def _supercritical(mixture: Mixture, z: Floats, conditions: Conditions, not_condensed: Mask) -> dict[int, str]:
    if not not_condensed.any():
        return {}
    T_cond, suspects = float(conditions["T_cond"]), np.flatnonzero(not_condensed)
    return {
        int(k): f"it cannot fully condense at {T_cond:.6g} K, above its critical temperature, {Tc:.6g} K"
        for k, Tc in zip(suspects, mixture.critical_point(z[suspects], errors="nan").T, strict=True)
        if T_cond > Tc + _SURELY_SUPERCRITICAL
    }
