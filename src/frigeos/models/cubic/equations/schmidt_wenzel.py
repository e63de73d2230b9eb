"""Schmidt and Wenzel (1980): the denominator v² + (1 + 3ω) b v - 3ω b².

doi:10.1016/0009-2509(80)80044-3
"""

import numpy as np

from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure, Row


def _shape(pure: Pure, constants: Constants) -> Shape:
    roots = np.roots([6 * pure.omega + 1, 3, 3, -1])
    beta = min((float(root.real) for root in roots if root.imag == 0 and root.real > 0), default=np.nan)
    zeta = 1 / (3 * (1 + beta * pure.omega))
    return Shape(Zc=zeta, B=zeta * (1 - beta))


def _alpha(pure: Pure, constants: Constants) -> Row:
    """Soave's form with k = k0 + (5 min(Tr, 1) - 3 k0 - 1)²/70, multiplied out in y = 1 - √Tr."""
    k0 = 0.465 + 1.347 * pure.omega - 0.528 * pure.omega**2
    bracket = [4 - 3 * k0, -10, 5]
    k = np.convolve(bracket, bracket) / 70 + [k0, 0, 0, 0, 0]
    return alpha_row(SQUARED, (1, *k), above=(1, k[0]))


RECIPES = [Cubic("SW", _shape, _alpha)]
