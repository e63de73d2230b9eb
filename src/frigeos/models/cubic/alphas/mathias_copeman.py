"""Mathias and Copeman (1983): α = (1 + c1 y + c2 y² + c3 y³)² with y = 1 - √Tr, and only c1 above Tc.

doi:10.1016/0378-3812(83)80084-3
"""

from frigeos.models.cubic.acentric import soave_slope
from frigeos.models.cubic.alpha import SQUARED, alpha_row
from frigeos.models.recipes import Alpha, Row


def mathias_copeman_row(c: Row) -> Row:
    return alpha_row(SQUARED, (1, *c), above=(1, c[0]))


RECIPES = [Alpha("MC", "mathias_copeman", mathias_copeman_row, lambda alpha: (soave_slope(alpha), 0.0, 0.0))]
