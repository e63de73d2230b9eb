"""Gauss-Newton steps under inequality constraints.

SciPy's SLSQP ignores the least-squares structure and needs hundreds of iterations here; this needs about twenty.
"""

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

FEASIBLE = -1e-3


def minimize(objective, inequalities, start, largest_step, iterations=80):
    """The best feasible point found.

    `objective` returns a cost, its gradient and its Gauss-Newton Hessian; `inequalities`, values and derivatives.
    Only the first elements of x move, as many as `largest_step` has. There is no line search: the inequalities have
    kinks, at which it stalls.
    """
    x, best, lowest, previous, count = start, None, np.inf, np.inf, len(largest_step)
    for iteration in range(iterations):
        cost, gradient, hessian = objective(x)
        values, slopes = inequalities(x)
        if values.min() > FEASIBLE:
            if cost < lowest:
                best, lowest = x, cost
            if abs(cost - previous) <= 1e-4 * cost:
                break
        previous = cost
        damping = np.diag((1 + 1.3**iteration / 100) / largest_step**2)
        step = _step(gradient[:count], hessian[:count, :count] + damping, values, slopes[:, :count])
        x = np.r_[x[:count] + step / max(1.0, np.abs(step / largest_step).max()), x[count:]]
    if best is None:
        raise RuntimeError("no feasible constants were found")
    return best


def _step(gradient, hessian, values, slopes):
    """Solve the quadratic program as a least-distance problem (Lawson and Hanson 1974, chapter 23)."""
    inverse = solve_triangular(cholesky(hessian), np.eye(len(gradient)))
    free = -inverse @ (inverse.T @ gradient)
    shortfall = -values - slopes @ free
    if shortfall.max() <= 0:
        return free
    system = np.column_stack([slopes @ inverse, shortfall])
    system /= np.linalg.norm(system[:, :-1], axis=1, keepdims=True)
    target = np.eye(len(gradient) + 1)[-1]
    residual = system.T @ nnls(system.T, target)[0] - target
    return free - inverse @ residual[:-1] / residual[-1]
