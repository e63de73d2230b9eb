"""The figures of the report."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from frigeos import plot
from frigeos.base.errors import FrigeosError
from frigeos.fitting.vle.critical import is_supercritical
from frigeos.fitting.vle.fit import Correlation, estimates_of, plan_of
from frigeos.fitting.vle.measurements import Series, changed
from frigeos.plot import style
from frigeos.plot.frame import frame_of

_MOST_CURVES = 12
_TALL, _LOW = (7.0, 4.3), (7.0, 3.3)  # inches


class Picture(NamedTuple):
    """Without `svg`, the caption says why there is none."""

    name: str
    caption: str
    svg: bytes = b""


def _picture(name: str, caption: str, draw: Callable[..., Any], size: tuple[float, float] = _LOW) -> Picture:
    ax = style.offscreen(size)
    try:
        draw(ax=ax)
    except FrigeosError as error:
        return Picture(name, f"{name} cannot be drawn: {error}.")
    style.title(ax, "")
    return Picture(name, f"{name}. {caption}", style.as_svg(ax))


def _drawn_series(fit: Correlation) -> list[Series]:
    series = [one for one, estimate in estimates_of(fit).items() if estimate and one.kind != "scattered"]
    return [series[k] for k in np.linspace(0, len(series) - 1, min(len(series), _MOST_CURVES)).round().astype(int)]


def _curves(fit: Correlation, series: list[Series]) -> tuple[dict[str, Any], list[Any]]:
    """The arguments of a plot of these series, and the confidence band of each."""
    given = "T" if series[0].kind == "isotherm" else "p"
    values = [getattr(one, given) for one in series]
    data = changed(fit.data, np.concatenate([one.rows for one in series]))
    arguments = {"model": [fit.mixture(one.T) for one in series], given: values, "data": data}
    return arguments, [fit.band(**{given: value}) for value in values]


def _shade(index: int) -> dict[str, Any]:
    return {"color": style.color(index), "alpha": 0.2, "linewidth": 0}


def _phase_diagram(fit: Correlation, arguments: dict[str, Any], bands: list[Any], critical: Any, ax: Axes) -> None:
    name = "p" if "T" in arguments else "T"
    locus = fit.critical_model() if critical is not None else False
    (plot.pxy if name == "p" else plot.txy)(**arguments, critical=locus, ax=ax)
    frame: Any = frame_of(ax)
    if critical is not None and critical["x1"].notna().any():
        look: dict[str, Any] = style.markers(0) | {"marker": "+", "markersize": 9, "color": style.INK}
        ax.plot(critical["x1"], frame.shown("p", critical["p"].to_numpy()), **look, label="From volatility")
        style.legend(ax, place="right")
    ax.set_ylim(ax.get_ylim())
    for index, band in enumerate(bands):
        low, middle, high = (frame.shown(name, band[name + end].to_numpy()) for end in ("_low", "", "_high"))
        ax.fill_between(band["x1"], low, high, **_shade(index))
        ax.fill_betweenx(middle, band["y1_low"], band["y1_high"], **_shade(index))


def _volatility(arguments: dict[str, Any], bands: list[Any], ax: Axes) -> None:
    is_wide = max(band["volatility"].max() for band in bands) > 30 * min(band["volatility"].min() for band in bands)
    plot.volatility(**arguments, yscale="log" if is_wide else None, ax=ax)
    ax.set_ylim(ax.get_ylim())
    for index, band in enumerate(bands):
        ax.fill_between(band["x1"], band["volatility_low"], band["volatility_high"], **_shade(index))


def curve_pictures(fit: Correlation, critical: Any) -> Iterator[Picture]:
    """The phase diagram and the relative volatility. `critical` is the table of critical points."""
    series = _drawn_series(fit)
    if not series:
        yield Picture("Phase diagram", "The points lie on neither isotherms nor isobars, so no curves are drawn.")
        return
    try:
        arguments, bands = _curves(fit, series)
    except FrigeosError as error:
        yield Picture("Phase diagram", f"The model's curves cannot be drawn: {error}.")
        return
    caption = "Lines are the model" + (", and shading is its 95 % confidence band." if plan_of(fit).free else ".")
    if len(series) < len(estimates_of(fit)):
        caption += f" Of {len(estimates_of(fit))} {series[0].kind}s, {len(series)} are drawn."
    has_locus = any(is_supercritical(one, plan_of(fit).base) for one in series)
    draw = partial(_phase_diagram, fit, arguments, bands, critical if has_locus else None)
    yield _picture("Phase diagram", caption, draw, _TALL)
    if np.isfinite(fit.data.u_x + fit.data.u_y).any():
        caption += " Bars follow from the uncertainties of x and y."
    yield _picture("Relative volatility", caption, partial(_volatility, arguments, bands), _TALL)


def parameter_pictures(fit: Correlation) -> Iterator[Picture]:
    caption = "Bars or shading are 95 % intervals." if plan_of(fit).free else "All are held fixed."
    if "tau12" in plan_of(fit).names:
        yield _picture("NRTL parameters against temperature", caption, partial(plot.parameters, fit, "tau"))
    yield _picture("k₁₂ against temperature", caption, partial(plot.parameters, fit, "k"))


def deviation_pictures(fit: Correlation) -> Iterator[Picture]:
    yield _picture("Deviations in pressure", "At the measured T and x.", partial(plot.deviations, fit, "p"))
    where = "At the measured T and p." if plan_of(fit).objective.name == "flash" else "At the measured T and x."
    yield _picture("Deviations in the vapor's composition", where, partial(plot.deviations, fit, "y"))


def _projection(fit: Correlation, ax: Axes) -> None:
    """Kept to the region of the data, far beyond which extrapolated parameters can lead a critical line."""
    plot.pt(fit.critical_model(), data=fit.data, ax=ax)
    frame: Any = frame_of(ax)
    hottest = frame.shown("T", 1.1 * max(fit.data.T.max(), *(component.Tc for component in fit.components)))
    highest = frame.shown("p", 2 * max(fit.data.p.max(), *(component.pc for component in fit.components)))
    ax.set(xlim=(None, min(ax.get_xlim()[1], hottest)), ylim=(0, min(ax.get_ylim()[1], highest)))


def projection_picture(fit: Correlation) -> Picture:
    caption = "Vapor pressures, critical lines and any azeotropes."
    return _picture("The p-T projection", caption, partial(_projection, fit), _TALL)
