"""Screening blends for a cycle: checking the request, and running it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.base.files import PathLike
from frigeos.base.numbers import as_floats, as_number
from frigeos.cycles.compression import check_conditions
from frigeos.cycles.conditions import Conditions
from frigeos.cycles.cycle import Cycle, as_fluid, run_cycle
from frigeos.cycles.defaults import (
    CAPACITY_WINDOW,
    COMPONENTS,
    EFFICIENCY,
    OBJECTIVES,
    PRESSURE_WINDOW,
    SUPERHEAT,
    T_COND,
    T_EVAP,
)
from frigeos.cycles.screening.checkpoint import Checkpoint
from frigeos.cycles.screening.dispatch import as_executor, run_chunks
from frigeos.cycles.screening.grid import Grid
from frigeos.cycles.screening.job import Job, Rows, join
from frigeos.cycles.screening.pareto import check_objectives
from frigeos.cycles.screening.table import OWN_COLUMNS, RELATIVE, SAFETY, make_table
from frigeos.cycles.state_chain import Run
from frigeos.cycles.working_fluids import OneFluid
from frigeos.models.registry import find_equation
from frigeos.substances.definition.choice import choose_model
from frigeos.substances.definition.component import Component, as_component, cp0_of
from frigeos.substances.fluid_and_mixture import Fluid

if TYPE_CHECKING:
    import pandas as pd

Window = tuple[float, float]


def screen(
    components: Iterable[str | Component] | None = None,
    size: int = 3,
    step: float = 0.05,
    *,
    like: str | Component | Fluid | None = None,
    max_gwp: float | None = None,
    gwp_report: str = "AR4",
    max_glide: float | None = None,
    relative_capacity: Window | None = CAPACITY_WINDOW,
    relative_pressure: Window | None = PRESSURE_WINDOW,
    objectives: Sequence[str] = OBJECTIVES,
    T_evap: float = T_EVAP,
    T_cond: float | None = None,
    superheat: float = SUPERHEAT,
    subcooling: float = 0.0,
    efficiency: float = EFFICIENCY,
    ihx: float | None = None,
    convention: str = "dew",
    p_high: float | None = None,
    T_out: float | None = None,
    eos: str | None = None,
    alpha: str | None = None,
    executor: Any = None,
    checkpoint: PathLike | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> "pd.DataFrame":
    """A table of the cycles of all blends of up to `size` components, on a grid of mass fractions, by falling COP.

    Flammability and toxicity are not judged. Blends beyond a limit are left out; those without a cycle come last, each
    with its reason. `relative_capacity` and `relative_pressure` (the high one) are the lowest and highest ratios to the
    refrigerant `like`, or None for no limit. `objectives` are the columns by which the Pareto front is marked. The
    cycle is that of `cycle`, by default from 0 to 45 °C.

    `executor` is a `concurrent.futures.Executor` or a Dask client; by default this machine's cores are used. With a
    `checkpoint` folder, an interrupted run resumes. `progress(done, total)` is called with counts of candidates.
    """
    members = _members(COMPONENTS if components is None else components)
    grid, objectives, pool = Grid.checked(len(members), size, step), check_objectives(objectives), as_executor(executor)
    # Making each pure fluid refuses a bad model or a missing constant before any work is handed out.
    first, *_ = (Fluid(member, eos, alpha) for member in members)
    conditions = Conditions.checked(
        convention,
        T_evap=T_evap,
        T_cond=T_COND if T_cond is None and T_out is None and p_high is None else T_cond,
        T_out=T_out,
        p_high=p_high,
        superheat=superheat,
        subcooling=subcooling,
        efficiency=efficiency,
        ihx=ihx,
    )
    _check_one_point(conditions, first)
    gwps = tuple(member.gwp(gwp_report) for member in members)
    unknown = [member.name for member, gwp in zip(members, gwps, strict=True) if math.isnan(gwp)]
    if unknown and max_gwp is not None:
        raise FrigeosError(f"max_gwp cannot be applied: no GWP is known for {', '.join(unknown)}")
    reference = None if like is None else run_cycle(as_fluid(like, eos, alpha), conditions, "raise")
    limits = _maxima(gwp=max_gwp, glide=max_glide)
    limits |= _relative_limit("relative_capacity", relative_capacity, CAPACITY_WINDOW, reference)
    limits |= _relative_limit("relative_pressure", relative_pressure, PRESSURE_WINDOW, reference)

    named = None if eos is None else find_equation(eos).name
    for pair in combinations(members, 2) if grid.size > 1 else ():
        choose_model(pair, named, alpha, None, prefer_reference=True)  # HEOS by name refuses a pair that it lacks
    job = Job(members, named, first.alpha, grid, conditions, gwps, limits)
    store = None if checkpoint is None else Checkpoint(checkpoint, job)
    table = make_table(job, _collect(job, pool, store, progress), reference, objectives)
    table.attrs = {
        "note": SAFETY,
        "candidates": grid.count,
        "components": [member.name for member in members],
        "like": reference and reference.fluid.name,
        "gwp_report": gwp_report.upper(),
        "objectives": list(objectives),
    }
    return table


def _members(components: Any) -> tuple[Component, ...]:
    if isinstance(components, str) or not isinstance(components, Iterable):
        raise FrigeosError("components must be a list of names or Component objects")
    members = tuple(map(as_component, components))
    if not members:
        raise FrigeosError("there are no components to screen")
    names = [member.name for member in members]
    for member in members:
        if names.count(member.name) > 1:
            raise FrigeosError(f"{member.name} comes twice among the components")
        if member.name in OWN_COLUMNS:
            raise FrigeosError(f"a component cannot be named {member.name!r}, which is a column of the result")
        if cp0_of(member) is None:
            raise FrigeosError(f"a cycle needs the ideal gas's heat capacity: give cp0= for {member.name}")
    return members


def _check_one_point(conditions: Conditions, fluid: Fluid) -> None:
    for name, value in conditions.numbers.items():
        if value.ndim:
            raise FrigeosError(f"a screening has one operating point: {name} must be one number, not an array")
    run = Run(OneFluid(fluid), np.ones(1, bool))
    check_conditions(run, conditions.spread((1,)))
    if not run.alive[0]:
        raise FrigeosError(run.reason(0))


def _maxima(**given: float | None) -> dict[str, Window]:
    limits = {name: (0.0, as_number(f"max_{name}", high)) for name, high in given.items() if high is not None}
    for name, (_, high) in limits.items():
        if high < 0:
            raise FrigeosError(f"max_{name} must not be negative, but is {high:g}")
    return limits


def _relative_limit(name: str, window: Window | None, default: Window, reference: Cycle | None) -> dict[str, Window]:
    if window is None or (reference is None and window is default):
        return {}
    if reference is None:
        raise FrigeosError(f"{name} needs like, the refrigerant to compare with")
    ratios = as_floats(name, window)
    if ratios.shape != (2,) or not 0 <= ratios[0] <= ratios[1]:
        raise FrigeosError(f"{name} must be a lowest and a highest ratio, such as (0.9, 1.1), not {window!r:.40}")
    low, high = (ratios * getattr(reference, RELATIVE[name])).tolist()
    return {RELATIVE[name]: (low, high)}


def _collect(job: Job, pool: Any, store: Checkpoint | None, progress: Callable[[int, int], object] | None) -> Rows:
    # The entry of no rows gives an empty result its columns.
    found, done = {-1: Rows(np.empty(0, job.record_type), [])}, 0

    def count(chunk: int, rows: Rows) -> None:
        nonlocal done
        done += job.grid.length(chunk)
        if rows.records.size:
            found[chunk] = rows

    def report() -> None:
        if progress is not None:
            progress(done, job.grid.count)

    def unfinished() -> Iterator[int]:
        for chunk in range(job.grid.chunks):
            if store and (rows := store.load(chunk)):
                count(chunk, rows)
                report()
            else:
                yield chunk

    def keep(chunk: int, rows: Rows) -> None:
        if store:
            store.save(chunk, rows)
        count(chunk, rows)

    report()
    run_chunks(job, unfinished(), pool, keep, report)
    return join([found[chunk] for chunk in sorted(found)])
