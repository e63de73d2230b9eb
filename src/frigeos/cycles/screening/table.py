"""The result of a screening as a table."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from frigeos.cycles.cycle import Cycle
from frigeos.cycles.screening.job import FIGURES, FLAGS, Job, Rows
from frigeos.cycles.screening.pareto import pareto_front
from frigeos.database import all_blends

if TYPE_CHECKING:
    import pandas as pd

SAFETY = "flammability and toxicity are not judged"
RELATIVE = {"relative_cop": "cop", "relative_capacity": "capacity", "relative_pressure": "p_high"}
OWN_COLUMNS = ("blend", "gwp", *FIGURES, *RELATIVE, "pareto", "commercial", *FLAGS, "reason", "safety", "eos")


def make_table(job: Job, rows: Rows, reference: Cycle | None, objectives: Sequence[str]) -> "pd.DataFrame":
    """By falling COP, with the failures last."""
    import pandas as pd

    order = np.argsort(-rows.records["cop"], kind="stable")
    fields = {name: rows.records[name][order] for name in job.record_type.names or ()}
    members, parts, ok = fields["members"], fields["parts"], fields["ok"]
    names = [component.name for component in job.components]
    relative = {name: fields[of] / getattr(reference, of) for name, of in RELATIVE.items()} if reference else {}
    commercial = np.array([*(blend.name for blend in all_blends()), ""], object)
    columns = {
        "blend": pd.array(_labels(names, members, parts, job.grid.divisions), dtype=str),
        **{name: (parts * (members == i)).sum(axis=1) / job.grid.divisions for i, name in enumerate(names)},
        **{name: fields[name] for name in ("gwp", *FIGURES)},
        **relative,
        "pareto": pareto_front(fields, objectives, ok),
        "commercial": pd.array(commercial[fields["commercial"]], dtype=str),
        **{name: fields[name] for name in FLAGS},
        "reason": pd.array([""] * np.count_nonzero(ok) + rows.reasons, dtype=str),
        "safety": pd.Categorical.from_codes(np.zeros(order.size, np.int8), [SAFETY]),
        "eos": pd.Categorical(fields["eos"].astype(str)),
    }
    return pd.DataFrame(columns, copy=False)


def _labels(names: list[str], members: NDArray[Any], parts: NDArray[Any], divisions: int) -> list[str]:
    """Such as "R32/R1234yf (70/30)", in percent by mass."""

    def label(indices: list[int], shares: list[int]) -> str:
        percents = [f"{100 * share / divisions:.9g}" for share in shares if share]
        listed = "/".join(names[i] for i in indices[: len(percents)])
        return f"{listed} ({'/'.join(percents)})" if len(percents) > 1 else listed

    return [label(indices.tolist(), shares.tolist()) for indices, shares in zip(members, parts, strict=True)]
