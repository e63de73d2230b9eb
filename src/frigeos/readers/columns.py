"""A table's columns as arrays in SI units."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frigeos.base.errors import DataError, FrigeosError
from frigeos.base.units import Unit, find_unit, get_unit, si_unit
from frigeos.readers.cells import Formula, Number, decimal_marks, is_missing, number
from frigeos.readers.data import Floats
from frigeos.readers.headings import Heading
from frigeos.readers.table_finder import LABELS, Table

_EXAMPLE_UNITS = {"T": "K", "p": "MPa", "u": "kJ/kg", "h": "kJ/kg", "s": "kJ/(kg K)"}


@dataclass(frozen=True)
class Column:
    """A column in SI, with the uncertainties that its cells give, as in 0.1241(5). `unit` is the column's own."""

    heading: Heading
    values: Floats
    uncertainties: Floats
    unit: Unit


def check_options(units: Mapping[str, str] | None, decimal: str | None, quantities: Sequence[str]) -> dict[str, str]:
    """`units` by quantity, after checking both arguments."""
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ',', not {decimal!r}")
    if not isinstance(units, Mapping | None):
        raise DataError(f"units must be a mapping such as {{'p': 'MPa'}}, not {units!r}")
    checked = {}
    for key, unit in (units or {}).items():
        quantity = next((name for name in quantities if name.lower() == str(key).lower().rstrip("12")), None)
        if quantity is None:
            raise DataError(f"units has the key {key!r}; the keys are {', '.join(quantities)}")
        try:
            get_unit(str(unit), quantity)
        except FrigeosError as error:
            raise DataError(f"units: {error}") from None
        checked[quantity] = str(unit)
    return checked


@dataclass
class ColumnReader:
    """Reads the columns of `table`. `units` are for headings without one; `si` says that those are in SI."""

    table: Table
    units: Mapping[str, str]
    decimal: str | None
    si: bool = False

    def __post_init__(self) -> None:
        # Side by side, one panel may be shorter than the other.
        table = self.table
        columns = [index for index, heading in table.headings.items() if heading.quantity not in LABELS]
        self.kept = [i for i, row in enumerate(table.rows) if not all(is_missing(row.cells[j]) for j in columns)]
        self.rows = [table.rows[i] for i in self.kept]
        self._numbers = {j: [number(row.cells[j]) for row in self.rows] for j in columns}

    def error(self, index: int | None, cause: str) -> DataError:
        """An error about the row at `index`, or about the header."""
        return self.table.sheet.error((self.table.header if index is None else self.rows[index]).number, cause)

    def labels(self, column: int) -> list[str]:
        """A column of text."""
        return [str(row.cells[column]) for row in self.rows]

    def choose(self, quantity: str, phase: str | None = None) -> Column | None:
        """The column of a quantity. Several must agree, as one pressure in two units does."""
        found = {
            index: heading
            for index, heading in self.table.headings.items()
            if heading.quantity == quantity and not heading.uncertainty and phase in (None, heading.phase)
        }
        if not found:
            return None
        best = min((bool(h.extra), h.unit is None) for h in found.values())
        first, *others = (self.read(i) for i, h in found.items() if (bool(h.extra), h.unit is None) == best)
        for other in others:
            if other.unit.moles == first.unit.moles:
                slack = {"atol": 0.06, "rtol": 0} if quantity == "T" else {"atol": 0, "rtol": 0.01}
                self.require_agreement(first, other, first.values, other.values, **slack)
                first = replace(first, values=merged(first.values, other.values))
        return first

    def state(self, quantity: str, may_repeat: bool) -> Column | None:
        """T or p of each row: from its column, from block lines, or (if it `may_repeat`) from the row above."""
        column = self.choose(quantity)
        if column and column.heading.extra and all(quantity in stated for stated in self.table.conditions):
            column = None  # "T bath" yields to the block lines
        if column is not None and not np.isnan(column.values).any():
            return column
        stated = self._condition(quantity)
        if column is None:
            blank = np.full_like(stated, np.nan)
            return None if np.isnan(stated).all() else Column(Heading(quantity, quantity), stated, blank, Unit(1))
        values = merged(column.values, stated)
        filled = ~np.isnan(values)
        # A value printed once for a block leaves most cells empty, and never stands twice in succession.
        if may_repeat and filled[0] and 2 * filled.sum() <= len(values) and not (np.diff(values) == 0).any():
            rows = np.flatnonzero(~filled).tolist()
            own = [i for i, heading in self.table.headings.items() if heading == column.heading]
            if all(self.rows[row].cells[i] == "" for row in rows for i in own):
                values = values[np.flatnonzero(filled)[np.cumsum(filled) - 1]]
        return replace(column, values=values)

    def require_agreement(self, one: Column, other: Column, a: Floats, b: Floats, atol: float, rtol: float) -> None:
        """Refuse two columns for one quantity whose values `a` and `b` differ."""
        for index in np.flatnonzero(np.abs(a - b) > atol + rtol * np.abs(a))[:1]:
            names = f"{one.heading.text!r} and {other.heading.text!r}"
            fix = "give columns= with a heading for each column, and '' for those to leave out"
            raise self.error(index, f"the columns {names} disagree; {fix}")

    def read(self, column: int, default: Unit | None = None) -> Column:
        """One column. `default` is the unit to take where nothing else states one."""
        heading, numbers = self.table.headings[column], self._numbers[column]
        quantity = "x" if heading.relative else heading.quantity
        for index, found in enumerate(numbers):
            cell = self.rows[index].cells[column]
            if isinstance(cell, Formula):
                raise self.error(index, f"the formula {cell} has no value yet; save the file in a spreadsheet program")
            if (found is None and not is_missing(cell)) or (
                found and found.unit and not find_unit(found.unit, quantity)
            ):
                raise self.error(index, f"{cell!r} in the column {heading.text!r} is not a number")
        values = np.array(self._resolve(column, numbers))
        own = [find_unit(n.unit, quantity) if n and n.unit else None for n in numbers]
        bare = any(found and not found.unit for found in numbers)
        unit = self._unit(heading, quantity, default) if bare else next(filter(None, own), default or Unit(1))
        if any(each and each.moles != unit.moles for each in own):
            raise self.error(None, f"the column {heading.text!r} mixes units per mole and per mass")
        scale = np.array([(each or unit).scale for each in own])
        offset = 0 if heading.uncertainty else np.array([(each or unit).offset for each in own])
        spread = np.array([found.uncertainty if found else math.nan for found in numbers])
        return Column(heading, values * scale + offset, spread * scale, unit)

    def _condition(self, quantity: str) -> Floats:
        """Each row's temperature or pressure from the block line above it, or NaN."""
        stated = [self.table.conditions[index].get(quantity) for index in self.kept]
        values: dict[object, float] = {None: math.nan}
        for condition in filter(None, dict.fromkeys(stated)):
            unit = find_unit(condition.unit or self.units.get(quantity, "?"), quantity)
            if unit is None:
                cause = f"{quantity} = {condition.value} has no known unit; {_ask_for_unit(quantity)}"
                raise self.table.sheet.error(condition.row, cause)
            value = self._pick(number(condition.value), self._marks)
            if value is None:
                raise self.table.sheet.error(condition.row, _ambiguous(condition.value))
            values[condition] = value * unit.scale + unit.offset
        return np.array([values[condition] for condition in stated])

    def _unit(self, heading: Heading, quantity: str, default: Unit | None) -> Unit:
        given = None if heading.uncertainty else self.units.get(quantity)
        if heading.unit is not None:
            unit = get_unit(heading.unit, quantity)
            if given is not None and get_unit(given, quantity) != unit:
                raise self.error(None, f"the heading {heading.text!r} contradicts units={{{quantity!r}: {given!r}}}")
            return unit
        if given is not None:
            return get_unit(given, quantity)
        if default and not heading.extra:
            return default
        if quantity in ("x", "y", "q") or (self.si and not heading.extra):
            return Unit(1)
        raise self.error(None, f"the column {heading.text!r} has no known unit; {_ask_for_unit(quantity)}")

    @cached_property
    def _marks(self) -> set[str]:
        marks = set().union(*map(decimal_marks, self._numbers.values()))
        return marks or ({"."} if self.table.sheet.delimiter == "," else set())

    def _pick(self, found: Number | None, marks: set[str]) -> float | None:
        """The number's value, or None if the decimal mark decides it and is unknown."""
        if found is None:
            return math.nan
        if self.decimal:
            return found.point if self.decimal == "." else found.comma
        if found.point is None or found.comma is None or found.point == found.comma:
            return found.comma if found.point is None else found.point
        if len(marks) == 1:
            return found.point if marks == {"."} else found.comma
        return found.point if not marks and abs(found.point) < abs(found.comma) else None

    def _resolve(self, column: int, numbers: list[Number | None]) -> list[float]:
        marks = decimal_marks(numbers) or self._marks
        values = [self._pick(found, marks) for found in numbers]
        sure = [abs(v) for v, n in zip(values, numbers, strict=True) if n and v and not _two_readings(n)]
        grouped = {i: abs(v) for i, (v, n) in enumerate(zip(values, numbers, strict=True)) if v and _grouped(n, v)}
        # "1,234" after 0.588 and 0.861 is more likely a slip of the decimal mark than a thousand times as much.
        if grouped and sure and not self.decimal and min(grouped.values()) > 100 * max(sure):
            values[min(grouped)] = None
        for index, value in enumerate(values):
            if value is None:
                cell = self.rows[index].cells[column]
                cause = f"{cell!r} is not a number with decimal={self.decimal!r}" if self.decimal else _ambiguous(cell)
                raise self.error(index, cause)
        return [value for value in values if value is not None]


def merged(first: Floats, second: Floats) -> Floats:
    """`first`, with its gaps filled from `second`."""
    return np.where(np.isnan(first), second, first)


def _two_readings(found: Number | None) -> bool:
    return found is not None and None not in (found.point, found.comma) and found.point != found.comma


def _grouped(found: Number | None, value: float) -> bool:
    """Whether `value` reads the number's only mark as a thousands separator."""
    return _two_readings(found) and abs(value) >= 1000


def _ambiguous(cell: object) -> str:
    return f"cannot tell the decimal mark from the thousands separator in {cell!r}; give decimal='.' or decimal=','"


def _ask_for_unit(quantity: str) -> str:
    example = _EXAMPLE_UNITS.get(quantity) or si_unit(quantity)
    return f"state it in the file, or give it as in units={{{quantity!r}: {example!r}}}"
