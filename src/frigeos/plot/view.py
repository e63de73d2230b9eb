"""The part of a fluid's states that a diagram shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from frigeos.base.numbers import Floats
from frigeos.plot.frame import Frame
from frigeos.substances.core.engine import PAIRS
from frigeos.substances.core.limits import P_MAX
from frigeos.substances.defined import definition_of
from frigeos.substances.fixed_composition import engine_of, solve_quietly
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State, silenced

Span = tuple[float, float]

_DIVERGING = ("cp", "gamma", "joule_thomson", "conductivity", "prandtl")
_COLD_EVAPORATOR = 233.15


class Region(NamedTuple):
    """A range of temperatures and one of pressures."""

    T: Span
    p: Span

    def widened(self, values: Mapping[str, Floats]) -> "Region":
        both = (np.append(span, values.get(name, [])) for name, span in zip("Tp", self, strict=True))
        return Region(*((float(np.nanmin(each)), float(np.nanmax(each))) for each in both))

    def holds(self, states: State) -> Any:
        inside = [
            (values >= low * (1 - 1e-9)) & (values <= high * (1 + 1e-9))
            for values, (low, high) in zip((states.T, states.p), self, strict=True)
        ]
        return inside[0] & inside[1]

    def grid(self, fluid: Fluid) -> State:
        T, p = np.meshgrid(np.linspace(*self.T, 40), np.geomspace(*self.p, 40))
        return probe(fluid, T=T.ravel(), p=p.ravel())


def probe(fluid: Fluid, **given: Any) -> State:
    """States that may not exist or lie outside the model's range; a `Region` decides which of them are drawn.

    Silencing the warning of `Fluid.state` instead would silence it in every thread.
    """
    pair = next((pair for pair in PAIRS if set(pair) == set(given)), None)
    if pair is None or (set(pair) & {"h", "s", "u"} and not is_caloric(fluid)):
        return fluid.state(**given)  # which raises, and says why
    return silenced(solve_quietly(fluid, **given)[0])


def is_caloric(fluid: Fluid) -> bool:
    return not definition_of(fluid).lacking_cp0


def model_range(fluid: Fluid) -> Region:
    lowest = np.fmin(probe(fluid, T=fluid.T_min, q=1.0).p / 10, 100.0)
    T_min, T_max, p_max = engine_of(fluid).limits
    return Region((T_min, T_max), (float(lowest), p_max))


def usual_region(fluid: Fluid) -> Region:
    """From a cold evaporator to well past the critical point and a compressor's discharge."""
    Tc, pc = fluid.critical.T, fluid.critical.p
    coldest = max(fluid.T_min, np.fmin(probe(fluid, p=pc / 150, q=0.0).T, max(_COLD_EVAPORATOR, 0.4 * Tc)))
    dew = probe(fluid, T=coldest, q=1.0)
    discharge = probe(fluid, p=pc, s=dew.s).T if is_caloric(fluid) else np.nan
    hottest = np.fmax(np.minimum(1.15 * discharge, min(1.6 * Tc, Tc + 150)), 1.27 * Tc)
    return Region((float(coldest), float(hottest)), (float(np.fmin(dew.p, pc / 5)), min(2.4 * pc, P_MAX)))


def usual_span(fluid: Fluid, region: Region, name: str, dome_only: bool) -> Floats:
    """Values of a property that its axis must cover, in SI."""
    Tc, pc = fluid.critical.T, fluid.critical.p
    if name in ("T", "p"):
        low, high = getattr(region, name)
        return np.array([low, {"T": 1.02 * Tc, "p": 1.1 * pc}[name] if dome_only else high])
    getattr(solve_quietly(fluid, T=max(0.9 * Tc, fluid.T_min), q=0.0)[0], name)  # which warns of an estimate
    T = np.linspace(min(region.T[0], 0.9 * Tc), (0.985 if name in _DIVERGING else 0.9999) * Tc, 40)
    dome = getattr(probe(fluid, T=T, q=[[0.0], [1.0]]), name).ravel()
    if dome_only or name == "surface_tension":
        return np.asarray(dome)
    if name == "s":  # the hot, thin gas would take most of the width
        return np.append(dome, probe(fluid, T=region.T[1], p=np.sqrt(region.p[0] * pc) / 2).s)
    field = getattr(region.grid(fluid), name)
    return np.append(dome, np.nanpercentile(field, [0, 98 if name in _DIVERGING else 100]))


def round_series(low: float, high: float, steps: tuple[float, ...] = (1, 2, 5)) -> Floats:
    """1, 2, 5, 10, ... from a decade below `low` to one above `high`."""
    decades = np.arange(np.floor(np.log10(low)) - 1, np.ceil(np.log10(high)) + 1)
    return np.array([float(f"{step}e{decade:.0f}") for decade in decades for step in steps])


def round_limits(values: Floats, scale: str) -> Span:
    """Round limits around values in the plot's units."""
    values = values[np.isfinite(values) & ((values > 0) | (scale != "log"))]
    low, high = values.min(), values.max()
    if scale == "log":
        series = round_series(low, high, (1, 2, 3, 5))
        return float(series[series <= low][-1]), float(series[series >= high][0])
    ticks = MaxNLocator(24, steps=[1, 2, 5, 10]).tick_values(low, high)
    return float(ticks[0]), float(ticks[-1])


@dataclass(frozen=True)
class View:
    """A frame with its limits, in the plot's units, and its scales; the horizontal axis comes first."""

    frame: Frame
    limits: tuple[Span, Span]
    scales: tuple[str, str]

    def points(self, states: State) -> Floats:
        """Two rows, x and y."""
        return np.array([self.frame.shown(name, getattr(states, name)) for name in (self.frame.x, self.frame.y)])

    def shares(self, points: Floats) -> Floats:
        """Points as shares of the Axes' width and height."""
        rows = []
        for values, limits, scale in zip(points, self.limits, self.scales, strict=True):
            both = np.append(limits, values)
            both = np.log(np.maximum(both, 1e-300)) if scale == "log" else both
            rows.append(((both[2:] - both[0]) / (both[1] - both[0])).reshape(values.shape))
        return np.array(rows)

    def shows(self, points: Floats) -> Any:
        return (abs(self.shares(points) - 0.5) <= 0.5 + 1e-9).all(axis=0)
