"""GEOS+: the general cubic with B = 0.25 (so c = 0), a fitted Zc, Twu's alpha and the term of `correction.py`."""

from functools import cache

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.database.constants import constants_file
from frigeos.models.cubic.alphas.twu import twu_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure


def _shape(pure: Pure, constants: Constants) -> Shape:
    return Shape(Zc=constants["Zc"], B=0.25)


@cache
def _generalized_columns() -> list[list[float]]:
    rows = []
    for entry in constants_file("GEOS+")["generalized"]:
        L, M, N = entry["twu"]  # ln alpha is more nearly linear in L N M, N M and N
        rows.append([entry["omega"], entry["Zc"], L * N * M, N * M, N, *entry["correction"]])
    return np.transpose(rows).tolist()


def _estimate(pure: Pure) -> Constants:
    """Interpolate in a table of the constants that are typical of each acentric factor, and that return it."""
    omegas, *columns = _generalized_columns()
    if pure.omega < omegas[0]:
        raise FrigeosError(f"GEOS+ has no generalized constants for omega below {omegas[0]:g}; choose another equation")
    Zc, LNM, NM, N, *correction = (float(np.interp(pure.omega, omegas, column)) for column in columns)
    return {"Zc": Zc, "twu": (LNM / NM, NM / N, N), "correction": tuple(correction)}


RECIPES = [
    Cubic(
        "GEOS+",
        _shape,
        lambda pure, constants: twu_row(constants["twu"]),
        constants=("Zc", "twu", "correction"),
        estimate=_estimate,
        takes_given_constants=False,
        fixed_alpha="its correction term is fitted together with its own",
    )
]
