"""The trade-off among the candidates of a screening."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from frigeos.base.errors import FrigeosError
from frigeos.base.wording import counted
from frigeos.cycles.screening.table import RELATIVE, SAFETY
from frigeos.plot import style

# The caption of a column, and the factor from SI to its unit.
_SHOWN = {
    "cop": ("COP", 1.0),
    "cop_heating": ("Heating COP", 1.0),
    "capacity": ("Volumetric capacity [kJ/m³]", 1e-3),
    "gwp": ("GWP", 1.0),
    "glide": ("Glide [K]", 1.0),
    "T_discharge": ("Discharge temperature [K]", 1.0),
    "p_low": ("Low pressure [bar]", 1e-5),
    "p_high": ("High pressure [bar]", 1e-5),
    "pressure_ratio": ("Pressure ratio", 1.0),
    "relative_cop": ("Relative COP", 1.0),
    "relative_capacity": ("Relative volumetric capacity", 1.0),
    "relative_pressure": ("Relative high pressure", 1.0),
}
_MOST_NAMED = 6
_MANY = 5000


def screening(
    table: pd.DataFrame, x: str = "capacity", y: str = "cop", color: str = "glide", *, ax: Axes | None = None
) -> Axes:
    """Two columns of a result of `frigeos.screen` against each other, colored by a third, with the Pareto front."""
    if not isinstance(table, pd.DataFrame) or not {"blend", "ok", "pareto", "estimated"} <= set(table):
        raise FrigeosError("give the table that frigeos.screen returns")
    for name in (x, y, color):
        if name not in table or not pd.api.types.is_numeric_dtype(table[name]):
            raise FrigeosError(f"the screening has no column of numbers named {name!r}")
    rows = table[table["ok"]]
    if rows.empty:
        raise FrigeosError("there is nothing to plot: no candidate has a cycle within the limits")
    ax = style.axes(ax, (9.0, 6.0))
    shades = _values(rows, color)
    look: dict[str, Any] = {
        "vmin": shades.min(),
        "vmax": shades.max(),
        "linewidths": 0,
        "rasterized": len(rows) > _MANY,
    }
    for estimated, marker, label in ((True, "^", "Estimated binary parameters"), (False, "o", "Fitted parameters")):
        if len(part := rows[rows["estimated"] == estimated]):
            size = 4 if len(rows) > _MANY else 20
            dots = ax.scatter(_values(part, x), _values(part, y), size, _values(part, color), marker=marker, **look)
            style.legend(ax, [style.key(label, marker=marker, linestyle="none", color=style.GRAY)], "below")
    ax.figure.colorbar(dots, ax=ax, label=_caption(table, color))
    _draw_front(ax, rows[rows["pareto"]].sort_values(x), x, y)
    _draw_reference(ax, table, rows.iloc[0], x, y)
    ax.set(xlabel=_caption(table, x), ylabel=_caption(table, y))
    models = f" ({', '.join(rows['eos'].unique())})" if "eos" in rows else ""  # the tables of 0.1.0 lack the column
    style.title(ax, counted(len(rows), "candidate") + models)
    style.note(ax, SAFETY.capitalize())
    style.legend(ax, place="below")
    return ax


def _values(rows: Any, name: str) -> Any:
    return rows[name] * _SHOWN.get(name, ("", 1.0))[1]


def _caption(table: pd.DataFrame, name: str) -> str:
    caption = _SHOWN[name][0] if name in _SHOWN else f"Mass fraction of {name}" if table[name].dtype == float else name
    report = table.attrs.get("gwp_report")
    return style.plain(f"{caption} ({report})" if name == "gwp" and report else caption)


def _draw_front(ax: Axes, front: pd.DataFrame, x: str, y: str) -> None:
    if front.empty:
        return
    xs, ys = _values(front, x).to_numpy(), _values(front, y).to_numpy()
    ax.plot(xs, ys, "o", color=style.RED, markerfacecolor="none", markersize=7.5, label="Pareto front")
    # Numbers with a key never run into each other, as names would.
    named = np.unique([np.abs(xs - at).argmin() for at in np.linspace(xs[0], xs[-1], _MOST_NAMED)])
    for number, k in enumerate(named, 1):
        ax.annotate(str(number), (xs[k], ys[k]), (4, 5), textcoords="offset points", color=style.RED, fontweight="bold")
        key = style.key(style.plain(front["blend"].iloc[k]), marker=f"${number}$", linestyle="none", color=style.RED)
        style.legend(ax, [key], "below")


def _draw_reference(ax: Axes, table: pd.DataFrame, row: Any, x: str, y: str) -> None:
    """Any row's figure and its ratio give the reference's."""
    if "relative_cop" in table:
        reference = dict.fromkeys(RELATIVE, 1.0) | {of: row[of] / row[name] for name, of in RELATIVE.items()}
        if {x, y} <= set(reference):
            label = style.plain(table.attrs.get("like") or "Reference")
            ax.plot(_values(reference, x), _values(reference, y), "*", color=style.INK, markersize=13, label=label)
