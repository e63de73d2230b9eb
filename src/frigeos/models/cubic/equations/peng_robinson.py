"""Peng and Robinson (1976), with the denominator v² + 2bv - b², and its variant by Stryjek and Vera (1986).

doi:10.1021/i160057a011 and doi:10.1002/cjce.5450640224
"""

from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure, Row

_B_OVER_VC = 1 / (1 + (4 - 8**0.5) ** (1 / 3) + (4 + 8**0.5) ** (1 / 3))
_SHAPE = Shape(Zc=1 / (3 + _B_OVER_VC), B=(1 - _B_OVER_VC) / (3 + _B_OVER_VC))


def _shape(pure: Pure, constants: Constants) -> Shape:
    return _SHAPE


def _alpha(pure: Pure, constants: Constants) -> Row:
    return alpha_row(SQUARED, (1, 0.37464 + 1.54226 * pure.omega - 0.26992 * pure.omega**2))


def _stryjek_vera_alpha(pure: Pure, constants: Constants) -> Row:
    """κ = κ0 + κ1 (1 + √Tr)(0.7 - Tr) at every temperature, multiplied out in y = 1 - √Tr."""
    omega, kappa1 = pure.omega, constants["kappa1"]
    kappa0 = 0.378893 + 1.4897153 * omega - 0.17131848 * omega**2 + 0.0196554 * omega**3
    return alpha_row(SQUARED, (1, kappa0 - 0.6 * kappa1, 4.3 * kappa1, -4 * kappa1, kappa1))


RECIPES = [
    Cubic("PR", _shape, _alpha),
    Cubic(
        "PRSV",
        _shape,
        _stryjek_vera_alpha,
        constants=("kappa1",),
        estimate=lambda pure: {"kappa1": 0.0},
        fixed_alpha="it differs from PR only by its own; use PR",
    ),
]
