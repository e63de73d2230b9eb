"""The look that all plots share. It is set on each artist, so Matplotlib's own settings stay as they are."""

import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from frigeos.base.errors import FrigeosError
from frigeos.base.files import PathLike, replacing

SIZE = (7.0, 5.0)  # inches
CHART_SIZE = (11.69, 8.27)  # A4

INK = "#1a1a1a"
GRAY = "#707070"
GRID = "#e4e4e4"
# The first six are Okabe and Ito's, which most color-blind readers can tell apart.
COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#6a3d9a", "#8c564b", "#7f8c00", "#b2182b", "#17827f", "#555555"),
)
BLUE, RED, GREEN = COLORS[:3]
CRITICAL_POINT: dict[str, Any] = {"linestyle": "none", "marker": "*", "markersize": 9, "zorder": 3}
_MARKERS = "os^Dv<>ph"
_DASHES: tuple[Any, ...] = ("-", (0, (5, 2)), (0, (1, 1.4)), (0, (6, 1.5, 1, 1.5)), (0, (2.5, 2.5)))


def color(index: int) -> str:
    """The color of a series; they repeat, like `dashes` and `markers`."""
    return COLORS[index % len(COLORS)]


def dashes(index: int) -> Any:
    return _DASHES[index % len(_DASHES)]


def markers(index: int, **changes: Any) -> dict[str, Any]:
    """Keywords that make `Axes.plot` draw measured points."""
    shape = _MARKERS[index % len(_MARKERS)]
    return {"linestyle": "none", "marker": shape, "markersize": 4.5, "markeredgewidth": 0.9, "zorder": 4, **changes}


def plain(text: object) -> str:
    """A user's text, such that Matplotlib neither reads it as a formula nor leaves it out of a legend."""
    escaped = str(text).replace("$", r"\$")
    return "\N{ZERO WIDTH SPACE}" + escaped if escaped.startswith("_") else escaped


def axes(ax: Axes | None = None, size: tuple[float, float] = SIZE) -> Axes:
    """`ax`, or the Axes of a new pyplot figure, with a light grid."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=size, layout="constrained").add_subplot()
    elif not isinstance(ax, Axes):
        raise FrigeosError(f"ax must be one Matplotlib Axes, not {type(ax).__name__}")
    ax.set_axisbelow(True)
    ax.grid(True, color=GRID, linewidth=0.6)
    return ax


class _Memory(Artist):
    """An artist that draws nothing, so that clearing the Axes clears what it holds."""

    def __init__(self) -> None:
        super().__init__()
        self.items: dict[str, Any] = {}
        self.set(in_layout=False, visible=False)


def memory(ax: Axes) -> dict[str, Any]:
    """What earlier plots on these Axes leave for later ones."""
    found = next((artist for artist in ax.artists if isinstance(artist, _Memory)), None)
    if found is None:
        ax.add_artist(found := _Memory())
    return found.items


def offscreen(size: tuple[float, float] = SIZE) -> Axes:
    """Axes that pyplot does not know, for pictures that go straight to a file."""
    return Figure(figsize=size, layout="constrained").add_subplot()


def title(ax: Axes, text: object) -> None:
    ax.set_title(plain(text), loc="left", fontweight="bold")


def note(ax: Axes, text: str) -> None:
    """Small words at the right of the title."""
    ax.set_title(plain(text), loc="right", fontsize=8.5, color=GRAY)


def key(label: str, **look: Any) -> Line2D:
    """A legend entry that stands for several lines."""
    return Line2D([], [], label=label, **look)


def legend(ax: Axes, keys: Sequence[Artist] = (), place: str = "inside") -> None:
    """List `keys`, those of earlier calls, and the labeled artists: "inside", "right" of or "below" the Axes."""
    earlier = memory(ax).setdefault("keys", [])
    earlier.extend(keys)
    entries = {str(handle.get_label()): handle for handle in [*earlier, *ax.get_legend_handles_labels()[0]]}
    if not entries:
        return
    look: dict[str, Any] = {"loc": "best", "framealpha": 0.9, "edgecolor": GRID}
    if place == "right":
        look = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False, "ncols": 1 + len(entries) // 24}
    elif place == "below":
        under = offset_copy(ax.transAxes, ax.get_figure(root=True), y=-32, units="points")
        columns = max(1, int(width(ax) / (0.7 + 0.06 * max(map(len, entries)))))
        look = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under, "ncols": columns}
        look["frameon"] = False
    ax.legend(entries.values(), entries.keys(), fontsize=8.5, **look)


def width(ax: Axes) -> float:
    """In inches."""
    return float(ax.bbox.width / ax.figure.dpi)


def as_svg(ax: Axes) -> bytes:
    """The figure of `ax`, without the date or the program's name."""
    figure, content = ax.get_figure(root=True), io.BytesIO()
    assert figure is not None
    figure.savefig(content, format="svg", metadata={"Date": None, "Creator": None})
    return content.getvalue()


def check_format(path: PathLike) -> None:
    known = sorted(set(FigureCanvasBase.get_supported_filetypes()) - {"pgf", "raw", "rgba"})
    if Path(path).suffix[1:].lower() not in known:
        raise FrigeosError(f"cannot tell a picture format from {os.fspath(path)!r}; end it in .{', .'.join(known)}")


def save(ax: Axes, path: PathLike, dpi: float = 150) -> None:
    """Write the figure of `ax`, whole or not at all, in the format that the file's ending names."""
    check_format(path)
    figure = ax.get_figure(root=True)
    assert figure is not None
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=dpi)
