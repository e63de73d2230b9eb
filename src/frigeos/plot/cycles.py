"""Cycles on a diagram of their refrigerants."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from frigeos.base.errors import FrigeosError
from frigeos.cycles.compression import distinct_states
from frigeos.cycles.cycle import Cycle
from frigeos.plot import style
from frigeos.plot.diagrams import diagram
from frigeos.plot.points import as_list, coordinates, overlay
from frigeos.plot.view import probe, round_limits
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State

_POINTS = 40


def cycle(
    cycles: Cycle | Sequence[Cycle], kind: str | tuple[str, str] = "ph", *, ax: Axes | None = None, **options: Any
) -> Axes:
    """Draw one result of `frigeos.cycle`, or several, on a `diagram`, which takes `kind` and the other options.

    The states of a single cycle are numbered in the order of flow, from the suction.
    """
    listed = as_list(cycles)
    if not listed or not all(isinstance(each, Cycle) for each in listed):
        raise FrigeosError("give a result of frigeos.cycle, or a list of them")
    if any(np.ndim(each.ok) or not each.ok for each in listed):
        raise FrigeosError("a cycle to draw must be one operating point that has a solution, not an array or a failure")
    keys = [(repr(each.fluid), each.fluid.components, each.fluid.reference) for each in listed]
    fluids = {key: each.fluid for key, each in zip(keys, listed, strict=True)}
    ax = diagram(list(fluids.values()), kind, ax=ax, **options)
    for index, each in enumerate(listed):
        color = style.color(index if len(fluids) == 1 else list(fluids).index(keys[index]))
        label = f"{each.fluid.name} cycle, COP {each.cop:.2f}" + (", wet compression" if each.wet else "")
        line = overlay(ax, _path(each), label, color=color, linestyle="-", linewidth=2.4, marker="none")
        corners = distinct_states(each.states)
        overlay(ax, list(corners.values()), color=color, marker="o", markersize=6, markeredgecolor="white")
        _include(ax, np.asarray(line.get_xydata()), options)
        if len(listed) == 1:
            _number(ax, list(corners.values()), color)
    return ax


def _path(result: Cycle) -> list[State]:
    fluid, states = result.fluid, result.states
    pressures = np.geomspace(result.p_low, result.p_high, _POINTS)
    # Only the ends of the compression are known; between them it is drawn with the same isentropic efficiency.
    rise = probe(fluid, p=pressures, s=states.suction.s).h - states.suction.h
    return [
        probe(fluid, p=pressures, h=states.suction.h + result.work * rise / rise[-1]),
        _isobar(fluid, states.discharge, states.condenser_outlet, states.valve_inlet),
        probe(fluid, p=pressures[::-1], h=states.valve_inlet.h),
        _isobar(fluid, states.evaporator_inlet, states.evaporator_outlet, states.suction),
    ]


def _isobar(fluid: Fluid, start: State, between: State, end: State) -> State:
    kinks = np.append(probe(fluid, p=start.p, q=[0.0, 1.0]).h, between.h)
    h = np.sort(np.append(np.linspace(start.h, end.h, _POINTS), kinks[(kinks - start.h) * (kinks - end.h) < 0]))
    return probe(fluid, p=start.p, h=h if start.h < end.h else h[::-1])


def _include(ax: Axes, points: Any, options: dict[str, Any]) -> None:
    """Widen the limits that the caller left open."""
    for name, values, scale in zip(("xlim", "ylim"), points.T, (ax.get_xscale(), ax.get_yscale()), strict=True):
        low, high = getattr(ax, f"get_{name}")()
        if options.get(name) is None and (np.nanmin(values) < low or np.nanmax(values) > high):
            ax.set(**{name: round_limits(np.append(values, [low, high]), scale)})


def _number(ax: Axes, states: list[State], color: str) -> None:
    """Each number stands outside the loop."""
    points = np.column_stack(coordinates(ax, states))
    on_screen = ax.transData.transform(points)
    normals = (np.roll(on_screen, -1, axis=0) - np.roll(on_screen, 1, axis=0))[:, ::-1] * [1, -1]
    area = (normals * on_screen).sum()
    outward = np.sign(area) * normals / np.maximum(np.hypot(*normals.T), 1e-9)[:, None]
    for number, (point, side) in enumerate(zip(points, outward, strict=True), 1):
        look: dict[str, Any] = {"ha": "center", "va": "center", "color": color, "fontweight": "bold", "zorder": 5}
        ax.annotate(str(number), tuple(point), tuple(11 * side), textcoords="offset points", **look)
