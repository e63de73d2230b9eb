"""Running kernels as the plain Python that they are, for a debugger or a count of operations."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest import mock

import numpy as np

from frigeos.kernels.functions import Dispatched, Routine
from frigeos.kernels.memory import Record


@contextmanager
def interpreted() -> Iterator[None]:
    """In all threads. Where compiled code gives NaN or infinity, Python's `math` and its division may raise."""
    with (
        mock.patch.object(Routine, "__call__", _run),
        mock.patch.object(Dispatched, "__call__", _dispatch),
        np.errstate(all="ignore"),
    ):
        yield


def _run(routine: Routine[Any, Any], *arguments: Any) -> Any:
    return routine.function(*map(_as_declared, arguments, routine.parameters))


def _dispatch(declared: Dispatched[Any, Any], owner: Record, *arguments: Any) -> Any:
    return owner.referred[owner.layout[declared.function.__name__].start](owner, *arguments)


def _as_declared(value: Any, kind: Any) -> Any:
    if isinstance(value, Record):
        return value if isinstance(value, kind) else kind(value.slots)
    return value.reshape(-1) if isinstance(value, np.ndarray) and kind != "matrix" else value
