"""Salim and Trebble (1991), generalized: the denominator v² + (b + c) v - bc - d², with d = vc/3."""

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.models.cubic.alpha import PLAIN, alpha_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure, Row


def _shape(pure: Pure, constants: Constants) -> Shape:
    zeta, D = 1.063 * pure.Zc, pure.Zc / 3
    roots = np.roots([1, 2 - 3 * zeta, 3 * zeta**2, -(D**2 + zeta**3)])
    covolume = min(float(root.real) for root in roots if root.imag == 0 and root.real > 0)
    return Shape(Zc=zeta, B=zeta - covolume)


def _alpha(pure: Pure, constants: Constants) -> Row:
    """α = 1 + m y + p (√0.7 - √Tr) y, not squared."""
    if np.isnan(pure.M):
        raise FrigeosError("the alpha function of TBS needs the molar mass M")
    omega = pure.omega
    m = 0.662 + 3.12 * omega - 0.854 * omega**2 + 9.3 * (pure.Zc - 0.3)
    p = 0.613 + 0.62 * omega + 4.06 * omega**2 if pure.M > 0.128 else 0.475 + 2 * omega
    return alpha_row(PLAIN, (1, m + p * (0.7**0.5 - 1), p))


RECIPES = [Cubic("TBS", _shape, _alpha)]
