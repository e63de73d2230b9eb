"""How far a fitted model lies from each measured point."""

from typing import Any

from matplotlib.axes import Axes

from frigeos.base.errors import FrigeosError
from frigeos.plot import style
from frigeos.plot.fits import check_fit, system_title
from frigeos.plot.headings import name_models

_CAPTIONS = {
    "p": "Pressure, measured − calculated [%]",
    "y": "y₁, measured − calculated",
    "x": "x₁, measured − calculated",
}
_MOST_KEYS = 24


def deviations(fit: Any, show: str = "p", *, title: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw the deviations in "p", "y" or "x" of what `fit_vle` returns, against composition.

    A point whose liquid was not analyzed is drawn open, at its y1.
    """
    fit = check_fit(fit)
    if show not in tuple(_CAPTIONS):
        raise FrigeosError(f"show must be 'p', 'y' or 'x', not {show!r}")
    points, name = fit.points, show if show == "p" else f"{show}1"
    off = points[name] - points[f"{name}_calc"]
    points["off"] = 100 * off / points["p"] if show == "p" else off
    points = points[~points["end_point"] & off.notna()]
    if points.empty:
        raise FrigeosError(f"no point has both a measured and a calculated {show}")
    from frigeos.fitting.vle.fit import estimates_of, plan_of

    labels = [series.label for series in estimates_of(fit)]
    if points["series"].nunique() > _MOST_KEYS:
        points, labels = points.assign(series=0), ["all points"]

    ax, keys = style.axes(ax), []
    ax.axhline(0, color=style.INK, linewidth=0.8)
    for index, rows in points.groupby("series"):
        look: dict[str, Any] = style.markers(index) | {"color": style.color(index)}
        has_x = rows["x1"].notna()
        ax.plot(rows["x1"][has_x], rows["off"][has_x], **look, label=f"_{labels[index]}")
        if not has_x.all():
            ax.plot(rows["y1"][~has_x], rows["off"][~has_x], **look, markerfacecolor="white")
        keys.append(style.key(labels[index], **look))
    if points["x1"].isna().any():
        keys.append(style.key("Dew point, at y₁", **style.markers(0), color=style.GRAY, markerfacecolor="white"))
    reach = 1.1 * points["off"].abs().max() or 1.0
    ax.set(xlim=(0, 1), ylim=(-reach, reach), ylabel=_CAPTIONS[show])
    ax.set_xlabel(style.plain(f"Mole fraction of {fit.components[0].name} in the liquid"))
    style.title(ax, system_title(fit, title))
    name_models(ax, [plan_of(fit).base])
    style.legend(ax, keys, "right")
    return ax
