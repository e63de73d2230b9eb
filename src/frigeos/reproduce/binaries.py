"""What the three papers on binaries share."""

from importlib import resources
from typing import Any

import numpy as np
import pandas as pd

import frigeos as fg
from frigeos.report.formatting import Heading

TEMPERATURE = Heading("T", unit="K", format=".2f")
PARAMETERS = {
    "tau12": Heading("τ_{12}", unit="J/mol", format=".0f"),
    "tau21": Heading("τ_{21}", unit="J/mol", format=".0f"),
    "k12": Heading("k_{12}", format=".3f"),
}


def example(name: str) -> Any:
    return resources.files("frigeos").joinpath("examples", f"{name.lower()}.csv")


def measured(pair: list[fg.Component]) -> fg.VLEData:
    return fg.read_vle(example(f"{pair[0].name}_{pair[1].name}"), pair)


def evaluate(data: fg.VLEData, parameters: pd.DataFrame, **model: Any) -> dict[float, fg.VLEFit]:
    """Each isotherm with its own row of `parameters`, which are indexed by T. Nothing is fitted."""
    scored = {}
    for T, row in parameters.astype(float).rename(index=float).iterrows():
        rows = np.isclose(data.T, T)
        isotherm = fg.VLEData(data.T[rows], data.p[rows], data.x1[rows], data.y1[rows], data.components)
        scored[T] = fg.fit_vle(isotherm, mixing=fg.WongSandler(row["k12"], (row["tau12"], row["tau21"])), **model)
    return scored


def joined(scored: dict[float, fg.VLEFit], member: str) -> pd.DataFrame:
    """The "table" or the "points" of all isotherms."""
    return pd.concat([getattr(fit, member) for fit in scored.values()], ignore_index=True)
