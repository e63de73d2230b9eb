"""The power series that the published correlations are made of."""

from frigeos.kernels import inline


@inline
def series(constants: tuple[float, ...], x: float) -> float:
    """Ascending from the power zero."""
    total, power = 0.0, 1.0
    for constant in constants:
        total, power = total + constant * power, power * x
    return total
