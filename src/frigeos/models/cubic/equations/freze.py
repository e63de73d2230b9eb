"""A reconstruction of the C1 equation of Freze et al. (1983).

B = 0.23 is from Ioniță et al. (2014), and Zc follows from their covolume of R23. The original correlations for Zc and
alpha were not available; alpha is Soave's form with the slope that returns the acentric factor.
"""

from frigeos.models.cubic.acentric import alpha_at_acentric_point, soave_slope
from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.cubic.equation import Cubic
from frigeos.models.cubic.shape import Shape
from frigeos.models.recipes import Constants, Pure, Row

_SHAPE = Shape(Zc=0.2991, B=0.23)


def _alpha(pure: Pure, constants: Constants) -> Row:
    return alpha_row(SQUARED, (1, soave_slope(alpha_at_acentric_point(_SHAPE, pure.omega))))


RECIPES = [Cubic("C1", lambda pure, constants: _SHAPE, _alpha)]
