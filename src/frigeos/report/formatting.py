"""The tables of a fit: in SI units for programs, and rounded and headed for readers."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from frigeos.fitting.vle.checks import check_vle
from frigeos.fitting.vle.fit import Correlation, plan_of
from frigeos.fitting.vle.parameters import PARAMETERS


def _components(fit: Correlation) -> pd.DataFrame:
    rows, model = [], plan_of(fit).base
    for component in fit.components:
        row = {"name": component.name, "Tc": component.Tc, "pc": component.pc, "omega": component.omega}
        for name, values in component.constants(model.eos, model.alpha).items():
            row |= {f"{name}_{k}": v for k, v in enumerate(values, 1)} if np.ndim(values) else {name: values}
        rows.append(row)
    return pd.DataFrame(rows)


FRAMES: dict[str, Callable[[Correlation], pd.DataFrame]] = {
    "table": lambda fit: fit.table,
    "parameters": lambda fit: fit.parameters,
    "points": lambda fit: fit.points,
    "critical_points": lambda fit: fit.critical_points(),
    "components": _components,
    "checks": lambda fit: check_vle(fit.data),
}


class Heading(NamedTuple):
    """`symbol` is written as in TeX, with Greek letters as they are; `words` is plain text."""

    symbol: str = ""
    words: str = ""
    unit: str = ""
    format: str = ".6g"
    factor: float = 1.0


def _pressure(symbol: str) -> Heading:
    return Heading(symbol, unit="MPa", format=".4f", factor=1e-6)


def _fraction(symbol: str, words: str = "") -> Heading:
    return Heading(symbol, words, format=".4f")


def _percent(symbol: str, words: str) -> Heading:
    return Heading(symbol, words, "%", ".2f")


_PARAMETERS = {
    name: Heading(one.symbol, unit="J/mol", format=".0f") if one.is_energy else _fraction(one.symbol)
    for name, one in PARAMETERS.items()
    if not one.slope_of
}
_HEADINGS = _PARAMETERS | {f"{n}_se": one._replace(symbol="", words="s.e.") for n, one in _PARAMETERS.items()}
_HEADINGS |= {f"{kind.lower()}_{u}": _percent(u, kind) for kind in ("Bias", "MRD") for u in "xy"}
_HEADINGS |= {f"end_point_{k}": _percent(f"Δp_{{{k}}}", "") for k in (1, 2)}
_HEADINGS |= {
    "T": Heading("T", unit="K", format=".2f"),
    "n": Heading("N"),
    "objective": Heading(words="Objective", format=".4g"),
    "aad_p": _percent("p", "AAD"),
    "aad_y": _fraction("y", "AAD"),
    "p": _pressure("p"),
    "p_calc": _pressure("p_{calc}"),
    "p_model": _pressure("p_{model}"),
    "x1": _fraction("x_{1}"),
    "x1_calc": _fraction("x_{1,calc}"),
    "x1_model": _fraction("x_{1,model}"),
    "y1": _fraction("y_{1}"),
    "y1_calc": _fraction("y_{1,calc}"),
    "off_p": _percent("Δp", ""),
    "off_x": _fraction("Δx"),
    "off_y": _fraction("Δy"),
    "volatility": Heading(words="Last volatility", format=".3f"),
    "se": Heading(words="s.e.", format=".5g"),
    "low": Heading(words="95 % from", format=".5g"),
    "high": Heading(words="to", format=".5g"),
    "outlier_score": Heading(words="Score", format=".1f"),
    "outlier_limit": Heading(words="Limit", format=".1f"),
    "outliers": Heading(words="Points"),
    "end_point_test": Heading(words="End points"),
    "outlier_test": Heading(words="Outliers"),
}


class Shown(NamedTuple):
    """A table of finished cells."""

    caption: str
    headings: list[Heading]
    is_text: list[bool]
    rows: list[tuple[str, ...]]


def cell(value: Any, heading: Heading) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    if isinstance(value, str | int):
        return str(value)
    return "–" if pd.isna(value) else format(value * heading.factor, "z" + heading.format).replace("-", "−")


def show(caption: str, frame: pd.DataFrame) -> Shown:
    """Columns without any value are left out."""
    frame = frame.loc[:, (frame.notna() & ~frame.isin(["", ()])).any()]
    headings = [_HEADINGS.get(name, Heading(words=name.replace("_", " ").capitalize())) for name in frame]
    for k, name in enumerate(frame):
        if headings[k].unit == "MPa" and frame[name].min() < 1e4:
            headings[k] = headings[k]._replace(format=".5g")
    columns = [[cell(v, one) for v in frame[name].tolist()] for name, one in zip(frame, headings, strict=True)]
    is_text = [frame[name].dtype.kind not in "fiu" for name in frame]
    return Shown(caption, headings, is_text, list(zip(*columns, strict=True)))


def _keys(frame: pd.DataFrame) -> list[str]:
    """The column that names a series."""
    return ["p" if "p" in frame else "T"]


def _show_table(frame: pd.DataFrame) -> Iterator[Shown]:
    fitted = [name for parameter in _PARAMETERS if parameter in frame for name in (parameter, f"{parameter}_se")]
    where = ["p", "T"] if "p" in frame else ["T"]
    yield show("Binary parameters and their standard errors", frame[[*where, *fitted, "undetermined"]])
    yield show("Objective and deviations", frame[[*_keys(frame), "n"]].join(frame.loc[:, "objective":"failed"]))


def _show_points(frame: pd.DataFrame) -> Iterator[Shown]:
    frame = frame.assign(
        point=frame.index,
        off_p=100 * (1 - frame["p_calc"] / frame["p"]),
        off_x=(frame["x1"] - frame["x1_calc"]).mask(frame["end_point"]),
        off_y=(frame["y1"] - frame["y1_calc"]).mask(frame["end_point"]),
        note=np.where(frame["failed"], "failed", ""),
    )
    names = ["point", "T", "p", "p_calc", "off_p", "x1", "x1_calc", "off_x", "y1", "y1_calc", "off_y", "note"]
    yield show("Measured and calculated points; Δ is measured minus calculated", frame[names])


def _show_components(frame: pd.DataFrame) -> Iterator[Shown]:
    names = {"Tc": "Tc in K", "pc": "pc in MPa", "omega": "Acentric factor"}
    values = frame.drop(columns="name").assign(pc=frame["pc"] / 1e6)
    headings = [Heading(words="Constant"), *(Heading(words=name) for name in frame["name"])]
    rows = [(names.get(name, name), *(cell(v, Heading()) for v in values[name])) for name in values]
    yield Shown("Constants of the pure components", headings, [True, False, False], rows)


def _show_checks(frame: pd.DataFrame) -> Iterator[Shown]:
    names = ["point_test", "aad_y", "aad_p", "end_point_test", "end_point_1", "end_point_2"]
    names += ["outlier_test", "outlier_score", "outlier_limit", "outliers"]
    yield show("Tests of the data", frame[_keys(frame) + names])
    if (noted := frame["note"] != "").any():
        yield show("Notes on the tests", frame.loc[noted, [*_keys(frame), "note"]])


def shown_tables(name: str, frame: pd.DataFrame) -> list[Shown]:
    """One of `FRAMES` for a reader, in parts that fit a page."""
    if frame.empty:
        return []
    if name == "parameters":
        return [show("Parameters with 95 % intervals; tau in J/mol, slopes per K", frame)]
    if name == "critical_points":
        return [show("Critical points extrapolated from the data, and those of the model", frame)]
    parts = {"table": _show_table, "points": _show_points, "components": _show_components, "checks": _show_checks}
    return list(parts[name](frame))
