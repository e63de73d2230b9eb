"""Write the reference points that `frigeos reproduce` compares with, from CoolProp.

    python -m scripts.data.generate_paper_points [FOLDER]

Feroiu and Geană (2011) and Ioniță et al. (2014) state the ranges of their points, but not the points themselves.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI

import frigeos as fg

FOLDER = Path(fg.__file__).parent / "reproduce" / "points"
# Steps that give the papers' numbers of points, once the critical point is added.
SATURATION = {
    "R143a": np.arange(161.34, 345.8, 2),
    "R152a": np.append(np.arange(154.56, 386, 2), 386),
    "R23": np.linspace(118.02, 299.29, 41)[:-1],
}
ISOTHERMS = {
    "R143a": (200, 250, 300, 360, 400, 500, 650),
    "R152a": (200, 250, 300, 350, 400, 450, 500),
    "R23": (150, 200, 250, 280, 320, 400, 475),
}
BARS = np.array([1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 2, 5, 10, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 400, 600, 800])
BARS = np.append(BARS, [1000, 1200])
BAR_RANGES = {"R143a": (0.01, 1000), "R152a": (0.01, 600), "R23": (1e-4, 1200)}
R23_ISOBARS = np.array([1, 10, 30, 48.32, 80, 400, 800, 1200]) * 1e5
R23_ISOCHORES = np.array([0.62, 0.7, 0.85, 1.2, 1.9, 5, 20]) * 1e-3  # m³/kg
R23_TEMPERATURES = np.arange(145, 476, 15)


def isochores(fluid: str) -> pd.DataFrame:
    """Through the dome too, and up to the highest pressure of the isobars."""
    rows = [
        {"T": T, "rho": 1 / v} | {name: PropsSI(name.upper(), "T", T, "D", 1 / v, fluid) for name in "ps"}
        for v in R23_ISOCHORES
        for T in map(float, R23_TEMPERATURES)
    ]
    return pd.DataFrame(rows).query(f"p <= {R23_ISOBARS.max()}")


def tables(fluid: str) -> Iterator[tuple[str, pd.DataFrame]]:
    lowest, highest = BAR_RANGES[fluid]
    p = 1e5 * BARS[(lowest <= BARS) & (highest >= BARS)]
    yield "saturation", fg.reference_table(fluid, T=SATURATION[fluid]).to_frame()
    yield "isotherms", fg.reference_table(fluid, T=np.array(ISOTHERMS[fluid])[:, None], p=p).to_frame()
    if fluid == "R23":
        yield "isobars", fg.reference_table(fluid, T=R23_TEMPERATURES, p=R23_ISOBARS[:, None]).to_frame()
        yield "isochores", isochores(fluid)


def on_iir_reference(table: pd.DataFrame, fluid: str) -> pd.DataFrame:
    shifts = {name: at - PropsSI(name.upper(), "T", 273.15, "Q", 0, fluid) for name, at in (("h", 2e5), ("s", 1e3))}
    return table + [shifts.get(column.partition("_")[0], 0) for column in table]


def main(folder: Path) -> None:
    for fluid in SATURATION:
        for kind, table in tables(fluid):
            path = folder / f"{fluid.lower()}_{kind}.csv"
            on_iir_reference(table, fluid).to_csv(path, index=False, float_format="%.6g", lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
