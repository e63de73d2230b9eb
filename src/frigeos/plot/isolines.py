"""Lines along which one property is constant, with as many points as their picture needs."""

from typing import NamedTuple

import numpy as np

from frigeos.base.numbers import Floats
from frigeos.plot.view import Region, View, is_caloric, probe
from frigeos.substances.fluid_and_mixture import Fluid

_LONGEST = 0.012  # segment, as a share of the Axes
_ROUNDS, _PIECES, _MOST_POINTS = 9, 5, 10_000
_NO_STATE, _ONE_PHASE, _TWO_PHASES = range(3)


class Isoline(NamedTuple):
    """`points` has the rows x and y in the plot's units, with NaN in gaps."""

    points: Floats
    in_dome: np.ndarray
    rho: Floats


def isoline(fluid: Fluid, name: str, value: float, view: View, region: Region) -> Isoline:
    """An isotherm, isentrope or isenthalp by rising pressure; any other line by rising temperature."""
    if name == "q":
        return _quality_line(fluid, value, view, region)
    if name in ("s", "h"):
        return _sweep(fluid, {name: value}, "p", np.geomspace(*region.p, 60), view, region)
    if name == "rho":
        return _sweep(fluid, {name: value}, "T", np.linspace(*region.T, 60), view, region)
    # T and p do not fix a state inside the dome, so these lines follow a property that does.
    across = {"p": np.geomspace(*region.p, 60)} if name == "T" else {"T": np.linspace(*region.T, 60)}
    swept = "h" if name == "p" and is_caloric(fluid) else "rho"
    seeds = probe(fluid, **{name: value}, **across), probe(fluid, **{name: value}, q=np.linspace(0, 1, 5))
    steps = np.unique(np.concatenate([getattr(states, swept) for states in seeds]))
    steps = steps[np.isfinite(steps)][:: -1 if (name, swept) == ("p", "rho") else 1]
    return _sweep(fluid, {name: value}, swept, steps, view, region)


def dome(fluid: Fluid, view: View, region: Region) -> Floats:
    """The bubble line up to the critical point, and the dew line down from it."""
    bubble, dew = (_quality_line(fluid, q, view, region) for q in (0.0, 1.0))
    top = np.full((2, 1), np.nan)
    if len(fluid.components) > 1 and _shortfall(fluid, bubble) + _shortfall(fluid, dew) > 0.05:
        # Where T and p both turn back, only the traced envelope has the rest.
        envelope = fluid.envelope()
        rest = (envelope.rho < np.nanmin(bubble.rho, initial=np.inf)) & (envelope.rho > np.nanmax(dew.rho, initial=0))
        top = view.points(probe(fluid, T=envelope.T[rest], rho=envelope.rho[rest]))
    elif np.isfinite(critical := critical_point(fluid, view)).all():
        top = critical
    return np.hstack([bubble.points, top, dew.points[:, ::-1]])


def critical_point(fluid: Fluid, view: View) -> Floats:
    """As a column; NaN on an axis whose property is infinite there."""
    point = view.points(fluid.critical).reshape(2, 1)
    infinite = len(fluid.components) == 1 and {view.frame.x, view.frame.y} & {"cp", "gamma"}
    return point * np.nan if infinite else point


def _quality_line(fluid: Fluid, q: float, view: View, region: Region) -> Isoline:
    closeness = np.append(np.linspace(1, 0, 40)[:-1] ** 2, [1e-4, 1e-5, 1e-6])
    Tc, pc = fluid.critical.T, fluid.critical.p
    line = _sweep(fluid, {"q": q}, "T", Tc - (Tc - region.T[0]) * closeness, view, region)
    if _shortfall(fluid, line) < 0.01:
        return line
    # A blend's line may pass Tc and come back to it, while its pressure still rises.
    lowest = np.fmax(probe(fluid, T=region.T[0], q=q).p, region.p[0])
    by_pressure = _sweep(fluid, {"q": q}, "p", pc * (lowest / pc) ** closeness, view, region)
    return min(line, by_pressure, key=lambda each: _shortfall(fluid, each))


def _shortfall(fluid: Fluid, line: Isoline) -> float:
    """How far from the critical point a line ends."""
    rho = line.rho[np.isfinite(line.rho)]
    return float(abs(np.log(rho[-1] / fluid.critical.rho))) if rho.size else np.inf


def _sweep(fluid: Fluid, fixed: dict[str, float], swept: str, steps: Floats, view: View, region: Region) -> Isoline:
    """Divide each step that is long in the picture, crosses a phase boundary or leaves the region."""

    def rows_at(values: Floats) -> Floats:
        states = probe(fluid, **fixed, **{swept: values})
        kind = np.where(region.holds(states), np.where(np.isnan(states.q), _ONE_PHASE, _TWO_PHASES), _NO_STATE)
        found = np.where(kind == _NO_STATE, np.nan, [*view.points(states), states.rho])
        return np.vstack([found, kind, values])

    rows = rows_at(steps)
    for _ in range(_ROUNDS):
        # Beyond the limits a line stays fine for a while, since users widen them.
        shares = view.shares(rows[:2]).clip(-0.5, 1.5)
        coarse = np.flatnonzero((np.hypot(*np.diff(shares)) > _LONGEST) | (np.diff(rows[3]) != 0))
        if not coarse.size or rows.shape[1] > _MOST_POINTS:
            break
        between = np.linspace(rows[4, coarse], rows[4, coarse + 1], _PIECES + 1)[1:-1].T.ravel()
        rows = np.insert(rows, np.repeat(coarse + 1, _PIECES - 1), rows_at(between), axis=1)
    return Isoline(rows[:2], rows[3] == _TWO_PHASES, rows[2])
