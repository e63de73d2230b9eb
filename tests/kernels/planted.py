"""Routines that use whichever index they are given. `test_checked.py` imports them with checked indices."""

from typing import Annotated

from frigeos.kernels import (
    REFERENCE,
    Address,
    Codes,
    Implementation,
    Matrix,
    Record,
    Vector,
    at,
    dispatched,
    inline,
    matrix,
    routine,
    vector,
    vectorized,
)


class Base(Record):
    pick: Address


class Table(Base):
    values: Annotated[Vector, 3]
    rows: Annotated[Matrix, 2]
    after: Vector


class Holder(Record):
    table: Annotated[Base, REFERENCE]
    finished: int


@routine
def read(values: Vector, k: int) -> float:
    return values[k]


@vectorized
def fill(values: Vector, count: int) -> None:
    for k in range(count):
        values[k] = 7.0


@routine
def write_both(values: Vector, codes: Codes, k: int, j: int) -> int:
    values[k], codes[j] = 1.0, 5
    return codes[j]


@routine
def cell(rows: Matrix, i: int, j: int) -> float:
    rows[i, j] = 2.0
    return rows[i, j]


@routine
def row(rows: Matrix, i: int, j: int) -> float:
    return rows[i][j]


@routine
def tail(values: Vector, start: int, k: int) -> float:
    return read(at(values, start), k)


@routine
def on_stack(k: int, i: int) -> float:
    return vector()[k] + matrix()[i, 0]


@routine
def field_cell(table: Table, i: int) -> float:
    return table.rows[i, 0]


@inline
def _value(table: Table, k: int) -> float:
    return table.values[k]


@dispatched
def pick(base: Base, extra: Vector, k: int, j: int) -> tuple[float, float]:
    raise NotImplementedError


@routine
def _pick_from_table(table: Table, extra: Vector, k: int, j: int) -> tuple[float, float]:
    return _value(table, k), extra[j]


@routine
def through(holder: Holder, extra: Vector, k: int, j: int) -> float:
    own, other = pick(holder.table, extra, k, j)
    holder.finished += 1
    return own + other


def make_holder() -> Holder:
    holder, table = Holder(), Table()
    Implementation({pick: _pick_from_table}).install(table)
    table.values[:], holder.table = [1.0, 2.0, 3.0], table
    return holder
