"""Soave (1972): the denominator v (v + b), and α = (1 + m (1 - √Tr))².

doi:10.1016/0009-2509(72)80096-4
"""

from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure, Row

_SHAPE = Shape(Zc=1 / 3, B=(2 - 2 ** (1 / 3)) / 3)


def _alpha(pure: Pure, constants: Constants) -> Row:
    return alpha_row(SQUARED, (1, 0.480 + 1.574 * pure.omega - 0.176 * pure.omega**2))


RECIPES = [Cubic("SRK", lambda pure, constants: _SHAPE, _alpha)]
