"""States and tables as points of a diagram."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from frigeos.base.constants import R
from frigeos.base.errors import DataError, FrigeosError, warn
from frigeos.base.numbers import Floats, as_floats
from frigeos.plot import style
from frigeos.plot.frame import CAPTIONS, Frame, frame_of
from frigeos.plot.view import probe
from frigeos.readers import PropertyTable
from frigeos.substances.fluid_and_mixture import Fluid
from frigeos.substances.state import State


def coordinates(ax: Axes, states: Any) -> tuple[Floats, Floats]:
    """Where states lie on a diagram: x and y in the units of its axes.

    `states` is a `State`, a `PropertyTable`, a DataFrame or dict with columns in SI, or a list of these.
    """
    frame = frame_of(ax)
    if frame is None or not {frame.x, frame.y} <= set(CAPTIONS):
        raise FrigeosError("these Axes hold no diagram of two properties; draw one with plot.diagram first")
    x, y = np.hstack([np.empty((2, 0)), *(table_points(frame, each) for each in as_list(states))])
    return x, y


def overlay(ax: Axes, states: Any, label: str | None = None, **look: Any) -> Line2D:
    """Put states on a diagram, as `coordinates` reads them. `look` goes to `Axes.plot`; `linestyle="-"` joins them."""
    x, y = coordinates(ax, states)
    (line,) = ax.plot(x, y, **style.markers(0, color=style.INK))
    line.set(**look)
    if label is not None:
        line.set_label(style.plain(label))
        style.legend(ax, place="below")
    return line


def as_list(items: Any) -> list[Any]:
    return list(items) if isinstance(items, list | tuple) else [items]


def table_points(frame: Frame, table: Any) -> Floats:
    """Two rows, x and y, in the plot's units."""
    if isinstance(table, State):
        columns = {name: np.ravel(getattr(table, name)) for name in (frame.x, frame.y)}
    else:
        columns = read_columns(table, frame.M)
    for name in (frame.x, frame.y):
        if name not in columns:
            raise DataError(f"the points have no {name} for this diagram, only {', '.join(columns) or 'other columns'}")
    return np.array([frame.shown(name, columns[name]) for name in (frame.x, frame.y)])


def read_columns(table: Any, M: float | None) -> dict[str, Floats]:
    """The properties that a table gives or implies. A saturation table yields its liquids, then its vapors, with q."""
    if isinstance(table, State):
        table = table.to_frame()
    elif isinstance(table, PropertyTable):
        table = table.to_frame(M)
    elif not isinstance(table, pd.DataFrame | Mapping):
        raise DataError(f"points must be a State, PropertyTable, DataFrame or dict, not {type(table).__name__}")
    sides = ("_liquid", "_vapor") if any(str(name).endswith(("_liquid", "_vapor")) for name in table) else ("",)
    given = {
        (name, side): np.ravel(as_floats(column, table[column]))
        for name in CAPTIONS
        for side in sides
        for column in (name, name + side)
        if column in table
    }
    try:
        arrays = dict(zip(given, np.broadcast_arrays(*given.values()), strict=True))
    except ValueError:
        raise DataError("the columns of the points differ in length") from None
    missing = np.full(max(map(len, arrays.values()), default=0), np.nan)
    columns = {name: np.concatenate([arrays.get((name, side), missing) for side in sides]) for name, _ in arrays}
    if len(sides) == 2:
        columns["q"] = np.repeat([0.0, 1.0], missing.size)
    return _with_implied(columns, M)


def _with_implied(known: dict[str, Floats], M: float | None) -> dict[str, Floats]:
    rules: dict[str, tuple[tuple[str, ...], Any]] = {
        "rho": (("v",), np.reciprocal),
        "v": (("rho",), np.reciprocal),
        "gamma": (("cp", "cv"), np.divide),
        "u": (("h", "p", "v"), lambda h, p, v: h - p * v),
        "g": (("h", "T", "s"), lambda h, T, s: h - T * s),
    }
    if M is not None:
        rules["Z"] = ("p", "v", "T"), lambda p, v, T: p * v * M / (R * T)
    with np.errstate(divide="ignore", invalid="ignore"):
        for name, (needed, rule) in rules.items():
            if name not in known and all(each in known for each in needed):
                known[name] = rule(*(known[each] for each in needed))
    return known


def on_common_zero(fluid: Fluid, frame: Frame, tables: list[dict[str, Floats]], align: bool) -> list[dict[str, Floats]]:
    """With `align`, each table less its median difference from the fluid in h and s; else warn of a large one."""
    needed = {"h": "h", "s": "s", "u": "u", "g": "hs"}
    names = sorted({name for axis in (frame.x, frame.y) for name in needed.get(axis, "")})
    moved = []
    for columns in tables:
        offsets = {name: _offset(fluid, columns, name) for name in names if name in columns}
        for name, offset in offsets.items():
            if align and np.isnan(offset):
                raise DataError(f"to align their {name}, the points need T and p or rho, within the fluid's range")
            if not align and abs(offset) > 0.5 * R / fluid.M * (1 if name == "s" else fluid.critical.T):
                warn(
                    f"the points' {name} lies {frame.text(name, offset, 3)} from that of {fluid.name}, most likely "
                    f"because their reference state is not {fluid.reference}; choose their reference, or align them"
                )
        if align and offsets:
            kept = {name: values for name, values in columns.items() if name != "g"}
            columns = _with_implied(kept | {name: columns[name] - offset for name, offset in offsets.items()}, fluid.M)
        moved.append(columns)
    return moved


def _offset(fluid: Fluid, columns: dict[str, Floats], name: str) -> float:
    second = next((each for each in ("q", "p", "rho") if each in columns), None)
    if second is None or "T" not in columns:
        return np.nan
    differences = columns[name] - getattr(probe(fluid, T=columns["T"], **{second: columns[second]}), name)
    return float(np.nanmedian(differences)) if np.isfinite(differences).any() else np.nan


def constant_values(columns: Mapping[str, Floats]) -> dict[str, Floats]:
    """The isotherms, isobars or isochores along which the rows of a one-phase table lie."""
    if "q" in columns:
        return {}
    found = {}
    for name in ("T", "p", "rho"):
        values, counts = np.unique(columns.get(name, []), return_counts=True)
        if values.size and counts[counts >= 3].sum() >= 0.8 * counts.sum():
            found[name] = values[(counts >= 3) & np.isfinite(values)]
    return found
