"""One set of fitted parameters with its uncertainty."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from frigeos.base.numbers import Floats
from frigeos.fitting.differences import central_differences
from frigeos.fitting.vle.objectives import PENALTY
from frigeos.fitting.vle.parameters import PARAMETERS
from frigeos.fitting.vle.search import Minimum, Problem, find_minima
from frigeos.substances.fluid_and_mixture import Mixture

_LEAST_SCATTER = 1e-6  # so that an exact fit does not hide a parameter on which nothing depends


@dataclass(frozen=True, eq=False)
class Estimate:
    """`covariance` is that of the scaled variables; it is NaN where too few points were solved."""

    problem: Problem
    variables: Floats
    mixture: Mixture
    covariance: Floats
    coverage_factor: float
    """Standard errors to either side of a 95 % interval."""
    undetermined: tuple[str, ...]
    minima: list[Minimum]

    def parameter(self, name: str, T: float) -> tuple[float, float]:
        """The value at a temperature and its standard error, which is NaN if it was held fixed."""
        gradient = self.gradient(name, T)
        error = np.sqrt(np.abs(gradient @ self.covariance @ gradient)) if gradient.any() else np.nan
        return float(self.problem.space.at(name, T) @ self.problem.space.values(self.variables)), float(error)

    def gradient(self, name: str, T: float) -> Floats:
        return self.problem.space.at(name, T) @ self.problem.space.matrix

    def half_width(self, quantity: Callable[[Mixture], Floats]) -> Floats:
        """Half the 95 % confidence interval of anything calculated from the model."""
        slopes = central_differences(lambda variables: quantity(self.problem.mixture(variables)), self.variables)
        return self.coverage_factor * np.sqrt(np.abs(np.sum(slopes @ self.covariance * slopes, axis=-1)))


def estimate(problem: Problem) -> Estimate:
    best, *rivals = minima = find_minima(problem)
    residuals, jacobian = problem.residuals(best.variables), central_differences(problem.residuals, best.variables)
    solved = (residuals[:, PENALTY] == 0) & ~jacobian[:, PENALTY].any(axis=-1)
    measured = np.column_stack(problem.objective.measured(problem.data))[solved]
    size = len(best.variables)
    freedom = int(measured.sum()) - size
    covariance, factor = np.full((size, size), np.nan), np.nan
    if freedom > 0:
        covariance = _covariance(jacobian[solved, :PENALTY], residuals[solved, :PENALTY], measured)
        # The two deviations of a point share its errors in T and x, so the second counts half.
        factor = float(stdtrit(max(freedom - measured.all(axis=1).sum() / 2, 1), 0.975))
    doubtful = _undetermined(problem, best, rivals, np.sqrt(np.abs(covariance.diagonal())), factor, freedom)
    return Estimate(problem, best.variables, problem.mixture(best.variables), covariance, factor, doubtful, minima)


def _covariance(jacobian: Floats, residuals: Floats, measured: Floats) -> Floats:
    """A sandwich estimate: an objective's weights are a convention, and need not match the scatter of the data.

    It is the mean of two. The jackknife over points allows any scatter but is noisy; the other gives each kind of
    deviation one variance.
    """
    size = jacobian.shape[-1]
    _, singular, axes = np.linalg.svd(jacobian.reshape(2 * len(jacobian), size), full_matrices=False)
    inverse = axes.T / np.maximum(singular, 1e-9) ** 2 @ axes
    influence = jacobian @ inverse
    leverage = influence @ jacobian.transpose(0, 2, 1)
    left_out = np.linalg.solve((1 + 1e-9) * np.eye(2) - leverage, residuals[..., None])
    shifts = (influence * left_out).sum(axis=1)
    room = (measured - leverage.diagonal(axis1=1, axis2=2)).sum(axis=0)
    scaled = residuals / np.sqrt(np.maximum(room, 1e-9))
    pooled = np.einsum("nai,ab,nbj->ij", influence, scaled.T @ scaled, influence)
    return (shifts.T @ shifts + pooled) / 2 + _LEAST_SCATTER**2 * inverse


def _undetermined(
    problem: Problem, best: Minimum, rivals: list[Minimum], errors: Floats, factor: float, freedom: int
) -> tuple[str, ...]:
    space, variables = problem.space, best.variables
    doubtful = ~(errors < [PARAMETERS[name].largest_error for name in space.free]) | (freedom < 3)
    if (np.minimum(variables - space.lower, space.upper - variables) < 1e-3).any():
        return space.free
    for rival in rivals:
        if freedom > 0 and rival.squares < best.squares * (1 + 2 * factor**2 / freedom):
            doubtful |= np.abs(rival.variables - variables) > factor * errors + 1e-3
    return tuple(name for name, is_doubtful in zip(space.free, doubtful, strict=True) if is_doubtful)
