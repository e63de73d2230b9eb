"""GEOS3C (Feroiu and Geană 2011), which returns the experimental Zc, and GEOS3C* (Ioniță et al. 2014).

Both have α = (1 + C1 y + C2 y² + C3 y³)² with y = 1 - √Tr. Above Tc, GEOS3C keeps only C1, so its cp jumps there.
"""

from dataclasses import replace

from frigeos.models.cubic.acentric import alpha_at_acentric_point, soave_slope
from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.cubic.alphas.mathias_copeman import mathias_copeman_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure


def _shape(pure: Pure, constants: Constants) -> Shape:
    C1, riedel = constants["geos3c"][0], 5.808 + 4.93 * pure.omega
    return Shape(Zc=pure.Zc, B=(1 + C1) / (riedel + C1))


def _estimate(pure: Pure) -> Constants:
    """C1 where fitted fluids have it, and the C2 that then returns the acentric factor."""
    C1 = 0.1 + 0.65 * pure.omega
    slope = soave_slope(alpha_at_acentric_point(_shape(pure, {"geos3c": (C1,)}), pure.omega))
    return {"geos3c": (C1, (slope - C1) / (1 - 0.7**0.5), 0.0)}


_GEOS3C = Cubic(
    "GEOS3C",
    _shape,
    lambda pure, constants: mathias_copeman_row(constants["geos3c"]),
    constants=("geos3c",),
    estimate=_estimate,
    fixed_alpha="the C1 of its own also sets its covolume",
)

RECIPES = [
    _GEOS3C,
    replace(
        _GEOS3C,
        name="GEOS3C*",
        alpha=lambda pure, constants: alpha_row(SQUARED, (1, *constants["geos3c"])),
        shares_constants_with="GEOS3C",
    ),
]
