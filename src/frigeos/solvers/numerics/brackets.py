"""Newton's method in one unknown, kept inside a bracket."""

from frigeos.kernels import inline

_STALLED = 0.7  # a step that is still this share of the last one is slower than bisection


@inline
def safeguarded(x: float, step: float, last_step: float, low: float, high: float, bracketed: bool) -> float:
    """The next iterate: bisection where the step leaves the bounds or stalls."""
    if low < x + step < high and not (bracketed and abs(step) > _STALLED * abs(last_step)):
        return x + step
    return 0.5 * (low + high)
