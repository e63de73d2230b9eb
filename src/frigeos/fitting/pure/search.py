"""Least squares for a pure fluid's constants, with or without constraints, and their standard errors."""

from collections.abc import Callable

import numpy as np

from frigeos.base.errors import ConvergenceError
from frigeos.base.numbers import Floats
from frigeos.fitting.differences import forward_differences
from frigeos.fitting.pure.unknowns import Unknowns

_PENALTIES = (0.1, 1.0, 10.0, 100.0)


def minimize(residuals: Callable[[Floats], Floats], x: Floats, unknowns: Unknowns) -> Floats:
    from scipy.optimize import least_squares

    if not x.size:
        return x

    def of_point(point: Floats) -> Floats:
        return residuals(unknowns.from_search(point))

    def jacobian(point: Floats) -> Floats:
        return forward_differences(of_point, point, of_point(point))

    start, bounds = unknowns.to_search(x)
    tolerances = {"ftol": 1e-7, "xtol": 1e-9, "gtol": 1e-13, "max_nfev": 1000}
    found = least_squares(of_point, start, jacobian, bounds, **tolerances)
    if not found.success:
        raise ConvergenceError("the fit did not converge; the data may not determine all constants, so fix one")
    return unknowns.from_search(found.x)


def minimize_constrained(
    deviations: Callable[[Floats], Floats], shortfall: Callable[[Floats], Floats], x: Floats, unknowns: Unknowns
) -> Floats:
    """Penalize the shortfall ever more, until it is far within the reserve that it leaves."""
    for penalty in _PENALTIES:
        if shortfall(x).max() < 1e-3:
            break

        def residuals(x: Floats, penalty: float = penalty) -> Floats:
            return np.append(deviations(x), penalty * shortfall(x))

        x = minimize(residuals, x, unknowns)
    return x


def standard_errors(deviations: Callable[[Floats], Floats], x: Floats, labels: list[str]) -> dict[str, float]:
    """From the scatter that remains; none if no point is to spare."""
    remaining = deviations(x)
    if not 0 < x.size < remaining.size:
        return {}
    _, singular, directions = np.linalg.svd(forward_differences(deviations, x, remaining), full_matrices=False)
    spread = np.linalg.norm(directions / np.maximum(singular, 1e-150)[:, None], axis=0)
    return dict(zip(labels, spread * np.sqrt(remaining @ remaining / (remaining.size - x.size)), strict=True))
