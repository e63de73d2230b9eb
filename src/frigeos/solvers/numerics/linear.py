"""Small dense linear algebra, in place and without allocation."""

from math import sqrt

from frigeos.kernels import Matrix, Vector, inline, routine

_LEAST_PIVOT = 1e-15  # matrices are scaled to a diagonal near one, so a smaller pivot is rounding
_MENDED_PIVOT = 1e-12  # the least that takes its place, which bounds the step


@inline
def copy(n: int, source: Vector, target: Vector) -> None:
    for i in range(n):
        target[i] = source[i]


@inline
def set_identity(n: int, H: Matrix) -> None:
    for i in range(n):
        for j in range(n):
            H[i, j] = i == j


@routine
def factor(n: int, A: Matrix, swaps: Vector) -> None:
    """LU with row pivoting; the diagonal holds reciprocals. A singular matrix leaves infinities."""
    for k in range(n):
        best, largest = k, abs(A[k, k])
        for i in range(k + 1, n):
            if abs(A[i, k]) > largest:
                best, largest = i, abs(A[i, k])
        swaps[k] = best
        if best != k:
            for j in range(n):
                A[k, j], A[best, j] = A[best, j], A[k, j]
        inverse = A[k, k] = 1 / A[k, k]
        for i in range(k + 1, n):
            multiple = A[i, k] = A[i, k] * inverse
            for j in range(k + 1, n):
                A[i, j] -= multiple * A[k, j]


@routine
def substitute(n: int, A: Matrix, swaps: Vector, b: Vector) -> None:
    """Overwrite b with the solution, given the result of `factor`."""
    for i in range(n):
        other = int(swaps[i])
        total = b[other]
        b[other] = b[i]
        for j in range(i):
            total -= A[i, j] * b[j]
        b[i] = total
    for i in range(n - 1, -1, -1):
        total = b[i]
        for j in range(i + 1, n):
            total -= A[i, j] * b[j]
        b[i] = total * A[i, i]


@routine
def solve_downhill(n: int, H: Matrix, b: Vector) -> bool:
    """Solve H x = b by Cholesky's method, with pivots made positive so that a Newton step always descends.

    Returns whether H was positive definite as it stood.
    """
    definite = True
    for j in range(n):
        for i in range(j, n):
            total = H[i, j]
            for k in range(j):
                total -= H[i, k] * H[j, k]
            if i > j:
                H[i, j] = total * H[j, j]
            elif total > _LEAST_PIVOT:
                H[j, j] = 1 / sqrt(total)
            else:
                H[j, j] = 1 / sqrt(max(-total, _MENDED_PIVOT))
                definite = False
        for k in range(j):
            b[j] -= H[j, k] * b[k]
        b[j] *= H[j, j]
    for j in range(n - 1, -1, -1):
        for k in range(j + 1, n):
            b[j] -= H[k, j] * b[k]
        b[j] *= H[j, j]
    return definite
