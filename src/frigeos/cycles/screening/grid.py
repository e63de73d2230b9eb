"""The candidates, numbered so that any run of them can be made without the ones before it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import comb
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from frigeos.base.errors import FrigeosError
from frigeos.base.numbers import as_number
from frigeos.models.interface import MAX_COMPONENTS

Integers = NDArray[np.int64]

MOST_CANDIDATES = 10**9
# A larger grid gets larger chunks, so that a scheduler's cost for each one does not starve a large cluster.
_SMALLEST_CHUNK, _LARGEST_CHUNK, _CHUNKS_WANTED = 2000, 50_000, 4000


@dataclass(frozen=True)
class Grid:
    """All ways to share `divisions` equal parts of mass among one to `size` of `components` fluids."""

    components: int
    size: int
    divisions: int

    @classmethod
    def checked(cls, components: int, size: Any, step: Any) -> "Grid":
        if isinstance(size, bool) or not isinstance(size, Integral) or size < 1:
            raise FrigeosError(f"size must be a whole number of components, at least 1, not {size!r:.40}")
        step = as_number("step", step, positive=True)
        if not 1e-15 <= step <= 1 or abs(round(1 / step) * step - 1) > 1e-6:
            raise FrigeosError(f"step must be a mass fraction that divides 1, such as 0.05 or 0.02, not {step:g}")
        divisions = round(1 / step)
        grid = cls(components, min(int(size), components, divisions), divisions)
        if (count := grid.count) > MOST_CANDIDATES:
            number = f"{count:,}" if count < 10**21 else f"over 1e{len(str(count)) - 1}"
            raise FrigeosError(
                f"this grid has {number} candidates, and at most a billion are screened: "
                "take a larger step, a smaller size or fewer components"
            )
        if grid.size > MAX_COMPONENTS:
            raise FrigeosError(f"a blend has at most {MAX_COMPONENTS} components, not {grid.size}")
        return grid

    @cached_property
    def count(self) -> int:
        return sum(comb(self.components, k) * comb(self.divisions - 1, k - 1) for k in range(1, self.size + 1))

    @property
    def chunk_size(self) -> int:
        return min(max(self.count // _CHUNKS_WANTED, _SMALLEST_CHUNK), _LARGEST_CHUNK)

    @property
    def chunks(self) -> int:
        return -(-self.count // self.chunk_size)

    def length(self, chunk: int) -> int:
        return min(self.chunk_size, self.count - chunk * self.chunk_size)

    def candidates(self, chunk: int) -> Iterator[tuple[Integers, Integers]]:
        """For each set of components in a chunk: their indices, and a row of parts for each of their blends."""
        start, stop = chunk * self.chunk_size, (chunk + 1) * self.chunk_size
        for k in range(1, self.size + 1):
            sets, each = comb(self.components, k), comb(self.divisions - 1, k - 1)
            numbers = np.arange(max(start // each, 0), min(-(-stop // each), sets))
            for number, members in zip(numbers.tolist(), _combinations(numbers, self.components, k), strict=True):
                ranks = np.arange(max(start - number * each, 0), min(stop - number * each, each))
                cuts = _combinations(ranks, self.divisions - 1, k - 1) + 1
                yield members, np.diff(cuts, prepend=0, append=self.divisions)
            start, stop = start - sets * each, stop - sets * each
            if stop <= 0:
                return


def _combinations(ranks: Integers, n: int, k: int) -> Integers:
    """A rising row of k numbers below n for each rank, by the combinatorial number system."""
    chosen, rest = np.empty((ranks.size, k), np.int64), ranks.copy()
    for place in range(k, 1, -1):
        counts = np.array([comb(top, place) for top in range(n - k + place)])
        chosen[:, place - 1] = np.searchsorted(counts, rest, side="right") - 1
        rest -= counts[chosen[:, place - 1]]
    chosen[:, :1] = rest[:, None]
    return chosen
