"""The candidates that no other one beats in every respect."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from frigeos.base.errors import FrigeosError
from frigeos.cycles.state_chain import Mask

# +1 where more is better.
DIRECTIONS = {"cop": 1, "capacity": 1, "gwp": -1, "glide": -1, "T_discharge": -1, "p_high": -1, "pressure_ratio": -1}


def check_objectives(objectives: Any) -> tuple[str, ...]:
    names = tuple(objectives) if isinstance(objectives, list | tuple) else (objectives,)
    if not names or not all(isinstance(name, str) and name in DIRECTIONS for name in names):
        raise FrigeosError(f"objectives must be some of {', '.join(DIRECTIONS)}, not {objectives!r:.60}")
    return names


def pareto_front(columns: Mapping[str, Any], objectives: Sequence[str], eligible: Mask) -> Mask:
    """True for the eligible rows that no other matches in all objectives and beats in one. NaN counts as worst."""
    front, rows = np.zeros(eligible.size, bool), np.flatnonzero(eligible)
    merits = [np.nan_to_num(DIRECTIONS[name] * columns[name][rows], nan=-np.inf) for name in objectives]
    ranks = np.array([np.unique(merit, return_inverse=True)[1] for merit in merits])
    # Nothing beats the row with the highest sum of ranks, and that row tends to beat most of the others.
    order = np.argsort(-ranks.sum(axis=0), kind="stable")
    rows, ranks = rows[order], ranks[:, order]
    while rows.size:
        front[rows[(ranks == ranks[:, :1]).all(axis=0)]] = True
        unbeaten = (ranks > ranks[:, :1]).any(axis=0)
        rows, ranks = rows[unbeaten], ranks.compress(unbeaten, axis=1)
    return front
